import { z } from "zod";
import { asProposed, orderInForce } from "./amendments.js";
import { keyOfOutput } from "./records.js";
import {
  FailureSchema,
  FolderSchema,
  JOB_STATUSES,
  type Job,
  OUTPUT_STATUSES,
  type Output,
  OutputSchema,
  outputKey,
  ProgressSchema,
  SummarySchema,
  UNFINISHED,
  WaitingSchema,
} from "./schema.js";
import { summarise } from "./summary.js";

/** How much of the work on one output is behind it when a stage begins and ends. */
const STAGE_SPANS = { download: [0, 0], extract: [0, 0.2], translate: [0.2, 0.9], render: [0.9, 1] } as const;

const OutputViewSchema = OutputSchema.omit({ rendering: true, revision: true }).extend({
  status: z.enum([...OUTPUT_STATUSES, "queued", "running", "cancelled"]),
  progress: ProgressSchema.optional(),
  earlier: z
    .boolean()
    .optional()
    .describe("It is being made again, and its earlier result can be downloaded"),
});
export type OutputView = z.infer<typeof OutputViewSchema>;

const OptionsSchema = z.object({
  model: z.string().optional(),
  settings: z.record(z.string(), z.unknown()),
  glossary: z.string().optional().describe("The glossary's name"),
});

export const JobBriefSchema = SummarySchema.partial().extend({
  id: z.string(),
  status: z.enum(JOB_STATUSES),
  stage: ProgressSchema.shape.stage
    .optional()
    .describe("While running: the earliest stage that is under way"),
  progress: z.number().describe("From 0 to 1"),
  waiting: WaitingSchema.optional().describe("Why the job does not go on for now. It does so by itself"),
  owner: z.string().optional().describe("The id of the key that it belongs to"),
  to: z.array(z.string()),
  ...OptionsSchema.shape,
  files: z
    .array(OptionsSchema.partial().extend({ name: z.string(), size: z.number() }))
    .describe("A file has options of its own once a retry has changed them"),
  folder: FolderSchema.optional(),
  schedule: z.string().optional(),
  backupRun: z.string().optional().describe("What `isoglot backups restore` takes on the server"),
  restored: z.string().optional().describe("When the originals were put back"),
  attempt: z.number(),
  created: z.string(),
  started: z.string().optional(),
  finished: z.string().optional(),
  expires: z.string().optional(),
  error: FailureSchema.optional(),
});
export type JobBrief = z.infer<typeof JobBriefSchema>;

export const JobViewSchema = JobBriefSchema.extend({
  ...SummarySchema.shape,
  outputs: z.array(OutputViewSchema).describe("Of a folder, those that were up to date are only counted"),
});
export type JobView = z.infer<typeof JobViewSchema>;

function shareDone({ status, settled, total, progress }: Job): number {
  if (status !== "cancelled" && !UNFINISHED.includes(status)) return 1;
  const underWay = Object.values(progress).reduce((sum, { stage, done, total: steps }) => {
    const [from, to] = STAGE_SPANS[stage];
    return sum + from + (to - from) * (steps > 0 ? Math.min(done / steps, 1) : 0);
  }, 0);
  return total ? Math.min(Math.floor(((settled + underWay) / total) * 1000) / 1000, 0.999) : 0;
}

function optionsOf(job: Job, file?: number): z.infer<typeof OptionsSchema> {
  const { model, settings, glossary } = orderInForce(job, file);
  return { model, settings, glossary };
}

/** A job as clients see it in a list. */
export function briefOf(job: Job): JobBrief {
  const shown = UNFINISHED.includes(job.status) ? asProposed(job) : job;
  const { id, owner, to, files, folder, schedule, created } = shown.spec;
  const { status, attempt, started, finished, expires, error, backupRun, restored, waiting } = job;
  const stages = status === "running" ? Object.values(job.progress).map(({ stage }) => stage) : [];
  return {
    id,
    status,
    stage: ProgressSchema.shape.stage.options.find((stage) => stages.includes(stage)),
    progress: shareDone(job),
    waiting,
    owner,
    to,
    ...optionsOf(job),
    files: files.map(({ name, size }, file) => ({
      name,
      size,
      ...(shown.amended[file] && optionsOf(shown, file)),
    })),
    folder,
    schedule,
    backupRun,
    restored,
    attempt,
    created,
    started,
    finished,
    expires,
    error,
    ...job.summary,
    ...(job.spent && { usage: job.spent }),
  };
}

function outputsOf(job: Job, outputs: readonly Output[]): OutputView[] {
  const shown = ({ rendering: _, revision: __, ...view }: Output): OutputView => view;
  if (job.spec.folder) {
    const order = ({ input, to }: Output) => `${input}\0${to}`;
    const listed = outputs.filter(({ status }) => status !== "unchanged");
    return listed.sort((a, b) => (order(a) < order(b) ? -1 : 1)).map(shown);
  }
  const settled = new Map(outputs.map((output) => [keyOfOutput(output), output]));
  const redone = new Set(job.redone);
  return job.spec.files.flatMap(({ name: input }, file) =>
    job.spec.to.map((to): OutputView => {
      const output = settled.get(outputKey(file, to));
      if (output && !redone.has(outputKey(file, to))) return shown(output);
      if (job.status === "cancelled") return { file, input, to, status: "cancelled" };
      if (!UNFINISHED.includes(job.status)) return { file, input, to, status: "failed", error: job.error };
      const progress = job.progress[outputKey(file, to)];
      const earlier = output && { ...shown(output), earlier: true };
      return { file, input, to, ...earlier, status: progress ? "running" : "queued", progress };
    }),
  );
}

export function viewOf(job: Job, outputs: readonly Output[]): JobView {
  return { ...briefOf(job), ...summarise(job, outputs), outputs: outputsOf(job, outputs) };
}
