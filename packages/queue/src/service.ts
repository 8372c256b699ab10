import { messageOf, type Settings } from "@isoglot/model";
import type { Redis } from "ioredis";
import { type Logger, pino } from "pino";
import { connectRedis, type Manner, type RedisAddress } from "./redis/connect.js";
import { ownSocket } from "./redis/own-server.js";
import { type FileStore, openFileStore } from "./storage/file-store.js";
import { openTaskQueues, type TaskQueues } from "./tasks.js";

/** What an API process or a worker holds open. */
export interface Service {
  settings: Settings;
  redis: Redis;
  queues: TaskQueues;
  store: FileStore;
  log: Logger;
  close(): Promise<void>;
}

/** JSON lines on standard error. Callers log ids, codes and counts: never a document's text or a file's name. */
export function createLog({ service }: Settings): Logger {
  const formatters = { level: (level: string) => ({ level }) };
  return pino(
    { level: service.log_level, formatters, timestamp: pino.stdTimeFunctions.isoTime },
    process.stderr,
  );
}

function redisAddressOf({ service }: Settings): RedisAddress {
  return service.redis_url ? { url: service.redis_url } : { socket: ownSocket() };
}

export async function openService(settings: Settings, manner: Manner): Promise<Service> {
  const log = createLog(settings);
  const store = await openFileStore(settings.service);
  await store.check();
  const redis = await connectRedis(redisAddressOf(settings), manner, (fault) => {
    if (fault) log.warn({ cause: messageOf(fault) }, "Redis cannot be reached");
    else log.info("Redis is back");
  });
  const queues = openTaskQueues(redis);
  return {
    settings,
    redis,
    queues,
    store,
    log,
    async close() {
      redis.disconnect();
    },
  };
}
