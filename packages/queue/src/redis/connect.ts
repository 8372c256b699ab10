import { once } from "node:events";
import { IsoglotError } from "@isoglot/model";
import { Redis, type RedisOptions } from "ioredis";

export type RedisAddress = { url: string } | { socket: string };

const PATIENCE_MS = 3000;

const retryStrategy = (attempt: number) => Math.min(attempt * 100, 1000);

/** A request must be answered, so its commands fail at once while Redis is away. A worker's wait for it. */
const MANNERS = {
  impatient: { enableOfflineQueue: false, commandTimeout: PATIENCE_MS, maxRetriesPerRequest: 0 },
  patient: { maxRetriesPerRequest: null },
} satisfies Record<string, RedisOptions>;

export type Manner = keyof typeof MANNERS;

/** Returns once connected, or after a moment without: the connection then keeps trying. */
export async function connectRedis(
  address: RedisAddress,
  manner: Manner,
  onChange: (fault: Error | undefined) => void,
  connectionName?: string,
): Promise<Redis> {
  if ("url" in address && !(/^rediss?:\/\//.test(address.url) && URL.canParse(address.url))) {
    throw new IsoglotError("invalid-setting", "REDIS_URL must be a redis:// or rediss:// URL.");
  }
  const options = { ...MANNERS[manner], retryStrategy, connectionName };
  const redis = "url" in address ? new Redis(address.url, options) : new Redis(address.socket, options);
  let failing = false;
  redis.on("error", (error: Error) => {
    if (!failing) onChange(error);
    failing = true;
  });
  redis.on("ready", () => {
    if (failing) onChange(undefined);
    failing = false;
  });
  await once(redis, "ready", { signal: AbortSignal.timeout(PATIENCE_MS) }).catch(() => undefined);
  return redis;
}

/** Whether an error says that Redis cannot serve now, rather than that a command was wrong. */
export function isRedisOutage(error: unknown): boolean {
  return (
    error instanceof Error &&
    /Stream isn't writeable|Connection is closed|Command timed out|max retries per request|^(LOADING|MISCONF|OOM|READONLY|BUSY) /.test(
      error.message,
    )
  );
}
