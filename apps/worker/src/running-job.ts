import { setMaxListeners } from "node:events";
import type { Attempt } from "@isoglot/queue";
import {
  changeJob,
  type Job,
  keyOfOutput,
  type Output,
  type OutputName,
  type OutputProgress,
  type RedisCommand,
  readJob,
  STORED,
  setOutput,
  setProgress,
  setRedone,
  setState,
  UNFINISHED,
} from "@isoglot/queue/jobs";
import { KEYS } from "@isoglot/queue/redis";
import { MOST_SETBACKS, Setback } from "./setback.js";
import { type Rendering, storeRendering } from "./store-rendering.js";
import { fromStorage, Outage, type TaskContext } from "./task-context.js";

/** How often progress is written, and a cancellation looked for. */
const BEAT_MS = 250;

/** A job as one of its tasks sees it. Every change holds only while the task's attempt is the current one. */
export interface RunningJob extends TaskContext {
  job: Job;
  /** A provider's failure sets the task aside, and is no result. */
  waitsForProvider: boolean;
  change(commands: readonly RedisCommand[]): Promise<boolean>;
  showProgress(key: string, progress: OutputProgress): void;
  /** Stores a result. It is removed when the task ends, unless an output that holds it has been settled. */
  storeRendering(name: OutputName, result: Rendering): ReturnType<typeof storeRendering>;
  /** Records outputs, with any further changes, at once. Tells whether the job still wanted them. */
  settle(outputs: readonly Output[], more?: readonly RedisCommand[]): Promise<boolean>;
}

/** Runs a task's work, unless its job has ended; the work's signal aborts when the job is cancelled or deleted. */
export async function whileRunning(
  context: TaskContext,
  { id, attempt, setbacks = 0 }: Attempt,
  work: (running: RunningJob) => Promise<void>,
): Promise<void> {
  const { redis } = context.service;
  const job = await readJob(redis, id);
  if (job?.attempt !== attempt || !UNFINISHED.includes(job.status)) return;
  const change = (commands: readonly RedisCommand[]) =>
    changeJob(redis, id, { attempt: [attempt], status: UNFINISHED }, commands);
  if (job.waiting) throw new Setback();
  await fromStorage(context.service.store.checkRoom());
  if (
    job.status === "queued" &&
    !(await change(setState(id, { status: "running", started: new Date().toISOString() })))
  ) {
    return;
  }

  context.onStart?.();

  const ended = new AbortController();
  const unsent = new Map<string, OutputProgress>();
  const shown = new Set<string>();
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

  const unclaimed = new Set<string>();
  const keyOf = ({ file = 0, to = "", rendering = "" }: Partial<Output>) =>
    STORED.rendering(id, file, to, rendering);

  const signal = AbortSignal.any([context.signal, ended.signal]);
  setMaxListeners(0, signal);
  try {
    await work({
      ...context,
      signal,
      job,
      waitsForProvider: setbacks < MOST_SETBACKS,
      change,
      showProgress(key, { stage, done, total }) {
        shown.add(key);
        unsent.set(key, { stage, done, total });
      },
      async storeRendering(name, result) {
        const stored = await storeRendering(context, id, name, result);
        unclaimed.add(keyOf({ ...name, ...stored }));
        return stored;
      },
      async settle(outputs, more = []) {
        const commands = outputs.flatMap((output) => {
          unsent.delete(keyOfOutput(output));
          return [...setOutput(id, output), setRedone(id, keyOfOutput(output), undefined)];
        });
        // Claimed first: a change whose answer is lost may have been made.
        const claimed = outputs.map(keyOf).filter((key) => unclaimed.delete(key));
        const isWanted = await change([...commands, ...more]);
        if (!isWanted) for (const key of claimed) unclaimed.add(key);
        return isWanted;
      },
    });
  } catch (error) {
    clearInterval(timer);
    if (ended.signal.aborted) return;
    if (error instanceof Setback) await change([...shown].map((key) => setProgress(id, key, undefined)));
    if (error instanceof Outage) await change(setState(id, { storageFault: error.message }));
    throw error;
  } finally {
    clearInterval(timer);
    // What cannot be removed now goes with its job.
    await Promise.allSettled([...unclaimed].map((key) => context.service.store.remove(key)));
  }
}
