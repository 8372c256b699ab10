import { addUsage, noUsage, type Usage } from "@isoglot/model";
import { ProviderFailure } from "@isoglot/providers";
import { estimateTokens } from "../tokens.js";
import type { Budget } from "./budget.js";
import {
  type Answer,
  type Fault,
  type PreparedBatch,
  type Question,
  type Reply,
  totalOf,
} from "./question.js";
import { type Channel, perAccount, sendWithRetries, tellUsage, usageOf } from "./retry.js";

/** Questions that may share a request, and how such a request is made. */
export interface Lane {
  /** Equal for lanes that would do the same with any question. */
  key: string;
  channel: Channel;
  batchSize: number;
  batchTokens: number;
  budget?: Budget;
  prepare(questions: Question[]): PreparedBatch;
}

interface Pending {
  question: Question;
  resolve(reply: Reply): void;
  reject(error: unknown): void;
}

interface Queue {
  lane: Lane;
  pending: Pending[];
  /** Its batches that are under way. */
  open: number;
}

/** After this many batches in a row have run out of retries, the provider is taken to be down. */
const OUTAGE_BATCHES = 3;

/** How many of the first questions go into one request. */
function batchLength(
  { batchSize, batchTokens }: Lane,
  questionAt: (index: number) => Question | undefined,
): number {
  let most = batchSize;
  let tokens = 0;
  for (let length = 0; ; length++) {
    const question = questionAt(length);
    if (!question) return length;
    most = Math.min(most, question.mostInBatch);
    tokens += estimateTokens(question.source.text + (question.remark ?? ""));
    if (length > 0 && (length >= most || tokens > batchTokens)) return length;
  }
}

/** The requests that some questions would take, were every answer good. */
export function planBatches(lane: Lane, questions: Question[]): PreparedBatch[] {
  const batches: PreparedBatch[] = [];
  for (let start = 0; start < questions.length; ) {
    const length = batchLength(lane, (index) => questions[start + index]);
    batches.push(lane.prepare(questions.slice(start, start + length)));
    start += length;
  }
  return batches;
}

/** A batch may serve several files, so its tokens are shared by length; the request counts for the first. */
function shareUsage(batch: Pending[], { inputTokens, outputTokens, cost }: Usage): void {
  const whole = batch.reduce((sum, { question }) => sum + question.source.text.length, 0);
  const byRun = new Map<Channel, Usage>();
  let length = whole;
  for (const [index, { question }] of batch.entries()) {
    const own = question.source.text.length;
    const share: Usage = {
      requests: index === 0 ? 1 : 0,
      inputTokens: Math.round((inputTokens * own) / length),
      outputTokens: Math.round((outputTokens * own) / length),
      cost: cost && (cost * own) / whole,
    };
    const ofRun = byRun.get(question.channel) ?? noUsage();
    byRun.set(question.channel, ofRun);
    addUsage(ofRun, share);
    addUsage(question.usage, share);
    inputTokens -= share.inputTokens;
    outputTokens -= share.outputTokens;
    length -= own;
  }
  for (const [channel, usage] of byRun) tellUsage(channel, usage);
}

function settle(batch: Pending[], resultAt: (index: number) => Answer | Fault | undefined): void {
  for (const [index, { resolve }] of batch.entries()) {
    const result = resultAt(index) ?? { fault: "bad-answer", reason: "the answer is missing" };
    resolve({ batchSize: batch.length, ...result });
  }
}

/** Packs the questions of every run in the process into requests to one engine, lane by lane in turn. */
class Scheduler {
  private readonly queues = new Map<string, Queue>();
  private readonly inFlight = new Map<Pending[], AbortController>();
  private isAwake = false;
  private failuresInRow = 0;

  ask(lane: Lane, question: Question): Promise<Reply> {
    const queue = this.queues.get(lane.key) ?? { lane, pending: [], open: 0 };
    this.queues.set(lane.key, queue);
    this.wake();
    return new Promise((resolve, reject) => queue.pending.push({ question, resolve, reject }));
  }

