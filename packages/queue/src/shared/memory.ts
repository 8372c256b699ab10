import type { MemoryEntry, MemoryStore } from "@isoglot/pipeline/session";
import { KEYS } from "../redis/keys.js";
import type { Service } from "../service.js";

/** Redis serves one command at a time, so none is allowed to grow large. */
const ENTRIES_PER_COMMAND = 500;

function inParts<Item, Result>(items: readonly Item[], send: (part: Item[]) => Promise<Result>) {
  const count = Math.ceil(items.length / ENTRIES_PER_COMMAND);
  const partAt = (index: number) =>
    items.slice(index * ENTRIES_PER_COMMAND, (index + 1) * ENTRIES_PER_COMMAND);
  return Promise.all(Array.from({ length: count }, (_, index) => send(partAt(index))));
}

/** The memory that machines share. On one machine there is none: the service uses the command line's. */
export function sharedMemoryOf({ settings, redis }: Service): MemoryStore | undefined {
  if (!settings.service.redis_url) return undefined;
  const read = async (hash: string, keys: readonly string[]): Promise<MemoryEntry[]> => {
    const values = await inParts(keys, (part) => redis.hmget(hash, ...part));
    return values.flat().flatMap((value) => (value ? JSON.parse(value) : []));
  };
  const write = async (hash: string, entries: readonly MemoryEntry[]) => {
    await inParts(entries, (part) =>
      redis.hset(hash, ...part.flatMap((entry) => [entry.key, JSON.stringify(entry)])),
    );
  };
  return {
    get: (keys) => read(KEYS.memory, keys),
    put: (entries) => write(KEYS.memory, entries),
    getApproved: (owner, keys) => read(KEYS.approved(owner || undefined), keys),
    putApproved: (owner, entries) => write(KEYS.approved(owner || undefined), entries),
  };
}
