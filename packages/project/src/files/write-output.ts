import { basename, dirname, extname } from "node:path";
import { advise, type Content, describeLanguage, isOnDisk, type Sidecar, type Warning } from "@isoglot/model";
import type { Source } from "@isoglot/pipeline";
import {
  type Destination,
  detectFormat,
  type ExtractedDocument,
  formatOfName,
  localeFormatOf,
  type TranslatedDocument,
} from "@isoglot/pipeline";
import { createReadStream, destinationOf, existsSync, rm, statSync } from "@isoglot/platform/disk";
import { writeAtomically } from "@isoglot/platform/files";
import { sha256, sha256OfFile } from "@isoglot/platform/hash";
import { type LocaleUpdate, planLocaleUpdate } from "../locale/update.js";
import { digestOf, digestOfFile, findTwin, isAsWritten } from "./freshness.js";
import type { OutputRecord } from "./manifest.js";
import { sidecarPath } from "./output-pattern.js";
import { findWritten, inputKey, noteWritten } from "./own-outputs.js";
import type { FileResult } from "./results.js";
import type { OutputTask, RunContext } from "./run-context.js";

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
    input: inputKey(file.manifest, file.input),
    source: digest,
    output: written,
    settings,
    ...made,
    sidecars: sidecars?.map((path) => basename(path)),
  });
}

async function copyFile(from: string, to: string, context: RunContext): Promise<void> {
  await context.guardOutput?.(to);
  await writeAtomically(destinationOf(to), createReadStream(from), { mode: statSync(from).mode | 0o200 });
}

function holdsOwnCopy({ file, output }: OutputTask): boolean {
  const previous = file.manifest?.get(output.path);
  if (
    file.manifest &&
    previous?.input !== undefined &&
    previous.input !== inputKey(file.manifest, file.input)
  )
    return false;
  return (previous?.state === "failed" || previous?.state === "copied") && isAsWritten(output.path, previous);
}

/**
 * Copies an input that was not translated, so that the output tree stays usable. Returns whether the
 * output is such a copy. An earlier translation is better than the source, so it is never replaced.
 */
export async function copyAcross(task: OutputTask, state: "copied" | "failed"): Promise<boolean> {
  const { file, digest, output, context } = task;
  if (!file.walked || dirname(output.path) === dirname(file.input)) return false;
  // Under another extension, a copy would pass for a file of another format.
  if (extname(output.path) !== extname(file.input)) return false;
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
  file.manifest.set(output.path, { ...twin.record, input: inputKey(file.manifest, file.input) });
  return true;
}

const backedUp = ({ context }: OutputTask, what: string): Warning => ({
  code: "source-changed",
  ...advise(what, `\`isoglot backups restore ${context.backups.id}\` brings the earlier file back.`, {
    kind: "restore",
    run: context.backups.id,
  }),
});

/** Writes an output whole. Only Isoglot's own earlier translation, of this file into this language, gets no backup. */
async function replaceOutput(task: OutputTask, bytes: Content): Promise<Warning[]> {
  let what = "The output held edits that are now replaced.";
  async function canRemake(digest: string): Promise<boolean> {
    const written = await findWritten(task, digest);
    if (!written) return false;
    if (!written.isOfInput) what = "The output was the translation of another file, and is now replaced.";
    else if (written.language === task.output.to) return true;
    else what = `The output was in ${describeLanguage(written.language).name}, and is now replaced.`;
    return false;
  }
  return (await task.context.backups.replace(task.output.path, bytes, { canRemake }))
    ? [backedUp(task, what)]
    : [];
}

