import { listLanguages } from "@isoglot/model";
import type { Command } from "commander";
import { print, printJson } from "../terminal/print.js";
import { formatTable } from "../terminal/table.js";

function list({ json }: { json?: boolean }): void {
  const languages = listLanguages().map(({ tag, iso3, name, nativeName, script, direction }) => ({
    tag,
    iso3,
    name,
    nativeName,
    script,
    direction,
  }));
  // The native name goes last, where right-to-left text cannot draw its neighbours along.
  const rows = languages.map((each) => [
    each.tag,
    each.iso3,
    each.name,
    each.script,
    each.direction,
    each.nativeName,
  ]);
  if (json) printJson(languages);
  else print(formatTable([["code", "639-3", "name", "script", "direction", "native name"], ...rows]));
}

export function define(command: Command): void {
  command.option("--json", "Print JSON").action(list);
}
