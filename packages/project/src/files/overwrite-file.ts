import { constants } from "node:fs/promises";
import { dirname, extname } from "node:path";
import { type Content, isSameLanguage } from "@isoglot/model";
import type { Source } from "@isoglot/pipeline";
import { languageOfPath, runDocument, type TranslatedDocument } from "@isoglot/pipeline";
import { access } from "@isoglot/platform/disk";
import { readBytes, writeError } from "@isoglot/platform/files";
import { detectDocumentLanguage } from "@isoglot/text/language";
import type { FilePast } from "../backups/backup-store.js";
import type { PlannedFile } from "./plan.js";
import { failureOf, reasonToPass, routeOf } from "./read-input.js";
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
  const { session, backups } = context;
  const reason = await reasonToPass(file, source, session.settings);
  if (reason) return { status: "skipped", reason };

  const past = await backups.pastOf(input, source.bytes);
  if (past.language === to) return { output: input, status: "unchanged" };
  if (context.check) return { status: "missing" };
  await context.guardOutput?.(input);
  // Known before any token is spent.
  await access(dirname(input), constants.W_OK).catch((error) => Promise.reject(writeError(input, error)));

  // A name says nothing of a file that has been translated in place, or was copied there to be.
  const named = languageOfPath(input);
  const isNameTrue = past.languagesAtPath.length === 0 && !(named && isSameLanguage(named, to));
  const [outcome] = runDocument<Content, Outcome>(
    session,
    { ...source, path: isNameTrue ? input : "" },
    {
      ...routeOf(file, [to], context),
      from: past.language,
      async open(_, document) {
        if (!past.language && past.languagesAtPath.includes(to)) {
          const language = await detectDocumentLanguage((await document()).segments.map(({ text }) => text));
          if (language && isSameLanguage(language, to))
            return { settled: { status: "skipped", reason: "an earlier translation, edited since" } };
        }
        return {
          extension: extname(file.input),
          write: (translated) => replaceInput(file, source, past, translated, context),
        };
      },
    },
  );
  return outcome as Promise<Outcome>;
}

async function replaceInput(
  { input }: PlannedFile,
  source: Source<Content>,
  past: FilePast,
  { report, bytes, sidecars }: TranslatedDocument<Content>,
  context: RunContext,
): Promise<Outcome> {
  const { session, backups, signal } = context;
  const { to } = report;
  if (report.status === "partial")
    return { status: "partial", report, reason: "the original was left in place" };
  if (session.dryRun) return { output: input, status: "translated", report };

  signal?.throwIfAborted();
  // A file that is still in the language that it was last put in is that translation, edited.
  const last = past.languagesAtPath.at(-1);
  await backups.replace(input, bytes, {
    expected: source.bytes,
    language: past.language ?? (last && report.from && isSameLanguage(last, report.from) ? last : undefined),
    // Noted first: a run killed just after the rename must still know this file for a translation.
    beforeWrite: () => backups.noteTranslation(input, bytes, to),
  });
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
