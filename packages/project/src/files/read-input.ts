import { extname } from "node:path";
import { type Content, errorData, type Progress, type Settings, toIsoglotError } from "@isoglot/model";
import { detectFormat, formatOfName, isToolFile, PLAIN_TEXT, type Source, stopsRun } from "@isoglot/pipeline";
import type { PlannedFile } from "./plan.js";
import type { FileResult } from "./results.js";
import type { RunContext } from "./run-context.js";

/**
 * Why a file found in a folder is not for translating, or nothing where it is. Text with no extension
 * is plain text when a user names it, but in a folder it is more often a Makefile or a licence.
 */
export async function reasonToPass(
  file: PlannedFile,
  source: Source<Content>,
  settings: Settings,
): Promise<string | undefined> {
  if (!file.walked) return undefined;
  if (source.bytes.length === 0) return "empty";
  if (isToolFile(file.input) && !settings.force) return "a build tool's file; name it to translate it";
  if (formatOfName(file.input) || settings.force || settings.format) return undefined;
  const detected = await detectFormat(source, settings).catch(() => undefined);
  if (detected && detected.format !== PLAIN_TEXT && (detected.format.binary || !extname(file.input)))
    return undefined;
  return "not a format that Isoglot translates";
}

/** What is the same for every file of a run, wherever its output goes. */
export function routeOf(
  { input, walked }: PlannedFile,
  targets: string[],
  { signal, supplier, check, formats, onProgress }: RunContext,
) {
  return {
    targets,
    signal,
    supplier,
    detectLanguage: !check,
    alongside: walked ? formats : undefined,
    onProgress: (progress: Progress, to?: string) => onProgress?.({ input, ...(to && { to }), ...progress }),
  };
}

/** One file's failure as a result. What would fail every file is thrown on. */
export function failureOf(thrown: unknown): Pick<FileResult, "status" | "error"> {
  const error = toIsoglotError(thrown);
  if (stopsRun(error)) throw error;
  return { status: "failed", error: errorData(error) };
}
