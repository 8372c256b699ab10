import { didYouMean, IsoglotError } from "@isoglot/model";
import type { Workload } from "@isoglot/pipeline/formats/format";
import { FlowProducer, type JobsOptions, Queue } from "bullmq";
import type { Redis } from "ioredis";
import { KEYS } from "./redis/keys.js";

export const WORKLOADS = ["documents", "ocr", "audio"] as const satisfies readonly Workload[];

/** Every worker also serves `control`, whose tasks are all short. */
export type QueueName = Workload | "control";

export const QUEUE_NAMES: readonly QueueName[] = [...WORKLOADS, "control"];

export function checkQueues(names: readonly string[]): QueueName[] {
  return [...new Set(names)].map((name) => {
    const queue = WORKLOADS.find((workload) => workload === name);
    if (queue) return queue;
    const hint = didYouMean(name, WORKLOADS) || ` Choose from ${WORKLOADS.join(", ")}.`;
    throw new IsoglotError("invalid-setting", `There is no queue "${name}".${hint}`);
  });
}

/** One try at a job. A retry starts the next, and the tasks of earlier ones then do nothing. */
export interface Attempt {
  id: string;
  attempt: number;
}

/** What a BullMQ job holds. Tasks outlive a release, so a kind or a field is never renamed. */
export type Task =
  | ({ kind: "file"; file: number } & Attempt)
  | ({ kind: "render"; file: number; to: string; revision: number } & Attempt)
  | ({ kind: "survey" } & Attempt)
  | ({ kind: "share"; share: number; backupRun: string } & Attempt)
  | ({ kind: "finish" } & Attempt)
  | ({ kind: "webhook" } & Attempt)
  | { kind: "schedule"; schedule: string }
  | { kind: "sweep" };

export type TaskOf<Kind extends Task["kind"]> = Extract<Task, { kind: Kind }>;

type JobTask = Extract<Task, Attempt>;

export interface QueuedTask {
  queue: QueueName;
  task: JobTask;
}

/** A task is tried again only when Redis or the storage failed it; a bad file is a result. */
export const TASK_OPTIONS = {
  attempts: 9,
  backoff: { type: "exponential", delay: 1000 },
  removeOnComplete: true,
  removeOnFail: true,
} as const satisfies JobsOptions;

/** The same task always has the same id, so adding it twice adds it once. */
export function idOfTask(task: JobTask): string {
  const parts =
    task.kind === "render"
      ? [task.file, task.to, task.revision]
      : [task.kind === "file" ? task.file : task.kind === "share" ? task.share : []];
  return [task.id, task.attempt, task.kind, ...parts.flat()].join("-");
}

export interface TaskQueues {
  get(name: QueueName): Queue<Task>;
  add(queued: QueuedTask): Promise<void>;
  /** Adds a flow: the tasks, and the one that finishes the job when all of them have ended in any way. */
  addFlow(attempt: Attempt, tasks: readonly QueuedTask[]): Promise<void>;
  has(queued: QueuedTask): Promise<boolean>;
}

export function openTaskQueues(connection: Redis): TaskQueues {
  // BullMQ asks for the version once, and a queue that was refused then would stay broken.
  const options = { connection, prefix: KEYS.queues, skipVersionCheck: true };
  // The connection reports its own faults.
  const ignore = () => undefined;
  const queues = new Map<QueueName, Queue<Task>>();
  const flows = new FlowProducer(options).on("error", ignore);
  const get = (name: QueueName) => {
    const queue = queues.get(name) ?? new Queue<Task>(name, options).on("error", ignore);
    queues.set(name, queue);
    return queue;
  };
  const nodeOf = ({ queue, task }: QueuedTask, more?: JobsOptions) => ({
    name: task.kind,
    queueName: queue,
    data: task,
    opts: { ...TASK_OPTIONS, jobId: idOfTask(task), ...more },
  });
  return {
    get,
    async add({ queue, task }) {
      await get(queue).add(task.kind, task, { ...TASK_OPTIONS, jobId: idOfTask(task) });
    },
    async addFlow({ id, attempt }, tasks) {
      const children = tasks.map((queued) => nodeOf(queued, { ignoreDependencyOnFailure: true }));
      const finish = nodeOf({ queue: "control", task: { kind: "finish", id, attempt } });
      await flows.add(children.length > 0 ? { ...finish, children } : finish);
    },
    has: async ({ queue, task }) => (await get(queue).getJobState(idOfTask(task))) !== "unknown",
  };
}
