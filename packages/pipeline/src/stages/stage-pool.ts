import { type ChildProcess, fork } from "node:child_process";
import { createRequire } from "node:module";
import { availableParallelism, constants, getPriority, setPriority } from "node:os";
import { type Hooks, IsoglotError, toIsoglotError } from "@isoglot/model";
import { killGroup } from "@isoglot/platform/programs";
import { OPTIMISE_LATER } from "@isoglot/platform/v8-flags";
import { isBuiltIn, resolveFormat } from "../formats/table.js";
import type { StageReply, StageRequest } from "./stage-messages.js";
import { inlineStages, type Stages } from "./stages.js";

export interface StagePoolOptions {
  /** Processes at most; one for each core by default. */
  size?: number;
  /** For one stage of one file, counted from its start. */
  timeoutMs?: number;
  /** The JavaScript heap of each process. */
  memoryMb?: number;
  /** Small text files run in this process, where they take less time than sending them away would. */
  heavyOnly?: boolean;
  /** The caller only hands the layouts of binary files back to `render`, so they may stay serialised. */
  sealLayouts?: boolean;
  /** The processes give way to others on the machine, such as an API that must answer at once. */
  lowPriority?: boolean;
}

/** A stage builds trees that it soon drops, and the small heap that V8 starts with would copy them again and again. */
const ROOMY_START = ["--min-semi-space-size=16", "--initial-old-space-size=64"];
const GRACE_MS = 2000;
const LIGHT_TEXT_BYTES = 256 * 1024;

function isLight(request: StageRequest): boolean {
  if (request.stage === "check") return true;
  const { bytes } = request.stage === "extract" ? request.task : request.task.input;
  return !resolveFormat(request.task.mime).binary && bytes.length < LIGHT_TEXT_BYTES;
}

function startProcess({ memoryMb, lowPriority }: StagePoolOptions): ChildProcess {
  const entry = createRequire(import.meta.url).resolve("@isoglot/pipeline/stages/stage-process");
  const child = fork(entry, {
    serialization: "advanced",
    execArgv: [...OPTIMISE_LATER, ...ROOMY_START, ...(memoryMb ? [`--max-old-space-size=${memoryMb}`] : [])],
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
  private readonly idle: ChildProcess[] = [];
  private readonly waiting = new Set<() => void>();
  private readonly closing = new AbortController();
  private busy = 0;

  constructor(options: StagePoolOptions = {}) {
    this.options = options;
    this.size = options.size ?? availableParallelism();
  }

  expect(mimes: readonly string[]): void {
    const heavy = mimes.map(resolveFormat).filter((format) => format.binary && isBuiltIn(format));
    const wanted = Math.min(heavy.length, this.size) - this.busy;
    while (this.idle.length < wanted) this.idle.push(startProcess(this.options));
  }

  extract: Stages["extract"] = (task, hooks) => {
    const seal = this.options.sealLayouts && resolveFormat(task.mime).binary;
    return this.run({ stage: "extract", task, seal }, hooks, () => inlineStages.extract(task, hooks));
  };

  check: Stages["check"] = (task, hooks) =>
    this.run({ stage: "check", task }, hooks, () => inlineStages.check(task, hooks));

  render: Stages["render"] = (task, hooks) =>
    this.run({ stage: "render", task }, hooks, () => inlineStages.render(task, hooks));

  close(): void {
    this.closing.abort();
    for (const child of this.idle.splice(0)) stopProcess(child);
  }

  private async run<Result>(
    request: StageRequest,
    hooks: Hooks,
    inline: () => Promise<Result>,
  ): Promise<Result> {
    // A format that the user registered exists in this process only.
    if (!isBuiltIn(resolveFormat(request.task.mime))) return inline();
    if (this.options.heavyOnly && isLight(request)) return inline();
    const signal = AbortSignal.any([this.closing.signal, ...(hooks.signal ? [hooks.signal] : [])]);
    await this.takeTurn(signal);
    try {
      let child = this.idle.pop();
      while (child && !child.connected) child = this.idle.pop();
      return (await this.exchange(child ?? startProcess(this.options), request, {
        ...hooks,
        signal,
      })) as Result;
    } finally {
      const [next] = this.waiting;
      if (next) next();
      else this.busy--;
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
      if (this.busy < this.size) {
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
    { signal, onProgress }: Hooks,
  ): Promise<unknown> {
    const { timeoutMs, memoryMb } = this.options;
    return new Promise((resolve, reject) => {
      const settle = (reusable: boolean) => {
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
      const onMessage = (reply: StageReply) => {
        if (reply.kind === "progress") return onProgress?.(reply.progress);
        settle(true);
        if (reply.kind === "result") resolve(reply.result);
        else reject(new IsoglotError(reply.code, reply.message));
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
      child.send(request, (error) => error && fail(toIsoglotError(error)));
    });
  }
}
