import { basename, extname } from "node:path";
import { type Content, type Settings, toIsoglotError } from "@isoglot/model";
import { type ExtractedDocument, extractDocument, stopsRun } from "../document.js";
import { detectFormat, type Source } from "../formats/detect.js";
import { formatOfName, PLAIN_TEXT } from "../formats/table.js";
import { languageOfPath } from "../locale/paths.js";
import type { PlannedFile } from "./plan.js";
import type { FileResult } from "./results.js";
import type { RunContext } from "./run-context.js";

/** They lie among a site's or a project's documents, and a changed string in one breaks the build. */
const TOOL_FILE =
  /\.(config|min|d)\.[cm]?[jt]s$|^(package(-lock)?|composer|[jt]sconfig(\..+)?)\.json$|^(pnpm-lock|docker-compose|compose)\.ya?ml$|^(Cargo|pyproject)\.toml$|^pom\.xml$/;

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
  if (TOOL_FILE.test(basename(file.input)) && !settings.force)
    return "a build tool's file; name it to translate it";
  if (formatOfName(file.input) || settings.force || settings.format) return undefined;
  const detected = await detectFormat(source, settings).catch(() => undefined);
  if (detected && detected.format !== PLAIN_TEXT && (detected.format.binary || !extname(file.input)))
    return undefined;
  return "not a format that Isoglot translates";
}

export function extractFile(
  file: PlannedFile,
  source: Source<Content>,
  targets: string[],
  context: RunContext,
  from = file.outputs[0]?.path === file.input ? undefined : languageOfPath(file.input),
): Promise<ExtractedDocument> {
  return extractDocument(context.session, source, {
    targets,
    from,
    detectLanguage: !context.check,
    signal: context.signal,
    onProgress: (progress) => context.onProgress?.({ ...progress, input: file.input }),
  });
}

/** One file's failure as a result. What would fail every file is thrown on. */
export function failureOf(thrown: unknown): Pick<FileResult, "status" | "error"> {
  const error = toIsoglotError(thrown);
  if (stopsRun(error)) throw error;
  return { status: "failed", error: { code: error.code, message: error.message } };
}
