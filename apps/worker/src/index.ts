import { setMaxListeners } from "node:events";
import { availableParallelism } from "node:os";
import { setTimeout as sleep } from "node:timers/promises";
import { messageOf, type Settings } from "@isoglot/model";
import { StagePool } from "@isoglot/pipeline/stage-pool";
import {
  beginTurn,
  checkQueues,
  openService,
  type QueueName,
  type Service,
  TASK_OPTIONS,
  type Task,
} from "@isoglot/queue";
import { KEYS } from "@isoglot/queue/redis";
import { DelayedError, WaitingError, Worker } from "bullmq";
import { startHeartbeat } from "./heartbeat.js";
import { readHomeId } from "./home.js";
import { runTask } from "./run-task.js";
import { type Waits, watchWaits } from "./waiting.js";

/** A task goes to another worker this often before it is given up. Files are read in child processes, so none kills a worker. */
const MOST_TAKEOVERS = 25;
const HAND_BACK_MS = 5000;

export interface RunningWorker {
  /** Takes no more tasks, and finishes those it has or hands them back. */
  stop(): Promise<void>;
}

/** What the queues of one worker have in common. */
interface Shared {
  service: Service;
  home: string;
  waits: Waits;
  handBack: AbortSignal;
}

/** OCR and Whisper use several cores for one file; a worker that held many would keep them from idle workers. */
function capacityOf(queue: QueueName, { service }: Settings): { processes: number; tasks: number } {
  const cores = availableParallelism();
  if (queue !== "ocr" && queue !== "audio") return { processes: cores, tasks: service.worker_concurrency };
  const processes = Math.ceil(cores / 4);
  return { processes, tasks: Math.min(service.worker_concurrency, processes * 2) };
}

function openStages(queue: QueueName, settings: Settings): StagePool {
  return new StagePool({
    size: capacityOf(queue, settings).processes,
    timeoutMs: settings.service.stage_timeout_minutes * 60_000,
    memoryMb: settings.service.stage_memory_mb,
    lowPriority: true,
  });
}

function serveQueue({ service, home, waits, handBack }: Shared, queue: QueueName, stages: StagePool) {
  const { settings, redis, log } = service;
  const { tasks } = capacityOf(queue, settings);
  const { lock_seconds } = settings.service;
  const running = new Set<AbortController>();
  const worker = new Worker<Task>(
    queue,
    async (job, token, lost) => {
      const stop = new AbortController();
      const abort = () => stop.abort();
      for (const signal of [handBack, lost]) signal?.addEventListener("abort", abort);
      running.add(stop);
      try {
        const context = { service, stages, home, signal: stop.signal };
        const onStart = () => void beginTurn(redis, queue, job.priority).catch(() => undefined);
        await runTask(job.priority ? { ...context, onStart } : context, job.data);
      } catch (error) {
        if (!handBack.aborted) throw (await waits.setAside(job, token, error)) ? new DelayedError() : error;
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
  const [home, waits] = [await readHomeId(), watchWaits(service)];
  const companions: Partial<Record<QueueName, QueueName>> = { documents: "express", control: `home-${home}` };
  const served = queues.flatMap((queue) => {
    const stages = openStages(queue, settings);
    const names = [queue, companions[queue] ?? []].flat();
    return names.map((name) => serveQueue({ service, home, waits, handBack: handBack.signal }, name, stages));
  });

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
      waits.stop();
      for (const { stages } of served) stages.close();
      await service.close();
      service.log.info("Worker stopped");
    },
  };
}

export { hasHeartbeat } from "./heartbeat.js";
export { superviseWorker } from "./supervise.js";
