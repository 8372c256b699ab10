// A block that is too long for one answer is translated in parts.
import { parseInline, printInline } from "@isoglot/model";
import { IDEOGRAPHIC } from "./scripts.js";
import { splitSentences } from "./sentences.js";

/** In Latin letters: services take about 5,000 at once, and a model's answer grows careless well before its limit. */
const LONGEST_WHOLE = 4000;
const LONGEST_PART = 2000;

/** A character of a script without spaces says about as much as this many letters. */
const IDEOGRAPH_WEIGHT = 2;
const TAG = /<\/?g\d+>|<x\d+\/>/g;

const weightOf = (text: string) =>
  (text.slice(0, 200).match(new RegExp(IDEOGRAPHIC, "gu"))?.length ?? 0) > 50 ? IDEOGRAPH_WEIGHT : 1;

export const isOverLong = (text: string): boolean =>
  text.length > LONGEST_WHOLE / IDEOGRAPH_WEIGHT && text.length * weightOf(text) > LONGEST_WHOLE;

/** Tagged text whose spans are whole, or one end of a span that is too long for a part. */
export type TextPart = { text: string } | { tag: string };

const blank = (text: string) => " ".repeat(text.length);
const endsOf = (text: string, pattern: RegExp) =>
  [...text.matchAll(pattern)].map(({ 0: found, index }) => index + found.length);

function sentenceEnds(window: string): number[] {
  let end = 0;
  // A line end may be mere wrapping. A sentence keeps the tags that follow it, but not those that open the next.
  return splitSentences(window.replace(TAG, blank).replace(/[\r\n]/g, " "))
    .slice(0, -1)
    .map(({ length }) => {
      end += length;
      const opening = /(?:<g\d+>)+\s*$/.exec(window.slice(Math.max(end - 100, 0), end));
      return end - (opening?.[0].length ?? 0);
    });
}

function characterEnds(window: string): number[] {
  const masked = window.replace(TAG, (tag) => "\0".repeat(tag.length));
  const characters = new Intl.Segmenter("und", { granularity: "grapheme" }).segment(masked);
  const last = characters.containing(Math.max(masked.search(/[^\0]\0*$/), 0));
  return [last?.index ?? 0];
}

/** Places to cut at, the best kind first. An `<x/>` in a text with no sentences is most often a line break. */
const GOOD_CUTS = [sentenceEnds, (window: string) => endsOf(window, /\n\s*|(?:<x\d+\/>\s*)+/g)];
const POOR_CUTS = [(window: string) => endsOf(window, /\s+|[、，]/g), characterEnds];

/** The last place of the best kind that lies in no span. */
function lastCut(window: string, kinds: typeof GOOD_CUTS): number | undefined {
  let depth = 0;
  const outside = window.replace(/<(\/?)g\d+>|[^<]+|</g, (piece, slash?: string) => {
    const wasInside = depth > 0;
    if (slash !== undefined) depth += slash ? -1 : 1;
    if (slash === "/" && depth === 0) return `${"i".repeat(piece.length - 1)}o`;
    return (wasInside || depth > 0 ? "i" : "o").repeat(piece.length);
  });
  for (const findCuts of kinds) {
    const cut = findCuts(window).findLast((offset) => outside[offset - 1] === "o");
    if (cut) return cut;
  }
  return undefined;
}

/** The span that starts in a window and does not end in it. */
function unclosedSpan(window: string): RegExpExecArray | undefined {
  return [...window.matchAll(/<g(\d+)>/g)].find(({ 1: id, index }) => !window.includes(`</g${id}>`, index));
}

/** Cuts tagged text at sentences, else at line breaks, else between words. The parts add up to the text. */
export function splitLongText(text: string, limit = LONGEST_PART / weightOf(text)): TextPart[] {
  const parts: TextPart[] = [];
  let start = 0;
  while (text.length - start > limit) {
    const window = text.slice(start, start + limit).replace(/<\/?[gx]?\d*\/?$/, "");
    const good = lastCut(window, GOOD_CUTS);
    const span = good ? undefined : unclosedSpan(window);
    const closing = `</g${span?.[1]}>`;
    const end = span ? text.indexOf(closing, start + span.index) : -1;
    if (!span || end < 0) {
      const length = good ?? lastCut(window, POOR_CUTS) ?? window.length;
      parts.push({ text: text.slice(start, start + length) });
      start += length;
      continue;
    }
    const inner = text.slice(start + span.index + span[0].length, end);
    parts.push({ text: window.slice(0, span.index) }, { tag: span[0] });
    parts.push(...splitLongText(inner, limit), { tag: closing });
    start = end + closing.length;
  }
  return [...parts, { text: text.slice(start) }].filter((part) => !("text" in part) || part.text !== "");
}

/** A text with its tags numbered from 1, and the numbers that they had, at index N − 1. */
export function renumberTags(text: string): { text: string; ids: number[] } {
  const ids = [...new Set(parseInline(text).flatMap((token) => (token.kind === "text" ? [] : token.id)))];
  return { text: mapTags(text, (id) => ids.indexOf(id) + 1), ids };
}

export function mapTags(text: string, map: (id: number) => number): string {
  return printInline(
    parseInline(text).map((token) => (token.kind === "text" ? token : { ...token, id: map(token.id) })),
  );
}

/** Sentences that touched in a script without spaces need one between them in another. */
export function joinTranslations(before: string, after: string): string {
  const [last, first] = [before.at(-1) ?? " ", after.charAt(0)];
  const needsSpace = /[.!?,;:"”»)]/.test(last) && /[\p{L}\p{N}"“«„]/u.test(first) && !IDEOGRAPHIC.test(first);
  return before + (needsSpace ? " " : "") + after;
}
