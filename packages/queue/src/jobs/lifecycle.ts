import { randomBytes } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import { IsoglotError } from "@isoglot/model";
import { workloadWith } from "@isoglot/pipeline";
import { sha256 } from "@isoglot/platform/hash";
import { KEYS, type Owner } from "../redis/keys.js";
import type { Service } from "../service.js";
import { isDiskFull } from "../storage/disk-room.js";
import type { Attempt, QueuedTask } from "../tasks.js";
import { orderInForce } from "./amendments.js";
import { changeJob, encodeCommands, type RedisCommand, readJob, setState } from "./records.js";
import { type Job, type JobSpec, type Order, UNFINISHED } from "./schema.js";
import { type Attachments, STORED } from "./stored-files.js";

const HOUR_MS = 3_600_000;
/** The files of an upload that never became a job go after this long. */
const ABANDONED_MS = 24 * HOUR_MS;

/** Redis tries a failed write again once a second, and takes commands once it has gone through. */
const REDIS_RETRIES_WRITE_MS = 2000;

/** While the job that a claim names is in the given set, no other job can make that claim. */
export interface Claim {
  key: string;
  heldWhileIn: string;
  seconds: number;
}

const CREATE = `
local id, claim = ARGV[1], cjson.decode(ARGV[2])
if claim.key then
  local holder = redis.call("GET", claim.key)
  if holder and redis.call("ZSCORE", claim.heldWhileIn, holder) then return holder end
  redis.call("SET", claim.key, id, "EX", claim.seconds)
end
for _, command in ipairs(cjson.decode(ARGV[3])) do redis.call(unpack(command)) end
return id`;

/** Sorts by time, and cannot be guessed. */
export function newId(): string {
  return Date.now().toString(16).padStart(12, "0") + randomBytes(10).toString("hex");
}

export function idempotencyClaim(owner: Owner, key: string): Claim {
  return { key: KEYS.idempotency(owner, sha256(key)), heldWhileIn: KEYS.jobsOf(owner), seconds: 86_400 };
}

export async function requireRoom({ redis, settings, store }: Service): Promise<void> {
  await store.checkRoom();
  const limit = settings.service.max_unfinished_jobs;
  if ((await redis.zcard(KEYS.unfinished)) < limit) return;
  throw new IsoglotError("unavailable", `The queue is full, at its limit of ${limit} jobs. Try again later.`);
}

/** An id to store an upload's files under. It fails at once where no job could be taken. */
export async function reserveJob(service: Service): Promise<string> {
  await requireRoom(service);
  const id = newId();
  await service.redis.zadd(KEYS.expiry, Date.now() + ABANDONED_MS, id);
  return id;
}

/** Adds the tasks of an attempt, for the files at the given places or for all. Doing so twice does no harm. */
export async function enqueueJob(
  { queues }: Service,
  job: Pick<Job, "spec" | "amended">,
  attempt: number,
  only?: ReadonlySet<number>,
): Promise<void> {
  const { spec } = job;
  const ids: Attempt = { id: spec.id, attempt };
  if (spec.folder) return queues.add({ queue: "control", task: { kind: "survey", ...ids } });
  const tasks = spec.files.flatMap(({ name, workload }, file): QueuedTask[] =>
    only?.has(file) === false
      ? []
      : [
          {
            queue: workloadWith(orderInForce(job, file).settings, name, workload),
            task: { kind: "file", file, ...ids },
          },
        ],
  );
  await queues.addFlow(ids, tasks, spec.owner);
}

export const markUnfinished = (id: string): RedisCommand[] => [
  ["ZADD", KEYS.unfinished, Date.now(), id],
  ["ZREM", KEYS.expiry, id],
];

export interface Submission extends Pick<JobSpec, "id" | "owner" | "files" | "schedule" | "fingerprint"> {
  order: Order;
  attachments?: Attachments;
  claim?: Claim;
}

/** Stores a job and queues it. Returns its id, or that of the job which already holds the claim. */
export async function submitJob(service: Service, submission: Submission): Promise<string> {
  const { order, attachments, claim, ...known } = submission;
  const { id, owner, files } = known;
  if (attachments)
    await service.store.write(STORED.attachments(id), JSON.stringify(attachments), { durable: true });
  const created = new Date().toISOString();
  const spec: JobSpec = {
    version: 1,
    ...known,
    ...order,
    created,
    hasAttachments: attachments && true,
    glossary: attachments?.glossary?.name,
  };
  const total = order.folder ? undefined : files.length * order.to.length;
  const commands: RedisCommand[] = [
    ["HSET", KEYS.job(id), "spec", JSON.stringify(spec)],
    ...setState(id, { status: "queued", attempt: 1, total }),
    ["ZADD", KEYS.jobsOf(owner), 0, id],
    ...markUnfinished(id),
  ];
  const encoded = encodeCommands(commands);
  const holder = String(await service.redis.eval(CREATE, 0, id, JSON.stringify(claim ?? {}), encoded));
  if (holder === id) await enqueueJob(service, { spec, amended: {} }, 1);
  else await service.store.remove(id);
  return holder;
}

/** The commands that end a job and start the time for which its files are kept. */
export function endJob({ settings }: Service, id: string, state: Pick<Job, "status" | "error" | "summary">) {
  const expires = Date.now() + settings.service.result_ttl_hours * HOUR_MS;
  const times = { finished: new Date().toISOString(), expires: new Date(expires).toISOString() };
  return [...setState(id, { ...state, ...times }), ["ZADD", KEYS.expiry, Math.round(expires), id]];
}

/** Workers see the new status within a second, and stop. */
export async function cancelJob(service: Service, { spec, status, waiting }: Job): Promise<void> {
  if (status === "cancelled") return;
  const commands = endJob(service, spec.id, { status: "cancelled" });
  if (!(await changeJob(service.redis, spec.id, { status: UNFINISHED }, commands))) {
    throw new IsoglotError("conflict", "The job has already ended.");
  }
  // The task that tells of a job's end runs after the others, so those must not sleep on.
  if (waiting) await service.queues.wake(spec.id);
}

function removeRecord({ redis }: Service, { id, owner }: JobSpec) {
  return (
    redis
      .multi()
      .del(KEYS.job(id), KEYS.outputs(id), KEYS.edits(id), KEYS.memoryOfJob(id))
      .zrem(KEYS.jobsOf(owner), id)
      .zrem(KEYS.unfinished, id)
      // A task that has yet to notice may still write a file, so the storage is cleared once more.
      .zadd(KEYS.expiry, Date.now() + HOUR_MS, id)
      .exec()
  );
}

/** Removes a job and its files. Its tasks stop as they do when it is cancelled. */
export async function deleteJob(service: Service, id: string): Promise<void> {
  const { redis, store } = service;
  const job = await readJob(redis, id);
  if (job) {
    await removeRecord(service, job.spec).catch(async (error: unknown) => {
      if (!isDiskFull(error)) throw error;
      // Redis may need the very room that the job's files take.
      await store.remove(id);
      await sleep(REDIS_RETRIES_WRITE_MS);
      await removeRecord(service, job.spec);
    });
  }
  await store.remove(id);
  if (!job) await redis.zrem(KEYS.expiry, id);
}