  /** Drops what nobody waits for. A batch goes on while any of its questions is wanted. */
  dropUnwanted(): void {
    const reason = new DOMException("Cancelled.", "AbortError");
    for (const queue of this.queues.values()) {
      for (const { question, reject } of queue.pending) if (!question.isWanted()) reject(reason);
      queue.pending = queue.pending.filter(({ question }) => question.isWanted());
    }
    for (const [batch, controller] of this.inFlight) {
      if (!batch.some(({ question }) => question.isWanted())) controller.abort(reason);
    }
    this.wake();
  }

  /**
   * Waits out the current turn of the event loop, so that what is asked together is packed together.
   * One request starts in each turn: a hundred at once would keep the stage processes waiting for their next task.
   */
  private wake(): void {
    if (this.isAwake) return;
    this.isAwake = true;
    setImmediate(() => {
      this.isAwake = false;
      if (this.startNext()) this.wake();
    });
  }

  private startNext(): boolean {
    for (const [key, queue] of this.queues) {
      const { gate, concurrency } = queue.lane.channel;
      if (queue.pending.length === 0 && queue.open === 0) this.queues.delete(key);
      if (queue.pending.length === 0 || this.inFlight.size >= gate.width(concurrency)) continue;
      const next = this.takeBatch(queue);
      if (!next) continue;
      // To the back, so that a large file does not hold up a small one in another lane.
      this.queues.delete(key);
      this.queues.set(key, queue);
      void this.run(queue, ...next);
      return true;
    }
    return false;
  }

  private takeBatch({ lane, pending }: Queue): [Pending[], PreparedBatch] | undefined {
    for (let length = batchLength(lane, (index) => pending[index]?.question); length > 0; length >>= 1) {
      const prepared = lane.prepare(pending.slice(0, length).map(({ question }) => question));
      if (lane.budget?.allows(totalOf(prepared.estimate)) !== false)
        return [pending.splice(0, length), prepared];
    }
    // What is under way may cost less than it holds.
    const mayFree = [...this.queues.values()].some(
      (other) => other.lane.budget === lane.budget && other.open > 0,
    );
    if (!mayFree) settle(pending.splice(0), () => ({ fault: "budget", reason: "the token budget is spent" }));
    return undefined;
  }

  private async run(
    queue: Queue,
    batch: Pending[],
    { estimate, ratedTokens, send }: PreparedBatch,
  ): Promise<void> {
    const { channel, budget } = queue.lane;
    const controller = new AbortController();
    const charge = budget?.hold(totalOf(estimate));
    this.inFlight.set(batch, controller);
    queue.open++;
    try {
      const request = { tokens: ratedTokens ?? totalOf(estimate), signal: controller.signal };
      const { results, tokens } = await sendWithRetries(channel, request, send);
      this.failuresInRow = 0;
      charge?.(totalOf(tokens ?? estimate));
      shareUsage(batch, await usageOf(channel, tokens));
      settle(batch, (index) => results[index]);
    } catch (error) {
      charge?.(0);
      if (error instanceof ProviderFailure) this.fail(queue, batch, error);
      else for (const { reject } of batch) reject(error);
    } finally {
      queue.open--;
      this.inFlight.delete(batch);
      this.wake();
    }
  }

  private fail(queue: Queue, batch: Pending[], cause: ProviderFailure): void {
    const { kind, message } = cause;
    const fault = kind === "content" ? "bad-answer" : "request-failed";
    const isDown = fault === "request-failed" && ++this.failuresInRow >= OUTAGE_BATCHES;
    settle(isDown ? batch.concat(queue.pending.splice(0)) : batch, () => ({ fault, reason: message, cause }));
  }
}

export const schedulerOf = perAccount(() => new Scheduler());
