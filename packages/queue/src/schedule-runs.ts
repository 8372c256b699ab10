import type { Redis } from "ioredis";
import { z } from "zod";
import { readJob } from "./jobs/records.js";
import { JOB_STATUSES, type Job, UNFINISHED } from "./jobs/schema.js";
import { briefOf, JobBriefSchema } from "./jobs/view.js";
import { KEYS } from "./redis/keys.js";

const RUNS_KEPT = 100;

/** One firing of a schedule. It outlives its job, whose files expire. */
export const RunSchema = JobBriefSchema.pick({
  created: true,
  finished: true,
  counts: true,
  usage: true,
  error: true,
  backupRun: true,
}).extend({
  job: z.string().optional(),
  status: z.enum([...JOB_STATUSES, "skipped"]).describe("skipped: the run before it had not ended"),
});
export type Run = z.infer<typeof RunSchema>;

export function runOf(job: Job): Run {
  return RunSchema.parse({ ...briefOf(job), job: job.spec.id });
}

async function storedRuns(redis: Redis, schedule: string): Promise<Run[]> {
  const runs: Run[] = (await redis.hvals(KEYS.runs(schedule))).map((value) => JSON.parse(value));
  return runs.sort((a, b) => (a.created < b.created ? 1 : -1));
}

export async function noteRun(redis: Redis, schedule: string, run: Run): Promise<void> {
  if (!(await redis.hexists(KEYS.schedules, schedule))) return;
  const fieldOf = ({ job, created }: Run) => job ?? created;
  await redis.hset(KEYS.runs(schedule), fieldOf(run), JSON.stringify(run));
  const old = (await storedRuns(redis, schedule)).slice(RUNS_KEPT);
  if (old.length > 0) await redis.hdel(KEYS.runs(schedule), ...old.map(fieldOf));
}

/** Newest first, with the one that is under way. */
export async function listRuns(redis: Redis, schedule: string): Promise<Run[]> {
  const latestId = await redis.get(KEYS.latestRun(schedule));
  const latest = latestId ? await readJob(redis, latestId) : undefined;
  const runs = await storedRuns(redis, schedule);
  const isNoted = runs.some(({ job }) => job === latestId);
  if (!latest || (isNoted && !UNFINISHED.includes(latest.status))) return runs;
  return [runOf(latest), ...runs.filter(({ job }) => job !== latestId)].sort((a, b) =>
    a.created < b.created ? 1 : -1,
  );
}
