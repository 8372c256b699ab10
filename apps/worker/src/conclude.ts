import { messageOf } from "@isoglot/model";
import { sha256 } from "@isoglot/platform/hash";
import { describeRun, type HistoryStore, recordRun } from "@isoglot/project/history";
import type { Service } from "@isoglot/queue";
import { historyOf } from "@isoglot/queue";
import {
  changeJob,
  endJob,
  type Job,
  judgeJob,
  type Output,
  readOutputs,
  setProgress,
  UNFINISHED,
} from "@isoglot/queue/jobs";

/** An upload that is run again replaces its entries, which would otherwise count its other files twice. */
function historyOfJob(service: Service, { spec, spent }: Job): HistoryStore {
  const history = historyOf(service, spec.owner);
  if (spec.folder) return history;
  const idOf = (to: string) => `${spec.created.replace(/\D/g, "")}-${sha256(spec.id + to).slice(0, 8)}`;
  const whole = spec.to.length === 1 ? spent : undefined;
  return {
    ...history,
    put: (entry) => history.put({ ...entry, id: idOf(entry.to), usage: whole ?? entry.usage }),
  };
}

async function recordHistory(service: Service, job: Job, outputs: readonly Output[]): Promise<void> {
  const { spec } = job;
  const inputs = spec.folder ? [spec.folder.path] : spec.files.map(({ name }) => name);
  const style = typeof spec.settings.style === "string" ? spec.settings.style : service.settings.style;
  await recordRun(historyOfJob(service, job), { ...describeRun(inputs, outputs), style }).catch(
    (error: unknown) =>
      service.log.warn({ job: spec.id, cause: messageOf(error) }, "The job is not in the history"),
  );
}

/** Gives a job its final status, unless it has one. */
export async function conclude(service: Service, job: Job): Promise<void> {
  const { id } = job.spec;
  const outputs = await readOutputs(service.redis, id);
  const verdict = judgeJob(job, outputs);
  const commands = [
    ...endJob(service, id, verdict),
    ...Object.keys(job.progress).map((key) => setProgress(id, key, undefined)),
  ];
  if (!(await changeJob(service.redis, id, { attempt: [job.attempt], status: UNFINISHED }, commands))) return;
  service.log.info(
    { job: id, status: verdict.status, code: verdict.error?.code, ...verdict.summary },
    "Job ended",
  );
  await recordHistory(service, job, outputs);
}
