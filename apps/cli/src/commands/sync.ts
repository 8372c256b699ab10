import { IsoglotError } from "@isoglot/model";
import type { Command } from "commander";
import { addSettingFlags, configOf, isTranslationSetting } from "../setting-flags.js";
import { addRunFlags, type RunFlags } from "../translate/options.js";
import { translateToFiles } from "../translate/to-files.js";

async function sync(flags: RunFlags, command: Command): Promise<void> {
  const { sources } = await configOf(command);
  if (sources.length === 0) {
    throw new IsoglotError("usage", "No project file names any sources. `isoglot init` writes one.");
  }
  const batches = sources.map(({ path, out, settings }) => ({ inputs: [path], out, settings, track: true }));
  process.exitCode = await translateToFiles(batches, flags);
}

export function define(command: Command): void {
  addSettingFlags(addRunFlags(command), isTranslationSetting).action(sync);
}
