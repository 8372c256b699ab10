// Fair queueing on BullMQ's priorities. Each queue has a clock: the turn of the latest task that was started.
// A job's tasks get the turns after that, or after those of the job before it in its line, so lines alternate.
import type { Redis } from "ioredis";
import { KEYS, type Owner } from "./redis/keys.js";

/** BullMQ's lowest priority. */
export const LAST_TURN = 2 ** 21 - 1;

const TAKE = `
local line, id, length = ARGV[1], ARGV[2], tonumber(ARGV[3])
local from = tonumber(redis.call("HGET", KEYS[1], "clock")) or 0
local before = redis.call("HGET", KEYS[1], line)
if before then
  before = cjson.decode(before)
  local status = redis.call("HGET", ARGV[4] .. before.id, "status")
  local keepsTurns = before.id ~= id and (status == '"queued"' or status == '"running"')
  from = math.max(from, keepsTurns and before.to or before.from)
end
redis.call("HSET", KEYS[1], line, cjson.encode({ id = id, from = from, to = from + length }))
return from + 1`;

const ADVANCE = `
if tonumber(ARGV[1]) > (tonumber(redis.call("HGET", KEYS[1], "clock")) or 0) then
  redis.call("HSET", KEYS[1], "clock", ARGV[1])
end`;

/** A key has a line for jobs of up to 9 files, one for up to 99, and so on: its small jobs pass its own bulk too. */
const lineOf = (owner: Owner, files: number) => `${owner ?? "local"}/${String(files).length}`;

/** Reserves a turn for each file, and gives the first. */
export async function takeTurns(
  redis: Redis,
  queue: string,
  { id, owner }: { id: string; owner?: Owner },
  files: number,
): Promise<number> {
  return Number(await redis.eval(TAKE, 1, KEYS.turns(queue), lineOf(owner, files), id, files, KEYS.job("")));
}

export async function beginTurn(redis: Redis, queue: string, turn: number): Promise<void> {
  await redis.eval(ADVANCE, 1, KEYS.turns(queue), turn);
}
