import { ERROR_CODES, type Remedy, type Usage, WARNING_CODES, type WarningCode } from "@isoglot/model";
import type { Report } from "@isoglot/pipeline";
import { z } from "zod";

export const JOB_STATUSES = ["queued", "running", "done", "partial", "failed", "cancelled"] as const;
export type JobStatus = (typeof JOB_STATUSES)[number];
export const UNFINISHED: readonly JobStatus[] = ["queued", "running"];

const RemedySchema = z.object({
  cause: z.string().describe("The message without flags or commands"),
  fixes: z.array(
    z.discriminatedUnion("kind", [
      z.object({
        kind: z.literal("set"),
        setting: z.string(),
        value: z.union([z.string(), z.boolean()]).optional(),
      }),
      z.object({ kind: z.literal("unset"), setting: z.string() }),
      z.object({ kind: z.literal("output") }),
      z.object({ kind: z.literal("restore"), run: z.string() }),
      z.object({ kind: z.literal("operator") }),
    ]),
  ),
}) satisfies z.ZodType<Remedy>;

export const FailureSchema = z.object({
  code: z.enum(ERROR_CODES),
  message: z.string(),
  remedy: RemedySchema.optional(),
});
export type Failure = z.infer<typeof FailureSchema>;

export const UsageSchema = z.object({
  requests: z.number(),
  inputTokens: z.number(),
  outputTokens: z.number(),
  /** An estimate in US dollars. */
  cost: z.number().optional(),
});

export const WarningSchema = z.object({
  code: z.enum(Object.keys(WARNING_CODES) as WarningCode[]),
  message: z.string(),
  remedy: RemedySchema.optional(),
  place: z.string().optional(),
  segment: z.string().optional(),
  quote: z.string().optional(),
  scale: z.number().optional(),
});

export const ReportSchema = z.object({
  status: z.enum(["complete", "partial"]),
  mime: z.string(),
  output: z.string().optional(),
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
  brief: z
    .object({
      subject: z.string().optional(),
      reader: z.string().optional(),
      register: z.string().optional(),
      terms: z.array(z.object({ source: z.string(), target: z.string() })),
    })
    .optional(),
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

const UploadSchema = z.object({
  name: z.string(),
  size: z.number(),
  workload: z.enum(["documents", "ocr", "audio"]),
});

/** The options of one file, or of a folder, as a retry has changed them. They stand in for the job's own. */
export interface Amendment extends Pick<Order, "settings" | "model"> {
  /** The glossary's name. */
  glossary?: string;
  /** Where the secret settings and the glossary lie in the storage. */
  attachments?: string;
  /** The file that replaces the first upload, and where it lies until it has taken that one's place. */
  upload?: z.infer<typeof UploadSchema>;
  source?: string;
  /** The file must be read afresh. */
  rereads?: boolean;
}

export const WaitingSchema = z.object({
  reason: z.enum(["provider-down", "provider-credit", "provider-auth", "disk-full"]),
  message: z.string(),
  since: z.string(),
});
export type Waiting = z.infer<typeof WaitingSchema>;

export const RestorationSchema = z.object({
  restored: z.array(z.string()),
  unchanged: z.array(z.string()).describe("Files that held their original already"),
  failed: z.array(z.object({ path: z.string(), message: z.string() })),
  undoRuns: z.array(z.string()).describe("The backups of what the originals replaced"),
});
export type Restoration = z.infer<typeof RestorationSchema>;

/** The part of a job's record that never changes. */
export const JobSpecSchema = OrderSchema.extend({
  version: z.literal(1),
  id: z.string(),
  owner: z.string().optional(),
  created: z.string(),
  files: z.array(UploadSchema),
  /** The glossary's name. */
  glossary: z.string().optional(),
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
  /** Why the last retry's result did not take this one's place. */
  retryError: FailureSchema.optional(),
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
  /** Set once there is a backup. */
  backupRun: z.string().optional(),
  /** The id under which every try of the job keeps its backups. */
  plannedBackupRun: z.string().optional(),
  /** When the originals were last restored. */
  restored: z.string().optional(),
  /** How the storage last failed one of the job's tasks. */
  storageFault: z.string().optional(),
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
  /** The `outputKey`s that are being made again, while their earlier results stand. */
  redone: string[];
  /** By a file's place, or under `FOLDER`. One that is proposed is amended once its result is accepted. */
  amended: Record<string, Amendment>;
  proposed: Record<string, Amendment>;
  /** What all of its requests cost, whatever became of their answers. */
  spent?: Usage;
  /** The data folders that hold its backups, each by its id. */
  backupHomes: string[];
  waiting?: Waiting;
}

export const FOLDER = "folder";

/** Names one file, by its place or its path, in one language. */
export function outputKey(file: number | string, to: string | undefined): string {
  return `${to ?? ""}/${file}`;
}
