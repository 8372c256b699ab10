// Files that hold translations beside their sources have their own idea of where a translation goes.
import { dirname, extname, sep } from "node:path";
import { isSameLanguage, parseLanguageCode } from "@isoglot/model";
import { inPlaceTarget, qtOutputPath } from "@isoglot/pipeline";
import { readBytes } from "@isoglot/platform/files";
import type { PlannedOutput, PlanRequest } from "./plan.js";

/** Enough for a declaration, a licence and the root element. */
const HEAD_BYTES = 8192;

function ofPoFile(path: string, bytes: Buffer, targets: readonly string[]): PlannedOutput[] | undefined {
  const own = inPlaceTarget(path, bytes);
  if (!own) return undefined;
  if (targets.length === 0) return [{ to: own, path }];
  const folders = dirname(path).split(sep).slice(-2);
  if (!folders.some((name) => parseLanguageCode(name) === own)) return undefined;
  return targets.some((target) => isSameLanguage(target, own)) ? [{ to: own, path }] : [];
}

/** `lupdate` makes a file for each language, which is filled where it lies. A file that is named is a source too. */
function ofQtFile(
  path: string,
  bytes: Buffer,
  targets: readonly string[],
  walked: boolean,
): PlannedOutput[] | undefined {
  const root = /^\s*(?:<[?!][^>]*>\s*)*<TS\b[^>]*>/.exec(bytes.toString("utf8", 0, HEAD_BYTES));
  if (!root) return undefined;
  const own = parseLanguageCode(/\slanguage\s*=\s*["']([\w-]+)/.exec(root[0])?.[1] ?? "");
  if (
    own &&
    (targets.length === 0 || targets.some((target) => isSameLanguage(target, own))) &&
    (walked || targets.length < 2)
  )
    return [{ to: own, path }];
  if (walked) return own ? [] : undefined;
  return targets.map((to) => ({ to, path: own && isSameLanguage(own, to) ? path : qtOutputPath(path, to) }));
}

/**
 * The outputs of a PO file, a Qt file or a string catalogue, where the user names no place. There are none for one
 * that is another language's. Nothing, where the usual rules hold.
 */
export async function ownOutputs(
  path: string,
  walked: boolean,
  { out, overwrite, targets, settings }: PlanRequest,
): Promise<PlannedOutput[] | undefined> {
  const extension = extname(path);
  if (out !== undefined || overwrite || ![".po", ".ts", ".xcstrings"].includes(extension)) return undefined;
  // It is the one file of all its languages.
  if (extension === ".xcstrings") return targets.map((to) => ({ to, path }));
  // One that cannot be read fails in its turn, and alone.
  const bytes = await readBytes(path, settings.max_file_mb).catch(() => Buffer.alloc(0));
  return extension === ".po" ? ofPoFile(path, bytes, targets) : ofQtFile(path, bytes, targets, walked);
}
