import { pickSettings, SETTINGS_BY_KEY } from "@isoglot/model";
import { userSettingsFile } from "@isoglot/project/settings";
import type { Command } from "commander";
import { addSettingFlags, configOf } from "../setting-flags.js";
import { print, printJson, shortPath, tell } from "../terminal/print.js";
import { formatTable } from "../terminal/table.js";

/** A URL can hold a password too. */
const withoutPassword = (value: unknown) =>
  typeof value === "string" ? value.replace(/(:\/\/[^/:@]*:)[^/]*@/, "$1(hidden)@") : value;

async function show(flags: { json?: boolean; all?: boolean }, command: Command): Promise<void> {
  const { settings, origins, sources, files } = await configOf(command);
  const values = pickSettings(settings, () => true);
  const rows = [...SETTINGS_BY_KEY]
    .filter(([key]) => flags.all || key in values)
    .map(([key, { secret, help }]) => ({
      key,
      value: secret && key in values ? "(hidden)" : withoutPassword(values[key] ?? null),
      origin: origins[key] ?? "default",
      help,
    }));
  if (flags.json)
    return printJson({ settings: rows, sources: sources.map(({ path, out }) => ({ path, out })), files });
  const place = (origin: string) => (files.includes(origin) ? shortPath(origin) : origin);
  const cells = rows.map(({ key, value, origin, help }) => [
    key,
    value === null ? "" : JSON.stringify(value),
    place(origin),
    flags.all ? help : "",
  ]);
  print(formatTable([["setting", "value", "from"], ...cells]));
  for (const { path, out } of sources) print(`source ${shortPath(path)}${out ? ` → ${shortPath(out)}` : ""}`);
  tell(`\nYour own settings go in ${userSettingsFile()}.`);
}

export function define(command: Command): void {
  command
    .option("--all", "Also list the settings with no value, and say what each one does")
    .option("--json", "Print JSON");
  addSettingFlags(command).action(show);
}
