import { basename, join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { type IsoglotError, toIsoglotError } from "@isoglot/model";
import { watch } from "chokidar";
import { stopsRun } from "../document.js";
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

/** Runs once, and again after every change to the inputs, until the signal aborts. */
export async function watchFiles({ inputs, run, onResult, onError, signal }: WatchRequest): Promise<void> {
  const paths = (await Promise.all(inputs.map(resolveInput))).map(({ root, file }) => join(root, file ?? ""));
  const ignored = (path: string) =>
    !paths.includes(path) && /^(\.(?!isoglotignore$)|node_modules$|isoglot\.lock)/.test(basename(path));
  const watcher = watch(paths, { ignoreInitial: true, followSymlinks: false, ignored });
  const changed = new Set<string>();
  // A run's own writes must not start the next one.
  const written = new Set<string>();
  watcher.on("all", (event, path) => event.endsWith("Dir") || changed.add(path));
  watcher.on("error", (error) => onError(toIsoglotError(error, "file-unreadable")));
  try {
    await new Promise<void>((ready) => watcher.once("ready", ready));
    while (!signal.aborted) {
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
      while (![...changed].some((path) => !written.has(path)))
        await sleep(QUIET_MS / 2, undefined, { signal });
      await sleep(QUIET_MS, undefined, { signal });
    }
  } catch (error) {
    if (!signal.aborted) throw error;
  } finally {
    await watcher.close();
  }
}
