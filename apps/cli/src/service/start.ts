import { type Settings, toIsoglotError } from "@isoglot/model";
import { withSession } from "@isoglot/pipeline";
import { createLog } from "@isoglot/queue";
import { interruptSignal } from "../interrupt.js";

/** Beyond the drain itself: for handing tasks back and stopping Redis. */
const SPARE_SECONDS = 15;

/** A service takes the translation flags too, as the defaults of its requests. */
export const isServiceSetting = (key: string) => key !== "remote";

/** Aborts on the first signal, and allows the API and then the worker their time to drain. */
export function drainSignal({ service }: Settings): AbortSignal {
  return interruptSignal((2 * service.drain_seconds + SPARE_SECONDS) * 1000);
}

/** A mistake in the settings stops the start, rather than failing every job. Having no engine yet does not. */
export async function checkEngine(settings: Settings): Promise<void> {
  const log = createLog(settings);
  try {
    const { engine } = await withSession({ settings }, (session) => session.translator());
    log.info({ provider: engine.provider, model: engine.model }, engine.notice ?? "Engine chosen");
  } catch (thrown) {
    const error = toIsoglotError(thrown);
    if (error.code !== "no-provider") throw error;
    log.warn(error.message);
  }
}
