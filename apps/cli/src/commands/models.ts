import { IsoglotError } from "@isoglot/model";
import { listProviderModels } from "@isoglot/providers/models";
import { listWhisperModels } from "@isoglot/sound/packs";
import type { Command } from "commander";
import { addSettingFlags, configOf, isEngineSetting } from "../setting-flags.js";
import { print, printJson } from "../terminal/print.js";
import { formatTable } from "../terminal/table.js";

interface Flags {
  whisper?: boolean;
  refresh?: boolean;
  json?: boolean;
}

function listWhisper({ json }: Flags): void {
  const models = listWhisperModels();
  const rows = models.map(({ name, downloadMb, installed, description }) => [
    name,
    downloadMb,
    installed ? "yes" : "no",
    description,
  ]);
  if (json) printJson(models);
  else print(formatTable([["model", "MB", "installed", "notes"], ...rows]));
}

async function list(only: string | undefined, flags: Flags, command: Command): Promise<void> {
  if (flags.whisper) return listWhisper(flags);
  const providers = await listProviderModels((await configOf(command)).settings, {
    only,
    refresh: flags.refresh,
  });
  const [first] = providers;
  if (only && first?.problem) {
    throw new IsoglotError("no-provider", `The models of ${first.title} cannot be listed: ${first.problem}`);
  }
  if (flags.json) return printJson(providers);
  for (const { provider, title, problem, models } of providers) {
    print(`${provider} (${title})${problem ? `: ${problem}` : ""}`);
    for (const model of models) print(`  ${provider}:${model}`);
  }
}

export function define(command: Command): void {
  command
    .argument("[provider]", "Only this provider's")
    .option("--whisper", "List the speech recognition models instead")
    .option("--refresh", "Ask again; a list is otherwise kept for 24 hours")
    .option("--json", "Print JSON");
  addSettingFlags(command, isEngineSetting).action(list);
}
