import { proofread } from "@isoglot/tools/language";
import type { Command } from "commander";
import { interruptSignal } from "../interrupt.js";
import { configOf } from "../setting-flags.js";
import { print, printJson } from "../terminal/print.js";
import { addToolFlags, readText, type ToolFlags } from "../tools/arguments.js";
import { describeProofreading } from "../tools/describe-answers.js";

async function correct(words: string[], flags: ToolFlags, command: Command): Promise<void> {
  const { settings } = await configOf(command);
  const text = await readText(words, flags, settings);
  const result = await proofread(text, { settings, signal: interruptSignal() });
  if (flags.json) printJson(result);
  else print(describeProofreading(result));
}

export function define(command: Command): void {
  command.argument("[text...]", "The text; standard input when absent");
  addToolFlags(command).action(correct);
}
