// Machine answers in Redis. Each has a time of last use, and a record of its room: its bytes, then its buckets in
// the index of near matches. So an entry goes with all that belongs to it, and the sum is always known.
import type { Redis } from "ioredis";
import { KEYS } from "../redis/keys.js";

/** What Redis spends beside an entry's JSON, and on one bucket. */
const OVERHEAD_BYTES = { entry: 400, bucket: 130 };

const COMMON = `
local entries, used, rooms, bytes, near = unpack(KEYS)
local function now()
  local time = redis.call("TIME")
  return time[1] * 1000 + math.floor(time[2] / 1000)
end
local function roomOf(key)
  local size, buckets = (redis.call("HGET", rooms, key) or "0"):match("^(%d+)(.*)$")
  return tonumber(size), buckets
end
local function resize(key, buckets)
  local _, count = buckets:gsub(" ", "")
  local size = redis.call("HSTRLEN", entries, key) + ${OVERHEAD_BYTES.entry} + count * ${OVERHEAD_BYTES.bucket}
  redis.call("INCRBY", bytes, size - roomOf(key))
  redis.call("HSET", rooms, key, size .. buckets)
end
local function remove(key)
  local size, buckets = roomOf(key)
  for bucket in buckets:gmatch("%S+") do
    if redis.call("HGET", near, bucket) == key then redis.call("HDEL", near, bucket) end
  end
  redis.call("HDEL", entries, key)
  redis.call("HDEL", rooms, key)
  redis.call("ZREM", used, key)
  redis.call("DECRBY", bytes, size)
end
local function keepWithin(limit)
  for _ = 1, 2000 do
    if tonumber(redis.call("GET", bytes) or 0) <= tonumber(limit) then return false end
    local oldest = redis.call("ZRANGE", used, 0, 0)[1]
    if not oldest then return false end
    remove(oldest)
  end
  return true
end
`;

const SCRIPTS = {
  /** The limit in bytes, then keys and entries in turn. */
  put: `
for index = 2, #ARGV, 2 do
  local key = ARGV[index]
  redis.call("HSET", entries, key, ARGV[index + 1])
  redis.call("ZADD", used, now(), key)
  resize(key, select(2, roomOf(key)))
end
keepWithin(ARGV[1])`,
  /** The limit, then buckets and keys in turn. */
  index: `
for index = 2, #ARGV, 2 do
  local bucket, key = ARGV[index], ARGV[index + 1]
  if redis.call("HEXISTS", entries, key) == 1 then
    local _, buckets = roomOf(key)
    redis.call("HSET", near, bucket, key)
    if not (buckets .. " "):find(" " .. bucket .. " ", 1, true) then resize(key, buckets .. " " .. bucket) end
  end
end
keepWithin(ARGV[1])`,
  touch: `for _, key in ipairs(ARGV) do redis.call("ZADD", used, "XX", now(), key) end`,
  /** Takes in entries that an earlier release stored. They count as used now. */
  adopt: `
for _, key in ipairs(ARGV) do
  if redis.call("HEXISTS", entries, key) == 1 and redis.call("ZADD", used, "NX", now(), key) == 1 then
    resize(key, select(2, roomOf(key)))
  end
end`,
  remove: "for _, key in ipairs(ARGV) do remove(key) end",
  /** The limit, and the milliseconds that an unused entry stays. Tells whether more is left to remove. */
  trim: `
local expired = redis.call("ZRANGEBYSCORE", used, "-inf", now() - ARGV[2], "LIMIT", 0, 1000)
for _, key in ipairs(expired) do remove(key) end
return keepWithin(ARGV[1]) or #expired > 0`,
};

export function runMemoryScript(
  redis: Redis,
  name: keyof typeof SCRIPTS,
  args: readonly (string | number)[],
): Promise<unknown> {
  const keys = [KEYS.memory, KEYS.memoryUsed, KEYS.memoryRoom, KEYS.memoryBytes, KEYS.near];
  return redis.eval(COMMON + SCRIPTS[name], keys.length, ...keys, ...args);
}
