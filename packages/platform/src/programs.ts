import { spawn } from "node:child_process";
import { accessSync, constants, statSync } from "node:fs";
import { basename, delimiter, join } from "node:path";
import { IsoglotError, toIsoglotError } from "@isoglot/model";
import { systemCode } from "./files.js";

function isExecutable(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

/** The path of the first of these programs that is on the PATH. A name with a slash is tried as it is. */
export function findProgram(...names: string[]): string | undefined {
  const folders = (process.env.PATH ?? "").split(delimiter).filter(Boolean);
  const ending = process.platform === "win32" ? ".exe" : "";
  return names
    .flatMap((name) => (name.includes("/") ? [name] : folders.map((folder) => join(folder, name + ending))))
    .find(isExecutable);
}

export interface RunOptions {
  input?: Uint8Array | string;
  cwd?: string;
  /** Added to this process's environment. */
  env?: Record<string, string>;
  signal?: AbortSignal;
  timeoutMs?: number;
  /** Takes standard output as it comes; it is then not collected. */
  onStdout?: (chunk: Buffer) => void;
  onStderr?: (text: string) => void;
  /** Return a non-zero exit code instead of throwing `tool-failed`. */
  allowFailure?: boolean;
}

export interface RunResult {
  stdout: Buffer;
  /** The last 64 KB. */
  stderr: string;
  exitCode: number;
}

/** Kills a child that was started `detached`, and with it all that it started. */
export function killGroup(pid: number | undefined, signal: NodeJS.Signals = "SIGKILL"): void {
  if (pid === undefined) return;
  try {
    process.kill(process.platform === "win32" ? pid : -pid, signal);
  } catch {
    // It has already ended.
  }
}

const running = new Set<number | undefined>();
process.once("exit", () => {
  for (const pid of running) killGroup(pid);
});

/** Runs a program with no shell. A cancel, a time-out or this process's exit kills it and its children. */
export function runProgram(
  program: string,
  args: readonly string[],
  options: RunOptions = {},
): Promise<RunResult> {
  const name = basename(program);
  return new Promise((resolve, reject) => {
    const cancelled = () => toIsoglotError(options.signal?.reason, "cancelled");
    if (options.signal?.aborted) return reject(cancelled());
    const env = { ...process.env, ...options.env };
    const child = spawn(program, args, { cwd: options.cwd, env, detached: process.platform !== "win32" });
    running.add(child.pid);
    const stdout: Buffer[] = [];
    let stderr = "";
    let failure: IsoglotError | undefined;
    const stop = (error: IsoglotError) => {
      failure ??= error;
      killGroup(child.pid);
    };
    const onAbort = () => stop(cancelled());
    const onTimeout = () => stop(new IsoglotError("timeout", `${name} did not finish in time.`));
    const timer = options.timeoutMs === undefined ? undefined : setTimeout(onTimeout, options.timeoutMs);
    options.signal?.addEventListener("abort", onAbort);

    child.stdout.on("data", options.onStdout ?? ((chunk: Buffer) => stdout.push(chunk)));
    child.stderr.setEncoding("utf8").on("data", (text: string) => {
      stderr = (stderr + text).slice(-65_536);
      options.onStderr?.(text);
    });
    // A program may end without reading its input; its exit code tells the rest.
    child.stdin.on("error", () => undefined).end(options.input);
    child.on("error", (error) => {
      failure ??=
        systemCode(error) === "ENOENT"
          ? new IsoglotError("tool-missing", `${name} is not installed, or not on the PATH.`)
          : new IsoglotError("tool-failed", `Cannot start ${name}: ${error.message}`, { cause: error });
    });
    child.on("close", (code, signal) => {
      running.delete(child.pid);
      clearTimeout(timer);
      options.signal?.removeEventListener("abort", onAbort);
      if (failure) return reject(failure);
      if (code === 0 || options.allowFailure) {
        return resolve({ stdout: Buffer.concat(stdout), stderr, exitCode: code ?? 1 });
      }
      const lastLines = stderr.trim().split("\n").slice(-4).join("\n");
      reject(new IsoglotError("tool-failed", `${name} failed (${signal ?? `exit ${code}`}): ${lastLines}`));
    });
  });
}
