import type { Range } from "@isoglot/model";
import { splitSentences } from "@isoglot/text";

/** A longer paragraph is split between sentences, so that one answer always fits a reply. */
const MAX_SEGMENT_LENGTH = 2000;

/** A line that begins a list item, or is laid out with tabs, stands alone. */
const OWN_LINE = /^\s*(?:[-*+•·▪]|\d{1,3}[.)])\s+|\S\t/u;
const ITEM_MARKER = /^\s*(?:(?:[-*+•·▪]|\d{1,3}[.)])\s+)?/u;

/** Lines narrower than this were ended on purpose; so were lines far wider than any wrapping. */
const WRAP_WIDTHS = { least: 45, most: 110 };

interface Line extends Range {
  text: string;
}

/** Whether `line` ended only because the first word of `next` did not fit on it. */
function wrapsInto(line: Line, next: Line, width: number): boolean {
  if (OWN_LINE.test(next.text) || /\S\t/.test(line.text) || !/\p{L}/u.test(next.text)) return false;
  if (!/\p{L}/u.test(line.text) || width > WRAP_WIDTHS.most) return false;
  if (/[\p{Ll},]$/u.test(line.text.trimEnd()) && /^\s*\p{Ll}/u.test(next.text) && line.text.length > 25)
    return true;
  const firstWord = /\S+/.exec(next.text)?.[0] ?? "";
  return width >= WRAP_WIDTHS.least && line.text.length + 1 + firstWord.length > width * 0.9;
}

function blocksOf(text: string): Line[][] {
  const blocks: Line[][] = [[]];
  let lastDepth = 0;
  for (const match of text.matchAll(/((?:> ?)*)([^\r\n]*)(?:\r\n?|\n|$)/g)) {
    // The marks of a quoted mail stay at the start of their lines.
    const [, quote = "", line = ""] = match;
    const depth = quote.replaceAll(" ", "").length;
    if ((!line.trim() || depth !== lastDepth) && blocks.at(-1)?.length) blocks.push([]);
    const start = match.index + quote.length;
    if (line.trim()) blocks.at(-1)?.push({ text: line, start, end: start + line.trimEnd().length });
    lastDepth = depth;
  }
  return blocks;
}

function paragraphsOf(lines: Line[]): Range[] {
  const width = lines.reduce((widest, line) => Math.max(widest, line.text.length), 0);
  const paragraphs: Range[] = [];
  for (const [index, line] of lines.entries()) {
    const [previous, paragraph] = [lines[index - 1], paragraphs.at(-1)];
    if (previous && paragraph && wrapsInto(previous, line, width)) paragraph.end = line.end;
    else
      paragraphs.push({ start: line.start + (ITEM_MARKER.exec(line.text)?.[0].length ?? 0), end: line.end });
  }
  return paragraphs;
}

/** The length of the longest start of `window` that ends at a sentence, or failing that at a word. */
function lastBreak(window: string): number {
  const sentences = splitSentences(window).slice(0, -1).join("");
  if (sentences) return sentences.length;
  for (const granularity of ["word", "grapheme"] as const) {
    const last = new Intl.Segmenter("und", { granularity }).segment(window).containing(window.length - 1);
    if (last?.index) return last.index;
  }
  return window.length;
}

function splitLong(text: string, { start, end }: Range): Range[] {
  const pieces: Range[] = [];
  let from = start;
  while (end - from > MAX_SEGMENT_LENGTH) {
    const window = text.slice(from, from + MAX_SEGMENT_LENGTH).replace(/[\r\n]/g, " ");
    const length = lastBreak(window);
    pieces.push({ start: from, end: from + window.slice(0, length).trimEnd().length });
    from += length;
    while (from < end && /\s/.test(text.charAt(from))) from++;
  }
  return [...pieces, { start: from, end }];
}

/** The ranges of a plain text that are translated as a whole, without the space around them. */
export function splitParagraphs(text: string): Range[] {
  return blocksOf(text)
    .flatMap(paragraphsOf)
    .flatMap((paragraph) => splitLong(text, paragraph));
}
