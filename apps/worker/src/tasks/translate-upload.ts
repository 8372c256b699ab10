import type { Content, Layout, Translations } from "@isoglot/model";
import { type ExtractedDocument, extractDocument, translateDocument } from "@isoglot/pipeline/document";
import type { Source } from "@isoglot/pipeline/formats/detect";
import { languageOfPath } from "@isoglot/pipeline/locale/paths";
import type { Session } from "@isoglot/pipeline/session";
import { enqueueRender, type OutputName } from "@isoglot/queue/jobs/edits";
import { readJob, readOutput } from "@isoglot/queue/jobs/records";
import { type Output, type OutputProgress, outputKey } from "@isoglot/queue/jobs/schema";
import { STORED, type StoredDocument, type StoredTranslations } from "@isoglot/queue/jobs/stored-files";
import type { TaskOf } from "@isoglot/queue/tasks";
import { conclude } from "../conclude.js";
import { type RunningJob, whileRunning } from "../running-job.js";
import { storeRendering } from "../store-rendering.js";
import {
  failureOf,
  fromStorage,
  readJobJson,
  readJobJsonIfAny,
  type TaskContext,
  withJobSession,
  withJobSource,
} from "../task-context.js";

/** How often the translations so far are stored, for an editor to show. */
const DRAFT_MS = 700;

/** Extracts a file, unless an earlier try did: OCR and transcription are never done twice. */
async function documentOf(
  running: RunningJob,
  session: Session,
  file: number,
  source: Source<Content>,
  due: string[],
) {
  const { job, service, signal } = running;
  const { id, to: targets } = job.spec;
  const stored = await readJobJsonIfAny<StoredDocument>(running, STORED.document(id, file));
  if (stored) return { ...stored, layout: await readJobJson<Layout>(running, STORED.layout(id, file)) };

  const onProgress = (progress: OutputProgress) => {
    for (const to of due) running.showProgress(outputKey(file, to), progress);
  };
  onProgress({ stage: "extract", done: 0, total: 1 });
  const from = languageOfPath(source.name ?? "");
  const document = await extractDocument(session, source, { targets, from, signal, onProgress });
  const { layout, ...rest } = document;
  await fromStorage(service.store.write(STORED.layout(id, file), JSON.stringify(layout), { durable: true }));
  await fromStorage(service.store.write(STORED.document(id, file), JSON.stringify(rest), { durable: true }));
  return document;
}

async function translateInto(
  running: RunningJob,
  session: Session,
  { source, document }: { source: Source<Content>; document: ExtractedDocument },
  name: OutputName,
): Promise<Omit<Output, "input">> {
  const { job, service, signal } = running;
  const { file, to } = name;
  const save = (content: Omit<StoredTranslations, "version">, durable: boolean) =>
    service.store.write(
      STORED.translations(job.spec.id, file, to),
      JSON.stringify({ version: 1, ...content }),
      { durable },
    );
  const show = running.showProgress.bind(running, outputKey(file, to));
  const draft: Translations = {};
  let drafting: Promise<unknown> = Promise.resolve();
  let timer: NodeJS.Timeout | undefined;
  const saveDraft = () => {
    // A draft that is lost only makes the editor fill in later.
    drafting = drafting
      .then(() => save({ translations: draft, warnings: [], renderWarnings: [] }, false))
      .catch(() => undefined);
    timer = undefined;
  };

  show({ stage: "translate", done: 0, total: document.segments.length });
  const translated = await translateDocument(session, source, document, to, {
    signal,
    onProgress: show,
    onTranslation({ id }, translation) {
      draft[id] = translation;
      timer ??= setTimeout(saveDraft, DRAFT_MS + document.segments.length / 20);
    },
  }).finally(() => {
    clearTimeout(timer);
    return drafting;
  });

  const { report, translations, renderWarnings } = translated;
  const ofRendering = new Set(renderWarnings);
  const warnings = report.warnings.filter((warning) => !ofRendering.has(warning));
  const [stored] = await Promise.all([
    storeRendering(running, job.spec.id, name, translated),
    fromStorage(save({ translations, warnings, renderWarnings }, true)),
  ]);
  return { status: report.status === "partial" ? "partial" : "translated", report, ...stored };
}

/** Takes one uploaded file through the pipeline, into each language that has no result yet. */
export function translateUpload(context: TaskContext, task: TaskOf<"file">): Promise<void> {
  return whileRunning(context, task, async (running) => {
    const { job, service, signal } = running;
    const { id, file } = task;
    const input = job.spec.files[file]?.name ?? "";
    const known = await Promise.all(
      job.spec.to.map((to) => readOutput(service.redis, id, outputKey(file, to))),
    );
    const due = new Set(job.spec.to.filter((_, index) => !known[index]));
    if (due.size === 0) return;
    const settle = async (to: string, output: Omit<Output, "input">) => {
      await running.settle(outputKey(file, to), { file, input, to, ...output });
      due.delete(to);
    };

    const translateAll = (source: Source<Content>) =>
      withJobSession(running, job, async (session) => {
        const document = await documentOf(running, session, file, source, [...due]);
        const translateOne = async (to: string) => {
          const output = await translateInto(running, session, { source, document }, { file, to }).catch(
            (thrown: unknown) => ({ status: "failed" as const, error: failureOf(thrown, signal) }),
          );
          await settle(to, output);
        };
        // The session stays open until every language has ended, even where one meets an outage.
        for (const result of await Promise.allSettled([...due].map(translateOne))) {
          if (result.status === "rejected") throw result.reason;
        }
      });

    try {
      await withJobSource(running, job, file, translateAll);
    } catch (thrown) {
      const error = failureOf(thrown, signal);
      for (const to of [...due]) await settle(to, { status: "failed", error });
    }

    const now = await readJob(service.redis, id);
    if (now?.attempt !== task.attempt) return;
    // The last file ends the job itself, which spares its client the wait for one more task.
    if (now.settled === now.total) await conclude(service, now);
    // A person may have edited segments while they were coming in.
    for (const to of job.spec.to) await enqueueRender(service, now, { file, to });
  });
}
