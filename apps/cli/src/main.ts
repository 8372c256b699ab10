import { statSync } from "node:fs";
import { toIsoglotError } from "@isoglot/model";
import { readVersion } from "@isoglot/platform/version";
import { Command, CommanderError } from "commander";
import { COMMANDS } from "./commands/table.js";
import { EXIT, exitCodeOf } from "./exit-codes.js";
import { rewriteOlderFlags } from "./older-flags.js";
import { printJson, tell } from "./terminal/print.js";

function listCommands(): string {
  const rows = Object.entries(COMMANDS).map(([name, { summary }]) => `  ${name.padEnd(12)}${summary}`);
  return `\nCommands (each has its own --help):\n${rows.join("\n")}`;
}

/** The first argument names a command; anything else is a translation. */
async function run(args: string[]): Promise<void> {
  const [name = "", ...rest] = args;
  const row = Object.hasOwn(COMMANDS, name) ? COMMANDS[name] : undefined;
  const command = new Command(row ? `isoglot ${name}` : "isoglot").exitOverride();
  if (row) command.description(row.summary);
  else {
    command
      .description("Translates documents, images, audio and locale files, and changes only the words.")
      .version(readVersion(), "-V, --version", "Print the version")
      .addHelpText("after", listCommands);
  }
  (await (row ? row.load() : import("./commands/translate.js"))).define(command);
  if (args.length === 0 && process.stdin.isTTY && !process.env.ISOGLOT_TO) command.help();
  await command.parseAsync(row ? rest : args, { from: "user" });
}

function reportFailure(thrown: unknown, args: string[]): number {
  if (thrown instanceof CommanderError) return thrown.exitCode === 0 ? EXIT.complete : EXIT.usage;
  const error = toIsoglotError(thrown);
  if (args.includes("--json"))
    printJson({ status: "failed", error: { code: error.code, message: error.message } });
  tell(
    error.code === "cancelled"
      ? "Stopped. The next run goes on from here."
      : `isoglot: ${error.message} [${error.code}]`,
  );
  if (args.includes("--verbose")) tell(String((error.cause instanceof Error ? error.cause : error).stack));
  return exitCodeOf(error);
}

// A reader that has seen enough, as `head` does, is no error.
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  if (error.code !== "EPIPE")
    tell(`isoglot: Cannot write to standard output: ${error.message} [write-failed]`);
  process.exit(error.code === "EPIPE" ? undefined : EXIT.failed);
});

const args = process.argv.slice(2);
try {
  if (statSync(".env", { throwIfNoEntry: false })?.isFile()) process.loadEnvFile(".env");
  await run(Object.hasOwn(COMMANDS, args[0] ?? "") ? args : rewriteOlderFlags(args));
} catch (error) {
  process.exitCode = reportFailure(error, args);
}
