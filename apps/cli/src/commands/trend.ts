import { type Count, rankingsOf } from "@isoglot/tools/reports";
import type { Command } from "commander";
import { describeUsage } from "../terminal/describe-report.js";
import { counted, print, printJson, tell } from "../terminal/print.js";
import { formatTable } from "../terminal/table.js";
import { addStatisticsFlags, readStatistics } from "../tools/read-statistics.js";

const LONGEST_BAR = 30;
const SHOWN_ROWS = 14;

function chart(title: string, counts: readonly Count[]): string {
  const most = Math.max(...counts.map(({ count }) => count));
  const bar = (count: number) => "█".repeat(Math.ceil((LONGEST_BAR * count) / most));
  return `\n${title}\n${formatTable(counts.map(({ name, count }) => [`  ${name}`, count, bar(count)]))}`;
}

async function show({ json }: { json?: boolean }, command: Command): Promise<void> {
  const statistics = await readStatistics(command);
  const { totals, days } = statistics;
  if (json) return printJson(statistics);
  if (totals.runs === 0) return tell("No runs are recorded.");
  print(`${counted(totals.runs, "run")}, ${counted(totals.segments, "segment")}, ${describeUsage(totals)}`);
  const latest = days.slice(-SHOWN_ROWS).map(({ date, runs }) => ({ name: date, count: runs }));
  print(chart("Runs a day", latest));
  for (const [title, counts] of rankingsOf(statistics)) {
    if (counts.length > 0) print(chart(title, counts.slice(0, SHOWN_ROWS)));
  }
}

export function define(command: Command): void {
  addStatisticsFlags(command.option("--json", "Print JSON")).action(show);
}
