import { availableParallelism } from "node:os";
import { type Settings, type StageContext, toIsoglotError } from "@isoglot/model";
import pLimit from "p-limit";

/** Whisper is bound by memory bandwidth, and gains nothing from more. */
const MOST_THREADS = 8;

export function audioThreads({ audio }: Settings): number {
  return audio.threads ?? Math.min(availableParallelism(), MOST_THREADS);
}

/**
 * A queue for work that loads a model: only as many run at once as there are cores for. A folder of
 * recordings would otherwise hold a model in memory for each. A cancel ends the wait at once.
 */
export function createModelQueue() {
  const limit = pLimit(1);
  return <Result>(
    { settings, signal }: Pick<StageContext, "settings" | "signal">,
    work: () => Promise<Result>,
  ) =>
    new Promise<Result>((resolve, reject) => {
      const giveUp = () => reject(toIsoglotError(signal?.reason, "cancelled"));
      if (signal?.aborted) return giveUp();
      signal?.addEventListener("abort", giveUp, { once: true });
      limit.concurrency = Math.max(1, Math.floor(availableParallelism() / audioThreads(settings)));
      void limit(async () => {
        signal?.removeEventListener("abort", giveUp);
        if (!signal?.aborted) await work().then(resolve, reject);
      });
    });
}
