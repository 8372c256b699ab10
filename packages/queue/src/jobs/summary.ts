import { addUsage, noUsage } from "@isoglot/model";
import type { Failure, Job, Output, Summary } from "./schema.js";

export function summarise(job: Job, outputs: readonly Output[]): Summary {
  const summary: Summary = {
    counts: job.upToDate ? { unchanged: job.upToDate } : {},
    warnings: 0,
    usage: noUsage(),
  };
  for (const { status, report, moreWarnings = 0 } of outputs) {
    summary.counts[status] = (summary.counts[status] ?? 0) + 1;
    if (!report) continue;
    summary.warnings += report.warnings.length + moreWarnings;
    addUsage(summary.usage, report.usage);
  }
  return { ...summary, usage: job.spent ?? summary.usage };
}

/** How a job ended, once none of its tasks is left. An output that no task settled counts as failed. */
export function judgeJob(job: Job, outputs: readonly Output[]): Pick<Job, "status" | "error" | "summary"> {
  const summary = summarise(job, outputs);
  const { failed = 0, partial = 0 } = summary.counts;
  const unsettled = (job.total ?? 1) - outputs.length;
  const cause = job.storageFault ?? "Their worker or the storage failed each time.";
  const message = `${unsettled} of the outputs could not be made. ${cause}`;
  const error: Failure | undefined =
    job.error ?? (unsettled > 0 ? { code: "unavailable", message } : undefined);
  if (!error && failed + partial === 0) return { status: "done", summary };
  const nothingCameOut = failed === outputs.length && (error !== undefined || !job.upToDate);
  if (nothingCameOut) return { status: "failed", error: error ?? outputs[0]?.error, summary };
  return { status: "partial", error, summary };
}
