import { basename } from "node:path";
import { extractDocument } from "@isoglot/pipeline/document";
import { resolveTargets } from "@isoglot/pipeline/library";
import { withSession } from "@isoglot/pipeline/session";
import { readBytes } from "@isoglot/platform/files";
import type { Command } from "commander";
import { interruptSignal } from "../interrupt.js";
import { addSettingFlags, configOf, isTranslationSetting } from "../setting-flags.js";
import { describeWarnings } from "../terminal/describe-report.js";
import { print, printJson, tell } from "../terminal/print.js";
import { ProgressDisplay } from "../terminal/progress.js";
import { readStdin } from "../translate/read-stdin.js";

async function extract(file: string, flags: { json?: boolean }, command: Command): Promise<void> {
  const { settings } = await configOf(command);
  const source =
    file === "-"
      ? { bytes: await readStdin(settings) }
      : { bytes: await readBytes(file, settings.max_file_mb), name: basename(file) };
  const display = new ProgressDisplay();
  const options = {
    targets: resolveTargets(settings.to),
    signal: interruptSignal(),
    onProgress: display.update,
  };
  const { mime, from, segments, warnings } = await withSession({ settings }, (session) =>
    extractDocument(session, source, options),
  ).finally(() => display.stop());
  if (flags.json) return printJson({ mime, from, segments, warnings });
  for (const { id, place, text } of segments) print(`${place ?? id}\t${text.replaceAll("\n", "\\n")}`);
  for (const line of describeWarnings(warnings, true)) tell(line);
}

export function define(command: Command): void {
  command
    .argument("<file>", "The file, or - for standard input")
    .option("--json", "Print { mime, from, segments, warnings }");
  addSettingFlags(command, isTranslationSetting).action(extract);
}
