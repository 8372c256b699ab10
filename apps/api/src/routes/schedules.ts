import { IsoglotError } from "@isoglot/model";
import { readOwnJob } from "@isoglot/queue/jobs/records";
import { FolderSchema, OrderSchema } from "@isoglot/queue/jobs/schema";
import { briefOf, JobBriefSchema } from "@isoglot/queue/jobs/view";
import { checkOrder } from "@isoglot/queue/orders";
import type { Owner } from "@isoglot/queue/redis/keys";
import { listRuns, RunSchema } from "@isoglot/queue/schedule-runs";
import {
  createSchedule,
  deleteSchedule,
  listSchedules,
  nextRunOf,
  readSchedule,
  type Schedule,
  ScheduleSchema,
  saveSchedule,
  startRun,
} from "@isoglot/queue/schedules";
import { z } from "zod";
import type { Routes } from "../api.js";
import { allowEmptyBody } from "../empty-body.js";
import { ERRORS, FolderFields, IdParams, orderOf } from "../schemas.js";

const ScheduleBody = z.strictObject({
  name: z.string().max(200).optional(),
  cron: z.string().max(200).describe("Five fields, or six with seconds first"),
  timeZone: z.string().default("UTC"),
  ...FolderFields,
});

const ScheduleView = z.object({
  ...ScheduleSchema.omit({ version: true, owner: true, order: true, hasAttachments: true }).shape,
  ...OrderSchema.omit({ folder: true, listAll: true }).shape,
  ...FolderSchema.shape,
  nextRun: z.string().optional(),
  lastRun: RunSchema.optional(),
});
export type ScheduleView = z.infer<typeof ScheduleView>;

export const scheduleRoutes: Routes = (api, service) => {
  allowEmptyBody(api);
  const tags = ["schedules"];
  const one = { tags, params: IdParams, response: { 200: ScheduleView, ...ERRORS } };

  async function viewOf({ order: { folder, ...order }, ...schedule }: Schedule): Promise<ScheduleView> {
    const [lastRun] = await listRuns(service.redis, schedule.id);
    const nextRun = schedule.paused ? undefined : nextRunOf(schedule);
    return { ...schedule, ...order, path: "", ...folder, nextRun, lastRun };
  }

  async function readOwn(owner: Owner, id: string): Promise<Schedule> {
    const schedule = await readSchedule(service, id);
    if (schedule && schedule.owner === owner) return schedule;
    throw new IsoglotError("not-found", "There is no such schedule.");
  }

  api.post(
    "/v1/schedules",
    {
      schema: {
        tags,
        summary: "Translate what is new or changed in a folder, at set times",
        body: ScheduleBody,
        response: { 201: ScheduleView, ...ERRORS },
      },
    },
    async ({ owner, body }, reply) => {
      const { name, cron, timeZone } = body;
      const checked = await checkOrder(service.settings, orderOf(body));
      const schedule = await createSchedule(service, owner, { name, cron, timeZone }, checked);
      return reply.status(201).send(await viewOf(schedule));
    },
  );

  const List = z.object({ schedules: z.array(ScheduleView) });
  api.get(
    "/v1/schedules",
    { schema: { tags, summary: "List schedules", response: { 200: List, ...ERRORS } } },
    async ({ owner }) => {
      const own = (await listSchedules(service)).filter((schedule) => schedule.owner === owner);
      return { schedules: await Promise.all(own.map(viewOf)) };
    },
  );

  api.get("/v1/schedules/:id", { schema: { ...one, summary: "One schedule" } }, async ({ owner, params }) =>
    viewOf(await readOwn(owner, params.id)),
  );

  for (const [action, paused] of [
    ["pause", true],
    ["resume", false],
  ] as const) {
    const summary = paused ? "Stop it firing; a run under way goes on" : "Let it fire again";
    api.post(`/v1/schedules/:id/${action}`, { schema: { ...one, summary } }, async ({ owner, params }) =>
      viewOf(await saveSchedule(service, { ...(await readOwn(owner, params.id)), paused })),
    );
  }

  api.post(
    "/v1/schedules/:id/run",
    { schema: { ...one, summary: "Run it now", response: { 202: JobBriefSchema, ...ERRORS } } },
    async ({ owner, params }, reply) => {
      const id = await startRun(service, await readOwn(owner, params.id));
      if (!id) throw new IsoglotError("conflict", "The schedule's last run has not ended.");
      return reply.status(202).send(briefOf(await readOwnJob(service.redis, owner, id)));
    },
  );

  const Runs = z.object({ runs: z.array(RunSchema) });
  api.get(
    "/v1/schedules/:id/runs",
    { schema: { ...one, summary: "Its last 100 runs, newest first", response: { 200: Runs, ...ERRORS } } },
    async ({ owner, params }) => ({
      runs: await listRuns(service.redis, (await readOwn(owner, params.id)).id),
    }),
  );

  api.delete(
    "/v1/schedules/:id",
    { schema: { tags, params: IdParams, summary: "Delete it; its outputs stay" } },
    async ({ owner, params }, reply) => {
      await deleteSchedule(service, (await readOwn(owner, params.id)).id);
      return reply.status(204).send();
    },
  );
};
