import { type InlineToken, parseInline, printInline } from "../inline-tags.js";

/** One of the paragraphs over which a sentence was typed. */
export interface TypedLine {
  index: number;
  /** How far through the sentence each line but the last ends, from 0 to 1. */
  ends: number[];
}

const UNSPACED = /[\p{sc=Han}\p{sc=Hira}\p{sc=Kana}\u3000-\u303f\uff00-\uffef]/u;
/** Scripts whose words only a dictionary can find. */
const NEEDS_DICTIONARY = /[\p{sc=Thai}\p{sc=Lao}\p{sc=Khmer}\p{sc=Myanmar}]/u;
const STARTS_NO_LINE = /^[\s\p{M}\p{Pe}\p{Pf}.,;:!?、。，．：；！？ー]/u;

const weightOf = (token: InlineToken) =>
  token.kind === "text" ? token.text.replace(/\s/g, "").length : Number(token.kind === "atom");

/** The length by which a sentence is shared out: its characters without spaces, and one for each `<x/>`. */
export const lineWeight = (text: string): number =>
  parseInline(text).reduce((sum, token) => sum + weightOf(token), 0);

function smallestParts(text: string): string[] {
  if (!NEEDS_DICTIONARY.test(text)) return [...text];
  return [...new Intl.Segmenter("th", { granularity: "word" }).segment(text)].map(({ segment }) => segment);
}

function mayBreak(before: string, after: string): boolean {
  if (!before || STARTS_NO_LINE.test(after) || /[\p{Ps}\p{Pi}]$/u.test(before)) return false;
  if (/[ \t\n/–—-]$/.test(before)) return true;
  return UNSPACED.test(before + after) || (NEEDS_DICTIONARY.test(before) && NEEDS_DICTIONARY.test(after));
}

/** The indexes before which a line may end, with the weight that lies before each. */
function breakPoints(tokens: InlineToken[], staysWhole: (tag: number) => boolean) {
  const points: { at: number; weight: number }[] = [];
  let [weight, depth, last] = [0, 0, ""];
  // A span that opens at a line's start goes with that line.
  let candidate: number | undefined;
  for (const [index, token] of tokens.entries()) {
    if (depth === 0 && token.kind !== "close") candidate ??= index;
    if (token.kind === "open" || token.kind === "close") {
      if (staysWhole(token.id)) depth += token.kind === "open" ? 1 : -1;
      continue;
    }
    const text = token.kind === "text" ? token.text : "x";
    if (candidate !== undefined && mayBreak(last, text)) points.push({ at: candidate, weight });
    [weight, last, candidate] = [weight + weightOf(token), text, undefined];
  }
  return [...points, { at: tokens.length, weight }];
}

/**
 * Shares a tagged text out over lines, breaking between the words that lie nearest to `ends`. A span that is
 * cut closes and opens again, so one that must not be repeated `staysWhole`.
 */
export function cutLines(
  text: string,
  ends: readonly number[],
  staysWhole: (tag: number) => boolean = () => false,
): string[] {
  const tokens = parseInline(text).flatMap((token): InlineToken[] =>
    token.kind === "text" ? smallestParts(token.text).map((part) => ({ kind: "text", text: part })) : [token],
  );
  const points = breakPoints(tokens, staysWhole);
  const total = lineWeight(text);
  const open: number[] = [];
  let from = 0;
  return [...ends, Number.POSITIVE_INFINITY].map((end) => {
    const miss = ({ weight }: { weight: number }) => Math.abs(weight - end * total);
    const later = points.filter(({ at }) => at > from);
    const nearest = later.reduceRight(
      (best, point) => (miss(point) < miss(best) ? point : best),
      later.at(-1) ?? { at: from, weight: total },
    );
    const line = tokens.slice(from, nearest.at);
    const opening = open.map((id) => `<g${id}>`).join("");
    for (const token of line) {
      if (token.kind === "open") open.push(token.id);
      if (token.kind === "close") open.pop();
    }
    from = nearest.at;
    const closing = open.toReversed().map((id) => `</g${id}>`);
    return opening + printInline(line).trimEnd() + closing.join("");
  });
}
