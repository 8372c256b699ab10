import type { Settings } from "@isoglot/model";
import { compareStyles } from "@isoglot/tools/language";
import { listStyles } from "@isoglot/translator";
import type { Command } from "commander";
import { interruptSignal } from "../interrupt.js";
import { configOf } from "../setting-flags.js";
import { print, printJson } from "../terminal/print.js";
import { formatTable } from "../terminal/table.js";
import { addToolFlags, oneTarget, readText, type ToolFlags } from "../tools/arguments.js";
import { describeStyles } from "../tools/describe-answers.js";

function list(settings: Settings, { json }: ToolFlags): void {
  const styles = listStyles(settings);
  if (json) printJson(styles);
  else print(formatTable(styles.map(({ name, instruction }) => [name, instruction])));
}

async function compare(words: string[], flags: ToolFlags & { list?: boolean }, command: Command) {
  const { settings } = await configOf(command);
  const hasText = words.length > 0 || flags.data || (settings.to?.length && !process.stdin.isTTY);
  if (flags.list || !hasText) return list(settings, flags);
  const to = oneTarget(settings);
  const text = await readText(words, flags, settings);
  const comparison = await compareStyles(text, { settings, to, signal: interruptSignal() });
  if (flags.json) printJson(comparison);
  else print(describeStyles(comparison));
}

export function define(command: Command): void {
  command
    .argument("[text...]", "The text, which may also be piped in; without one the styles are listed")
    .option("--list", "List the styles");
  addToolFlags(command, "to", "style").action(compare);
}
