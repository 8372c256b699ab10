import { advise, IsoglotError, type Settings } from "@isoglot/model";
import type { ManagedMemory } from "@isoglot/translator/memory";

/** Lends the memory of the service whose Redis the settings name, if they name one. */
export async function withSharedMemory<Result>(
  settings: Settings,
  use: (shared: ManagedMemory | undefined) => Promise<Result>,
): Promise<Result> {
  const url = settings.service.redis_url;
  if (!url) return use(undefined);
  const [{ sharedMemoryOf }, { connectRedis }] = await Promise.all([
    import("@isoglot/queue"),
    import("@isoglot/queue/redis"),
  ]);
  const redis = await connectRedis({ url }, "impatient", () => undefined);
  try {
    if (redis.status === "ready") return await use(sharedMemoryOf({ settings, redis }));
    const cause = "The Redis that holds the service's memory cannot be reached.";
    throw new IsoglotError(
      "unavailable",
      advise(cause, "Check REDIS_URL, or pass --local for this machine's memory alone.", {
        kind: "operator",
      }),
    );
  } finally {
    redis.disconnect();
  }
}
