import type { Content } from "@isoglot/model";
import { once } from "@isoglot/model";
import type { Source } from "@isoglot/pipeline";
import { runDocument } from "@isoglot/pipeline";
import { existsSync } from "@isoglot/platform/disk";
import { narrowLocaleUpdate } from "../locale/update.js";
import { digestOf } from "./freshness.js";
import type { PlannedFile, PlannedOutput } from "./plan.js";
import { failureOf, reasonToPass, routeOf } from "./read-input.js";
import type { FileResult } from "./results.js";
import type { OutputTask, RunContext } from "./run-context.js";
import { checkOutput, copyAcross, copyTwin, type Outcome, openOutput } from "./write-output.js";

async function passOver(task: OutputTask, reason: string): Promise<Outcome> {
  if (!task.context.check && (await copyAcross(task, "copied")))
    return { output: task.output.path, status: "copied", reason };
  return { status: "skipped", reason };
}

async function fail(task: OutputTask, error: unknown): Promise<Outcome> {
  const failure = failureOf(error);
  // The cause that is reported is the translation's; a copy that fails too adds nothing to it.
  const copied = !task.context.check && (await copyAcross(task, "failed").catch(() => false));
  return copied && existsSync(task.output.path) ? { ...failure, output: task.output.path } : failure;
}

/** Brings the given outputs of one file up to date. The file is read and extracted once for all of them. */
export function mirrorFile(
  file: PlannedFile,
  source: () => Promise<Source<Content>>,
  outputs: PlannedOutput[],
  digest: string,
  context: RunContext,
): Promise<FileResult>[] {
  const tasks = outputs.map((output): OutputTask => ({ file, digest, output, context }));
  const twins = tasks.map(copyTwin);

  const start = once(async () => {
    const isCopied = await Promise.all(twins.map((twin) => twin.catch(() => true)));
    const read = await source();
    // The file may have changed since it was hashed; the record must be of what was translated.
    const current = digestOf(read.bytes);
    const reason = await reasonToPass(file, read, context.session.settings);
    const due = new Map(tasks.filter((_, index) => !isCopied[index]).map((task) => [task.output.to, task]));
    const targets = [...due.keys()];
    const checkpoints = context.readAhead?.(file.input, current);
    const request = {
      outputs: [...due.values()].map(({ output }) => output),
      settings: context.session.settings,
      locks: context.locks,
    };
    // What is extracted for another process or a reviewer has to be the whole file.
    const narrowed =
      reason || checkpoints || context.supplier ? undefined : await narrowLocaleUpdate(file, read, request);
    const outcomes = runDocument<Content, Outcome>(
      context.session,
      { ...read, onlyKeys: narrowed?.openKeys },
      {
        ...routeOf(file, targets, context),
        checkpoints,
        async open(to, document) {
          const task = { ...(due.get(to) as OutputTask), digest: current };
          task.settled = narrowed?.byOutput.get(task.output.path);
          if (reason) return { settled: await passOver(task, reason) };
          if (context.check) return { settled: await checkOutput(task, read, document) };
          return openOutput(task, read, document);
        },
      },
    );
    return new Map(targets.map((to, index) => [to, outcomes[index] as Promise<Outcome>]));
  });

  async function settle({ output }: OutputTask, index: number): Promise<Outcome> {
    const translated = (await twins[index]) ? undefined : (await start()).get(output.to);
    return translated ?? { output: output.path, status: "unchanged" };
  }

  return tasks.map(async (task, index) => {
    const outcome = await settle(task, index).catch((error) => fail(task, error));
    return { input: file.input, to: task.output.to, ...outcome };
  });
}
