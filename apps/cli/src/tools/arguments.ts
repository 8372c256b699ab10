// What the commands of the language tools have in common.
import { IsoglotError, resolveTargets, type Settings } from "@isoglot/model";
import { readBytes } from "@isoglot/platform/files";
import { decodeText } from "@isoglot/text/encoding";
import type { Command } from "commander";
import { addSettingFlags, isEngineSetting } from "../setting-flags.js";
import { readStdin } from "../translate/read-stdin.js";

export interface ToolFlags {
  data?: string;
  json?: boolean;
}

/** The settings that reach an LLM and limit what it costs. */
export const isLlmSetting = (key: string) =>
  isEngineSetting(key) || ["request_timeout", "retries", "token_budget", "concurrency"].includes(key);

export function addToolFlags(command: Command, ...furtherSettings: string[]): Command {
  const own = ["from", "context", "encoding", ...furtherSettings];
  command.option("-d, --data <file>", "Read the text from this file").option("--json", "Print JSON");
  return addSettingFlags(command, (key) => isLlmSetting(key) || own.includes(key));
}

/** The words, else the file that --data names, else standard input. */
export async function readText(words: readonly string[], { data }: ToolFlags, settings: Settings) {
  if (words.length > 0 && data !== undefined)
    throw new IsoglotError("usage", "Give words or --data, not both.");
  if (words.length > 0 && words.join() !== "-") return words.join(" ");
  const bytes =
    data && data !== "-" ? await readBytes(data, settings.max_file_mb) : await readStdin(settings);
  const { text } = decodeText(bytes, { encoding: settings.encoding });
  if (text.includes("\0")) throw new IsoglotError("wrong-format", "This takes text, not a binary file.");
  return text;
}

export function optionalTarget(settings: Settings): string | undefined {
  const [to, ...more] = resolveTargets(settings.to);
  if (more.length > 0) throw new IsoglotError("usage", `Name one target language, as in --to ${to}.`);
  return to;
}

export function oneTarget(settings: Settings): string {
  const to = optionalTarget(settings);
  if (!to) throw new IsoglotError("usage", "Name a target language, as in --to es.");
  return to;
}
