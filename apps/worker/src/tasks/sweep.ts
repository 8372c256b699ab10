import { type Service, tendMemory } from "@isoglot/queue";
import { deleteJob, enqueueJob, readJob } from "@isoglot/queue/jobs";
import { KEYS } from "@isoglot/queue/redis";
import { armSchedule, listSchedules } from "@isoglot/queue/schedules";
import type { TaskContext } from "../task-context.js";

const EXPIRIES_AT_ONCE = 2000;
/** Jobs run in order, so one that was left behind is soon among the oldest. */
const OLDEST_CHECKED = 500;

/** Queues again any job whose tasks are missing: a process died between storing it and queueing it. */
async function requeueOrphans(service: Service): Promise<void> {
  const { redis, queues, settings, log } = service;
  const before = Date.now() - settings.service.lock_seconds * 1000;
  for (const id of await redis.zrangebyscore(KEYS.unfinished, "-inf", before, "LIMIT", 0, OLDEST_CHECKED)) {
    const job = await readJob(redis, id);
    if (!job) continue;
    const { attempt } = job;
    // In this order: a survey adds the finishing task before it goes.
    if (job.spec.folder && (await queues.has({ queue: "control", task: { kind: "survey", id, attempt } })))
      continue;
    if (await queues.has({ queue: "control", task: { kind: "finish", id, attempt } })) continue;
    if ((await redis.zscore(KEYS.unfinished, id)) === null) continue;
    log.warn({ job: id }, "Queueing a job that had no tasks");
    await enqueueJob(service, job, attempt);
  }
}

/** Mends what a crash can leave half-done, and removes what has expired. */
export async function sweep({ service }: TaskContext): Promise<void> {
  await requeueOrphans(service);
  for (const schedule of await listSchedules(service)) await armSchedule(service, schedule.id, schedule);
  const expired = await service.redis.zrangebyscore(
    KEYS.expiry,
    "-inf",
    Date.now(),
    "LIMIT",
    0,
    EXPIRIES_AT_ONCE,
  );
  for (const id of expired) {
    // A retry may have taken it off the list since.
    if ((await service.redis.zscore(KEYS.expiry, id)) !== null) await deleteJob(service, id);
  }
  await tendMemory(service);
}
