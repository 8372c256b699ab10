import { type Extras, type FileOptions, translatePaths } from "@isoglot/library/internal";
import { IsoglotError, type Settings } from "@isoglot/model";
import { statSync } from "@isoglot/platform/disk";
import { type RunResult, summariseRun } from "@isoglot/project/files";
import { describeRun } from "@isoglot/project/history";
import { EXIT } from "../exit-codes.js";
import { interruptSignal } from "../interrupt.js";
import { tell } from "../terminal/print.js";
import { ProgressDisplay } from "../terminal/progress.js";
import type { RunFlags } from "./options.js";
import { recordHistory } from "./record-history.js";
import { exitCodeOfRun, reportRun } from "./report-run.js";

/** Inputs that share their settings and their place of output. */
export interface Batch extends Pick<FileOptions, "out" | "overwrite" | "track">, Extras {
  inputs: string[];
  settings: Settings;
}

async function runBatches(
  batches: readonly Batch[],
  flags: RunFlags,
  signal: AbortSignal,
): Promise<RunResult> {
  const display = new ProgressDisplay();
  const notices = new Set<string>();
  const results: RunResult[] = [];
  try {
    for (const { inputs, track, ...batch } of batches) {
      const options: FileOptions & Extras = {
        ...batch,
        track: track || flags.watch,
        check: flags.check,
        dryRun: flags.dryRun,
        signal,
        onNotice: (notice) => notices.size < notices.add(notice).size && display.tell(notice),
        onProgress: display.update,
        onFile: (file, done, total) => display.finishFile(file, done, total),
      };
      const result = await translatePaths(inputs, options);
      results.push(result);
      if (!flags.dryRun) await recordHistory(batch.settings, describeRun(inputs, result.files));
    }
  } finally {
    display.stop();
  }
  const backupRuns = results.flatMap(({ backupRun }) => backupRun ?? []);
  return summariseRun(
    results.flatMap(({ files }) => files),
    backupRuns.length === 1 ? backupRuns[0] : undefined,
  );
}

/** Translates files, folders and globs, once or for as long as they change. Returns the exit code. */
export async function translateToFiles(batches: readonly Batch[], flags: RunFlags): Promise<number> {
  const signal = interruptSignal();
  const inputs = batches.flatMap((batch) => batch.inputs);
  const areFiles = inputs.every((path) => statSync(path, { throwIfNoEntry: false })?.isFile());
  const run = () => runBatches(batches, flags, signal);
  if (!flags.watch) {
    const result = await run();
    await reportRun(result, flags);
    return exitCodeOfRun(result, areFiles, flags);
  }
  if (flags.check || flags.dryRun) throw new IsoglotError("usage", "--watch excludes --check and --dry-run.");
  const { watchFiles } = await import("@isoglot/project/watch");
  const onResult = (result: RunResult) =>
    reportRun(result, flags).then(() => tell("Watching for changes. Ctrl-C stops."));
  await watchFiles({ inputs, run, onResult, onError: ({ message }) => tell(`isoglot: ${message}`), signal });
  return EXIT.complete;
}
