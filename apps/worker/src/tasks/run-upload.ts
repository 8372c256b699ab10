import type { Content } from "@isoglot/model";
import type {
  Checkpoints,
  Destination,
  ExtractedDocument,
  Session,
  Source,
  TranslatedDocument,
} from "@isoglot/pipeline";
import { runDocument } from "@isoglot/pipeline";
import { type Failure, type OutputProgress, outputKey, type StoredTranslations } from "@isoglot/queue/jobs";
import type { RunningJob } from "../running-job.js";
import { failureOrSetback } from "../setback.js";
import { withJobSession, withJobSource } from "../task-context.js";

export interface Failed {
  status: "failed";
  error: Failure;
}

export interface UploadRoute<Result> {
  file: number;
  languages: readonly string[];
  checkpoints: Checkpoints;
  /** `close` is waited for once the language has ended, in whatever way. */
  open(
    to: string,
    document: ExtractedDocument,
  ): Destination<Content, Result> & { close?(): Promise<unknown> };
  /** Told once for each language. */
  onEnd(to: string, result: Result | Failed): unknown;
}

/** What the editor and later renderings need of a result. */
export function storedTranslationsOf({
  report,
  translations,
  renderWarnings,
}: TranslatedDocument<Content>): StoredTranslations {
  const ofRendering = new Set(renderWarnings);
  const warnings = report.warnings.filter((warning) => !ofRendering.has(warning));
  return { version: 1, translations, warnings, renderWarnings };
}

/** Takes one uploaded file through the engine. A fault of the file is a result; one of the service is thrown. */
export async function runUpload<Result>(running: RunningJob, route: UploadRoute<Result>): Promise<void> {
  const { job, signal } = running;
  const { file, checkpoints } = route;
  const due = new Set(route.languages);
  const failed = (thrown: unknown): Failed => ({
    status: "failed",
    error: failureOrSetback(running, thrown, file),
  });
  const end = async (to: string, result: Result | Failed) => {
    await route.onEnd(to, result);
    due.delete(to);
  };
  const showProgress = (progress: OutputProgress, to?: string) => {
    for (const each of to ? [to] : due) running.showProgress(outputKey(file, each), progress);
  };

  async function translateAll(source: Source<Content>, session: Session) {
    showProgress({ stage: "extract", done: 0, total: 1 });
    const opened = new Map<string, ReturnType<typeof route.open>>();
    // The file is read for all of the job's languages, since a retry may need any of them.
    const results = runDocument<Content, Result | undefined>(session, source, {
      targets: job.spec.to,
      signal,
      onProgress: showProgress,
      checkpoints,
      async open(to, read) {
        if (!due.has(to)) return { settled: undefined };
        const document = await read();
        showProgress({ stage: "translate", done: 0, total: document.segments.length }, to);
        const destination = route.open(to, document);
        opened.set(to, destination);
        return destination;
      },
    });
    const endings = job.spec.to.map(async (to, index) => {
      const result = await results[index]?.finally(() => opened.get(to)?.close?.()).catch(failed);
      if (result) await end(to, result);
    });
    // The session stays open until every language has ended, even where one meets an outage.
    for (const result of await Promise.allSettled(endings)) {
      if (result.status === "rejected") throw result.reason;
    }
  }

  try {
    await withJobSource(running, job, file, (source) =>
      withJobSession(running, job, (session) => translateAll(source, session), file),
    );
  } catch (thrown) {
    const failure = failed(thrown);
    for (const to of [...due]) await end(to, failure);
  }
}
