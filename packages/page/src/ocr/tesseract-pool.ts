import { availableParallelism } from "node:os";
import { Worker } from "node:worker_threads";
import { IsoglotError, messageOf } from "@isoglot/model";
import type { Gray } from "./gray.js";

export interface Word {
  text: string;
  /** Whether a space comes before it. */
  spaced: boolean;
  /** From 0 to 100. */
  confidence: number;
  /** Those of its signs that are beyond doubt. Only the neural recogniser tells. */
  sure?: string;
  left: number;
  right: number;
}

export interface LineRequest {
  /** The path of a `.traineddata` file. */
  model: string;
  line: Gray;
}

export type ThreadReply = { words: Word[] } | { failure: string };

interface Job extends LineRequest {
  signal?: AbortSignal;
  resolve(words: Word[]): void;
  reject(error: unknown): void;
}

interface Thread {
  worker: Worker;
  /** Sent and not yet answered, oldest first. */
  jobs: Job[];
  retirement?: NodeJS.Timeout;
}

/** Each thread holds this many lines, so that it has work while the main thread analyses the next page. */
const JOBS_PER_THREAD = 80;
/** Starting a thread costs about as much as reading this many lines. */
const JOBS_WORTH_A_THREAD = 16;
const IDLE_MILLISECONDS = 30_000;

const threads = new Set<Thread>();
const waiting: Job[] = [];

function retire(thread: Thread, cause: string): void {
  threads.delete(thread);
  void thread.worker.terminate();
  for (const job of thread.jobs.splice(0))
    job.reject(new IsoglotError("tool-failed", `OCR failed: ${cause}.`));
  dispatch();
}

function receive(thread: Thread, reply: ThreadReply): void {
  if ("failure" in reply) {
    // After a fault in WebAssembly its memory cannot be trusted.
    retire(thread, reply.failure);
    return;
  }
  thread.jobs.shift()?.resolve(reply.words);
  dispatch();
  if (thread.jobs.length > 0) return;
  // An idle thread keeps no process alive, and in a long-lived one it gives its memory back.
  thread.worker.unref();
  thread.retirement = setTimeout(() => retire(thread, "it was idle"), IDLE_MILLISECONDS).unref();
}

function startThread(): Thread {
  const worker = new Worker(new URL("./tesseract-thread.js", import.meta.url), { execArgv: [] });
  const thread: Thread = { worker, jobs: [] };
  worker.on("message", (reply: ThreadReply) => receive(thread, reply));
  worker.on("error", (error) => retire(thread, messageOf(error)));
  threads.add(thread);
  return thread;
}

function freeThread(): Thread | undefined {
  const [idlest] = [...threads].sort((a, b) => a.jobs.length - b.jobs.length);
  const isBusy = !idlest || idlest.jobs.length >= JOBS_WORTH_A_THREAD;
  if (isBusy && threads.size < availableParallelism()) return startThread();
  return idlest && idlest.jobs.length < JOBS_PER_THREAD ? idlest : undefined;
}

function dispatch(): void {
  for (let job = waiting[0]; job; job = waiting[0]) {
    if (job.signal?.aborted) {
      job.reject(new IsoglotError("cancelled", "Cancelled."));
    } else {
      const thread = freeThread();
      if (!thread) return;
      clearTimeout(thread.retirement);
      thread.jobs.push(job);
      thread.worker.ref();
      thread.worker.postMessage({ model: job.model, line: job.line } satisfies LineRequest);
    }
    waiting.shift();
  }
}

/** Reads one line on this process's pool, which grows to a thread for each core. */
export function recognise(request: LineRequest, signal?: AbortSignal): Promise<Word[]> {
  return new Promise((resolve, reject) => {
    waiting.push({ ...request, signal, resolve, reject });
    dispatch();
  });
}
