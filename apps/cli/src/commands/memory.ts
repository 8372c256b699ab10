import { resolveLanguage } from "@isoglot/model";
import { clearMemory, exportMemory, importMemory, memoryStats } from "@isoglot/pipeline/engines";
import { writeAtomically } from "@isoglot/platform/files";
import type { Command } from "commander";
import { counted, print, printJson, tell } from "../terminal/print.js";
import { formatTable } from "../terminal/table.js";

interface Flags {
  to?: string;
  approved?: boolean;
  json?: boolean;
}

const targetOf = ({ to }: Flags) => to && resolveLanguage(to);

async function stats({ json }: Flags): Promise<void> {
  const { path, bytes, groups } = await memoryStats();
  const entries = groups.reduce((sum, group) => sum + group.entries, 0);
  if (json) return printJson({ path, bytes, entries, groups });
  const rows = groups.map(({ from, to, engine, entries }) => [
    from ?? "?",
    to,
    engine ?? "approved",
    entries,
  ]);
  if (rows.length > 0) print(formatTable([["from", "to", "by", "translations"], ...rows]));
  print(`${counted(entries, "translation")}, ${counted(bytes, "byte")}, in ${path}`);
}

async function clear(flags: Flags): Promise<void> {
  const removed = await clearMemory({ to: targetOf(flags), approved: flags.approved });
  if (flags.json) return printJson({ removed });
  tell(
    `Removed ${counted(removed, "translation")}.${flags.approved ? "" : " Approved ones stay; --approved removes them too."}`,
  );
}

async function importFile(path: string, { json }: Flags): Promise<void> {
  const counts = await importMemory(path);
  if (json) return printJson(counts);
  tell(
    `Imported ${counted(counts.approved + counts.machine, "translation")}, ${counts.approved} of them as approved.`,
  );
  if (counts.skipped > 0) {
    tell(
      `Skipped ${counts.skipped} with no text, an unknown language, or tags that differ from the source's.`,
    );
  }
}

async function exportFile(path: string | undefined, flags: Flags): Promise<void> {
  const { tmx, entries } = await exportMemory({ to: targetOf(flags) });
  if (path && path !== "-") await writeAtomically(path, tmx);
  else process.stdout.write(tmx);
  tell(`Exported ${counted(entries, "translation")}.`);
}

export function define(command: Command): void {
  command
    .command("stats", { isDefault: true })
    .description("Count the stored translations by language and engine")
    .option("--json", "Print JSON")
    .action(stats);
  command
    .command("clear")
    .description("Remove what models translated")
    .option("--to <language>", "Only translations into this language")
    .option("--approved", "Also remove what a person approved or imported")
    .option("--json", "Print JSON")
    .action(clear);
  command
    .command("import")
    .description("Add a TMX file's translations, which then outrank any model's")
    .argument("<file>", "A TMX file")
    .option("--json", "Print JSON")
    .action(importFile);
  command
    .command("export")
    .description("Write the memory as TMX")
    .argument("[file]", "Standard output by default")
    .option("--to <language>", "Only translations into this language")
    .action(exportFile);
}
