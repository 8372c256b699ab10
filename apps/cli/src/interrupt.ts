import { EXIT } from "./exit-codes.js";

/** How long work may take to stop by itself. */
const PATIENCE_MS = 3000;

/** Aborts on Ctrl-C or SIGTERM. A second signal, or work that does not stop in time, ends the process. */
export function interruptSignal(patienceMs = PATIENCE_MS): AbortSignal {
  const controller = new AbortController();
  const interrupt = () => {
    if (controller.signal.aborted) process.exit(EXIT.interrupted);
    controller.abort();
    setTimeout(() => process.exit(EXIT.interrupted), patienceMs).unref();
  };
  process.on("SIGINT", interrupt).on("SIGTERM", interrupt);
  return controller.signal;
}
