import { IsoglotError } from "@isoglot/model";
import { listBackups, restoreBackups } from "@isoglot/project/backups";
import { insideRoots, type Service, type TaskOf } from "@isoglot/queue";
import { answerRestore, type Restoration, readJob } from "@isoglot/queue/jobs";
import { failureOf, type TaskContext } from "../task-context.js";

async function restore({ redis, settings }: Service, id: string): Promise<Restoration> {
  const run = (await readJob(redis, id))?.backupRun;
  const backups = run ? listBackups(run).filter((backup) => backup.run === run) : [];
  if (!run || backups.length === 0)
    throw new IsoglotError("not-found", "The job's backups have expired, or lie with another worker.");
  // The roots and the links in them may have changed since the job ran.
  for (const { path } of backups) await insideRoots(settings, path);
  const { restored, unchanged, failed, undoRun } = await restoreBackups(run);
  return { restored, unchanged, failed, undoRuns: undoRun ? [undoRun] : [] };
}

/** Puts back those of a job's originals whose backups lie in this worker's data folder. */
export async function restoreOriginals(
  { service, signal }: TaskContext,
  task: TaskOf<"restore">,
): Promise<void> {
  if (Date.now() > task.until) return;
  await answerRestore(service, task.request, { begun: true });
  const answer = await restore(service, task.id).then(
    (done) => ({ done }),
    (thrown: unknown) => ({ error: failureOf(thrown, signal) }),
  );
  await answerRestore(service, task.request, answer);
}
