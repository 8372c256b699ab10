import { relative } from "node:path";
import { IsoglotError } from "@isoglot/model";
import { type Adoption, type AdoptRequest, adoptTranslations } from "@isoglot/project/locale";
import type { Command } from "commander";
import { addSettingFlags, configOf, isTranslationSetting } from "../setting-flags.js";
import { print, printJson } from "../terminal/print.js";

interface AdoptFlags {
  out?: string;
  json?: boolean;
}

function describe({ output, recorded, missing, lock }: Adoption): string {
  const name = relative(".", output);
  if (recorded === 0) return `${name}: no translation to adopt`;
  const counts = `${name}: ${recorded} translated, ${missing} missing`;
  return lock ? `${counts}; recorded in ${relative(".", lock)}` : `${counts}; a PO file needs no record`;
}

async function adopt(inputs: string[], { out, json }: AdoptFlags, command: Command): Promise<void> {
  const { settings, sources } = await configOf(command);
  const requests: AdoptRequest[] =
    inputs.length > 0
      ? [{ inputs, out, settings }]
      : sources.map((source) => ({ ...source, inputs: [source.path], localeFilesOnly: true }));
  if (requests.length === 0)
    throw new IsoglotError("usage", "Name a source file, as in `isoglot adopt en.json --to fr`.");
  const files: Adoption[] = [];
  for (const request of requests) files.push(...(await adoptTranslations(request)));
  if (json) return printJson({ files });
  for (const file of files) print(describe(file));
}

export function define(command: Command): void {
  command
    .argument("[inputs...]", "Source locale files or folders; the project's sources by default")
    .option("-o, --out <path>", "Where the translations are, as it is given when translating")
    .option("--json", "Print the counts as JSON");
  addSettingFlags(command, isTranslationSetting).action(adopt);
}
