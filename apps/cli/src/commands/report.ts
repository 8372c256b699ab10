import { extname } from "node:path";
import type { Statistics } from "@isoglot/tools/reports";
import { writeHtmlReport, writeXmlReport } from "@isoglot/tools/reports";
import { type Command, Option } from "commander";
import { configOf } from "../setting-flags.js";
import { addStatisticsFlags, readStatistics } from "../tools/read-statistics.js";
import { writeOut } from "../tools/write-out.js";

const WRITERS = {
  html: writeHtmlReport,
  json: (statistics: Statistics) => `${JSON.stringify(statistics, null, 2)}\n`,
  xml: writeXmlReport,
};

interface Flags {
  format?: keyof typeof WRITERS;
  out?: string;
}

async function report(flags: Flags, command: Command): Promise<void> {
  const ending = extname(flags.out ?? "").toLowerCase();
  const format = flags.format ?? (ending === ".json" ? "json" : ending === ".xml" ? "xml" : "html");
  const out = flags.out ?? (format === "html" && process.stdout.isTTY ? "isoglot-report.html" : undefined);
  await writeOut(WRITERS[format](await readStatistics(command)), out, (await configOf(command)).settings);
}

export function define(command: Command): void {
  const format = new Option("--format <format>", "By the extension of --out, else html");
  command
    .addOption(format.choices(Object.keys(WRITERS)))
    .addOption(new Option("--json", "The same as --format json").implies({ format: "json" }))
    .option(
      "-o, --out <file>",
      "Standard output by default; at a terminal, HTML goes to isoglot-report.html",
    );
  addStatisticsFlags(command).action(report);
}
