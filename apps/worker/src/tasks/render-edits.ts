import type { Content } from "@isoglot/model";
import type { Source } from "@isoglot/pipeline";
import { type Report, runDocument, type Supplier, type TranslatedDocument } from "@isoglot/pipeline";
import type { Service, TaskOf } from "@isoglot/queue";
import {
  changeJob,
  type Job,
  judgeJob,
  type Output,
  outputKey,
  type RedisCommand,
  readEdits,
  readJob,
  readOutput,
  readOutputs,
  revisionField,
  STORED,
  type StoredTranslations,
  setOutput,
  setState,
  warningsAfterEdits,
} from "@isoglot/queue/jobs";
import { jobCheckpoints } from "../checkpoints.js";
import { statusOf, storeRendering } from "../store-rendering.js";
import {
  failureOf,
  fromStorage,
  readJobJson,
  type TaskContext,
  withJobSession,
  withJobSource,
} from "../task-context.js";

async function render(
  context: TaskContext,
  job: Job,
  task: TaskOf<"render">,
  source: Source<Content>,
  report: Report,
) {
  const { id, file, to } = task;
  const [stored, edits] = await Promise.all([
    readJobJson<StoredTranslations>(context, STORED.translations(id, file, to)),
    readEdits(context.service.redis, id, task),
  ]);
  const translations = { ...stored.translations };
  // An edit replaces the words, and leaves what was learnt of the source: its correction and reading.
  for (const [segment, edit] of Object.entries(edits))
    translations[segment] = { ...translations[segment], ...edit };
  const supplier: Supplier = {
    name: "edits",
    translate: async (segments) => {
      const warnings = warningsAfterEdits(stored.warnings, segments, edits);
      return { ...report, counts: report.segments, translations, warnings };
    },
  };
  const checkpoints = jobCheckpoints(context, id, file);
  // The stored warnings and usage hold those of the reading already.
  const load = async () =>
    checkpoints.load().then((document) => document && { ...document, warnings: [], usage: undefined });

  async function write(translated: TranslatedDocument<Content>): Promise<Partial<Output>> {
    const saved = JSON.stringify({ ...stored, renderWarnings: translated.renderWarnings });
    const now = await readJob(context.service.redis, id);
    // A slow rendering of earlier edits must not replace what a quicker one of later edits found.
    if (now?.attempt === task.attempt && now.revisions[outputKey(file, to)] === task.revision)
      await fromStorage(
        context.service.store.write(STORED.translations(id, file, to), saved, { durable: true }),
      );
    const rendering = await storeRendering(context, id, task, translated);
    return {
      status: statusOf(translated.report),
      report: translated.report,
      moreWarnings: undefined,
      ...rendering,
    };
  }

  const route = {
    targets: [to],
    signal: context.signal,
    supplier,
    checkpoints: { ...checkpoints, load },
    open: async () => ({ write }),
  };
  const [changes] = await withJobSession(
    context,
    job,
    (session) => Promise.all(runDocument(session, source, route)),
    file,
  );
  return changes;
}

/** The job's status and totals with an output that is about to be recorded. Edits can make a partial job whole. */
async function judgeAgain({ redis }: Service, id: string, coming?: Output): Promise<RedisCommand[]> {
  const job = await readJob(redis, id);
  if (job?.status !== "done" && job?.status !== "partial") return [];
  const outputs = (await readOutputs(redis, id)).map((output) =>
    coming && output.file === coming.file && output.to === coming.to ? coming : output,
  );
  return setState(id, judgeJob(job, outputs));
}

/** Renders an output again with a person's edits. It reads no picture and calls no translation provider. */
export async function renderEdits(context: TaskContext, task: TaskOf<"render">): Promise<void> {
  const { redis, store } = context.service;
  const { id, attempt, file, to, revision } = task;
  const key = outputKey(file, to);
  const [job, output] = await Promise.all([readJob(redis, id), readOutput(redis, id, key)]);
  // Later edits have a task of their own, and an output that is still being translated gets one when it is done.
  if (job?.revisions[key] !== revision || !output?.report || !output.rendering) return;
  if (output.revision === revision || job.redone.includes(key)) return;

  const { report } = output;
  const rendering = withJobSource(context, job, file, (source) => render(context, job, task, source, report));
  const changes: Partial<Output> = await rendering.then(
    (result) => ({ ...result, editError: undefined }),
    (thrown: unknown) => ({ editError: failureOf(thrown, context.signal) }),
  );
  const guard = { attempt: [attempt], [revisionField(key)]: [revision] };
  const rendered = { ...output, ...changes, revision };
  // Together, so that whoever sees the edits rendered sees the job's new status too.
  const verdict = await judgeAgain(context.service, id, rendered);
  const isLatest = await changeJob(redis, id, guard, [...setOutput(id, rendered), ...verdict]);
  // Another output may have been rendered in between.
  if (isLatest) await changeJob(redis, id, { attempt: [attempt] }, await judgeAgain(context.service, id));
  if (!changes.rendering) return;
  await store.remove(STORED.rendering(id, file, to, isLatest ? output.rendering : changes.rendering));
}
