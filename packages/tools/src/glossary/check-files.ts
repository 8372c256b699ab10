import { join, relative, resolve } from "node:path";
import { type Hooks, IsoglotError, isLoss, toIsoglotError, type Warning } from "@isoglot/model";
import type { Session } from "@isoglot/pipeline";
import { formatOfName, sourceLanguageOf, stopsRun } from "@isoglot/pipeline";
import { isInside, readBytes } from "@isoglot/platform/files";
import { BackupRun } from "@isoglot/project/backups";
import { resolveInput, walkTree } from "@isoglot/project/files";
import type { Term } from "@isoglot/translator/glossary";
import { readGlossary } from "@isoglot/translator/glossary";
import type { Finding, Severity } from "../quality/findings.js";
import { type CheckedFile, languageOf, readPassages } from "../quality/passages.js";
import { findUses, type Use } from "./find-uses.js";
import { canReplace, replaceUses } from "./replace-uses.js";
import { variantsOf } from "./variants.js";

export interface GlossaryRequest extends Hooks {
  glossary: string;
  /** Files, folders and globs. */
  inputs: readonly string[];
  /** The language of the files. By default each one's own, from its path or its text. */
  language?: string;
  severities: readonly Severity[];
  /** Replace what is found, or in a dry run only work out what would be. */
  fix?: boolean;
}

export interface TermFinding extends Finding {
  found?: string;
  preferred?: string;
  /** What `fix` wrote in its place. */
  replacement?: string;
}

export interface GlossaryResult {
  files: number;
  /** What is still there. */
  findings: TermFinding[];
  fixed: TermFinding[];
  warnings: Warning[];
  backupRun?: string;
}

interface Check {
  session: Session;
  request: GlossaryRequest;
  terms: Term[];
  backups: BackupRun;
  result: GlossaryResult;
}

const unreadable = (file: string, message: string): Finding => ({
  rule: "unreadable",
  severity: "block",
  message,
  file,
});

const shown = (path: string) => (isInside(process.cwd(), path) ? relative(process.cwd(), path) : path);

/** In a folder, pictures, PDFs and sound are left out: they are slow to read, and are checked when named. */
async function listFiles(given: string, { session, request, result }: Check): Promise<string[]> {
  const { root, file, matches } = await resolveInput(given);
  if (file !== undefined) return [given];
  const tree = walkTree(root, { ignoreFile: session.settings.ignore_file, followLinks: false, tidy: false });
  for (const { path, reason } of tree.skipped.filter((skipped) => skipped.unreadable))
    result.findings.push(unreadable(shown(join(root, path)), reason));
  const isWanted = (path: string) => {
    const format = formatOfName(path);
    if (!format || join(root, path) === resolve(request.glossary)) return false;
    return (
      matches?.(path) ??
      ((format.workload ?? "documents") === "documents" && format.mime !== "application/pdf")
    );
  };
  const files = tree.files.filter(isWanted).map((path) => shown(join(root, path)));
  if (files.length > 0) return files;
  throw new IsoglotError("file-not-found", `There is no file to check in ${given}.`);
}

function findingOf(file: CheckedFile, { variant, found, passage, inFile }: Use): TermFinding {
  const { preferred, severity, note } = variant;
  const advice = preferred ? `Use "${preferred}", not "${found}".` : `Do not use "${found}".`;
  const message = note ? `${advice} ${note}` : advice;
  return {
    rule: "forbidden-term",
    severity,
    message,
    ...file.locate(passage, inFile?.start),
    found,
    preferred,
  };
}

async function checkFile(path: string, { session, request, terms, backups, result }: Check): Promise<void> {
  const { settings } = session;
  const bytes = await readBytes(path, settings.max_file_mb);
  if (bytes.length === 0) return;
  const file = await readPassages(session, path, bytes, {
    language: request.language,
    signal: request.signal,
  });
  for (const { message } of file.document.warnings.filter(isLoss))
    result.findings.push(unreadable(path, message));
  const language = await languageOf(file);
  const variants = variantsOf(terms, language, sourceLanguageOf(settings) ?? "en");
  const uses = findUses(file, variants).filter(({ variant }) =>
    request.severities.includes(variant.severity),
  );
  const replaceable = request.fix ? uses.filter((use) => canReplace(file, use)) : [];
  const replaced = await replaceUses(session, file, replaceable, language);
  if (replaced && !session.dryRun) await backups.replace(path, replaced.bytes, { expected: bytes });
  for (const warning of replaced?.warnings ?? [])
    result.warnings.push({ ...warning, message: `${path}: ${warning.message}` });
  const fixed = new Set(replaced?.fixed);
  for (const use of uses) {
    if (fixed.has(use)) result.fixed.push({ ...findingOf(file, use), replacement: use.replacement });
    else result.findings.push(findingOf(file, use));
  }
}

/** Finds, and on request replaces, the variants that a glossary forbids. A file that cannot be read is a finding. */
export async function checkAgainstGlossary(
  session: Session,
  request: GlossaryRequest,
): Promise<GlossaryResult> {
  const terms = await readGlossary(request.glossary);
  const result: GlossaryResult = { files: 0, findings: [], fixed: [], warnings: [] };
  if (terms.every(({ doNotUse }) => Object.keys(doNotUse).length === 0)) {
    const message = "The glossary forbids nothing. List the variants to look for under do_not_use.";
    result.warnings.push({ code: "option-ignored", message });
  }
  const backups = new BackupRun("overwrite", session.settings.backup_ttl_days);
  const check = { session, request, terms, backups, result };
  const paths = new Map<string, string>();
  for (const input of request.inputs) {
    for (const path of await listFiles(input, check)) paths.set(resolve(path), path);
  }
  try {
    for (const path of paths.values()) {
      await checkFile(path, check).catch((thrown: unknown) => {
        const error = toIsoglotError(thrown);
        if (stopsRun(error)) throw error;
        result.findings.push(unreadable(path, `${error.message} [${error.code}]`));
      });
    }
  } finally {
    await backups.close();
  }
  return { ...result, files: paths.size, backupRun: backups.isUsed ? backups.id : undefined };
}
