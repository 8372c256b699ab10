import {
  addUsage,
  type Brief,
  isLoss,
  isUntranslated,
  noUsage,
  type Segment,
  stripTags,
  type Translations,
  type Usage,
  type Warning,
} from "@isoglot/model";
import { hasOrdinaryWords } from "@isoglot/text";
import type { SegmentCounts } from "@isoglot/translator";
import type { ExtractedDocument } from "./document.js";
import type { Supplied } from "./route.js";

/** What became of one input in one language. */
export interface Report {
  /** `partial` when some text stayed in the source language; the warnings say which. */
  status: "complete" | "partial";
  mime: string;
  /** Where the result is not in the input's format: "pdf", "srt" or "vtt". */
  output?: string;
  from?: string;
  to: string;
  provider: string;
  model?: string;
  segments: SegmentCounts;
  /** The glossary terms that applied. */
  terms: string[];
  /** What an LLM was told of the whole, with those of its terms that this file holds. */
  brief?: Brief;
  usage: Usage;
  warnings: Warning[];
}

/** A file that comes back as it went in is never called translated without a word. */
function unchangedWarnings(
  document: ExtractedDocument,
  sent: Segment[],
  translations: Translations,
): Warning[] {
  if (document.segments.length === 0) {
    if (document.warnings.some(({ code }) => code === "no-text")) return [];
    return [{ code: "no-text", message: "No text to translate was found." }];
  }
  if (sent.length === 0 || sent.some(({ id, text }) => translations[id]?.text !== text)) return [];
  return [{ code: "nothing-changed", message: "Every segment came back as it was sent." }];
}

/** In characters. Where a script has no capitals, a passage no longer than this cannot be told from a name. */
const LONGEST_NAME = 20;
/** Where there are more of them and nothing else has changed either, they are not all names. */
const MOST_NAMES = 3;

function mayBeName({ text }: Segment): boolean {
  const bare = stripTags(text);
  return bare.length <= LONGEST_NAME && !/\p{Ll}/u.test(bare);
}

/** One sentence that comes back as it was may be right. Most of a file's cannot be. */
function untranslatedWarnings(segments: Segment[], { warnings, translations }: Supplied): Warning[] {
  const doubted = new Set(warnings.filter(isUntranslated).map(({ segment }) => segment));
  if (doubted.size === 0) return [];
  const sentences = segments.filter(({ text }) => hasOrdinaryWords(stripTags(text, " ")));
  const flagged = sentences.filter(({ id }) => doubted.has(id));
  const hasChanges = segments.some(({ id, text }) => (translations[id]?.text ?? text) !== text);
  const mayBeNames = (hasChanges || flagged.length <= MOST_NAMES) && flagged.every(mayBeName);
  if (2 * flagged.length <= sentences.length || mayBeNames) return [];
  const message = `Most of the text is not translated: ${flagged.length} of ${sentences.length} passages came back unchanged or in another language.`;
  return [{ code: "mostly-untranslated", message }];
}

/** What the stages gave for one language. */
export interface Findings {
  document: ExtractedDocument;
  to: string;
  /** The segments that this language needs, and those of them that were not settled beforehand. */
  needed: Segment[];
  sent: Segment[];
  supplied: Supplied;
  renderWarnings: Warning[];
  /** Of the models that extraction and rendering called. */
  stageUsage: (Usage | undefined)[];
  dryRun: boolean;
}

function countSegments({ needed, sent, supplied, dryRun }: Findings): SegmentCounts {
  const { translations, counts } = supplied;
  const missing = sent.filter(({ id }) => !Object.hasOwn(translations, id)).length;
  // A dry run has no translations to show.
  const failed = dryRun ? (counts?.failed ?? 0) : missing;
  const { translated = sent.length - failed, skipped = 0 } = counts ?? {};
  const total = needed.length;
  return { total, translated, remembered: total - translated - skipped - failed, skipped, failed };
}

/** The one place that decides whether a result is complete. */
export function reportOn(findings: Findings): Report {
  const { document, to, sent, supplied } = findings;
  const segments = countSegments(findings);
  const warnings = [
    ...document.warnings,
    // A service or an earlier rendering has judged the whole before; edits may have changed that.
    ...supplied.warnings.filter(({ code }) => code !== "mostly-untranslated"),
    ...untranslatedWarnings(findings.needed, supplied),
    ...findings.renderWarnings,
    ...unchangedWarnings(document, sent, supplied.translations),
  ];
  const usage = noUsage();
  for (const part of [supplied.usage, ...findings.stageUsage]) if (part) addUsage(usage, part);
  return {
    status: segments.failed > 0 || warnings.some(isLoss) ? "partial" : "complete",
    mime: document.mime,
    from: document.from,
    to,
    provider: supplied.provider,
    model: supplied.model,
    segments,
    terms: supplied.terms ?? [],
    ...(supplied.brief && { brief: supplied.brief }),
    usage,
    warnings,
  };
}
