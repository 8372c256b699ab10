import { didYouMean, IsoglotError, resolveTargets, type Settings } from "@isoglot/model";
import { sourceLanguageOf } from "@isoglot/pipeline";
import { withModel } from "@isoglot/providers";
import { compareStyles, defineTerm, identifyLanguage, proofread } from "@isoglot/tools/language";
import { styleInstruction } from "@isoglot/translator";
import { formatTable } from "../terminal/table.js";
import { oneTarget } from "./arguments.js";
import {
  describeDefinition,
  describeIdentification,
  describeProofreading,
  describeStyles,
} from "./describe-answers.js";

interface Turn {
  settings: Settings;
  signal: AbortSignal;
}

/** What a line leads to: other settings, or something to print. */
type Outcome = { settings: Settings } | { answer: string };

interface SlashCommand {
  argument: string;
  help: string;
  run(text: string, turn: Turn): Outcome | Promise<Outcome>;
}

const toTarget = (turn: Turn) => ({ ...turn, to: oneTarget(turn.settings) });

const SLASH_COMMANDS: Record<string, SlashCommand> = {
  "/to": {
    argument: "LANG",
    help: "Set the target languages",
    run: (text, { settings }) => ({ settings: { ...settings, to: resolveTargets(text) } }),
  },
  "/from": {
    argument: "[LANG]",
    help: "Set the source language, or have it detected",
    run: (from, { settings }) => ({ settings: { ...settings, from: sourceLanguageOf({ from }) } }),
  },
  "/style": {
    argument: "[NAME]",
    help: "Set the style, or drop it",
    run(text, turn) {
      const settings = { ...turn.settings, style: text || undefined };
      styleInstruction(settings);
      return { settings };
    },
  },
  "/model": {
    argument: "PROVIDER[:ID]",
    help: "Set the model",
    run: (text, { settings }) => ({ settings: withModel(settings, text) }),
  },
  "/define": {
    argument: "TERM",
    help: "Look a word up",
    run: async (text, turn) => ({ answer: describeDefinition(await defineTerm(text, toTarget(turn))) }),
  },
  "/proofread": {
    argument: "TEXT",
    help: "Correct a text",
    run: async (text, turn) => ({ answer: describeProofreading(await proofread(text, turn)) }),
  },
  "/styles": {
    argument: "TEXT",
    help: "Translate in every style",
    run: async (text, turn) => ({ answer: describeStyles(await compareStyles(text, toTarget(turn))) }),
  },
  "/detect": {
    argument: "TEXT",
    help: "Name the language",
    run: async (text) => ({ answer: describeIdentification(await identifyLanguage([text])) }),
  },
  "/help": { argument: "", help: "Show this", run: () => ({ answer: describeCommands() }) },
};

export const SLASH_NAMES = [...Object.keys(SLASH_COMMANDS), "/quit"];

function describeCommands(): string {
  return formatTable([
    ...Object.entries(SLASH_COMMANDS).map(([name, { argument, help }]) => [`${name} ${argument}`, help]),
    ["/quit", "Leave, as Ctrl-D does"],
    ["//TEXT", "Translate a text that starts with a slash"],
  ]);
}

export async function runSlashCommand(line: string, turn: Turn): Promise<Outcome> {
  const [name = ""] = line.split(/\s/, 1);
  const text = line.slice(name.length).trim();
  const command = SLASH_COMMANDS[name];
  if (!command)
    throw new IsoglotError("usage", `There is no ${name}.${didYouMean(name, SLASH_NAMES) || " See /help."}`);
  if (!text && /^\w/.test(command.argument))
    throw new IsoglotError("usage", `Write ${name} ${command.argument}.`);
  return command.run(text, turn);
}
