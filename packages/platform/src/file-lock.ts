import { mkdir } from "node:fs/promises";
import { dirname } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { systemCode, writeError } from "./files.js";

/** Runs `work` while no other process holds `path`. The lock of a killed process lapses after 15 s. */
export async function withFileLock<Result>(
  path: string,
  work: () => Promise<Result>,
  signal?: AbortSignal,
): Promise<Result> {
  const { lock } = await import("proper-lockfile");
  let release: (() => Promise<void>) | undefined;
  while (!release) {
    try {
      await mkdir(dirname(path), { recursive: true });
      // The default for a lapsed lock is to crash; callers publish by rename, so the work is only repeated.
      release = await lock(path, { realpath: false, stale: 15_000, onCompromised: () => undefined });
    } catch (error) {
      if (systemCode(error) !== "ELOCKED") throw writeError(path, error);
      await sleep(50, undefined, { signal });
    }
  }
  try {
    return await work();
  } finally {
    await release().catch(() => undefined);
  }
}
