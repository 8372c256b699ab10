import type { HistoryEntry, HistoryStore } from "@isoglot/project/history";
import { localHistory } from "@isoglot/project/history";
import { KEYS, type Owner } from "../redis/keys.js";
import type { Service } from "../service.js";

/** On one machine the service shares the command line's history; across machines it lies in Redis. */
export function historyOf({ settings, redis }: Service, owner: Owner): HistoryStore {
  const limit = settings.history_limit;
  if (!settings.service.redis_url) return localHistory(limit, owner);
  const key = KEYS.history(owner);
  return {
    async put(entry) {
      if (limit === 0) return;
      await redis.hset(key, entry.id, JSON.stringify(entry));
      if ((await redis.hlen(key)) <= limit) return;
      const old = (await redis.hkeys(key)).sort().slice(0, -limit);
      if (old.length > 0) await redis.hdel(key, ...old);
    },
    async list() {
      const entries: HistoryEntry[] = (await redis.hvals(key)).map((value) => JSON.parse(value));
      return entries.sort((a, b) => (a.id < b.id ? 1 : -1));
    },
    async clear() {
      await redis.del(key);
    },
  };
}
