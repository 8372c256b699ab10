import { defineTerm } from "@isoglot/tools/language";
import type { Command } from "commander";
import { interruptSignal } from "../interrupt.js";
import { configOf } from "../setting-flags.js";
import { print, printJson } from "../terminal/print.js";
import { addToolFlags, oneTarget, readText, type ToolFlags } from "../tools/arguments.js";
import { describeDefinition } from "../tools/describe-answers.js";

async function lookUp(words: string[], flags: ToolFlags & { pos?: string }, command: Command): Promise<void> {
  const { settings } = await configOf(command);
  const to = oneTarget(settings);
  const partsOfSpeech = flags.pos?.match(/[^,[\]\s][^,[\]]*/g) ?? undefined;
  const term = await readText(words, flags, settings);
  const definition = await defineTerm(term, { settings, to, partsOfSpeech, signal: interruptSignal() });
  if (flags.json) printJson(definition);
  else print(describeDefinition(definition));
}

export function define(command: Command): void {
  command
    .argument("[term...]", "A word or phrase; standard input when absent")
    .option("--pos <list>", "Only these parts of speech: noun,verb");
  addToolFlags(command, "to").action(lookUp);
}
