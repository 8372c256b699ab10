// Which keys are in use. Workers need not be given the keys, so API processes tell them the keys' owners.
import type { Redis } from "ioredis";
import { KEYS, type Owner } from "./redis/keys.js";

export const ANNOUNCE_EVERY_MS = 5000;
/** An owner that no API process has named for this long, while one was naming others, is withdrawn. */
const FORGOTTEN_AFTER_MS = 6 * ANNOUNCE_EVERY_MS;

const LOCAL = "local";
const ownerNamed = (name: string): Owner => (name === LOCAL ? undefined : name);

/** The time is Redis's own, so that machines whose clocks differ still agree. */
const ANNOUNCE = `
local now = redis.call("TIME")[1] * 1000
if ARGV[1] == "true" then redis.call("DEL", KEYS[1]) end
for index = 3, #ARGV do redis.call("ZADD", KEYS[1], now, ARGV[index]) end
redis.call("ZREMRANGEBYSCORE", KEYS[1], "-inf", now - ARGV[2])`;

/** A process that has just started knows best, and replaces the list. Others that still run add theirs again. */
export async function announceOwners(
  redis: Redis,
  owners: readonly Owner[],
  replace: boolean,
): Promise<void> {
  const names = owners.map((owner) => owner ?? LOCAL);
  await redis.eval(ANNOUNCE, 1, KEYS.owners, String(replace), FORGOTTEN_AFTER_MS, ...names);
}

/** Tells whether an owner's key is withdrawn. Until an API process has named any, none is. */
export async function readWithdrawn(redis: Redis): Promise<(owner: Owner) => boolean> {
  const present = new Set((await redis.zrangebyscore(KEYS.owners, "-inf", "+inf")).map(ownerNamed));
  return (owner) => present.size > 0 && !present.has(owner);
}

/** Everyone who has something under a kind of key, withdrawn or not. */
export async function ownersWith(redis: Redis, keyOf: (owner: Owner) => string): Promise<Owner[]> {
  const prefix = keyOf("");
  const names = new Set<string>();
  for await (const keys of redis.scanStream({ match: `${prefix}*`, count: 5000 })) {
    for (const key of keys as string[]) names.add(key.slice(prefix.length));
  }
  return [...names].filter((name) => !name.includes(":")).map(ownerNamed);
}
