import { IsoglotError, messageOf } from "@isoglot/model";
import { CronExpressionParser } from "cron-parser";
import { z } from "zod";
import { newId, reserveJob, submitJob } from "./jobs/lifecycle.js";
import { OrderSchema } from "./jobs/schema.js";
import { type Attachments, STORED } from "./jobs/stored-files.js";
import type { CheckedOrder } from "./orders.js";
import { readWithdrawn } from "./owners.js";
import { KEYS, type Owner } from "./redis/keys.js";
import { refuseSharedOutputs } from "./schedule-outputs.js";
import type { Service } from "./service.js";
import { readStoredJson } from "./storage/file-store.js";
import { TASK_OPTIONS } from "./tasks.js";
import { checkTimeZone } from "./time-zone.js";

const MOST_SCHEDULES = 1000;
const YEAR_SECONDS = 365 * 86_400;

export const ScheduleSchema = z.object({
  version: z.literal(1),
  id: z.string(),
  owner: z.string().optional(),
  name: z.string().optional(),
  cron: z.string(),
  timeZone: z.string(),
  paused: z.boolean(),
  created: z.string(),
  order: OrderSchema,
  hasAttachments: z.boolean().optional(),
});
export type Schedule = z.infer<typeof ScheduleSchema>;

export function nextRunOf({ cron, timeZone }: Pick<Schedule, "cron" | "timeZone">): string {
  checkTimeZone(timeZone);
  try {
    // The parser would fill in missing fields, and "9" would then mean something that nobody asked for.
    if (!/^(@\w+|(\S+\s+){4,5}\S+)$/.test(cron.trim()))
      throw new Error("it takes five fields, or six with seconds");
    return CronExpressionParser.parse(cron, { tz: timeZone }).next().toDate().toISOString();
  } catch (error) {
    throw new IsoglotError("usage", `"${cron}" is not a cron expression: ${messageOf(error)}.`);
  }
}

export async function listSchedules({ redis }: Service): Promise<Schedule[]> {
  const schedules = (await redis.hvals(KEYS.schedules)).map((value) =>
    ScheduleSchema.parse(JSON.parse(value)),
  );
  return schedules.sort((a, b) => (a.id < b.id ? -1 : 1));
}

export async function readSchedule({ redis }: Service, id: string): Promise<Schedule | undefined> {
  const value = await redis.hget(KEYS.schedules, id);
  return value ? ScheduleSchema.parse(JSON.parse(value)) : undefined;
}

/** Makes BullMQ's scheduler agree with the record, which is the truth. */
export async function armSchedule(
  { queues }: Service,
  id: string,
  schedule: Schedule | undefined,
): Promise<void> {
  const control = queues.get("control");
  if (!schedule || schedule.paused) return void (await control.removeJobScheduler(id));
  const armed = await control.getJobScheduler(id);
  if (armed?.pattern !== schedule.cron || armed.tz !== schedule.timeZone) {
    const template = {
      name: "schedule",
      data: { kind: "schedule", schedule: id } as const,
      opts: TASK_OPTIONS,
    };
    await control.upsertJobScheduler(id, { pattern: schedule.cron, tz: schedule.timeZone }, template);
  }
}

/** Throws where another schedule has this one's outputs. Of two that have come to share one, the older runs. */
export async function checkOwnOutputs(service: Service, schedule: Schedule, when: "saving" | "running") {
  const isWithdrawn = await readWithdrawn(service.redis);
  const others = (await listSchedules(service)).filter(
    ({ id, owner, paused }) =>
      !isWithdrawn(owner) && (when === "saving" ? id !== schedule.id : id < schedule.id && !paused),
  );
  await refuseSharedOutputs(service.settings, schedule, others, when);
}

export async function saveSchedule(service: Service, schedule: Schedule): Promise<Schedule> {
  const placeOf = (saved?: Schedule) => JSON.stringify([saved?.order.to, saved?.order.folder]);
  if (placeOf(await readSchedule(service, schedule.id)) !== placeOf(schedule))
    await checkOwnOutputs(service, schedule, "saving");
  await service.redis.hset(KEYS.schedules, schedule.id, JSON.stringify(schedule));
  await armSchedule(service, schedule.id, schedule);
  return schedule;
}

export async function createSchedule(
  service: Service,
  owner: Owner,
  timing: Pick<Schedule, "name" | "cron" | "timeZone">,
  { order, attachments }: CheckedOrder,
): Promise<Schedule> {
  nextRunOf(timing);
  if ((await service.redis.hlen(KEYS.schedules)) >= MOST_SCHEDULES) {
    throw new IsoglotError("conflict", `The service is at its limit of ${MOST_SCHEDULES} schedules.`);
  }
  const id = newId();
  if (attachments)
    await service.store.write(STORED.attachments(id), JSON.stringify(attachments), { durable: true });
  const created = new Date().toISOString();
  const hasAttachments = attachments && true;
  return saveSchedule(service, {
    version: 1,
    id,
    owner,
    ...timing,
    paused: false,
    created,
    order,
    hasAttachments,
  }).catch(async (error: unknown) => {
    if (error instanceof IsoglotError) await service.store.remove(id);
    throw error;
  });
}

export async function deleteSchedule(service: Service, id: string): Promise<void> {
  await service.redis.multi().hdel(KEYS.schedules, id).del(KEYS.latestRun(id), KEYS.runs(id)).exec();
  await armSchedule(service, id, undefined);
  await service.store.remove(id);
}

/** Starts a run and returns its job's id, or nothing while the last run still has a task left. */
export async function startRun(service: Service, schedule: Schedule): Promise<string | undefined> {
  const { id: scheduleId, owner, order } = schedule;
  if ((await readWithdrawn(service.redis))(owner))
    throw new IsoglotError("forbidden", "The schedule does not run, since its key has been withdrawn.");
  const attachments = schedule.hasAttachments
    ? await readStoredJson<Attachments>(service.store, STORED.attachments(scheduleId))
    : undefined;
  if (schedule.hasAttachments && !attachments) {
    throw new IsoglotError("file-not-found", "The schedule's glossary or password is gone from the storage.");
  }
  const id = await reserveJob(service);
  const claim = { key: KEYS.latestRun(scheduleId), heldWhileIn: KEYS.unfinished, seconds: YEAR_SECONDS };
  const holder = await submitJob(service, {
    id,
    owner,
    order,
    attachments,
    files: [],
    schedule: scheduleId,
    claim,
  });
  return holder === id ? id : undefined;
}

export { listRuns, noteRun, type Run, RunSchema, runOf } from "./schedule-runs.js";
