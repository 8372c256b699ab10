import { existsSync } from "node:fs";
import type { Content } from "@isoglot/model";
import type { ExtractedDocument } from "../document.js";
import type { Source } from "../formats/detect.js";
import { digestOf } from "./freshness.js";
import type { PlannedFile, PlannedOutput } from "./plan.js";
import { extractFile, failureOf, reasonToPass } from "./read-input.js";
import type { FileResult } from "./results.js";
import type { RunContext } from "./run-context.js";
import {
  checkOutput,
  copyAcross,
  copyTwin,
  type Outcome,
  type OutputTask,
  writeTranslation,
} from "./write-output.js";

function once<Value>(make: () => Promise<Value>): () => Promise<Value> {
  let made: Promise<Value> | undefined;
  return () => {
    made ??= make();
    return made;
  };
}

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
  const targets = outputs.map(({ to }) => to);
  const document = once<ExtractedDocument>(async () => extractFile(file, await source(), targets, context));

  async function settle(task: OutputTask): Promise<Outcome> {
    if (await copyTwin(task)) return { output: task.output.path, status: "unchanged" };
    const read = await source();
    // The file may have changed since it was hashed; the record must be of what was translated.
    const current = { ...task, digest: digestOf(read.bytes) };
    const reason = await reasonToPass(file, read, context.session.settings);
    if (reason) return passOver(current, reason);
    if (context.check) return checkOutput(current, read, document);
    return writeTranslation(current, read, await document());
  }

  return outputs.map(async (output) => {
    const task = { file, digest, output, context };
    return { input: file.input, to: output.to, ...(await settle(task).catch((error) => fail(task, error))) };
  });
}
