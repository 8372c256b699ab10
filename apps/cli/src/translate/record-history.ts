import { messageOf, type Settings } from "@isoglot/model";
import { type FinishedRun, localHistory, recordRun } from "@isoglot/project/history";
import { tell } from "../terminal/print.js";

/** A history that cannot be written does not fail a translation that is already made. */
export async function recordHistory(settings: Settings, run: Omit<FinishedRun, "style">): Promise<void> {
  await recordRun(localHistory(settings.history_limit), { ...run, style: settings.style }).catch(
    (error: unknown) =>
      tell(`  warning: The run is not in the history. ${messageOf(error)} [store-unavailable]`),
  );
}
