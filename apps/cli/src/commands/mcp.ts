import { Console } from "node:console";
import { statSync } from "node:fs";
import { serveMcp } from "@isoglot/mcp";
import { IsoglotError } from "@isoglot/model";
import { readVersion } from "@isoglot/platform/version";
import type { Command } from "commander";
import { addSettingFlags, configOf, isTranslationSetting } from "../setting-flags.js";
import { tell } from "../terminal/print.js";
import { recordHistory } from "../translate/record-history.js";

async function serve(_flags: unknown, command: Command): Promise<void> {
  // Standard output is the protocol's, whatever a provider module or a library logs.
  globalThis.console = new Console(process.stderr);
  const { settings } = await configOf(command);
  const lost = settings.service.roots?.find(
    (root) => !statSync(root, { throwIfNoEntry: false })?.isDirectory(),
  );
  if (lost) throw new IsoglotError("invalid-setting", `The root ${lost} is not a folder.`);
  await serveMcp({ settings, tell, record: recordHistory }, readVersion());
}

export function define(command: Command): void {
  const isWanted = (key: string) =>
    key === "service.roots" || (isTranslationSetting(key) && key !== "remote");
  addSettingFlags(command, isWanted).action(serve);
}
