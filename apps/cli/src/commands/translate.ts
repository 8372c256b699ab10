import { basename, resolve } from "node:path";
import { IsoglotError, resolveTargets, type Settings } from "@isoglot/model";
import type { Source } from "@isoglot/pipeline";
import type { LoadedConfig } from "@isoglot/project/settings";
import type { Command } from "commander";
import { addSettingFlags, configOf, isTranslationSetting } from "../setting-flags.js";
import { addRunFlags, type TranslateFlags } from "../translate/options.js";
import { type Input, readArguments } from "../translate/read-arguments.js";
import { readStdin } from "../translate/read-stdin.js";

const EXAMPLES = `
Examples:
  isoglot report.docx --to es               writes report_translated.docx
  isoglot --to en Bonjour le monde          prints the translation
  cat notes.md | isoglot --to de --format md
  isoglot docs --to ja,fr --out 'i18n/{locale}/{dir}/{name}.{ext}'
  isoglot locales/en.json --to fr,de        writes fr.json and de.json, new keys only
  isoglot photo.jpg --to en --layout replace
  isoglot slides.pptx --to de --overwrite   in place, with a backup

Exit codes: 0 complete, 1 failed, 2 wrong usage, 3 partial.`;

async function readSource(input: Input, settings: Settings): Promise<Source> {
  if (input.kind === "text") return { bytes: Buffer.from(`${input.text}\n`) };
  if (input.kind === "stdin") return { bytes: await readStdin(settings) };
  const [path, ...more] = input.paths;
  if (!path || more.length > 0) throw new IsoglotError("usage", "Only one file can go to standard output.");
  const { readBytes } = await import("@isoglot/platform/files");
  const site = await (await import("@isoglot/project/files")).findSite(path);
  return {
    bytes: await readBytes(path, settings.max_file_mb),
    name: basename(path),
    path: resolve(path),
    site,
  };
}

async function supplierOf(config: LoadedConfig, { dryRun, stream }: TranslateFlags) {
  if (!config.settings.remote) return undefined;
  if (dryRun || stream) throw new IsoglotError("usage", "--dry-run and --stream do not go with --remote.");
  return (await import("../remote/supplier.js")).remoteSupplier(config);
}

async function translate(args: string[], flags: TranslateFlags, command: Command): Promise<void> {
  const config = await configOf(command);
  const { settings } = config;
  const hasTarget = resolveTargets(settings.to).length > 0;
  const input = readArguments(args, flags);
  const supplier = await supplierOf(config, flags);
  if (input.kind === "paths" && flags.out !== "-" && !flags.stream) {
    const { translateToFiles } = await import("../translate/to-files.js");
    process.exitCode = await translateToFiles(
      [{ inputs: input.paths, settings, out: flags.out, overwrite: flags.overwrite, supplier }],
      flags,
    );
    return;
  }
  if (!hasTarget)
    throw new IsoglotError("usage", "Name a target language, as in --to es. See `isoglot --help`.");
  if (flags.overwrite || flags.watch || flags.check) {
    throw new IsoglotError(
      "usage",
      "--overwrite, --watch and --check work on files that are written to disk.",
    );
  }
  if (input.kind === "text" || flags.text) settings.format ??= "text/plain";
  const { translateToStdout } = await import("../translate/to-stdout.js");
  process.exitCode = await translateToStdout(await readSource(input, settings), settings, flags, supplier);
}

export function define(command: Command): void {
  command
    .argument("[input...]", "Files, folders, globs or words; standard input when absent")
    .option("-d, --data <file>", "The input file, or - for standard input")
    .option(
      "-o, --out <path>",
      "A file, a folder, - for standard output, or a pattern with {locale} {dir} {name} {ext}",
    )
    .option("--text", "Read the arguments as words, even if they look like paths")
    .option("--overwrite", "Translate in place, after making a backup")
    .option("--stream", "Print text and Markdown as it is translated");
  addSettingFlags(addRunFlags(command), isTranslationSetting)
    .addHelpText("after", EXAMPLES)
    .action(translate);
}
