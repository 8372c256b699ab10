import { ERROR_CODES, WARNING_CODES, type WarningCode } from "@isoglot/model";
import type { Report } from "@isoglot/pipeline/document";
import { z } from "zod";

export const JOB_STATUSES = ["queued", "running", "done", "partial", "failed", "cancelled"] as const;
export type JobStatus = (typeof JOB_STATUSES)[number];
export const UNFINISHED: readonly JobStatus[] = ["queued", "running"];

export const FailureSchema = z.object({ code: z.enum(ERROR_CODES), message: z.string() });
export type Failure = z.infer<typeof FailureSchema>;

export const UsageSchema = z.object({
  requests: z.number(),
  inputTokens: z.number(),
  outputTokens: z.number(),
});

export const WarningSchema = z.object({
  code: z.enum(Object.keys(WARNING_CODES) as WarningCode[]),
  message: z.string(),
  place: z.string().optional(),
  segment: z.string().optional(),
});

export const ReportSchema = z.object({
  status: z.enum(["complete", "partial"]),
  mime: z.string(),
  from: z.string().optional(),
  to: z.string(),
  provider: z.string(),
  model: z.string().optional(),
  segments: z.object({
    total: z.number(),
    translated: z.number(),
    remembered: z.number(),
    skipped: z.number(),
    failed: z.number(),
  }),
  terms: z.array(z.string()),
  usage: UsageSchema,
  warnings: z.array(WarningSchema),
}) satisfies z.ZodType<Report>;

export const ProgressSchema = z.object({
  stage: z.enum(["download", "extract", "translate", "render"]),
  done: z.number(),
  total: z.number(),
});
export type OutputProgress = z.infer<typeof ProgressSchema>;

export const FolderSchema = z.object({
  path: z.string(),
  out: z.string().optional(),
  overwrite: z.boolean().optional(),
});

/** What a client asked for, once checked. A schedule holds one too. */
export const OrderSchema = z.object({
  to: z.array(z.string()),
  /** By dotted key; only those that a request may set, and no secret. */
  settings: z.record(z.string(), z.unknown()),
  model: z.string().optional(),
  webhook: z.string().optional(),
  folder: FolderSchema.optional(),
  /** Keep a record of a folder's outputs that were up to date, too. */
  listAll: z.boolean().optional(),
});
export type Order = z.infer<typeof OrderSchema>;

/** The part of a job's record that never changes. */
export const JobSpecSchema = OrderSchema.extend({
  version: z.literal(1),
  id: z.string(),
  owner: z.string().optional(),
  created: z.string(),
  files: z.array(
    z.object({ name: z.string(), size: z.number(), workload: z.enum(["documents", "ocr", "audio"]) }),
  ),
  /** Secret settings and a glossary lie in the storage, never in Redis. */
  hasAttachments: z.boolean().optional(),
  schedule: z.string().optional(),
  /** A digest of the request, where it came with an idempotency key. */
  fingerprint: z.string().optional(),
});
export type JobSpec = z.infer<typeof JobSpecSchema>;

export const OUTPUT_STATUSES = ["translated", "partial", "unchanged", "copied", "skipped", "failed"] as const;

/** What became of one file in one language. */
export const OutputSchema = z.object({
  /** The place of an upload in the job's files. */
  file: z.number().optional(),
  /** An upload's name, or a path on the server. */
  input: z.string(),
  to: z.string().optional(),
  status: z.enum(OUTPUT_STATUSES),
  /** The path that was written on the server. */
  output: z.string().optional(),
  report: ReportSchema.optional(),
  /** Warnings past those in the report. The segments of an upload list them all. */
  moreWarnings: z.number().optional(),
  reason: z.string().optional(),
  error: FailureSchema.optional(),
  size: z.number().optional(),
  /** The endings of further files, such as subtitles. */
  sidecars: z.array(z.string()).optional(),
  /** Tells the stored result from earlier and later renderings. */
  rendering: z.string().optional(),
  /** How many rounds of edits have been rendered. */
  revision: z.number().optional(),
  /** Why the last of them could not be. */
  editError: FailureSchema.optional(),
});
export type Output = z.infer<typeof OutputSchema>;

export const SummarySchema = z.object({
  /** Outputs by status. */
  counts: z.partialRecord(z.enum(OUTPUT_STATUSES), z.number()),
  warnings: z.number(),
  usage: UsageSchema,
});
export type Summary = z.infer<typeof SummarySchema>;

/** The part that changes. Each field is one field of the job's hash, in JSON. */
export const JobStateSchema = z.object({
  status: z.enum(JOB_STATUSES),
  attempt: z.number(),
  /** Counts changes, so that a watcher reads only what is new. */
  changes: z.number().default(0),
  started: z.string().optional(),
  finished: z.string().optional(),
  expires: z.string().optional(),
  error: FailureSchema.optional(),
  /** Outputs that the job must settle; for a folder, known once it has been surveyed. */
  total: z.number().optional(),
  /** Outputs of a folder that the survey found up to date. They have no record. */
  upToDate: z.number().optional(),
  backupRun: z.string().optional(),
  summary: SummarySchema.optional(),
});
export type JobState = z.infer<typeof JobStateSchema>;

export interface Job extends JobState {
  spec: JobSpec;
  /** How many outputs have a record. */
  settled: number;
  /** By `outputKey`. */
  progress: Record<string, OutputProgress>;
  /** Rounds of edits, by `outputKey`. */
  revisions: Record<string, number>;
}

/** Names one file, by its place or its path, in one language. */
export function outputKey(file: number | string, to: string | undefined): string {
  return `${to ?? ""}/${file}`;
}
