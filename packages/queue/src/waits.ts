// Why the queue waits. A worker that finds the provider down or the disk full says so here, and all hold back.
import type { Redis } from "ioredis";
import { type Job, UNFINISHED, type Waiting } from "./jobs/schema.js";
import { KEYS, type Owner } from "./redis/keys.js";

/** What a worker needs to ask an engine whether it is back. */
export interface EngineTest {
  /** Absent for the service's own. */
  model?: string;
  to: string;
  /** Who pays for the test. */
  owner: Owner;
}

export interface Wait extends Waiting {
  /** Absent where it is the storage that everything waits for. */
  engine?: EngineTest;
}

export const nameOfWait = (engine?: Pick<EngineTest, "model">) =>
  engine ? `engine:${engine.model ?? ""}` : "storage";

export async function readWaits(redis: Redis): Promise<Map<string, Wait>> {
  const stored = Object.entries(await redis.hgetall(KEYS.waits));
  return new Map(stored.map(([name, wait]) => [name, JSON.parse(wait)]));
}

export async function saveWait(redis: Redis, wait: Wait): Promise<void> {
  await redis.hset(KEYS.waits, nameOfWait(wait.engine), JSON.stringify(wait));
}

export async function endWait(redis: Redis, { engine }: Wait): Promise<void> {
  await redis.hdel(KEYS.waits, nameOfWait(engine));
}

/** Why a job's tasks are held back, if they are. Jobs for another engine go on. */
export function waitingOf(job: Job, waits: ReadonlyMap<string, Wait>): Waiting | undefined {
  if (waits.size === 0 || !UNFINISHED.includes(job.status)) return undefined;
  const changed = Object.values({ ...job.amended, ...job.proposed });
  const isAllChanged = changed.length >= Math.max(1, job.spec.files.length);
  const engines = isAllChanged ? changed : [job.spec, ...changed];
  const [wait] = [undefined, ...engines].flatMap((engine) => waits.get(nameOfWait(engine)) ?? []);
  return wait && { reason: wait.reason, message: wait.message, since: wait.since };
}