/** Writes a locale file. It needs a backup unless the update only adds to it. */
async function updateOutput(
  task: OutputTask,
  source: Source<Content>,
  update: LocaleUpdate,
  bytes: Content,
): Promise<Warning[]> {
  const { file, output, context } = task;
  if (output.path !== file.input) {
    await context.backups.replace(output.path, bytes, {
      canRemake: (digest) => update.extended !== undefined && digest === sha256(update.extended),
    });
    return [];
  }
  const fuzzyIn = (content: Content) =>
    isOnDisk(content)
      ? 0
      : (Buffer.from(content)
          .toString("latin1")
          .match(/^#,.*\bfuzzy/gm)?.length ?? 0);
  const isKept = await context.backups.replace(output.path, bytes, { expected: source.bytes });
  return isKept && fuzzyIn(bytes) < fuzzyIn(source.bytes)
    ? [backedUp(task, "Entries marked fuzzy were translated afresh.")]
    : [];
}

/** Whatever stands there is taken for complete, unless Isoglot wrote it and knows that it is not. */
async function holdsComplete(task: OutputTask): Promise<boolean> {
  const { path } = task.output;
  if (!statSync(path, { throwIfNoEntry: false })?.size) return false;
  return (await findWritten(task, sha256OfFile(path)))?.isComplete ?? true;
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
  { file, output, context, settled }: OutputTask,
  source: Source<Content>,
  document: () => Promise<ExtractedDocument>,
) {
  const { settings } = context.session;
  if (isOnDisk(source.bytes) || (!settings.format && formatOfName(file.input)?.binary)) return undefined;
  // Where it cannot be told, reading it will say why.
  const detected = await detectFormat(source, settings).catch(() => undefined);
  if (detected && !localeFormatOf(detected.format.mime)) return undefined;
  return planLocaleUpdate({
    input: file.input,
    output: output.path,
    bytes: source.bytes,
    document: await document(),
    to: output.to,
    settings,
    locks: context.locks,
    walked: file.walked,
    settled,
    isReviewed: context.supplier?.isReviewed,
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
  const update = await planUpdate(task, source, document);
  // Files that are named one by one have no record; their times are all that there is to go by.
  const byTime = () => !file.manifest && statSync(output.path).mtimeMs >= statSync(file.input).mtimeMs;
  return {
    output: output.path,
    status: (update ? !update.isStale : byTime()) ? "unchanged" : "stale",
  };
}

async function writeTranslation(
  task: OutputTask,
  source: Source<Content>,
  update: LocaleUpdate | undefined,
  { report, bytes, translations, sidecars }: TranslatedDocument<Content>,
): Promise<Outcome> {
  const { file, output, context } = task;
  const { session, signal } = context;
  report.segments.total += task.settled?.unread ?? 0;
  report.segments.remembered += task.settled?.unread ?? 0;
  const outcome: Outcome = {
    output: output.path,
    status: report.status === "partial" ? "partial" : "translated",
    report,
  };
  if (!session.dryRun) {
    // A merge keeps the older translation of each key that failed.
    if (report.status === "partial" && !update?.merges && (await holdsComplete(task)))
      return {
        status: "partial",
        report,
        reason: `${basename(output.path)} was left as it is, since it may be complete; move it away to get this result`,
      };
    const final = update && !isOnDisk(bytes) ? await update.merge(bytes, translations) : bytes;
    signal?.throwIfAborted();
    report.warnings.push(
      ...(await (update ? updateOutput(task, source, update, final) : replaceOutput(task, final))),
    );
    outcome.sidecars = await writeSidecars(output.path, sidecars, context);
    update?.record();
    const isOpen = report.status === "partial" || update?.awaitsReview;
    const state = isOpen ? "partial" : update ? "merged" : "done";
    if (file.manifest) record(task, state, digestOf(final), outcome.sidecars);
    // A reviewer's words cannot be made again.
    else if (!update && !context.supplier?.isReviewed)
      await noteWritten(task, final, isOpen ? "partial" : "done");
  }
  report.warnings.push(...(update?.warnings ?? []));
  return outcome;
}

/** An output file as the engine's destination. A locale file keeps the translations that it has. */
export async function openOutput(
  task: OutputTask,
  source: Source<Content>,
  document: () => Promise<ExtractedDocument>,
): Promise<Destination<Content, Outcome>> {
  const { output, context } = task;
  await context.guardOutput?.(output.path);
  // A copy left by a failure must not pass for a person's translation.
  if (!context.session.dryRun && holdsOwnCopy(task)) await rm(destinationOf(output.path));
  const update = await planUpdate(task, source, document);
  if (update?.lock) await context.guardOutput?.(update.lock);
  return {
    known: update?.known,
    extension: extname(output.path),
    write: (translated) => writeTranslation(task, source, update, translated),
  };
}
