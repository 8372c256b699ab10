import { SETTINGS_BY_KEY, TRANSLATION_SETTINGS } from "@isoglot/model";
import { type MergeResult, mergeXliff } from "@isoglot/tools/xliff";
import type { Command } from "commander";
import { EXIT } from "../exit-codes.js";
import { interruptSignal } from "../interrupt.js";
import { addSettingFlags, configOf, flagSettings, isTranslationSetting } from "../setting-flags.js";
import { describeWarnings } from "../terminal/describe-report.js";
import { counted, print, printJson, shortPath, tell } from "../terminal/print.js";
import { ProgressDisplay } from "../terminal/progress.js";

interface Flags {
  out?: string;
  approve?: boolean;
  allowChanged?: boolean;
  json?: boolean;
  verbose?: boolean;
}

const isXliffName = (path: string) => /\.\w*(xlf|xliff)$/i.test(path);

function describe({ output, sidecars = [], units, warnings, backupRun }: MergeResult, flags: Flags): void {
  for (const path of [output, ...sidecars]) print(shortPath(path));
  tell(`Merged ${units.translated} of ${counted(units.total, "unit")}.`);
  for (const line of describeWarnings(warnings, flags.verbose ?? false)) tell(line);
  if (flags.approve) {
    const rest = units.translated - units.approved;
    const why = rest > 0 ? ` ${rest} still await review, or equal their source.` : "";
    tell(`Approved ${counted(units.approved, "translation")} for the memory.${why}`);
  }
  if (backupRun) tell(`\`isoglot backups restore ${backupRun}\` brings back the file that was there.`);
}

async function merge(first: string, second: string | undefined, flags: Flags, command: Command) {
  const { settings } = await configOf(command);
  const [xliff, source] =
    second && isXliffName(second) && !isXliffName(first) ? [second, first] : [first, second];
  const display = new ProgressDisplay();
  const result = await mergeXliff({
    xliff,
    source,
    out: flags.out,
    approve: flags.approve,
    allowChanged: flags.allowChanged,
    settings,
    overrides: flagSettings(command),
    signal: interruptSignal(),
    onProgress: display.update,
  }).finally(() => display.stop());
  if (flags.json) printJson(result);
  else describe(result, flags);
  if (result.status === "partial") process.exitCode = EXIT.partial;
}

/** No engine translates here, though one may still read a scan or speak. */
const isMergeSetting = (key: string) =>
  ["to", "suffix", "offline", "password", "provider", "model", "base_url", "key"].includes(key) ||
  (isTranslationSetting(key) && !(key in TRANSLATION_SETTINGS) && !SETTINGS_BY_KEY.get(key)?.operational);

export function define(command: Command): void {
  command
    .argument("<xliff>", "What `isoglot extract --xliff` wrote, translated")
    .argument("[source]", "The file that it was made from; looked for beside it when absent")
    .option("-o, --out <path>", "Where the translation goes; by default where `isoglot` would put it")
    .option("--approve", "Store the confirmed translations in the memory, where they outrank any model's")
    .option("--allow-changed", "If the source has changed, merge the units whose text is still there")
    .option("--json", "Print the report as JSON")
    .option("--verbose", "List every warning");
  addSettingFlags(command, isMergeSetting).action(merge);
}
