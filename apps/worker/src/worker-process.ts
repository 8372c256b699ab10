// The entry point of the worker that `isoglot serve` starts. Its settings come as a message, since they hold keys.
import { once } from "node:events";
import type { Settings } from "@isoglot/model";
import { startWorker } from "./index.js";

// The parent hangs up to stop it, and by dying. A signal to the whole group is the parent's to act on.
const hungUp = once(process, "disconnect");
for (const signal of ["SIGINT", "SIGTERM"]) process.on(signal, () => undefined);

/** Nothing, where the parent hangs up first: it may do so while this process is still loading. */
async function askForSettings(): Promise<Settings | undefined> {
  if (!process.connected) return undefined;
  const told = once(process, "message");
  process.send?.("listening", () => undefined);
  const [settings] = await Promise.race([told, hungUp]);
  return settings;
}

const settings = await askForSettings();
if (settings) {
  const worker = await startWorker(settings);
  await hungUp;
  await worker.stop();
}
process.exit();
