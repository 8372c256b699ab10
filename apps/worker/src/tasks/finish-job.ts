import { addToTotals, idOfTask, sendWebhook, type TaskOf } from "@isoglot/queue";
import { briefOf, changeJob, readJob, UNFINISHED } from "@isoglot/queue/jobs";
import { KEYS } from "@isoglot/queue/redis";
import { noteRun, runOf } from "@isoglot/queue/schedules";
import { conclude } from "../conclude.js";
import type { TaskContext } from "../task-context.js";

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
