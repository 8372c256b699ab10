import { setMaxListeners } from "node:events";
import { availableParallelism } from "node:os";
import { setTimeout as sleep } from "node:timers/promises";
import { messageOf, type Settings } from "@isoglot/model";
import { StagePool } from "@isoglot/pipeline/stages/stage-pool";
import { KEYS } from "@isoglot/queue/redis/keys";
import { openService, type Service } from "@isoglot/queue/service";
import { checkQueues, type QueueName, TASK_OPTIONS, type Task } from "@isoglot/queue/tasks";
import { WaitingError, Worker } from "bullmq";
import { startHeartbeat } from "./heartbeat.js";
import { runTask } from "./run-task.js";

/** A task goes to another worker this often before it is given up. Files are read in child processes, so none kills a worker. */
const MOST_TAKEOVERS = 25;
const HAND_BACK_MS = 5000;

export interface RunningWorker {
  /** Takes no more tasks, and finishes those it has or hands them back. */
  stop(): Promise<void>;
}

/** OCR and Whisper use several cores for one file; a worker that held many would keep them from idle workers. */
function capacityOf(queue: QueueName, { service }: Settings): { processes: number; tasks: number } {
  const cores = availableParallelism();
  if (queue === "documents" || queue === "control")
    return { processes: cores, tasks: service.worker_concurrency };
  const processes = Math.ceil(cores / 4);
  return { processes, tasks: Math.min(service.worker_concurrency, processes * 2) };
}

function serveQueue(service: Service, queue: QueueName, handBack: AbortSignal) {
  const { settings, redis, log } = service;
  const { processes, tasks } = capacityOf(queue, settings);
  const { lock_seconds, stage_timeout_minutes, stage_memory_mb } = settings.service;
  const stages = new StagePool({
    size: processes,
    timeoutMs: stage_timeout_minutes * 60_000,
    memoryMb: stage_memory_mb,
    lowPriority: true,
  });
  const running = new Set<AbortController>();
  const worker = new Worker<Task>(
    queue,
    async (job, token, lost) => {
      const stop = new AbortController();
      const abort = () => stop.abort();
      for (const signal of [handBack, lost]) signal?.addEventListener("abort", abort);
      running.add(stop);
      try {
        await runTask({ service, stages, signal: stop.signal }, job.data);
      } catch (error) {
        if (!handBack.aborted) throw error;
        await job.moveToWait(token);
        throw new WaitingError();
      } finally {
        running.delete(stop);
        handBack.removeEventListener("abort", abort);
      }
    },
    {
      connection: redis,
      prefix: KEYS.queues,
      concurrency: tasks,
      lockDuration: lock_seconds * 1000,
      stalledInterval: lock_seconds * 500,
      maxStalledCount: MOST_TAKEOVERS,
      runRetryDelay: 1000,
    },
  );
  worker.on("lockRenewalFailed", (ids) => {
    for (const id of ids) worker.cancelJob(id);
  });
  worker.on("failed", (job, error) =>
    log.warn({ queue, task: job?.id, cause: messageOf(error) }, "A task failed"),
  );
  worker.on("error", (error) => log.debug({ queue, cause: messageOf(error) }, "Queue error"));
  // A control task, such as the sweep, can do nothing without Redis and costs nothing to repeat.
  return { worker, stages, isTranslating: () => queue !== "control" && running.size > 0 };
}

export async function startWorker(settings: Settings): Promise<RunningWorker> {
  const queues: QueueName[] = [...checkQueues(settings.service.queues), "control"];
  const service = await openService(settings, "patient");
  const handBack = new AbortController();
  setMaxListeners(0, handBack.signal);
  const served = queues.map((queue) => serveQueue(service, queue, handBack.signal));

  const stopHeartbeat = startHeartbeat(service);

  // On every connection, since a Redis that has lost its data has lost this too.
  const armSweep = () => {
    const template = {
      name: "sweep",
      data: { kind: "sweep" } as const,
      opts: { ...TASK_OPTIONS, attempts: 1 },
    };
    service.queues
      .get("control")
      .upsertJobScheduler("sweep", { every: Math.round(settings.service.lock_seconds * 1000) }, template)
      .then(() => service.log.info({ queues }, "Worker ready"))
      .catch((error: unknown) => service.log.warn({ cause: messageOf(error) }, "The sweep is not set up"));
  };
  service.redis.on("ready", armSweep);
  if (service.redis.status === "ready") armSweep();

  return {
    async stop() {
      const drained = Promise.all(served.map(({ worker }) => worker.close()));
      // BullMQ cannot close while Redis is away, and a worker that is not translating has nothing to wait for.
      const stranded = (async () => {
        while (service.redis.status === "ready" || served.some(({ isTranslating }) => isTranslating()))
          await sleep(100, undefined, { ref: false });
      })();
      const within = (ms: number) => Promise.race([drained, stranded, sleep(ms, undefined, { ref: false })]);
      await within(settings.service.drain_seconds * 1000);
      handBack.abort();
      // With Redis away nothing can be handed back; the locks lapse instead.
      await within(HAND_BACK_MS);
      stopHeartbeat();
      for (const { stages } of served) stages.close();
      await service.close();
      service.log.info("Worker stopped");
    },
  };
}
