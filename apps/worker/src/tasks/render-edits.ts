import { type Content, isLoss, type Layout, type Warning } from "@isoglot/model";
import { type Report, renderDocument } from "@isoglot/pipeline/document";
import type { Source } from "@isoglot/pipeline/formats/detect";
import { readEdits } from "@isoglot/queue/jobs/edits";
import {
  changeJob,
  readJob,
  readOutput,
  readOutputs,
  revisionField,
  setOutput,
  setState,
} from "@isoglot/queue/jobs/records";
import { type Job, type Output, outputKey } from "@isoglot/queue/jobs/schema";
import { STORED, type StoredDocument, type StoredTranslations } from "@isoglot/queue/jobs/stored-files";
import { judgeJob } from "@isoglot/queue/jobs/summary";
import type { Service } from "@isoglot/queue/service";
import type { TaskOf } from "@isoglot/queue/tasks";
import { storeRendering } from "../store-rendering.js";
import {
  failureOf,
  fromStorage,
  readJobJson,
  type TaskContext,
  withJobSession,
  withJobSource,
} from "../task-context.js";

/** The report once a person has written some segments: what was said of those no longer holds. */
function reportAfterEdits(report: Report, failed: number, warnings: Warning[]): Report {
  const mended = report.segments.failed - failed;
  return {
    ...report,
    status: failed > 0 || warnings.some(isLoss) ? "partial" : "complete",
    segments: { ...report.segments, failed, remembered: report.segments.remembered + mended },
    warnings,
  };
}

async function render(
  context: TaskContext,
  job: Job,
  task: TaskOf<"render">,
  source: Source<Content>,
  report: Report,
) {
  const { id, file, to } = task;
  const [document, layout, stored, edits] = await Promise.all([
    readJobJson<StoredDocument>(context, STORED.document(id, file)),
    readJobJson<Layout>(context, STORED.layout(id, file)),
    readJobJson<StoredTranslations>(context, STORED.translations(id, file, to)),
    readEdits(context.service.redis, id, task),
  ]);
  const translations = { ...stored.translations };
  // An edit replaces the words, and leaves what was learnt of the source: its correction and reading.
  for (const [segment, edit] of Object.entries(edits))
    translations[segment] = { ...translations[segment], ...edit };
  const rendered = await withJobSession(context, job, (session) =>
    renderDocument(session, source, { ...document, layout }, { to, translations }, context),
  );
  const saved = JSON.stringify({ ...stored, renderWarnings: rendered.warnings });
  await fromStorage(context.service.store.write(STORED.translations(id, file, to), saved, { durable: true }));

  const failed = Math.max(report.segments.total - Object.keys(translations).length, 0);
  const standing = stored.warnings.filter(({ code, segment }) =>
    segment ? !Object.hasOwn(edits, segment) : code !== "nothing-changed",
  );
  const next = reportAfterEdits(report, failed, [...standing, ...rendered.warnings]);
  const status: Output["status"] = next.status === "partial" ? "partial" : "translated";
  return {
    status,
    report: next,
    moreWarnings: undefined,
    ...(await storeRendering(context, id, task, rendered)),
  };
}

/** Edits can make a partial job whole. */
async function judgeAgain({ redis }: Service, id: string): Promise<void> {
  const job = await readJob(redis, id);
  if (!job) return;
  const verdict = judgeJob(job, await readOutputs(redis, id));
  await changeJob(redis, id, { attempt: [job.attempt], status: ["done", "partial"] }, setState(id, verdict));
}

/** Renders an output again with a person's edits. It reads no picture and calls no translation provider. */
export async function renderEdits(context: TaskContext, task: TaskOf<"render">): Promise<void> {
  const { redis, store } = context.service;
  const { id, attempt, file, to, revision } = task;
  const key = outputKey(file, to);
  const [job, output] = await Promise.all([readJob(redis, id), readOutput(redis, id, key)]);
  // Later edits have a task of their own, and an output that is still being translated gets one when it is done.
  if (job?.revisions[key] !== revision || !output?.report || !output.rendering) return;
  if (output.revision === revision) return;

  const { report } = output;
  const rendering = withJobSource(context, job, file, (source) => render(context, job, task, source, report));
  const changes: Partial<Output> = await rendering.then(
    (rendered) => ({ ...rendered, editError: undefined }),
    (thrown: unknown) => ({ editError: failureOf(thrown, context.signal) }),
  );
  const guard = { attempt: [attempt], [revisionField(key)]: [revision] };
  const isLatest = await changeJob(redis, id, guard, setOutput(id, { ...output, ...changes, revision }));
  if (isLatest) await judgeAgain(context.service, id);
  if (!changes.rendering) return;
  await store.remove(STORED.rendering(id, file, to, isLatest ? output.rendering : changes.rendering));
}
