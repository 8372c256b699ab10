import { basename, resolve } from "node:path";
import { IsoglotError, isLoss, resolveTargets, type Settings, withoutLeftOut } from "@isoglot/model";
import { type ExtractedDocument, extractDocument, withSession } from "@isoglot/pipeline";
import { readBytes } from "@isoglot/platform/files";
import { withSource } from "@isoglot/project/files";
import type { ExportedXliff } from "@isoglot/tools/xliff";
import { type Command, Option } from "commander";
import { EXIT } from "../exit-codes.js";
import { interruptSignal } from "../interrupt.js";
import { addSettingFlags, configOf, isTranslationSetting } from "../setting-flags.js";
import { describeWarnings } from "../terminal/describe-report.js";
import { counted, print, printJson, tell } from "../terminal/print.js";
import { ProgressDisplay } from "../terminal/progress.js";
import { writeOut } from "../tools/write-out.js";
import { readStdin } from "../translate/read-stdin.js";

interface Flags {
  json?: boolean;
  xliff?: boolean;
  pretranslate?: boolean;
  copySource?: boolean;
  out?: string;
}

function listSegments({ mime, from, warnings, ...document }: ExtractedDocument, { json }: Flags): void {
  const segments = withoutLeftOut(document.segments);
  if (json) printJson({ mime, from, segments, warnings });
  else {
    for (const { id, place, text } of segments) print(`${place ?? id}\t${text.replaceAll("\n", "\\n")}`);
    for (const line of describeWarnings(warnings, true)) tell(line);
  }
}

async function handOver(
  { xliff, units, warnings }: ExportedXliff,
  { out }: Flags,
  settings: Settings,
): Promise<void> {
  await writeOut(xliff, out, settings);
  tell(`${counted(units, "unit")}. \`isoglot merge\` brings them back.`);
  for (const line of describeWarnings(warnings, true)) tell(line);
  if (warnings.some(isLoss)) process.exitCode = EXIT.partial;
}

function checkUsage(
  file: string,
  { xliff, pretranslate, copySource, out }: Flags,
  targets: readonly string[],
): void {
  if (!xliff && (pretranslate || copySource || out))
    throw new IsoglotError("usage", "--pretranslate, --copy-source and --out go with --xliff.");
  if (xliff && targets.length > 1)
    throw new IsoglotError("usage", `An XLIFF file has one target language: --to ${targets[0]}.`);
  if (out && out !== "-" && resolve(out) === resolve(file))
    throw new IsoglotError("usage", `The XLIFF would replace ${file}.`);
}

async function extract(file: string, flags: Flags, command: Command): Promise<void> {
  const { settings } = await configOf(command);
  const targets = resolveTargets(settings.to);
  checkUsage(file, flags, targets);
  const readWhole = async () =>
    file === "-"
      ? { bytes: await readStdin(settings) }
      : { bytes: await readBytes(file, settings.max_file_mb), name: basename(file), path: resolve(file) };
  const display = new ProgressDisplay();
  const hooks = { signal: interruptSignal(), onProgress: display.update };
  const result = await withSession({ settings, onNotice: display.tell }, async (session) => {
    const options = { targets, ...hooks };
    if (file !== "-" && !flags.xliff)
      return withSource(file, settings, async (open) => extractDocument(session, await open(), options));
    const source = await readWhole();
    const document = await extractDocument(session, source, options);
    if (!flags.xliff) return document;
    const { exportXliff } = await import("@isoglot/tools/xliff");
    return exportXliff(session, source, document, {
      to: targets[0],
      pretranslate: flags.pretranslate,
      copySource: flags.copySource,
      ...hooks,
    });
  }).finally(() => display.stop());
  if ("xliff" in result) await handOver(result, flags, settings);
  else listSegments(result, flags);
}

export function define(command: Command): void {
  command
    .argument("<file>", "The file, or - for standard input")
    .option("--json", "Print { mime, from, segments, warnings }")
    .addOption(new Option("--xliff", "Print XLIFF 1.2 for a CAT tool").conflicts("json"))
    .option("--pretranslate", "Fill the XLIFF's targets from the memory and the engine, for review")
    .option("--copy-source", "Fill the open targets with their source, as OmegaT needs")
    .option("-o, --out <file>", "Write the XLIFF here");
  addSettingFlags(command, isTranslationSetting).action(extract);
}
