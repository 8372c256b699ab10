import { spawn } from "node:child_process";
import { existsSync } from "node:fs";
import { join, resolve } from "node:path";
import { ROOT } from "../scripts/setup.mjs";

export { CLI, ROOT } from "../scripts/setup.mjs";

/** Where peers and generated inputs are kept between runs. */
export const BENCH_CACHE = join(ROOT, ".cache", "bench");

/** Thrown where a figure cannot be measured on this machine; the runner prints the reason instead. */
export class NotMeasured extends Error {}

/** A path in the folder of real files that $ISOGLOT_CORPUS names. */
export function corpus(...path) {
  const found = process.env.ISOGLOT_CORPUS && resolve(process.env.ISOGLOT_CORPUS, ...path);
  if (!found || !existsSync(found)) throw new NotMeasured(`needs ${path.join("/")} in $ISOGLOT_CORPUS`);
  return found;
}

/** Runs a program under GNU time: wall and CPU seconds, the largest process's peak memory, and its output. */
export function measure(command, args, { input = "", cwd, env, allowFailure = false } = {}) {
  return new Promise((done, fail) => {
    const started = performance.now();
    const child = spawn("/usr/bin/time", ["-f", "\n%U %S %M", command, ...args], {
      cwd,
      env: { ...process.env, ...env },
    });
    let [stdout, stderr] = ["", ""];
    child.stdout.setEncoding("utf8").on("data", (text) => {
      stdout += text;
    });
    child.stderr.setEncoding("utf8").on("data", (text) => {
      stderr += text;
    });
    child.stdin.on("error", () => undefined).end(input);
    child.on("error", () => fail(new NotMeasured("needs GNU time at /usr/bin/time")));
    child.on("close", (code) => {
      const seconds = (performance.now() - started) / 1000;
      if (code !== 0 && !allowFailure)
        return fail(new Error(`${command} exited with ${code}: ${stderr.slice(-500)}`));
      const [user, system, kilobytes] = stderr.trim().split("\n").at(-1).split(" ").map(Number);
      done({ code, seconds, cpuSeconds: user + system, peakMb: kilobytes / 1024, stdout, stderr });
    });
  });
}
