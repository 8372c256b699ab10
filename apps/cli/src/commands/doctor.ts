import type { Command } from "commander";
import { examine } from "../doctor/checks.js";
import { EXIT } from "../exit-codes.js";
import { addSettingFlags, configOf, isEngineSetting } from "../setting-flags.js";
import { print, printJson } from "../terminal/print.js";
import { formatTable } from "../terminal/table.js";

async function doctor(flags: { json?: boolean }, command: Command): Promise<void> {
  const findings = await examine((await configOf(command)).settings);
  if (flags.json) printJson(findings);
  else print(formatTable(findings.map(({ name, status, detail }) => [status, name, detail])));
  if (findings.some(({ status }) => status === "broken")) process.exitCode = EXIT.failed;
}

export function define(command: Command): void {
  addSettingFlags(command.option("--json", "Print JSON"), isEngineSetting).action(doctor);
}
