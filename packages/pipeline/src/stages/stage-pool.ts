import { type ChildProcess, fork } from "node:child_process";
import { createRequire } from "node:module";
import { availableParallelism, constants, getPriority, setPriority } from "node:os";
import { IsoglotError, toIsoglotError } from "@isoglot/model";
import { killGroup } from "@isoglot/platform/programs";
import { isBuiltIn, resolveFormat } from "../formats/table.js";
import { type ExpectedFile, widthFor } from "./pool-width.js";
import { callService } from "./services.js";
import { type FromStage, fromOutcome, type ToStage, toOutcome } from "./stage-messages.js";
import {
  inlineStages,
  type StageHooks,
  type StageRequest,
  type StageResults,
  type Stages,
} from "./stages.js";

export interface StagePoolOptions {
  /** Processes at most; one for each core by default. */
  size?: number;
  /** How long one stage of one file may go on with no sign of progress. */
  timeoutMs?: number;
  /** The JavaScript heap of each process. */
  memoryMb?: number;
  /** The caller only hands the layouts of binary files back to `render`, so they may stay serialised. */
  sealLayouts?: boolean;
  /** The processes give way to others on the machine, such as an API that must answer at once. */
  lowPriority?: boolean;
}

const GRACE_MS = 2000;
/** Where a stage takes this long, or waits this long for its turn, the files are heavier than they looked. */
const SLOW_MS = { stage: 2000, wait: 10_000 };

/** The process loads the extractor of `mime` while it waits for its first stage. */
function startProcess({ memoryMb, lowPriority }: StagePoolOptions, mime?: string): ChildProcess {
  const entry = createRequire(import.meta.url).resolve("@isoglot/pipeline/stage-process");
  const child = fork(entry, mime ? [mime] : [], {
    serialization: "advanced",
    execArgv: memoryMb ? [`--max-old-space-size=${memoryMb}`] : [],
    stdio: ["ignore", "ignore", "ignore", "ipc"],
    detached: process.platform !== "win32",
  });
  if (lowPriority && child.pid)
    setPriority(child.pid, Math.max(getPriority(), constants.priority.PRIORITY_BELOW_NORMAL));
  // A failed start or send also ends in "exit" or in the send's callback.
  return child.on("error", () => undefined);
}

function stopProcess(child: ChildProcess): void {
  if (child.connected) child.disconnect();
  if (child.exitCode !== null || child.signalCode !== null) return;
  const timer = setTimeout(() => killGroup(child.pid), GRACE_MS);
  child.once("exit", () => clearTimeout(timer));
}

/**
 * Runs stages in child processes, so that they use every core and leave the event loop free,
 * and so that a file which crashes, hangs or exhausts memory fails alone.
 */
export class StagePool implements Stages {
  private readonly options: StagePoolOptions;
  private readonly size: number;
  /** How many processes may work at once: fewer than `size` while the files are light. */
  private width: number;
  private readonly idle: ChildProcess[] = [];
  private readonly waiting = new Set<() => void>();
  private readonly closing = new AbortController();
  private busy = 0;
  private onBusy?: () => void;

  constructor(options: StagePoolOptions = {}) {
    this.options = options;
    this.size = options.size ?? availableParallelism();
    this.width = this.size;
  }

  expect(files: readonly ExpectedFile[], onBusy?: () => void): void {
    this.onBusy = onBusy;
    const builtIn = files.filter(({ mime }) => isBuiltIn(resolveFormat(mime)));
    const wanted = widthFor(builtIn, this.size);
    if (this.busy === 0) this.width = Math.max(wanted, 1);
    const [largest] = builtIn.toSorted((a, b) => b.size - a.size);
    while (this.idle.length < wanted - this.busy) this.idle.push(startProcess(this.options, largest?.mime));
  }

  close(): void {
    this.closing.abort();
    for (const child of this.idle.splice(0)) stopProcess(child);
  }

