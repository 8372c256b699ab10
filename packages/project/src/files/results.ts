import type { ErrorData, Usage } from "@isoglot/model";
import { addUsage, noUsage } from "@isoglot/model";
import type { Report } from "@isoglot/pipeline";

/** What became of one file in one language. Paths are absolute. */
export interface FileResult {
  input: string;
  output?: string;
  to?: string;
  /**
   * - `translated`, `partial`: see `report`. With `overwrite`, a partial result is not written.
   * - `unchanged`: the output was up to date.
   * - `copied`: not a format that Isoglot translates, so it was copied across.
   * - `skipped`: left alone; see `reason`.
   * - `failed`: see `error`.
   * - `missing`, `stale`: found by `check`.
   */
  status: "translated" | "partial" | "unchanged" | "copied" | "skipped" | "failed" | "missing" | "stale";
  report?: Report;
  reason?: string;
  error?: ErrorData;
  /** Further files written beside the output, such as subtitles. */
  sidecars?: string[];
}

export interface RunResult {
  /** `complete` when no file is partial, failed, missing or stale. */
  status: "complete" | "partial";
  files: FileResult[];
  usage: Usage;
  /** Where files were backed up: the id that `isoglot backups restore` takes. */
  backupRun?: string;
}

const SHORTFALLS: readonly FileResult["status"][] = ["partial", "failed", "missing", "stale"];

export function summariseRun(files: FileResult[], backupRun?: string): RunResult {
  const usage = noUsage();
  for (const { report } of files) if (report) addUsage(usage, report.usage);
  const status = files.some((file) => SHORTFALLS.includes(file.status)) ? "partial" : "complete";
  return { status, files, usage, backupRun };
}
