import { access, constants } from "node:fs/promises";
import { dirname } from "node:path";
import { type Content, isSameLanguage } from "@isoglot/model";
import { isSameContent } from "@isoglot/platform/content";
import { detectDocumentLanguage } from "@isoglot/platform/detect-language";
import { readBytes, writeError } from "@isoglot/platform/files";
import { translateDocument } from "../document.js";
import type { Source } from "../formats/detect.js";
import type { PlannedFile } from "./plan.js";
import { extractFile, failureOf, reasonToPass } from "./read-input.js";
import { replaceFile } from "./replace-file.js";
import type { FileResult } from "./results.js";
import type { RunContext } from "./run-context.js";
import { type Outcome, writeSidecars } from "./write-output.js";

async function overwrite(
  file: PlannedFile,
  source: Source<Content>,
  to: string,
  context: RunContext,
): Promise<Outcome> {
  const { input } = file;
  const { session, backups, signal } = context;
  const reason = await reasonToPass(file, source, session.settings);
  if (reason) return { status: "skipped", reason };

  const past = await backups.pastOf(input, source.bytes);
  if (past.language === to) return { output: input, status: "unchanged" };
  if (context.check) return { status: "missing" };
  await context.guardOutput?.(input);
  // Known before any token is spent.
  await access(dirname(input), constants.W_OK).catch((error) => Promise.reject(writeError(input, error)));

  const extracted = await extractFile(file, source, [to], context, past.language);
  const document = { ...extracted, from: past.language ?? extracted.from };
  if (!past.language && past.languagesAtPath.includes(to)) {
    const language = await detectDocumentLanguage(document.segments.map(({ text }) => text));
    if (language && isSameLanguage(language, to))
      return { status: "skipped", reason: "an earlier translation, edited since" };
  }
  const { report, bytes, sidecars } = await translateDocument(session, source, document, to, {
    signal,
    onProgress: (progress) => context.onProgress?.({ ...progress, input, to }),
  });
  if (report.status === "partial")
    return { status: "partial", report, reason: "the original was left in place" };
  if (session.dryRun) return { output: input, status: "translated", report };

  signal?.throwIfAborted();
  const changed = !isSameContent(bytes, source.bytes);
  if (changed) await backups.add(input, source.bytes);
  // Noted first: a run killed just after the rename must still know this file for a translation.
  await backups.noteTranslation(input, bytes, to);
  if (changed) await replaceFile(input, source.bytes, bytes);
  const paths = await writeSidecars(input, sidecars, context);
  // They lie among the inputs now, and are translations too.
  for (const path of paths ?? []) await backups.noteTranslation(path, await readBytes(path), to);
  return { output: input, status: "translated", report, sidecars: paths };
}

/** Translates a file in place. Whatever happens, it is wholly old, or wholly new with a verified backup. */
export async function overwriteFile(
  file: PlannedFile,
  source: () => Promise<Source<Content>>,
  to: string,
  context: RunContext,
): Promise<FileResult> {
  const outcome = source().then((read) => overwrite(file, read, to, context));
  return { input: file.input, to, ...(await outcome.catch(failureOf)) };
}
