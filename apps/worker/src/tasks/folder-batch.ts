import type { ScratchFile } from "@isoglot/model";
import type { Workload } from "@isoglot/pipeline";
import { guessWorkload, needsTail, TAIL_BYTES, workloadWith } from "@isoglot/pipeline";
import { readRange, scratchFileAt } from "@isoglot/platform/content";
import { newRunId } from "@isoglot/project/backups";
import type { FileResult } from "@isoglot/project/files";
import { type RunRequest, runFiles, surveyFiles } from "@isoglot/project/files";
import {
  checkFolder,
  countReport,
  insideRoots,
  type QueuedTask,
  type TaskOf,
  WORKLOADS,
} from "@isoglot/queue";
import {
  addBackupHome,
  changeJob,
  JOB_STATUSES,
  orderInForce,
  outputKey,
  readJob,
  STORED,
  setOutput,
  setState,
} from "@isoglot/queue/jobs";
import { checkOwnOutputs, readSchedule } from "@isoglot/queue/schedules";
import { type RunningJob, whileRunning } from "../running-job.js";
import { failureOrSetback } from "../setback.js";
import { fromStorage, readJobJson, type TaskContext, withJobSession } from "../task-context.js";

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

async function workloadOf(path: string): Promise<Workload> {
  if (!needsTail(path)) return guessWorkload(path, {});
  const readTail = (file: ScratchFile) => readRange(file, Math.max(0, file.length - TAIL_BYTES), file.length);
  // A file that cannot be read fails in its turn, with the cause.
  return guessWorkload(path, {
    tail: await scratchFileAt(path)
      .then(readTail)
      .catch(() => undefined),
  });
}

async function shareOut(
  inputs: readonly string[],
  settings: Record<string, unknown>,
): Promise<{ queue: Workload; paths: string[] }[]> {
  const workloads = new Map<string, Workload>();
  for (const path of inputs) workloads.set(path, workloadWith(settings, path, await workloadOf(path)));
  return WORKLOADS.flatMap((queue) => {
    const own = inputs.filter((path) => workloads.get(path) === queue);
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
    running.change(setState(running.job.spec.id, { error: failureOrSetback(running, thrown) })),
  );
}

async function planShares(running: RunningJob, { id, attempt }: TaskOf<"survey">): Promise<QueuedTask[]> {
  const { service, job } = running;
  const schedule = job.spec.schedule && (await readSchedule(service, job.spec.schedule));
  if (schedule) await checkOwnOutputs(service, schedule, "running");
  const request = await requestOf(running);
  const { settled, due } = await withJobSession(running, running.job, (session) =>
    surveyFiles(session, request),
  );
  const passedOver = settled.filter(({ status }) => status !== "unchanged" || running.job.spec.listAll);
  const total = due.reduce((sum, { outputs }) => sum + outputs.length, passedOver.length);
  // One id for every try, so that one restore undoes them all.
  const backupRun = job.backupRun ?? job.plannedBackupRun ?? newRunId();
  await running.change([
    ...setState(id, { total, upToDate: settled.length - passedOver.length, plannedBackupRun: backupRun }),
    ...passedOver.flatMap((result) => setOutput(id, outputOf(result))),
  ]);
  return Promise.all(
    (
      await shareOut(
        due.map(({ input }) => input),
        orderInForce(running.job).settings,
      )
    ).map(async ({ queue, paths }, share): Promise<QueuedTask> => {
      const key = STORED.share(id, attempt, share);
      await fromStorage(running.service.store.write(key, JSON.stringify(paths), { durable: true }));
      return { queue, task: { kind: "share", id, attempt, share, backupRun }, files: paths.length };
    }),
  );
}

/** Finds what is new or changed in a folder, and queues it as a flow. */
export async function surveyFolder(context: TaskContext, task: TaskOf<"survey">): Promise<void> {
  const { queues, redis } = context.service;
  if (await queues.has({ queue: "control", task: { ...task, kind: "finish" } })) return;
  const tasks: QueuedTask[] = [];
  const owner = (await readJob(redis, task.id))?.spec.owner;
  await whileRunning(context, task, (running) =>
    noting(
      running,
      planShares(running, task).then((planned) => tasks.push(...planned)),
    ),
  );
  await queues.addFlow(task, tasks, owner);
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
  const settling: Promise<unknown>[] = [];
  const settle = (result: FileResult) => {
    // A rejection is taken up below; until then it must not count as unhandled.
    const saved = running.settle([outputOf(result)], countReport(result.report));
    saved.catch(() => undefined);
    settling.push(saved);
  };
  const { files } = await withJobSession(running, running.job, (session) =>
    runFiles(session, {
      ...request,
      only,
      backupRun,
      // Before any file is replaced, so that a batch which is cancelled or killed can still be undone.
      onFirstBackup: () =>
        changeJob(running.service.redis, id, { status: JOB_STATUSES }, [
          ...setState(id, { backupRun }),
          addBackupHome(id, running.home),
        ]),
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
