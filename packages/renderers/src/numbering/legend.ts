import {
  IsoglotError,
  parseInline,
  type RenderContext,
  type Segment,
  type Translations,
  type Warning,
} from "@isoglot/model";
import type { FontSet, FontStyle } from "@isoglot/page/fonts";
import { type ShapedParagraph, shapeParagraph } from "@isoglot/page/typesetting";
import { startsRightToLeft } from "@isoglot/text";
import { readingOf } from "./readings.js";

/** A line of the numbered layout's list. Its texts have no tags. */
export interface LegendEntry {
  number: number;
  original: string;
  reading?: string;
  translation: string;
}

export interface Legend {
  entries: LegendEntry[];
  /** By segment id. A segment with no translation has no number. */
  numbers: Map<string, number>;
  warnings: Warning[];
}

/** What the `<x/>` with this number prints as in a segment. */
export type AtomText = (segment: string, atom: number) => string;

const LONG_ORIGINAL = 40;

export function plainText(text: string, segment: string, atomText: AtomText): string {
  return parseInline(text)
    .map((token) =>
      token.kind === "text" ? token.text : token.kind === "atom" ? atomText(segment, token.id) : "",
    )
    .join("")
    .replace(/\s+/g, " ")
    .trim();
}

/** Numbers segments in order. Those with the same translation share a number. */
export async function buildLegend(
  segments: readonly Segment[],
  translations: Translations,
  { from, settings, signal, onProgress }: RenderContext,
  atomText: AtomText = () => "…",
): Promise<Legend> {
  const byTranslation = new Map<string, { number: number; readings: Map<string, string | undefined> }>();
  const numbers = new Map<string, number>();
  const gaps = new Set<string>();
  const localReading = (text: string) =>
    readingOf(text, from, { offline: settings.offline, signal, onProgress }).catch((error: unknown) => {
      if (!(error instanceof IsoglotError && /pack-missing|download-failed/.test(error.code))) throw error;
      gaps.add(error.message);
      return undefined;
    });

  for (const { id, text, wantsReading } of segments) {
    const answer = translations[id];
    if (!answer) continue;
    const translation = plainText(answer.text, id, atomText);
    const original = plainText(answer.corrected ?? text, id, atomText);
    const shared = byTranslation.get(translation) ?? { number: byTranslation.size + 1, readings: new Map() };
    byTranslation.set(translation, shared);
    numbers.set(id, shared.number);
    const reading = answer.reading ? plainText(answer.reading, id, atomText) : await localReading(original);
    if (wantsReading && !reading) gaps.add("Only an LLM provider can give them for this script.");
    shared.readings.set(original, reading);
  }

  const entries = [...byTranslation].map(([translation, { number, readings }]) => ({
    number,
    original: [...readings.keys()].join(" / "),
    reading: [...readings.values()].filter(Boolean).join(" / ") || undefined,
    translation,
  }));
  const warnings = [...gaps].map(
    (gap): Warning => ({ code: "option-ignored", message: `The list has no readings. ${gap}` }),
  );
  return { entries, numbers, warnings };
}

/** Every character that entries need a font for. */
export function legendText(entries: readonly LegendEntry[]): string {
  return entries.map(({ original, reading = "", translation }) => original + reading + translation).join("");
}

/** Keeps a text's own direction whatever stands around it (UAX #9, isolates). */
function isolated(text: string): string {
  return `${startsRightToLeft(text) ? "\u2067" : "\u2066"}${text}\u2069`;
}

/** `original (reading): translation`. The translation is the last span, and in a long entry each part starts a line. */
export function shapeEntry(entry: LegendEntry, fonts: FontSet, font: FontStyle): ShapedParagraph {
  const reading = entry.reading ? isolated(`(${entry.reading})`) : "";
  const isLong = entry.original.length + reading.length > LONG_ORIGINAL;
  const colon = isLong && !reading && /[.!?:。]["”’]?$/.test(entry.original) ? "" : ":";
  const parts = [isolated(entry.original), reading].filter(Boolean);
  const gap = isLong ? "\n" : " ";
  const source = { text: `${parts.join(gap)}${colon}${gap}`, font };
  return shapeParagraph([source, { text: entry.translation, font }], fonts);
}