  async run<Request extends StageRequest>(
    request: Request,
    hooks: StageHooks,
  ): Promise<StageResults[Request["stage"]]> {
    // A format that the user registered exists in this process only.
    if (!isBuiltIn(resolveFormat(request.mime))) return inlineStages.run(request, hooks);
    const signal = AbortSignal.any([this.closing.signal, ...(hooks.signal ? [hooks.signal] : [])]);
    const queued = this.widenAfter(SLOW_MS.wait);
    await this.takeTurn(signal).finally(() => clearTimeout(queued));
    const slow = this.widenAfter(SLOW_MS.stage);
    try {
      let child = this.idle.pop();
      while (child && !child.connected) child = this.idle.pop();
      return (await this.exchange(child ?? startProcess(this.options), request, {
        ...hooks,
        signal,
      })) as StageResults[Request["stage"]];
    } finally {
      clearTimeout(slow);
      const [next] = this.waiting;
      if (next) next();
      else this.busy--;
    }
  }

  private widenAfter(delay: number): NodeJS.Timeout | undefined {
    return this.width < this.size ? setTimeout(() => this.widen(), delay) : undefined;
  }

  private widen(): void {
    this.width = this.size;
    for (const begin of [...this.waiting].slice(0, this.size - this.busy)) {
      this.busy++;
      begin();
    }
  }

  private takeTurn(signal: AbortSignal): Promise<void> {
    return new Promise((resolve, reject) => {
      const begin = () => {
        this.waiting.delete(begin);
        signal.removeEventListener("abort", giveUp);
        resolve();
      };
      const giveUp = () => {
        this.waiting.delete(begin);
        reject(toIsoglotError(signal.reason, "cancelled"));
      };
      if (signal.aborted) return giveUp();
      if (this.busy < this.width) {
        this.busy++;
        return resolve();
      }
      this.waiting.add(begin);
      signal.addEventListener("abort", giveUp);
    });
  }

  private exchange(
    child: ChildProcess,
    request: StageRequest,
    { signal, onProgress, services }: StageHooks,
  ): Promise<unknown> {
    const { timeoutMs, memoryMb, sealLayouts } = this.options;
    return new Promise((resolve, reject) => {
      let isSettled = false;
      const settle = (reusable: boolean) => {
        isSettled = true;
        clearTimeout(timer);
        child.off("message", onMessage).off("exit", onExit);
        signal?.removeEventListener("abort", onAbort);
        if (reusable) this.idle.push(child);
        else stopProcess(child);
      };
      const fail = (error: IsoglotError) => {
        settle(false);
        reject(error);
      };
      const send = (message: ToStage) =>
        isSettled || child.send(message, (error) => error && !isSettled && fail(toIsoglotError(error)));
      const onMessage = async (message: FromStage) => {
        timer?.refresh();
        if (message.kind === "progress") return onProgress?.(message.progress);
        if (message.kind === "done") {
          settle(true);
          return resolve(fromOutcome(message.outcome));
        }
        send({
          kind: "answer",
          id: message.id,
          outcome: await toOutcome(callService(services, message.call)),
        });
      };
      const onExit = (code: number | null, killedBy: string | null) => {
        const limit = memoryMb ? ` (the limit is ${memoryMb} MB)` : "";
        // V8 aborts when its heap is full.
        fail(
          killedBy === "SIGABRT" || code === 134
            ? new IsoglotError("limit-exceeded", `The file needs too much memory${limit}.`)
            : new IsoglotError(
                "internal",
                `The process working on the file ended (${killedBy ?? `exit ${code}`}).`,
              ),
        );
      };
      const onAbort = () => fail(toIsoglotError(signal?.reason, "cancelled"));
      const onTimeout = () =>
        fail(new IsoglotError("timeout", `The ${request.stage} stage passed its time limit.`));
      const timer = timeoutMs ? setTimeout(onTimeout, timeoutMs) : undefined;
      if (signal?.aborted) return onAbort();
      child.on("message", onMessage).once("exit", onExit);
      signal?.addEventListener("abort", onAbort);
      send({ kind: "run", request, seal: sealLayouts && resolveFormat(request.mime).binary });
      this.onBusy?.();
      this.onBusy = undefined;
    });
  }
}
