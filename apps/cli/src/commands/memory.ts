import { IsoglotError, resolveLanguage } from "@isoglot/model";
import {
  clearMemory,
  exportMemory,
  importMemory,
  type ManagedMemory,
  type MemoryStats,
  memoryStats,
} from "@isoglot/translator/memory";
import type { Command } from "commander";
import { withSharedMemory } from "../service/shared-memory.js";
import { configOf } from "../setting-flags.js";
import { counted, print, printJson, tell } from "../terminal/print.js";
import { formatTable } from "../terminal/table.js";
import { writeNamedFile } from "../tools/write-out.js";

interface Flags {
  to?: string;
  approved?: boolean;
  json?: boolean;
  local?: boolean;
  owner?: string;
}

const targetOf = ({ to }: Flags) => to && resolveLanguage(to);

function ownerOf({ owner }: Flags): string | undefined {
  if (owner === undefined || owner === "local") return undefined;
  if (/^[0-9a-f]{16}$/.test(owner)) return owner;
  throw new IsoglotError("usage", "--owner takes an id that `isoglot keys list` shows.");
}

async function withShared<Result>(
  command: Command,
  use: (shared?: ManagedMemory) => Promise<Result>,
): Promise<Result> {
  return command.opts<Flags>().local ? use() : withSharedMemory((await configOf(command)).settings, use);
}

const withCount = ({ path, bytes, groups }: MemoryStats) => ({
  path,
  bytes,
  entries: groups.reduce((sum, group) => sum + group.entries, 0),
  groups,
});

async function stats({ json }: Flags, command: Command): Promise<void> {
  const own = withCount(await memoryStats());
  const shared = await withShared(command, async (memory) => memory && withCount(await memory.stats()));
  if (json) return printJson({ ...own, shared });
  for (const { path, bytes, entries, groups } of shared ? [own, shared] : [own]) {
    const rows = groups.map(({ from, to, engine, entries }) => [
      from ?? "?",
      to,
      engine ?? "approved",
      entries,
    ]);
    if (rows.length > 0) print(formatTable([["from", "to", "by", "translations"], ...rows]));
    print(`${counted(entries, "translation")}, ${counted(bytes, "byte")}, in ${path}`);
  }
}

async function clear(flags: Flags, command: Command): Promise<void> {
  const which = { to: targetOf(flags), approved: flags.approved };
  const removed = await withShared(command, (shared) => clearMemory({ ...which, shared }));
  if (flags.json) return printJson({ removed });
  tell(
    `Removed ${counted(removed, "translation")}.${flags.approved ? "" : " Approved ones stay; --approved removes them too."}`,
  );
}

async function importFile(path: string, flags: Flags, command: Command): Promise<void> {
  const counts = await withShared(command, (shared) => importMemory(path, { shared, owner: ownerOf(flags) }));
  if (flags.json) return printJson(counts);
  tell(
    `Imported ${counted(counts.approved + counts.machine, "translation")}, ${counts.approved} of them as approved.`,
  );
  if (counts.skipped > 0) {
    tell(
      `Skipped ${counts.skipped} with no text, an unknown language, or tags that differ from the source's.`,
    );
  }
}

async function exportFile(path: string | undefined, flags: Flags, command: Command): Promise<void> {
  const which = { to: targetOf(flags), owner: ownerOf(flags) };
  const { tmx, entries } = await withShared(command, (shared) => exportMemory({ ...which, shared }));
  if (path && path !== "-") await writeNamedFile(path, Buffer.from(tmx), (await configOf(command)).settings);
  else process.stdout.write(tmx);
  tell(`Exported ${counted(entries, "translation")}.`);
}

export function define(command: Command): void {
  const subcommand = (name: string, description: string) =>
    command
      .command(name, { isDefault: name === "stats" })
      .description(description)
      .option("--local", "Leave out the service's memory, which REDIS_URL otherwise includes");
  const owner = ["--owner <id>", "The API key whose approved translations these are"] as const;
  subcommand("stats", "Count the stored translations by language and engine")
    .option("--json", "Print JSON")
    .action(stats);
  subcommand("clear", "Remove what models translated")
    .option("--to <language>", "Only translations into this language")
    .option("--approved", "Also remove what a person approved or imported")
    .option("--json", "Print JSON")
    .action(clear);
  subcommand("import", "Add a TMX file's translations, which then outrank any model's")
    .argument("<file>", "A TMX file")
    .option(...owner)
    .option("--json", "Print JSON")
    .action(importFile);
  subcommand("export", "Write the memory as TMX")
    .argument("[file]", "Standard output by default")
    .option("--to <language>", "Only translations into this language")
    .option(...owner)
    .action(exportFile);
}
