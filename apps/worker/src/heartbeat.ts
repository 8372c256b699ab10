import { hostname } from "node:os";
import type { Service } from "@isoglot/queue";
import { KEYS } from "@isoglot/queue/redis";

/** Tells Redis, for as long as this worker's event loop turns, that one runs on this host. Returns how to stop. */
export function startHeartbeat({ redis, settings }: Service): () => void {
  const lifeMs = Math.round(settings.service.lock_seconds * 1000);
  const beat = () => {
    if (redis.status === "ready")
      redis.set(KEYS.heartbeat(hostname()), process.pid, "PX", lifeMs).catch(() => undefined);
  };
  const timer = setInterval(beat, lifeMs / 3);
  beat();
  return () => clearInterval(timer);
}

/** For a container's health check. */
export async function hasHeartbeat({ redis }: Service): Promise<boolean> {
  return (await redis.exists(KEYS.heartbeat(hostname())).catch(() => 0)) === 1;
}
