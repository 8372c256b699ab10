import { createReadStream, existsSync, statSync } from "node:fs";
import { rm } from "node:fs/promises";
import { basename, dirname } from "node:path";
import { type Content, isOnDisk, type Sidecar, type Warning } from "@isoglot/model";
import { chunksOf, isSameContent } from "@isoglot/platform/content";
import { readBytes, writeAtomically } from "@isoglot/platform/files";
import { type ExtractedDocument, translateDocument } from "../document.js";
import type { Source } from "../formats/detect.js";
import { planLocaleUpdate } from "../locale/update.js";
import { digestOf, digestOfFile, findTwin, isAsWritten } from "./freshness.js";
import type { OutputRecord } from "./manifest.js";
import { sidecarPath } from "./output-pattern.js";
import type { PlannedFile, PlannedOutput } from "./plan.js";
import { replaceFile } from "./replace-file.js";
import type { FileResult } from "./results.js";
import type { RunContext } from "./run-context.js";

/** One input in one language. */
export interface OutputTask {
  file: PlannedFile;
  /** The input's digest. */
  digest: string;
  output: PlannedOutput;
  context: RunContext;
}

export type Outcome = Omit<FileResult, "input" | "to">;

function record(
  { file, digest, output, context }: OutputTask,
  state: OutputRecord["state"],
  written: string,
  sidecars?: string[],
): void {
  const { settings, engine } = context.recipe;
  const made = state === "copied" ? {} : { engine };
  file.manifest?.set(output.path, {
    state,
    to: output.to,
    source: digest,
    output: written,
    settings,
    ...made,
    sidecars: sidecars?.map((path) => basename(path)),
  });
}

async function copyFile(from: string, to: string, context: RunContext): Promise<void> {
  await context.guardOutput?.(to);
  await writeAtomically(to, createReadStream(from), { mode: statSync(from).mode | 0o200 });
}

function holdsOwnCopy({ file, output }: OutputTask): boolean {
  const previous = file.manifest?.get(output.path);
  return (previous?.state === "failed" || previous?.state === "copied") && isAsWritten(output.path, previous);
}

/**
 * Copies an input that was not translated, so that the output tree stays usable. Returns whether the
 * output is such a copy. An earlier translation is better than the source, so it is never replaced.
 */
export async function copyAcross(task: OutputTask, state: "copied" | "failed"): Promise<boolean> {
  const { file, digest, output, context } = task;
  if (!file.walked || dirname(output.path) === dirname(file.input)) return false;
  if (context.session.dryRun) return true;
  const present = existsSync(output.path) ? digestOfFile(output.path) : undefined;
  if (present !== undefined && present !== digest && !holdsOwnCopy(task)) return false;
  if (present !== digest) await copyFile(file.input, output.path, context);
  record(task, state, digest);
  return true;
}

/** Reuses the same translation from another path, where there is one. */
export async function copyTwin(task: OutputTask): Promise<boolean> {
  const { file, digest, output, context } = task;
  if (!file.manifest || context.check || context.session.dryRun || existsSync(output.path)) return false;
  const twin = findTwin(file.manifest, digest, output, context.recipe);
  if (!twin) return false;
  await copyFile(twin.path, output.path, context);
  file.manifest.set(output.path, twin.record);
  return true;
}

/** An output that a person has changed, or that Isoglot did not write, is backed up before it is replaced. */
async function backUpEdits({ file, output, context }: OutputTask, next: Content): Promise<Warning[]> {
  if (!file.manifest || !existsSync(output.path) || isAsWritten(output.path, file.manifest.get(output.path)))
    return [];
  const edited = await readBytes(output.path);
  if (isSameContent(edited, next)) return [];
  await context.backups.add(output.path, edited);
  const message = `The output held edits that are now replaced. \`isoglot backups restore ${context.backups.id}\` brings them back.`;
  return [{ code: "source-changed", message }];
}

/** `talk.mp3` gets `talk.srt`, or `talk.mp3.srt` where the run has a `talk.srt` of its own. */
export async function writeSidecars(
  output: string,
  sidecars: readonly Sidecar[],
  context: Pick<RunContext, "backups" | "guardOutput"> & Partial<Pick<RunContext, "planned">>,
): Promise<string[] | undefined> {
  const paths: string[] = [];
  for (const { suffix, bytes } of sidecars) {
    const usual = sidecarPath(output, suffix);
    const path = context.planned?.has(usual) ? output + suffix : usual;
    await context.guardOutput?.(path);
    await context.backups.replace(path, bytes);
    paths.push(path);
  }
  return paths.length > 0 ? paths : undefined;
}

async function planUpdate(
  { file, output, context }: OutputTask,
  source: Source<Content>,
  document: ExtractedDocument,
) {
  const { settings } = context.session;
  if (isOnDisk(source.bytes)) return undefined;
  return planLocaleUpdate({
    input: file.input,
    output: output.path,
    bytes: source.bytes,
    document,
    to: output.to,
    settings,
    locks: context.locks,
    walked: file.walked,
  });
}

/** Judges an output that no record shows to be up to date. */
export async function checkOutput(
  task: OutputTask,
  source: Source<Content>,
  document: () => Promise<ExtractedDocument>,
): Promise<Outcome> {
  const { file, output } = task;
  if (!existsSync(output.path)) return { output: output.path, status: "missing" };
  const update = await planUpdate(task, source, await document());
  // Files that are named one by one have no record; their times are all that there is to go by.
  const byTime = () => !file.manifest && statSync(output.path).mtimeMs >= statSync(file.input).mtimeMs;
  return {
    output: output.path,
    status: (update ? !update.isStale : byTime()) ? "unchanged" : "stale",
  };
}

export async function writeTranslation(
  task: OutputTask,
  source: Source<Content>,
  document: ExtractedDocument,
): Promise<Outcome> {
  const { file, output, context } = task;
  const { session, signal } = context;
  await context.guardOutput?.(output.path);
  // A copy left by a failure must not pass for a person's translation.
  if (!session.dryRun && holdsOwnCopy(task)) await rm(output.path);
  const update = await planUpdate(task, source, document);
  if (update?.lock) await context.guardOutput?.(update.lock);
  const { report, bytes, translations, sidecars } = await translateDocument(
    session,
    source,
    document,
    output.to,
    {
      known: update?.known,
      signal,
      onProgress: (progress) => context.onProgress?.({ input: file.input, to: output.to, ...progress }),
    },
  );
  const outcome: Outcome = {
    output: output.path,
    status: report.status === "partial" ? "partial" : "translated",
    report,
  };
  if (!session.dryRun) {
    const final = update && !isOnDisk(bytes) ? await update.merge(bytes, translations) : bytes;
    signal?.throwIfAborted();
    if (!update) report.warnings.push(...(await backUpEdits(task, final)));
    if (update?.discarded && !isSameContent(update.discarded, final))
      await context.backups.add(output.path, update.discarded);
    if (output.path !== file.input) await writeAtomically(output.path, chunksOf(final));
    else if (!isSameContent(final, source.bytes)) await replaceFile(output.path, source.bytes, final);
    outcome.sidecars = await writeSidecars(output.path, sidecars, context);
    update?.record();
    const isOpen = report.status === "partial" || update?.awaitsReview;
    const state = isOpen ? "partial" : update ? "merged" : "done";
    if (file.manifest) record(task, state, digestOf(final), outcome.sidecars);
  }
  report.warnings.push(...(update?.warnings ?? []));
  return outcome;
}
