import { IsoglotError, messageOf } from "@isoglot/model";
import { CronExpressionParser } from "cron-parser";
import { z } from "zod";
import { newId, reserveJob, submitJob } from "./jobs/lifecycle.js";
import { OrderSchema } from "./jobs/schema.js";
import { type Attachments, STORED } from "./jobs/stored-files.js";
import type { CheckedOrder } from "./orders.js";
import { KEYS, type Owner } from "./redis/keys.js";
import type { Service } from "./service.js";
import { readStoredJson } from "./storage/file-store.js";
import { TASK_OPTIONS } from "./tasks.js";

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
  try {
    new Intl.DateTimeFormat("en", { timeZone }).format();
  } catch {
    throw new IsoglotError("usage", `"${timeZone}" is not a time zone. Use a name such as Europe/Berlin.`);
  }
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
  if (!schedule || schedule.paused) await control.removeJobScheduler(id);
  else if (!(await control.getJobScheduler(id))) {
    const template = {
      name: "schedule",
      data: { kind: "schedule", schedule: id } as const,
      opts: TASK_OPTIONS,
    };
    await control.upsertJobScheduler(id, { pattern: schedule.cron, tz: schedule.timeZone }, template);
  }
}

export async function saveSchedule(service: Service, schedule: Schedule): Promise<Schedule> {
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
