import { IsoglotError } from "@isoglot/model";
import { changeSchedule, checkOrder, readAttachments } from "@isoglot/queue";
import { briefOf, FolderSchema, JobBriefSchema, OrderSchema, readOwnJob } from "@isoglot/queue/jobs";
import type { Owner } from "@isoglot/queue/redis";
import {
  createSchedule,
  deleteSchedule,
  listRuns,
  listSchedules,
  nextRunOf,
  RunSchema,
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

const ChangeBody = ScheduleBody.omit({ from: true, webhook: true })
  .extend({
    name: ScheduleBody.shape.name.nullable(),
    timeZone: z.string(),
    out: FolderFields.out.nullable(),
    model: FolderFields.model.nullable(),
    glossary: FolderFields.glossary.nullable(),
  })
  .partial()
  .describe("What is not named stays, and null takes an option or a setting away");

const ScheduleView = z.object({
  ...ScheduleSchema.omit({ version: true, order: true, hasAttachments: true }).shape,
  ...OrderSchema.omit({ folder: true, listAll: true }).shape,
  ...FolderSchema.shape,
  glossary: z.string().optional().describe("The glossary's name"),
  nextRun: z.string().optional(),
  lastRun: RunSchema.optional(),
});
export type ScheduleView = z.infer<typeof ScheduleView>;

export const scheduleRoutes: Routes = (api, service) => {
  allowEmptyBody(api);
  const tags = ["schedules"];
  const one = { tags, params: IdParams, response: { 200: ScheduleView, ...ERRORS } };

  async function viewOf(saved: Schedule): Promise<ScheduleView> {
    const {
      order: { folder, ...order },
      ...schedule
    } = saved;
    const glossary = (await readAttachments(service, saved))?.glossary?.name;
    const [lastRun] = await listRuns(service.redis, schedule.id);
    const nextRun = schedule.paused ? undefined : nextRunOf(schedule);
    return { ...schedule, ...order, path: "", ...folder, glossary, nextRun, lastRun };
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
    async ({ owner, seesAll }) => {
      const own = (await listSchedules(service)).filter((schedule) => seesAll || schedule.owner === owner);
      return { schedules: await Promise.all(own.map(viewOf)) };
    },
  );

  api.get("/v1/schedules/:id", { schema: { ...one, summary: "One schedule" } }, async ({ owner, params }) =>
    viewOf(await readOwn(owner, params.id)),
  );

  api.patch(
    "/v1/schedules/:id",
    { schema: { ...one, summary: "Change it; a run under way goes on as it began", body: ChangeBody } },
    async ({ owner, params, body }) =>
      viewOf(await changeSchedule(service, await readOwn(owner, params.id), body)),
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
