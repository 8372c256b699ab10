import { type ChildProcess, fork } from "node:child_process";
import { setTimeout as sleep } from "node:timers/promises";
import { fileURLToPath } from "node:url";
import type { Settings } from "@isoglot/model";
import type { RunningWorker } from "./index.js";

const RESTART_DELAY_MS = 1000;

/** Runs a worker in a process of its own, so that it never holds up a request, and starts it again if it dies. */
export function superviseWorker(settings: Settings, onDeath: (how: string) => void): RunningWorker {
  const stopping = new AbortController();
  let child: ChildProcess | undefined;
  const supervising = (async () => {
    while (!stopping.signal.aborted) {
      const current = fork(fileURLToPath(new URL("./worker-process.js", import.meta.url)), { execArgv: [] });
      child = current;
      current.on("error", () => undefined).once("message", () => current.send(settings));
      const how = await new Promise<string>((resolve) =>
        current.once("exit", (code, signal) => resolve(signal ?? `exit ${code}`)),
      );
      if (stopping.signal.aborted) return;
      onDeath(how);
      await sleep(RESTART_DELAY_MS, undefined, { signal: stopping.signal }).catch(() => undefined);
    }
  })();
  // An exit in haste, as on a second Ctrl-C, does not wait for the drain.
  process.once("exit", () => child?.kill("SIGKILL"));
  return {
    async stop() {
      stopping.abort();
      if (child?.connected) child.disconnect();
      await supervising;
    },
  };
}
