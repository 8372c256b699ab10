import { messageOf } from "@isoglot/model";
import { describeRun, recordRun } from "@isoglot/pipeline/history/entry";
import { endJob } from "@isoglot/queue/jobs/lifecycle";
import { changeJob, readJob, readOutputs, setProgress } from "@isoglot/queue/jobs/records";
import { type Job, type Output, UNFINISHED } from "@isoglot/queue/jobs/schema";
import { judgeJob } from "@isoglot/queue/jobs/summary";
import { briefOf } from "@isoglot/queue/jobs/view";
import { KEYS } from "@isoglot/queue/redis/keys";
import { noteRun, runOf } from "@isoglot/queue/schedule-runs";
import type { Service } from "@isoglot/queue/service";
import { historyOf } from "@isoglot/queue/shared/history";
import { addToTotals } from "@isoglot/queue/shared/totals";
import { idOfTask, type TaskOf } from "@isoglot/queue/tasks";
import { sendWebhook } from "@isoglot/queue/webhooks";
import type { TaskContext } from "../task-context.js";

async function recordHistory(service: Service, { spec }: Job, outputs: readonly Output[]): Promise<void> {
  const inputs = spec.folder ? [spec.folder.path] : spec.files.map(({ name }) => name);
  const style = typeof spec.settings.style === "string" ? spec.settings.style : service.settings.style;
  await recordRun(historyOf(service, spec.owner), { ...describeRun(inputs, outputs), style }).catch(
    (error: unknown) =>
      service.log.warn({ job: spec.id, cause: messageOf(error) }, "The job is not in the history"),
  );
}

async function conclude(service: Service, job: Job): Promise<void> {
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

/** Runs when no other task of an attempt is left: gives the job its status, and tells whoever waits for it. */
export async function finishJob({ service }: TaskContext, { id, attempt }: TaskOf<"finish">): Promise<void> {
  const { redis, queues } = service;
  const before = await readJob(redis, id);
  if (before?.attempt !== attempt) return;
  if (UNFINISHED.includes(before.status)) await conclude(service, before);

  const job = await readJob(redis, id);
  if (job?.attempt !== attempt) return;
  if (job.spec.schedule) await noteRun(redis, job.spec.schedule, runOf(job));
  if (job.spec.webhook) await queues.add({ queue: "control", task: { kind: "webhook", id, attempt } });
  // Last, so that the sweep queues this task again if the worker dies before here.
  const totals = addToTotals({ [`jobs:${job.status}`]: 1 });
  await changeJob(redis, id, { attempt: [attempt] }, [["ZREM", KEYS.unfinished, id], ...totals]);
}

export async function deliverWebhook({ service }: TaskContext, task: TaskOf<"webhook">): Promise<void> {
  const job = await readJob(service.redis, task.id);
  if (job?.attempt !== task.attempt || !job.spec.webhook) return;
  const event = { type: "job.finished", timestamp: job.finished, data: briefOf(job) };
  await sendWebhook(service.settings, job.spec.webhook, idOfTask(task), event);
}
