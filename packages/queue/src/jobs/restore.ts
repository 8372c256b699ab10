import { setTimeout as sleep } from "node:timers/promises";
import { IsoglotError } from "@isoglot/model";
import { KEYS } from "../redis/keys.js";
import type { Service } from "../service.js";
import type { QueueName } from "../tasks.js";
import { newId } from "./lifecycle.js";
import { changeJob, setState } from "./records.js";
import { type Failure, type Job, type Restoration, UNFINISHED } from "./schema.js";

/** A worker that has not begun by then never does, so that nothing is restored long after a person gave up. */
const START_WITHIN_MS = 30_000;
const FINISH_WITHIN_MS = 600_000;
const POLL_MS = 100;

/** What one worker says of a request to restore. */
export type RestoreAnswer = { begun: true } | { done: Restoration } | { error: Failure };

export async function answerRestore(
  { redis }: Service,
  request: string,
  answer: RestoreAnswer,
): Promise<void> {
  await redis.set(KEYS.restoration(request), JSON.stringify(answer), "PX", FINISH_WITHIN_MS);
}

async function restoreAt({ redis, queues }: Service, id: string, queue: QueueName): Promise<Restoration> {
  const [request, asked] = [newId(), Date.now()];
  const task = { kind: "restore", id, request, until: asked + START_WITHIN_MS } as const;
  await queues.get(queue).add(task.kind, task, { removeOnComplete: true, removeOnFail: true });
  for (let patience = START_WITHIN_MS; Date.now() < asked + patience; await sleep(POLL_MS)) {
    const answer: RestoreAnswer | null = JSON.parse((await redis.get(KEYS.restoration(request))) ?? "null");
    if (!answer) continue;
    if ("done" in answer) return answer.done;
    if ("error" in answer) throw new IsoglotError(answer.error.code, answer.error);
    patience = FINISH_WITHIN_MS;
  }
  throw new IsoglotError(
    "unavailable",
    "The worker that holds the backups does not answer. Try again once it runs.",
  );
}

/** Has each data folder's workers put back what the job replaced, in all of its tries. */
export async function restoreJob(service: Service, job: Job): Promise<Restoration> {
  const { id } = job.spec;
  if (UNFINISHED.includes(job.status))
    throw new IsoglotError("conflict", "The job is still at work. Cancel it, or wait until it has ended.");
  if (!job.backupRun) throw new IsoglotError("conflict", "The job has replaced no file.");
  // An earlier release did not note where its backups went, so any worker is asked.
  const queues =
    job.backupHomes.length > 0
      ? job.backupHomes.map((home) => `home-${home}` as const)
      : ["control" as const];
  const parts = await Promise.all(queues.map((queue) => restoreAt(service, id, queue)));
  const failed = parts.flatMap((part) => part.failed);
  if (failed.length === 0)
    await changeJob(
      service.redis,
      id,
      { attempt: [job.attempt] },
      setState(id, { restored: new Date().toISOString() }),
    );
  return {
    restored: parts.flatMap((part) => part.restored),
    unchanged: parts.flatMap((part) => part.unchanged),
    failed,
    undoRuns: parts.flatMap((part) => part.undoRuns),
  };
}
