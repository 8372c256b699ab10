import type { Content, Translations } from "@isoglot/model";
import type { Destination, ExtractedDocument } from "@isoglot/pipeline";
import { countReport, type TaskOf } from "@isoglot/queue";
import {
  enqueueRender,
  type Output,
  type OutputName,
  outputKey,
  readJob,
  readOutput,
  STORED,
  type StoredTranslations,
} from "@isoglot/queue/jobs";
import { jobCheckpoints } from "../checkpoints.js";
import { conclude } from "../conclude.js";
import { type RunningJob, whileRunning } from "../running-job.js";
import { statusOf } from "../store-rendering.js";
import { fromStorage, type TaskContext } from "../task-context.js";
import { redoUpload } from "./redo-upload.js";
import { runUpload, storedTranslationsOf } from "./run-upload.js";

/** How often the translations so far are stored, for an editor to show. */
const DRAFT_MS = 700;

type Result = Omit<Output, "input">;

/** A job's storage as the destination of one output. `close` waits until no draft is being written. */
function openOutput(
  running: RunningJob,
  document: ExtractedDocument,
  name: OutputName,
): Destination<Content, Result> & { close(): Promise<unknown> } {
  const { job, service } = running;
  const { file, to } = name;
  const save = (content: StoredTranslations, durable: boolean) =>
    service.store.write(STORED.translations(job.spec.id, file, to), JSON.stringify(content), { durable });
  const draft: Translations = {};
  let drafting: Promise<unknown> = Promise.resolve();
  let timer: NodeJS.Timeout | undefined;
  const saveDraft = () => {
    // A draft that is lost only makes the editor fill in later.
    drafting = drafting
      .then(() => save({ version: 1, translations: draft, warnings: [], renderWarnings: [] }, false))
      .catch(() => undefined);
    timer = undefined;
  };

  const close = () => {
    clearTimeout(timer);
    return drafting;
  };

  return {
    close,
    onTranslation({ id }, translation) {
      draft[id] = translation;
      timer ??= setTimeout(saveDraft, DRAFT_MS + document.segments.length / 20);
    },
    async write(translated) {
      await close();
      const { report } = translated;
      const [stored] = await Promise.all([
        running.storeRendering(name, translated),
        fromStorage(save(storedTranslationsOf(translated), true)),
      ]);
      return { report, status: statusOf(report), ...stored };
    },
  };
}

function translateAfresh(running: RunningJob, file: number, languages: readonly string[]): Promise<void> {
  const { id, files } = running.job.spec;
  return runUpload<Result>(running, {
    file,
    languages,
    checkpoints: jobCheckpoints(running, id, file),
    open: (to, document) => openOutput(running, document, { file, to }),
    onEnd(to, result) {
      const output: Output = { file, input: files[file]?.name ?? "", to, ...result };
      return running.settle([output], countReport(output.report));
    },
  });
}

/** Takes one uploaded file through the pipeline, into each language that has no result yet or is to get a better one. */
export function translateUpload(context: TaskContext, task: TaskOf<"file">): Promise<void> {
  return whileRunning(context, task, async (running) => {
    const { job, service } = running;
    const { id, file } = task;
    const due = new Map<string, Output | undefined>();
    for (const to of job.spec.to) {
      const known = await readOutput(service.redis, id, outputKey(file, to));
      if (!known || job.redone.includes(outputKey(file, to))) due.set(to, known);
    }
    if (due.size === 0) return;
    if (job.proposed[file] || [...due.values()].some(Boolean)) await redoUpload(running, file, due);
    else await translateAfresh(running, file, [...due.keys()]);

    const now = await readJob(service.redis, id);
    if (now?.attempt !== task.attempt) return;
    // The last file ends the job itself, which spares its client the wait for one more task.
    if (now.settled === now.total) await conclude(service, now);
    // A person may have edited segments while they were coming in.
    for (const to of job.spec.to) await enqueueRender(service, now, { file, to });
  });
}
