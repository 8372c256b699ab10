import { basename } from "node:path";
import type { FileResult, RunResult } from "@isoglot/project/files";
import { EXIT } from "../exit-codes.js";
import {
  describeEngine,
  describeReport,
  describeUsage,
  describeWarnings,
} from "../terminal/describe-report.js";
import { counted, print, printJson, shortPath, tell } from "../terminal/print.js";
import type { RunFlags } from "./options.js";

const STATUSES: readonly FileResult["status"][] = [
  "translated",
  "partial",
  "unchanged",
  "copied",
  "skipped",
  "failed",
  "missing",
  "stale",
];

/** So many files with nothing to translate are listed; `--verbose` lists them all. */
const MOST_PASSED_OVER = 20;

function describeFile(
  { status, input, output, to, report, reason, error }: FileResult,
  flags: RunFlags,
): string {
  const name = shortPath(input);
  if (error) {
    const prefix = `${basename(input)}: `;
    const cause = error.message.startsWith(prefix) ? error.message.slice(prefix.length) : error.message;
    return `Failed: ${name}${to ? ` → ${to}` : ""}: ${cause} [${error.code}]`;
  }
  if (status === "missing" || status === "stale")
    return `${status === "stale" ? "Stale" : "Missing"}: ${shortPath(output ?? input)}`;
  if (status === "unchanged") return `Up to date: ${shortPath(output ?? input)}`;
  if (!report) return `${status === "copied" ? "Copied" : "Skipped"}: ${name} (${reason})`;
  const verb = flags.dryRun ? "Would translate" : status === "partial" ? "Partly translated" : "Translated";
  return `${verb} ${name} (${describeReport(report)})${reason ? `; ${reason}` : ""}`;
}

function tellFiles(files: readonly FileResult[], flags: RunFlags): void {
  const all = flags.verbose ?? false;
  const passedOver = new Set<string>();
  for (const file of files) {
    const { status, report } = file;
    const quiet = status === "unchanged" || (status === "translated" && report?.warnings.length === 0);
    if (quiet && files.length > 5 && !all) continue;
    if (status === "copied" || status === "skipped") {
      if (passedOver.has(file.input) || (passedOver.add(file.input).size > MOST_PASSED_OVER && !all))
        continue;
    }
    tell(describeFile(file, flags));
    for (const line of describeWarnings(report?.warnings ?? [], all)) tell(line);
  }
  if (passedOver.size > MOST_PASSED_OVER && !all) {
    tell(
      `… and ${counted(passedOver.size - MOST_PASSED_OVER, "more file")} not translated; --verbose lists them.`,
    );
  }
}

async function tellTable(files: readonly FileResult[]): Promise<void> {
  const { formatTable } = await import("../terminal/table.js");
  const statuses = STATUSES.filter((status) => files.some((file) => file.status === status));
  const rows = [...new Set(files.map(({ to }) => to))].map((to) => {
    const own = files.filter((file) => file.to === to);
    const segments = own.reduce((sum, { report }) => sum + (report?.segments.total ?? 0), 0);
    const remembered = own.reduce((sum, { report }) => sum + (report?.segments.remembered ?? 0), 0);
    return [
      to ?? "-",
      ...statuses.map((status) => own.filter((file) => file.status === status).length),
      segments,
      remembered,
    ];
  });
  tell(`\n${formatTable([["language", ...statuses, "segments", "remembered"], ...rows])}`);
}

/** Prints a run: the paths that were written on standard output, and the rest on standard error. */
export async function reportRun(result: RunResult, flags: RunFlags): Promise<void> {
  if (flags.json) return printJson(result);
  const { files, usage, backupRun } = result;
  const reports = files.flatMap(({ report }) => report ?? []);
  for (const { report, output, sidecars = [] } of flags.dryRun ? [] : files) {
    if (report && output) for (const path of [output, ...sidecars]) print(shortPath(path));
  }
  tellFiles(files, flags);
  if (files.length === 0) tell("No files to translate were found.");
  if (new Set(files.map(({ input }) => input)).size > 1) await tellTable(files);
  if (flags.dryRun) {
    const sum = (key: "total" | "remembered") =>
      reports.reduce((count, { segments }) => count + segments[key], 0);
    print(
      `${counted(sum("total"), "segment")}, ${sum("remembered")} remembered; about ${describeUsage(usage)}`,
    );
  }
  if (flags.withUsingModel && reports[0]) tell(`Model: ${describeEngine(reports[0])}`);
  if (flags.withUsingTokens) tell(`Tokens: ${describeUsage(usage)}`);
  if (backupRun) tell(`To undo: isoglot backups restore ${backupRun}`);
}

/** A folder with failures is partial; files that were named and all failed are a failure. */
export function exitCodeOfRun({ status, files }: RunResult, named: boolean, flags: RunFlags): number {
  if (status === "complete") return EXIT.complete;
  return flags.check || (named && files.every((file) => file.status === "failed"))
    ? EXIT.failed
    : EXIT.partial;
}
