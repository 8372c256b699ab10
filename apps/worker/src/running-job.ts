import { setMaxListeners } from "node:events";
import {
  changeJob,
  type RedisCommand,
  readJob,
  setOutput,
  setProgress,
  setState,
} from "@isoglot/queue/jobs/records";
import { type Job, type Output, type OutputProgress, UNFINISHED } from "@isoglot/queue/jobs/schema";
import { KEYS } from "@isoglot/queue/redis/keys";
import { countReport } from "@isoglot/queue/shared/totals";
import type { Attempt } from "@isoglot/queue/tasks";
import type { TaskContext } from "./task-context.js";

/** How often progress is written, and a cancellation looked for. */
const BEAT_MS = 250;

/** A job as one of its tasks sees it. Every change holds only while the task's attempt is the current one. */
export interface RunningJob extends TaskContext {
  job: Job;
  change(commands: readonly RedisCommand[]): Promise<boolean>;
  showProgress(key: string, progress: OutputProgress): void;
  settle(key: string, output: Output): Promise<void>;
}

/** Runs a task's work, unless its job has ended; the work's signal aborts when the job is cancelled or deleted. */
export async function whileRunning(
  context: TaskContext,
  { id, attempt }: Attempt,
  work: (running: RunningJob) => Promise<void>,
): Promise<void> {
  const { redis } = context.service;
  const job = await readJob(redis, id);
  if (job?.attempt !== attempt || !UNFINISHED.includes(job.status)) return;
  const change = (commands: readonly RedisCommand[]) =>
    changeJob(redis, id, { attempt: [attempt], status: UNFINISHED }, commands);
  if (
    job.status === "queued" &&
    !(await change(setState(id, { status: "running", started: new Date().toISOString() })))
  ) {
    return;
  }

  const ended = new AbortController();
  const unsent = new Map<string, OutputProgress>();
  async function beat(): Promise<void> {
    const commands = [...unsent].map(([key, progress]) => setProgress(id, key, progress));
    unsent.clear();
    if (commands.length > 0) await change(commands);
    const [current, status] = await redis.hmget(KEYS.job(id), "attempt", "status");
    if (Number(current) !== attempt || !UNFINISHED.includes(JSON.parse(status ?? "null"))) ended.abort();
  }
  // While Redis is away one beat waits for it, and no more pile up behind that one.
  let isBeating = false;
  const timer = setInterval(async () => {
    if (isBeating) return;
    isBeating = true;
    await beat().catch(() => undefined);
    isBeating = false;
  }, BEAT_MS);

  const signal = AbortSignal.any([context.signal, ended.signal]);
  setMaxListeners(0, signal);
  try {
    await work({
      ...context,
      signal,
      job,
      change,
      showProgress: (key, { stage, done, total }) => unsent.set(key, { stage, done, total }),
      async settle(key, output) {
        unsent.delete(key);
        await change([...setOutput(id, output), ...countReport(output.report)]);
      },
    });
  } catch (error) {
    if (!ended.signal.aborted) throw error;
  } finally {
    clearInterval(timer);
  }
}
