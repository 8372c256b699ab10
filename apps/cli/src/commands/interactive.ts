import { createInterface } from "node:readline";
import { textSettings, translateSource } from "@isoglot/library/internal";
import { IsoglotError, toIsoglotError } from "@isoglot/model";
import type { LoadedConfig } from "@isoglot/project/settings";
import type { Command } from "commander";
import { EXIT } from "../exit-codes.js";
import { remoteSupplier } from "../remote/supplier.js";
import { addSettingFlags, configOf, isTranslationSetting } from "../setting-flags.js";
import { describeWarnings } from "../terminal/describe-report.js";
import { print, tell } from "../terminal/print.js";
import { runSlashCommand, SLASH_NAMES } from "../tools/interactive-commands.js";
import { recordHistory } from "../translate/record-history.js";

const toldNotices = new Set<string>();

function tellOnce(notice: string): void {
  if (!toldNotices.has(notice)) tell(notice);
  toldNotices.add(notice);
}

/** Returns whether all of it was translated. */
async function translateLine(text: string, config: LoadedConfig, signal: AbortSignal): Promise<boolean> {
  const settings = { ...config.settings, ...textSettings({ format: config.settings.format }) };
  if (!settings.to?.length) throw new IsoglotError("usage", "Name a target language first, as in /to es.");
  const supplier = settings.remote ? await remoteSupplier({ ...config, settings }) : undefined;
  const results = await translateSource(
    { bytes: Buffer.from(text) },
    { supplier, settings, signal, onNotice: tellOnce },
  );
  for (const report of results) {
    const result = Buffer.from(report.bytes).toString();
    print(results.length > 1 ? `[${report.to}] ${result}` : result);
    for (const line of describeWarnings(report.warnings, false)) tell(line);
    await recordHistory(settings, { type: "text", source: text, result, reports: [report] });
  }
  return results.every(({ status }) => status === "complete");
}

async function converse(_flags: unknown, command: Command): Promise<void> {
  const config = await configOf(command);
  const isTyped = process.stdin.isTTY;
  const lines = createInterface({
    input: process.stdin,
    output: isTyped ? process.stderr : undefined,
    completer: (line: string) => [SLASH_NAMES.filter((name) => name.startsWith(line)), line],
  });
  let [working, isOpen] = [undefined as AbortController | undefined, true];
  // Ctrl-C stops the request that is under way; at the prompt it ends the session.
  lines.on("SIGINT", () => (working ? working.abort() : lines.close()));
  lines.on("close", () => {
    isOpen = false;
  });
  const prompt = () => {
    const { from = "auto", to = ["?"], style } = config.settings;
    lines.setPrompt(`${from} → ${to.join(",")}${style ? ` (${style})` : ""}> `);
    if (isTyped && isOpen) lines.prompt();
  };

  async function answer(line: string, signal: AbortSignal): Promise<boolean> {
    if (!/^\/(?!\/)/.test(line)) return translateLine(line.replace(/^\//, ""), config, signal);
    const outcome = await runSlashCommand(line, { settings: config.settings, signal });
    if ("answer" in outcome) print(outcome.answer);
    else {
      // A service is sent only what the user has set.
      for (const key of ["from", "style", "model"] as const) {
        if (outcome.settings[key] !== config.settings[key]) config.origins[key] = "flags";
      }
      config.settings = outcome.settings;
    }
    return true;
  }

  if (isTyped) tell("Type a text to translate it. /help lists the commands, and Ctrl-D leaves.");
  prompt();
  for await (const typed of lines) {
    const line = typed.trim();
    if (line === "/quit" || line === "/exit") break;
    working = new AbortController();
    const isComplete =
      !line ||
      (await answer(line, working.signal).catch((thrown: unknown) => {
        const { message, code } = toIsoglotError(thrown);
        tell(`${message} [${code}]`);
      }));
    // A person has seen what went wrong; a script has only the exit code.
    if (!isComplete && !isTyped) process.exitCode = EXIT.partial;
    working = undefined;
    prompt();
  }
  lines.close();
}

export function define(command: Command): void {
  addSettingFlags(command, isTranslationSetting).action(converse);
}
