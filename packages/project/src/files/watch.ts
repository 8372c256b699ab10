import { basename, join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { type IsoglotError, toIsoglotError } from "@isoglot/model";
import { stopsRun } from "@isoglot/pipeline";
import { existsSync, statSync } from "@isoglot/platform/disk";
import { type FSWatcher, watch } from "chokidar";
import { resolveInput } from "./plan.js";
import type { RunResult } from "./results.js";

/** Editors save in several steps; a run starts once the files have been quiet this long. */
const QUIET_MS = 200;

export interface WatchRequest {
  inputs: readonly string[];
  run: () => Promise<RunResult>;
  onResult: (result: RunResult) => void | Promise<void>;
  onError: (error: IsoglotError) => void;
  signal: AbortSignal;
}

function identityOf(paths: readonly string[]): string {
  const stats = paths.map((path) =>
    existsSync(path) ? statSync(path, { throwIfNoEntry: false }) : undefined,
  );
  return stats.map((found) => found && `${found.ino}@${found.birthtimeMs}`).join();
}

async function startWatcher(
  paths: string[],
  onChange: (path: string) => void,
  onError: WatchRequest["onError"],
) {
  const ignored = (path: string) =>
    !paths.includes(path) && /^(\.(?!isoglotignore$)|node_modules$|isoglot\.lock)/.test(basename(path));
  const watcher = watch(paths, { ignoreInitial: true, followSymlinks: false, ignored });
  watcher.on("all", (event, path) => event.endsWith("Dir") || onChange(path));
  watcher.on("error", (error) => onError(toIsoglotError(error, "file-unreadable")));
  await new Promise<void>((ready) => watcher.once("ready", ready));
  return watcher;
}

/** Runs once, and again after every change to the inputs, until the signal aborts. */
export async function watchFiles({ inputs, run, onResult, onError, signal }: WatchRequest): Promise<void> {
  const paths = (await Promise.all(inputs.map(resolveInput))).map(({ root, file }) => join(root, file ?? ""));
  const changed = new Set<string>();
  // A run's own writes must not start the next one.
  const written = new Set<string>();
  let watcher: FSWatcher | undefined;
  let watched: string | undefined;
  try {
    while (!signal.aborted) {
      // A watcher follows a folder, not its name, and a build or a checkout may put another in its place.
      const present = identityOf(paths);
      if (watched !== present) {
        await watcher?.close();
        watched = present;
        watcher = await startWatcher(paths, (path) => changed.add(path), onError);
      }
      changed.clear();
      try {
        const result = await run();
        for (const { input, output, sidecars = [] } of result.files) {
          for (const path of [output, ...sidecars]) if (path && path !== input) written.add(path);
        }
        await onResult(result);
      } catch (thrown) {
        const error = toIsoglotError(thrown);
        if (stopsRun(error) || error.code === "usage") throw error;
        onError(error);
      }
      while (identityOf(paths) === watched && [...changed].every((path) => written.has(path)))
        await sleep(QUIET_MS / 2, undefined, { signal });
      await sleep(QUIET_MS, undefined, { signal });
    }
  } catch (error) {
    if (!signal.aborted) throw error;
  } finally {
    await watcher?.close();
  }
}
