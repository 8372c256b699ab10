import { IsoglotError } from "@isoglot/model";
import { listBackups, pruneBackups, restoreBackups } from "@isoglot/project/backups";
import type { Command } from "commander";
import { EXIT } from "../exit-codes.js";
import { addSettingFlags } from "../setting-flags.js";
import { counted, print, printJson, shortPath, tell } from "../terminal/print.js";
import { formatTable } from "../terminal/table.js";

function list(target: string | undefined, flags: { json?: boolean }): void {
  const backups = listBackups(target).map(({ run, kind, path, size, created, expires, language }) => ({
    run,
    kind,
    path,
    size,
    created: new Date(created).toISOString(),
    expires: expires === null ? null : new Date(expires).toISOString(),
    language,
  }));
  const rows = backups.map(({ run, kind, size, path, language, expires }) => [
    run,
    kind,
    language ? `translation (${language})` : kind === "overwrite" ? "original" : "earlier file",
    size,
    expires?.slice(0, 10) ?? "never",
    shortPath(path),
  ]);
  if (flags.json) printJson(backups);
  else if (backups.length === 0) tell("There are no backups.");
  else print(formatTable([["run", "replaced by", "holds", "bytes", "expires", "file"], ...rows]));
}

async function restore(target: string, flags: { run?: string; json?: boolean }): Promise<void> {
  const result = await restoreBackups(target, flags.run);
  const { restored, unchanged, failed, undoRun, withoutOriginal = [] } = result;
  if (failed.length > 0)
    process.exitCode = restored.length + unchanged.length > 0 ? EXIT.partial : EXIT.failed;
  if (flags.json) return printJson(result);
  for (const path of restored) print(shortPath(path));
  for (const { message } of failed) tell(`Failed: ${message}`);
  for (const path of withoutOriginal)
    tell(`The original of ${shortPath(path)} has no backup any more, so this is its earliest translation.`);
  tell(
    `Restored ${counted(restored.length, "file")}${unchanged.length > 0 ? `; ${unchanged.length} already matched` : ""}.`,
  );
  if (undoRun) tell(`To undo: isoglot backups restore ${undoRun}`);
}

async function prune({ olderThan }: { olderThan?: string }): Promise<void> {
  // Read loosely, "2w" would be two days, and remove backups that were meant to stay.
  const days = olderThan === undefined ? undefined : Number(/^([\d.]+)d?$/.exec(olderThan)?.[1]);
  if (Number.isNaN(days))
    throw new IsoglotError("usage", `--older-than takes a number of days, not "${olderThan}".`);
  const runs = await pruneBackups(days);
  for (const run of runs) print(run);
  tell(`Removed the backups of ${counted(runs.length, "run")}.`);
}

export function define(command: Command): void {
  command
    .command("list", { isDefault: true })
    .description("List backups, newest first")
    .argument("[target]", "Only those of this run, file or folder")
    .option("--json", "Print JSON")
    .action(list);
  command
    .command("restore")
    .description("Put back a file, a folder or a whole run; what it replaces is backed up first")
    .argument("<target>", "A run, a file or a folder")
    .option("--run <id>", "Take the file or folder as it was before this run, instead of its original")
    .option("--json", "Print JSON")
    .action(restore);
  const pruning = command
    .command("prune")
    .description("Remove expired backups")
    .option("--older-than <days>", "Remove all that are this old, whatever their expiry; 0 removes all");
  addSettingFlags(pruning, () => false).action(prune);
}
