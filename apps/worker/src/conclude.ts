import { messageOf } from "@isoglot/model";
import { describeRun, recordRun } from "@isoglot/pipeline/history/entry";
import { endJob } from "@isoglot/queue/jobs/lifecycle";
import { changeJob, readOutputs, setProgress } from "@isoglot/queue/jobs/records";
import { type Job, type Output, UNFINISHED } from "@isoglot/queue/jobs/schema";
import { judgeJob } from "@isoglot/queue/jobs/summary";
import type { Service } from "@isoglot/queue/service";
import { historyOf } from "@isoglot/queue/shared/history";

async function recordHistory(service: Service, { spec }: Job, outputs: readonly Output[]): Promise<void> {
  const inputs = spec.folder ? [spec.folder.path] : spec.files.map(({ name }) => name);
  const style = typeof spec.settings.style === "string" ? spec.settings.style : service.settings.style;
  await recordRun(historyOf(service, spec.owner), { ...describeRun(inputs, outputs), style }).catch(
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
