import { basename } from "node:path";
import { IsoglotError, type Settings } from "@isoglot/model";
import { extractDocument, withSession } from "@isoglot/pipeline";
import { readBytes } from "@isoglot/platform/files";
import { identifyLanguage } from "@isoglot/tools/language";
import type { Command } from "commander";
import { interruptSignal } from "../interrupt.js";
import { addSettingFlags, configOf } from "../setting-flags.js";
import { print, printJson } from "../terminal/print.js";
import { ProgressDisplay } from "../terminal/progress.js";
import { describeIdentification } from "../tools/describe-answers.js";
import type { TranslateFlags } from "../translate/options.js";
import { type Input, readArguments } from "../translate/read-arguments.js";
import { readStdin } from "../translate/read-stdin.js";

const READING_SETTINGS = ["format", "force", "encoding", "offline", "password", "audio.whisper_model"];

async function textsOf(input: Input, settings: Settings): Promise<string[]> {
  if (input.kind === "text") return [input.text];
  const [path, ...more] = input.kind === "paths" ? input.paths : [];
  if (more.length > 0) throw new IsoglotError("usage", "Name one file.");
  const source = path
    ? { bytes: await readBytes(path, settings.max_file_mb), name: basename(path) }
    : { bytes: await readStdin(settings) };
  const display = new ProgressDisplay();
  const options = { detectLanguage: false, signal: interruptSignal(), onProgress: display.update };
  const { segments } = await withSession({ settings: { ...settings, from: undefined } }, (session) =>
    extractDocument(session, source, options),
  ).finally(() => display.stop());
  return segments.map(({ text }) => text);
}

async function detect(args: string[], flags: TranslateFlags, command: Command): Promise<void> {
  const { settings } = await configOf(command);
  const found = await identifyLanguage(await textsOf(readArguments(args, flags), settings));
  if (flags.json) printJson(found);
  else print(describeIdentification(found));
}

export function define(command: Command): void {
  command
    .argument("[input...]", "A file of any supported format, or words; standard input when absent")
    .option("--text", "Read the arguments as words, even if they look like paths")
    .option("--json", "Print JSON");
  addSettingFlags(command, (key) => READING_SETTINGS.includes(key)).action(detect);
}
