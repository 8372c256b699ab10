import { IsoglotError, noUsage } from "@isoglot/model";
import type { Redis } from "ioredis";
import { KEYS, type Owner } from "../redis/keys.js";
import { readWaits, waitingOf } from "../waits.js";
import {
  type Amendment,
  type Job,
  JobSpecSchema,
  type JobState,
  JobStateSchema,
  type Output,
  type OutputProgress,
  outputKey,
  UNFINISHED,
} from "./schema.js";

/** A record keeps so many warnings of each output. */
const MOST_WARNINGS = 100;

export type RedisCommand = (string | number)[];

/** For a script, which runs them at once. */
export const encodeCommands = (commands: readonly RedisCommand[]) =>
  JSON.stringify(commands.map((command) => command.map(String)));

/** For each of these fields, the values that it must hold one of. */
export type Guard = Record<string, readonly unknown[]>;

const GUARDED_CHANGE = `
for field, allowed in pairs(cjson.decode(ARGV[1])) do
  local value, holds = redis.call("HGET", KEYS[1], field), false
  for _, option in ipairs(allowed) do holds = holds or value == option end
  if not holds then return 0 end
end
for _, command in ipairs(cjson.decode(ARGV[2])) do redis.call(unpack(command)) end
redis.call("HINCRBY", KEYS[1], "changes", 1)
return 1`;

/** Runs commands at once if the job is still as the guard says, and tells whether it was. */
export async function changeJob(
  redis: Redis,
  id: string,
  guard: Guard,
  commands: readonly RedisCommand[],
): Promise<boolean> {
  const allowed = Object.entries(guard).map(([field, values]) => [
    field,
    values.map((value) => JSON.stringify(value)),
  ]);
  const args = [JSON.stringify(Object.fromEntries(allowed)), encodeCommands(commands)];
  return (await redis.eval(GUARDED_CHANGE, 1, KEYS.job(id), ...args)) === 1;
}

function setField(key: string, field: string, value: unknown): RedisCommand {
  return value === undefined ? ["HDEL", key, field] : ["HSET", key, field, JSON.stringify(value)];
}

/** A field that is given as `undefined` is removed. */
export function setState(id: string, state: Partial<JobState>): RedisCommand[] {
  return Object.entries(state).map(([field, value]) => setField(KEYS.job(id), field, value));
}

export function setProgress(id: string, key: string, progress: OutputProgress | undefined): RedisCommand {
  return setField(KEYS.job(id), `progress:${key}`, progress);
}

export const revisionField = (key: string) => `revision:${key}`;

/** Marks an output as one that this attempt makes again, or with no attempt, as settled. */
export const setRedone = (id: string, key: string, attempt: number | undefined) =>
  setField(KEYS.job(id), `redo:${key}`, attempt);

export function setAmendment(
  id: string,
  state: "amended" | "proposed",
  file: number | string,
  amendment: Amendment | undefined,
): RedisCommand {
  return setField(KEYS.job(id), `${state}:${file}`, amendment);
}

export const addBackupHome = (id: string, home: string) => setField(KEYS.job(id), `backups:${home}`, true);

export const keyOfOutput = ({ file, input, to }: Output) => outputKey(file ?? input, to);

export function setOutput(id: string, output: Output): RedisCommand[] {
  const { report } = output;
  const surplus = (report?.warnings.length ?? 0) - MOST_WARNINGS;
  const kept =
    report && surplus > 0
      ? {
          ...output,
          report: { ...report, warnings: report.warnings.slice(0, MOST_WARNINGS) },
          moreWarnings: surplus,
        }
      : output;
  const key = keyOfOutput(output);
  // A task that runs again after a crash finds its own work up to date; the first word on it stands.
  const verb = output.status === "unchanged" ? "HSETNX" : "HSET";
  return [[verb, KEYS.outputs(id), key, JSON.stringify(kept)], setProgress(id, key, undefined)];
}

function parseJob(hash: Record<string, string>, recorded: number): Job {
  const fields = Object.entries(hash).map(([name, value]): [string, never] => [
    name,
    JSON.parse(value) as never,
  ]);
  const below = (prefix: string) =>
    Object.fromEntries(
      fields.flatMap(([name, value]) =>
        name.startsWith(prefix) ? [[name.slice(prefix.length), value]] : [],
      ),
    );
  const { spec, ...state } = Object.fromEntries<{ version?: number }>(fields);
  if ((spec?.version ?? 0) > 1) {
    throw new IsoglotError("newer-store", "The job was stored by a newer Isoglot. Upgrade to open it.");
  }
  const known = JobStateSchema.parse(state);
  const { files, ...order } = JobSpecSchema.parse(spec);
  const amended: Job["amended"] = below("amended:");
  const marks = UNFINISHED.includes(known.status) ? Object.entries(below("redo:")) : [];
  const redone = marks.flatMap(([key, attempt]) => (attempt === known.attempt ? key : []));
  const spent = below("spent:");
  return {
    ...known,
    spec: { ...order, files: files.map((upload, file) => amended[file]?.upload ?? upload) },
    settled: recorded - redone.length,
    progress: below("progress:"),
    revisions: below("revision:"),
    redone,
    amended,
    proposed: below("proposed:"),
    spent: Object.keys(spent).length > 0 ? { ...noUsage(), ...spent } : undefined,
    backupHomes: Object.keys(below("backups:")),
  };
}

export async function readJob(redis: Redis, id: string): Promise<Job | undefined> {
  const [recorded, hash, waits] = await Promise.all([
    redis.hlen(KEYS.outputs(id)),
    redis.hgetall(KEYS.job(id)),
    readWaits(redis),
  ]);
  if (!hash.spec) return undefined;
  const job = parseJob(hash, recorded);
  return { ...job, waiting: waitingOf(job, waits) };
}

/** Another's job looks just like one that does not exist. */
export async function readOwnJob(redis: Redis, owner: Owner, id: string): Promise<Job> {
  const job = /^[0-9a-f]+$/.test(id) ? await readJob(redis, id) : undefined;
  if (job && job.spec.owner === owner) return job;
  throw new IsoglotError("not-found", "There is no such job. It may have expired.");
}

export async function readOutputs(redis: Redis, id: string): Promise<Output[]> {
  return (await redis.hvals(KEYS.outputs(id))).map((value) => JSON.parse(value));
}

export async function readOutput(redis: Redis, id: string, key: string): Promise<Output | undefined> {
  const value = await redis.hget(KEYS.outputs(id), key);
  return value ? JSON.parse(value) : undefined;
}

/** Newest first. Ids sort by time, so a page goes on from an id whatever was added or removed meanwhile. */
export async function listJobs(redis: Redis, owners: readonly Owner[], limit: number, before?: string) {
  const newestOf = (owner: Owner) =>
    redis.zrevrangebylex(KEYS.jobsOf(owner), before ? `(${before}` : "+", "-", "LIMIT", 0, limit + 1);
  const ids = (await Promise.all(owners.map(newestOf))).flat().sort().reverse();
  const page = ids.slice(0, limit);
  const jobs = await Promise.all(page.map((id) => readJob(redis, id)));
  return { jobs: jobs.flatMap((job) => job ?? []), next: ids.length > limit ? page.at(-1) : undefined };
}
