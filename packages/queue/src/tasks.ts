import { didYouMean, groupBy, IsoglotError } from "@isoglot/model";
import type { Workload } from "@isoglot/pipeline";
import { FlowProducer, type JobsOptions, Queue } from "bullmq";
import type { Redis } from "ioredis";
import { KEYS, type Owner } from "./redis/keys.js";
import { LAST_TURN, takeTurns } from "./turns.js";

export const WORKLOADS = ["documents", "ocr", "audio"] as const satisfies readonly Workload[];

/**
 * Every worker also serves `control`, whose tasks are all short, and the queue of its own data folder, where its
 * backups are. With `documents` it serves `express`, so that long tasks never hold all the places that a small job could take.
 */
export type QueueName = Workload | "express" | "control" | `home-${string}`;

export const QUEUE_NAMES: readonly QueueName[] = [...WORKLOADS, "express", "control"];

/** A job of so few documents goes by `express`. */
const MOST_EXPRESS_FILES = 9;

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
  /** How often the provider failed this task while it answered others. */
  setbacks?: number;
}

/** What a BullMQ job holds. Tasks outlive a release, so a kind or a field is never renamed. */
export type Task =
  | ({ kind: "file"; file: number } & Attempt)
  | ({ kind: "render"; file: number; to: string; revision: number } & Attempt)
  | ({ kind: "survey" } & Attempt)
  | ({ kind: "share"; share: number; backupRun: string } & Attempt)
  | ({ kind: "finish" } & Attempt)
  | ({ kind: "webhook" } & Attempt)
  | { kind: "restore"; id: string; request: string; until: number }
  | { kind: "schedule"; schedule: string }
  | { kind: "sweep" };

export type TaskOf<Kind extends Task["kind"]> = Extract<Task, { kind: Kind }>;

type JobTask = Extract<Task, Attempt>;

export interface QueuedTask {
  queue: QueueName;
  task: JobTask;
  /** How many files it translates, if more than one. */
  files?: number;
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
  addFlow(attempt: Attempt, tasks: readonly QueuedTask[], owner?: Owner): Promise<void>;
  /** Puts tasks that were set aside back in their turns: those of one job, or all. */
  wake(id?: string): Promise<void>;
  has(queued: QueuedTask): Promise<boolean>;
}

/** The tasks that are set aside while their job waits. */
const WAITING_KINDS = ["file", "share", "survey"];

const filesIn = (tasks: readonly QueuedTask[]) => tasks.reduce((sum, { files = 1 }) => sum + files, 0);

const hurried = (queue: QueueName) => (queue === "documents" ? "express" : queue);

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

  async function firstTurn(queue: QueueName, job: { id: string; owner: Owner }, files: number) {
    const turn = await takeTurns(connection, queue, job, files);
    if (turn < LAST_TURN / 2 || (await get(queue).getJobCountByTypes("prioritized", "delayed")) > 0)
      return turn;
    // Priorities are finite, so the clock starts again at a moment when nothing waits.
    await connection.del(KEYS.turns(queue));
    return takeTurns(connection, queue, job, files);
  }

  async function inTurns(job: { id: string; owner: Owner }, usual: QueueName, tasks: QueuedTask[]) {
    const queue = filesIn(tasks) > MOST_EXPRESS_FILES ? usual : hurried(usual);
    let turn = await firstTurn(queue, job, filesIn(tasks));
    return tasks.map(({ task, files = 1 }) => {
      const priority = Math.min(turn, LAST_TURN);
      turn += files;
      return nodeOf({ queue, task }, { ignoreDependencyOnFailure: true, priority });
    });
  }

  return {
    get,
    async add({ queue, task }) {
      await get(hurried(queue)).add(task.kind, task, { ...TASK_OPTIONS, jobId: idOfTask(task) });
    },
    async addFlow({ id, attempt }, tasks, owner) {
      const groups = [...groupBy(tasks, ({ queue }) => queue)];
      const children = (await Promise.all(groups.map((group) => inTurns({ id, owner }, ...group)))).flat();
      const finish = nodeOf({ queue: "control", task: { kind: "finish", id, attempt } });
      await flows.add(children.length > 0 ? { ...finish, children } : finish);
    },
    async wake(id = "") {
      for (const name of QUEUE_NAMES) {
        const tasks = (await get(name).getDelayed()).filter(
          (task) => task?.id?.startsWith(id) && WAITING_KINDS.includes(task.name),
        );
        // One by one, since BullMQ's `promoteJobs` forgets priorities. Another process may have been quicker.
        await Promise.all(tasks.map((task) => task.promote().catch(ignore)));
      }
    },
    has: async ({ queue, task }) => (await get(queue).getJobState(idOfTask(task))) !== "unknown",
  };
}
