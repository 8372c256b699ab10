import { existsSync } from "node:fs";
import { basename, dirname, join, resolve, win32 } from "node:path";
import {
  type Hooks,
  IsoglotError,
  isSameLanguage,
  mergeSettings,
  parseLanguageCode,
  resolveTargets,
  type Settings,
  type SettingsInput,
  toIsoglotError,
  type Warning,
} from "@isoglot/model";
import { languageOfPath, type Supplier, sourceLanguageOf, withSession } from "@isoglot/pipeline";
import { readBytes } from "@isoglot/platform/files";
import { sha256 } from "@isoglot/platform/hash";
import { runFiles } from "@isoglot/project/files";
import { approveTranslations } from "@isoglot/translator/memory";
import { type MatchedUnits, matchUnits } from "./match-units.js";
import { type ReturnedXliff, readUnits } from "./read-units.js";

export interface MergeRequest extends Hooks {
  xliff: string;
  /** By default the file that the XLIFF names, beside it or in the working folder. */
  source?: string;
  out?: string;
  settings: Settings;
  /** What the user has set for this run. It outranks what the XLIFF has recorded, which outranks `settings`. */
  overrides: SettingsInput;
  /** Store the confirmed translations in the memory. */
  approve?: boolean;
  allowChanged?: boolean;
}

export interface MergeResult {
  status: "complete" | "partial";
  input: string;
  output: string;
  sidecars?: string[];
  from?: string;
  to: string;
  units: MatchedUnits["counts"] & { approved: number };
  warnings: Warning[];
  /** Where an earlier output was backed up: the id that `isoglot backups restore` takes. */
  backupRun?: string;
}

/** Only the name counts: the XLIFF has been on other machines, and must not choose a folder on this one. */
const originalName = ({ original = "" }: ReturnedXliff) => win32.basename(original);

async function readReturned({ xliff, source, settings }: MergeRequest): Promise<ReturnedXliff> {
  const bytes = await readBytes(xliff, settings.max_file_mb);
  try {
    const files = readUnits(bytes);
    const [file] =
      files.length > 1 ? files.filter((each) => originalName(each) === basename(source ?? "")) : files;
    if (file) return file;
    if (files.length === 0) throw new IsoglotError("corrupt-file", "It holds no <file>.");
    throw new IsoglotError(
      "usage",
      `It holds ${files.map(originalName).join(", ")}. Name one as the source.`,
    );
  } catch (cause) {
    const { code, message } = toIsoglotError(cause, "corrupt-file");
    throw new IsoglotError(code, `${basename(xliff)}: ${message}`, { cause });
  }
}

function findSource({ xliff, source }: MergeRequest, file: ReturnedXliff): string {
  const name = originalName(file);
  const found = source ?? (name && [join(dirname(xliff), name), name].find(existsSync));
  if (found) return found;
  throw new IsoglotError(
    "file-not-found",
    `The source${name && `, ${name},`} is not beside the XLIFF. Name it: isoglot merge XLIFF SOURCE.`,
  );
}

function targetOf({ overrides }: MergeRequest, { to: stated, record }: ReturnedXliff): string {
  const recorded = parseLanguageCode(record?.to ?? "");
  const own = recorded && (!stated || isSameLanguage(recorded, stated)) ? recorded : stated;
  const [to = own, ...more] = resolveTargets(overrides.to);
  if (!to || more.length > 0)
    throw new IsoglotError("usage", "Name the XLIFF's target language, as in --to es.");
  if (own && !isSameLanguage(own, to)) throw new IsoglotError("usage", `The XLIFF is in ${own}, not ${to}.`);
  return to;
}

function changedSource(name: string, request: MergeRequest): Warning {
  const message = `${name} is not the file that the XLIFF was made from, or has changed since.`;
  if (request.allowChanged) return { code: "source-changed", message };
  throw new IsoglotError(
    "file-changed",
    `${message} --allow-changed merges the units whose text is still there.`,
  );
}

/** Writes the source file with the translations of an XLIFF file. No provider is called. */
export async function mergeXliff(request: MergeRequest): Promise<MergeResult> {
  const { signal, onProgress } = request;
  const file = await readReturned(request);
  const [input, to] = [findSource(request, file), targetOf(request, file)];
  const settings = mergeSettings(request.settings, file.record?.settings ?? {}, request.overrides);
  const name = basename(input);
  const isChanged =
    file.record && file.record.sha256 !== sha256(await readBytes(input, settings.max_file_mb));
  const warnings = isChanged ? [changedSource(name, request)] : [];
  let matched: MatchedUnits | undefined;

  const supplier: Supplier = {
    name: "xliff",
    isReviewed: true,
    async translate(sent, { document: { segments, from } }) {
      matched = await matchUnits(segments, file.units, { from, to });
      // Where a tool has dropped the record, the units themselves show a change.
      const { strays } = matched;
      if (!file.record && strays.length > 0) warnings.push(changedSource(name, request));
      for (const { id } of strays)
        warnings.push({
          code: "source-changed",
          message: `The source text of unit ${id} is not in ${name}.`,
        });
      const isSent = new Set(sent.map(({ id }) => id));
      const own = matched.warnings.filter(({ segment = "" }) => isSent.has(segment));
      return { provider: "xliff", translations: matched.translations, warnings: [...warnings, ...own] };
    },
  };

  const from = sourceLanguageOf(settings) ?? languageOfPath(resolve(input)) ?? file.from;
  const { files, backupRun } = await withSession({ settings: { ...settings, from } }, (session) =>
    runFiles(session, { inputs: [input], targets: [to], out: request.out, supplier, signal, onProgress }),
  );
  const { output, sidecars, report, error } = files[0] ?? {};
  if (error) throw new IsoglotError(error.code, error.message);
  if (!output || !report || !matched) throw new IsoglotError("usage", "Name the output with --out.");
  if (request.approve) await approveTranslations(matched.confirmed, { from: report.from, to });
  const units = { ...matched.counts, approved: request.approve ? matched.confirmed.length : 0 };
  return {
    status: report.status,
    input,
    output,
    sidecars,
    backupRun,
    from: report.from,
    to,
    units,
    warnings: report.warnings,
  };
}
