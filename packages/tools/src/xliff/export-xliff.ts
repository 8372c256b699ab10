import { groupBy, type Hooks, hasWords, IsoglotError, segmentsFor, type Warning } from "@isoglot/model";
import type { Session, Source } from "@isoglot/pipeline";
import { askTranslator, type ExtractedDocument } from "@isoglot/pipeline";
import { findOrigins } from "../quality/origins.js";
import { recordOf } from "./source-record.js";
import { retag, unitTextOf } from "./unit-text.js";
import { type UnitToWrite, writeXliff } from "./write-xliff.js";

export interface ExportOptions extends Hooks {
  to?: string;
  /** Fill the targets from the memory and the engine, for a person to review. */
  pretranslate?: boolean;
  /** Fill the open targets with their source, for a tool that shows only targets. */
  copySource?: boolean;
}

export interface ExportedXliff {
  xliff: string;
  units: number;
  warnings: Warning[];
}

function pretranslate(
  session: Session,
  document: ExtractedDocument,
  { to, signal, onProgress }: ExportOptions,
) {
  if (!to) throw new IsoglotError("usage", "--pretranslate needs a target language, as in --to es.");
  return askTranslator(session, segmentsFor(document.segments, to), { document, to, signal, onProgress });
}

/** `document` is the source, extracted for the target language. */
export async function exportXliff(
  session: Session,
  { bytes, name = "stdin" }: Source,
  document: ExtractedDocument,
  options: ExportOptions,
): Promise<ExportedXliff> {
  const { mime, from, segments } = document;
  const outcome = options.pretranslate ? await pretranslate(session, document, options) : undefined;
  const warnings = [...document.warnings, ...(outcome?.warnings ?? [])];
  const bySegment = groupBy(warnings, ({ segment }) => segment);
  const origins = findOrigins(bytes, document);
  const units = segments.flatMap((segment): UnitToWrite[] => {
    const unit = unitTextOf(segment);
    if (!hasWords(unit.text)) return [];
    const translation = outcome?.translations[segment.id];
    const state = translation?.origin === "approved" ? "approved" : "machine";
    const copy = options.copySource ? ({ text: unit.text, state: "copied" } as const) : undefined;
    return [
      {
        segment,
        source: unit.text,
        target: translation ? { text: retag(unit, translation.text), state } : copy,
        literals: new Map([...(origins?.bySegment.get(segment.id)?.literals ?? []), ...unit.literals]),
        warnings: bySegment.get(segment.id) ?? [],
      },
    ];
  });
  if (units.length === 0 && !warnings.some(({ code }) => code === "no-text"))
    warnings.push({ code: "no-text", message: "No text to translate was found." });
  if (!from && units.length > 0) {
    const message =
      'The source language is unclear, so the XLIFF says "und", which a CAT tool may refuse. Name it with --from.';
    warnings.push({ code: "low-confidence", message });
  }
  const record = recordOf(bytes, options.to, session.settings);
  return { xliff: writeXliff({ name, mime, from, record, units }), units: units.length, warnings };
}
