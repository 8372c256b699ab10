import { newRunId } from "@isoglot/pipeline/backups/backup-run";
import type { FileResult } from "@isoglot/pipeline/files/results";
import { type RunRequest, runFiles, surveyFiles } from "@isoglot/pipeline/files/run";
import type { Workload } from "@isoglot/pipeline/formats/format";
import { formatOfName } from "@isoglot/pipeline/formats/table";
import { setOutput, setState } from "@isoglot/queue/jobs/records";
import { outputKey } from "@isoglot/queue/jobs/schema";
import { STORED } from "@isoglot/queue/jobs/stored-files";
import { checkFolder, insideRoots } from "@isoglot/queue/roots";
import { type QueuedTask, type TaskOf, WORKLOADS } from "@isoglot/queue/tasks";
import { type RunningJob, whileRunning } from "../running-job.js";
import { failureOf, fromStorage, readJobJson, type TaskContext, withJobSession } from "../task-context.js";

/** Small files share a task, and so their batches. Each task walks the folder, so there are never very many. */
const SMALLEST_SHARE: Record<Workload, number> = { documents: 20, ocr: 2, audio: 1 };
const MOST_SHARES = 100;

/** The roots are checked again here: links may have changed, and this worker may have other roots. */
async function requestOf({ job, service, signal }: RunningJob): Promise<RunRequest> {
  const { settings } = service;
  const { path, out, overwrite } = await checkFolder(settings, job.spec.folder ?? { path: "" }, job.spec.to);
  const guardOutput = async (output: string) => void (await insideRoots(settings, output));
  return { inputs: [path], targets: job.spec.to, out, overwrite, track: true, signal, guardOutput };
}

function shareOut(inputs: readonly string[]): { queue: Workload; paths: string[] }[] {
  return WORKLOADS.flatMap((queue) => {
    const own = inputs.filter((path) => (formatOfName(path)?.workload ?? "documents") === queue);
    const size = Math.max(SMALLEST_SHARE[queue], Math.ceil(own.length / MOST_SHARES));
    return Array.from({ length: Math.ceil(own.length / size) }, (_, index) => ({
      queue,
      paths: own.slice(index * size, (index + 1) * size),
    }));
  });
}

/** Runs work on a folder. A fault that is no one file's becomes the job's. */
async function noting(running: RunningJob, work: Promise<unknown>): Promise<void> {
  await work.catch((thrown: unknown) =>
    running.change(setState(running.job.spec.id, { error: failureOf(thrown, running.signal) })),
  );
}

async function planShares(running: RunningJob, { id, attempt }: TaskOf<"survey">): Promise<QueuedTask[]> {
  const request = await requestOf(running);
  const { settled, due } = await withJobSession(running, running.job, (session) =>
    surveyFiles(session, request),
  );
  const passedOver = settled.filter(({ status }) => status !== "unchanged" || running.job.spec.listAll);
  const total = due.reduce((sum, { outputs }) => sum + outputs.length, passedOver.length);
  await running.change([
    ...setState(id, { total, upToDate: settled.length - passedOver.length }),
    ...passedOver.flatMap((result) => setOutput(id, outputOf(result))),
  ]);
  const backupRun = newRunId();
  return Promise.all(
    shareOut(due.map(({ input }) => input)).map(async ({ queue, paths }, share): Promise<QueuedTask> => {
      const key = STORED.share(id, attempt, share);
      await fromStorage(running.service.store.write(key, JSON.stringify(paths), { durable: true }));
      return { queue, task: { kind: "share", id, attempt, share, backupRun } };
    }),
  );
}

/** Finds what is new or changed in a folder, and queues it as a flow. */
export async function surveyFolder(context: TaskContext, task: TaskOf<"survey">): Promise<void> {
  const { queues } = context.service;
  if (await queues.has({ queue: "control", task: { ...task, kind: "finish" } })) return;
  const tasks: QueuedTask[] = [];
  await whileRunning(context, task, (running) =>
    noting(
      running,
      planShares(running, task).then((planned) => tasks.push(...planned)),
    ),
  );
  await queues.addFlow(task, tasks);
}

/** Only a check finds an output missing or stale, and the service runs none. */
function outputOf({ status, ...result }: FileResult) {
  return { ...result, status: status === "missing" || status === "stale" ? "skipped" : status } as const;
}

async function runShare(
  running: RunningJob,
  { id, attempt, share, backupRun }: TaskOf<"share">,
): Promise<void> {
  const only = await readJobJson<string[]>(running, STORED.share(id, attempt, share));
  const request = await requestOf(running);
  const settling: Promise<void>[] = [];
  const settle = (result: FileResult) => {
    // A rejection is taken up below; until then it must not count as unhandled.
    const saved = running.settle(outputKey(result.input, result.to), outputOf(result));
    saved.catch(() => undefined);
    settling.push(saved);
  };
  const { files } = await withJobSession(running, running.job, (session) =>
    runFiles(session, {
      ...request,
      only,
      backupRun,
      // Before any file is replaced, so that a batch which is cancelled or killed can still be undone.
      onFirstBackup: () => running.change(setState(id, { backupRun })),
      onFile: settle,
      onProgress({ input, to, ...progress }) {
        if (to) running.showProgress(outputKey(input, to), progress);
      },
    }),
  );
  const found = new Set(files.map(({ input }) => input));
  for (const input of only.filter((path) => !found.has(path))) {
    for (const to of running.job.spec.to)
      settle({ input, to, status: "skipped", reason: "removed since the batch began" });
  }
  await Promise.all(settling);
}

/** Translates one task's share of a folder, just as the command line would. */
export function translateShare(context: TaskContext, task: TaskOf<"share">): Promise<void> {
  return whileRunning(context, task, (running) => noting(running, runShare(running, task)));
}
