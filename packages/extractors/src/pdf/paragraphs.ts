import type { PdfBox } from "@isoglot/model";
import { centreX, heightOf, overlapX, union, widthOf } from "@isoglot/platform/pdf/geometry";
import { BoxIndex } from "../page/box-index.js";
import { best, median, near, shareOf } from "../page/statistics.js";
import { IDEOGRAPHIC, type Line } from "./lines.js";
import { isMarker } from "./markers.js";
import { PROSE_WIDTH } from "./passage.js";

interface Surroundings {
  lines: BoxIndex<Line>;
  walls: BoxIndex<PdfBox>;
  /** Around all the text of the page. */
  extent: PdfBox;
}

/** Lines of one size, each under the last. */
interface Block extends PdfBox {
  lines: Line[];
  /** Enough lines reach the far edge for it to be the margin. */
  hasMargin: boolean;
  /** Ruled off on all sides. */
  isCell: boolean;
  /** Most of its lines end in page numbers. */
  isIndex: boolean;
}

// In ems.
const WIDEST_LEADING = 2.45;
const USUAL_LEADING = 1.65;
const ALIGNED = 0.55;

export const SENTENCE_END = /[.!?:;。！？：؟।]["'”’)\]»]*\s*\d*$/u;
export const STARTS_LOWER = /^[("“‘'„]*\p{Ll}/u;
export const STARTS_CASELESS = /^\p{Lo}/u;
const LABELLED = /^\p{Lu}[\p{L} ]{1,30}: /u;
const PAGE_NUMBERS = /, \d{1,4}([–-]\d+)?$/;
export const UNFINISHED = /[\p{L}][-,/]$|[，、&]$|\s\p{Ll}{1,4}$/u;

/** Distances along a line, which grow in the direction of reading. */
const startOf = (box: PdfBox, { rightToLeft }: Line) => (rightToLeft ? -box.right : box.left);
const endOf = (box: PdfBox, { rightToLeft }: Line) => (rightToLeft ? -box.left : box.right);

function lineBelow(line: Line, { lines, walls }: Surroundings): Line | undefined {
  const { size, baseline } = line;
  const below = lines
    .touching({ ...line, bottom: line.bottom + size * (WIDEST_LEADING - 0.95) })
    .filter((other) => other.baseline > baseline + size * 0.7 && overlapX(other, line) > 0)
    .sort((a, b) => a.baseline - b.baseline);
  const row = below.filter((other) => near(other.baseline, below[0]?.baseline ?? 0, size * 0.5));
  const [next] = row.sort((a, b) => startOf(a, line) - startOf(b, line));
  if (!next || row.slice(1).some(({ hasWords }) => hasWords) || !near(next.size, size, size * 0.07))
    return undefined;
  const between = {
    left: Math.max(line.left, next.left),
    right: Math.min(line.right, next.right),
    top: baseline,
    bottom: next.baseline - size / 2,
  };
  const ruledOff = walls
    .touching(between)
    .some((wall) => heightOf(wall) < size && overlapX(wall, between) > widthOf(between) * 0.8);
  return ruledOff ? undefined : next;
}

function toBlock(lines: Line[], { walls }: Surroundings): Block {
  const box = union(lines);
  const [first] = lines as [Line];
  const { size } = first;
  const reachesEdge = (line: Line) =>
    endOf(box, line) - endOf(line, line) < Math.max(widthOf(box) * 0.14, size * 2);
  const wallAt = (area: Partial<PdfBox>) => walls.touching({ ...box, ...area }).length > 0;
  const isCell =
    lines.length <= 8 &&
    wallAt({ top: box.top - size * 3, bottom: box.top }) &&
    wallAt({ top: box.bottom, bottom: box.bottom + size * 3 }) &&
    (wallAt({ left: box.left - size * 3, right: box.left }) ||
      wallAt({ left: box.right, right: box.right + size * 3 }));
  const hasMargin =
    widthOf(box) > size * PROSE_WIDTH &&
    lines.filter(reachesEdge).length >= Math.max(2, lines.length * 0.4) &&
    lines.length > 2;
  const isIndex = lines.length > 2 && shareOf(lines, ({ text }) => PAGE_NUMBERS.test(text)) > 0.5;
  return { ...box, lines, hasMargin, isCell, isIndex };
}

function findBlocks(lines: readonly Line[], around: Surroundings): Block[] {
  const next = new Map(lines.map((line) => [line, lineBelow(line, around)]));
  const above = new Map<Line | undefined, Line[]>();
  for (const [line, below] of next) if (below) above.set(below, [...(above.get(below) ?? []), line]);
  // Under two columns, a line continues neither.
  const previousOf = (line: Line | undefined) => {
    const candidates = above.get(line) ?? [];
    const nearest = Math.max(...candidates.map(({ baseline }) => baseline));
    const row = candidates.filter((other) => other.baseline > nearest - other.size * 0.5);
    const worded = row.length > 1 ? row.filter(({ hasWords }) => hasWords) : row;
    return worded.length === 1 ? worded[0] : undefined;
  };
  return lines
    .filter((line) => !previousOf(line))
    .map((first) => {
      const chain = [first];
      for (
        let line = first, below = next.get(line);
        below && previousOf(below) === line;
        below = next.get(line)
      ) {
        chain.push(below);
        line = below;
      }
      return toBlock(chain, around);
    });
}

function firstWordWidth({ characters, size }: Line): number {
  const end = characters.findIndex(
    ({ spaced, text }, index) => index > 0 && (spaced || IDEOGRAPHIC.test(text)),
  );
  return widthOf(union(end < 0 ? characters : characters.slice(0, end))) + size * 0.5;
}

/** The free width after a line, up to whatever stands there. */
function openSlack(line: Line, { lines, walls, extent }: Surroundings): number {
  const level = {
    left: extent.left,
    right: extent.right,
    top: line.baseline - line.size * 0.5,
    bottom: line.baseline,
  };
  const starts = [...lines.touching(level), ...walls.touching(level)].map(
    (other) => startOf(other, line) - endOf(line, line),
  );
  return Math.min(
    endOf(extent, line) - endOf(line, line),
    ...starts.filter((gap) => gap >= 0).map((gap) => gap - line.size * 0.6),
  );
}

/** A figure stands level with it: it is a row of a table. */
function isInRow(line: Line, { lines, extent }: Surroundings): boolean {
  const level = lines.touching({ ...line, left: extent.left, right: extent.right });
  return level.some((other) => other !== line && !other.hasWords && near(other.baseline, line.baseline, 0.5));
}

/** The next thing in its row is a number, which belongs to this line alone. */
function labelsNumber(line: Line, { lines, extent }: Surroundings): boolean {
  const after = lines
    .touching({ ...line, left: extent.left, right: extent.right })
    .filter((other) => near(other.baseline, line.baseline, 0.5) && startOf(other, line) >= endOf(line, line));
  const next = best(after, (other) => -startOf(other, line));
  return next !== undefined && !next.hasWords && /\d/.test(next.text);
}

function emphasisOf({ characters }: Line): string | undefined {
  const letters = characters.filter(({ kept, text }) => !kept && /\p{L}/u.test(text));
  const [bold, italic] = [shareOf(letters, (each) => each.bold), shareOf(letters, (each) => each.italic)];
  const oneColour = new Set(letters.map(({ paint }) => `${paint.values}`)).size === 1;
  return bold % 1 === 0 && italic % 1 === 0 && oneColour
    ? `${bold} ${italic} ${letters[0]?.paint.values}`
    : undefined;
}

/** Whether the line before ended because it was full, rather than because its paragraph did. */
function wasWrapped(previous: Line, line: Line, block: Block, around: Surroundings): boolean {
  const { size } = line;
  const centred =
    near(centreX(previous), centreX(line), size * 0.3) && !near(previous.left, line.left, size * 0.3);
  const slack = centred ? widthOf(block) - widthOf(previous) : endOf(block, line) - endOf(previous, line);
  const needed = firstWordWidth(line);
  const ended = SENTENCE_END.test(previous.text);
  const startsLower = STARTS_LOWER.test(line.text) && !line.characters[0]?.kept;
  const runsOn = !ended && (startsLower || UNFINISHED.test(previous.text));
  const wide = widthOf(previous) > size * PROSE_WIDTH;
  if (!wide && !block.isCell && isInRow(previous, around) && isInRow(line, around)) return false;
  if (!block.hasMargin && labelsNumber(previous, around) && labelsNumber(line, around)) return false;
  if (runsOn && slack < needed + widthOf(block) * 0.25) return true;
  if (needed > openSlack(previous, around) * (centred ? 2 : 1))
    return wide || runsOn || block.isCell || block.hasMargin;
  const isTitle =
    !ended &&
    block.lines.length <= 4 &&
    (size >= 15 || (centred && previous.characters.every(({ bold }) => bold)));
  return needed > slack && (block.hasMargin || isTitle);
}

function keepsLeading(paragraph: Line[], line: Line, block: Block): boolean {
  const previous = paragraph.at(-1) as Line;
  const { size } = line;
  const pitches = (lines: Line[]) =>
    lines.slice(1).map((each, index) => each.baseline - (lines[index] as Line).baseline);
  const pitch = line.baseline - previous.baseline;
  // A tall formula pushes its lines apart.
  const clearance = line.top - previous.bottom + size * 0.97;
  if (paragraph.length > 1) return clearance < median(pitches(paragraph)) + size * 0.2;
  const mayRunOn =
    STARTS_LOWER.test(line.text) || (STARTS_CASELESS.test(line.text) && !SENTENCE_END.test(previous.text));
  const all = pitches(block.lines);
  const tightest = Math.max(Math.min(...all), size);
  if (clearance > Math.max(tightest, median(all)) + size * 0.2 || clearance > tightest + size * 0.45)
    return false;
  return (
    clearance <= size * USUAL_LEADING ||
    (block.hasMargin && near(pitch, median(all), size * 0.1)) ||
    (mayRunOn && widthOf(previous) > size * PROSE_WIDTH)
  );
}

function keepsMargin(paragraph: Line[], line: Line): boolean {
  const previous = paragraph.at(-1) as Line;
  const tolerance = line.size * ALIGNED;
  const shift = startOf(line, line) - startOf(previous, line);
  if (Math.abs(shift) <= tolerance) return true;
  if (!line.hasWords || !previous.hasWords)
    return paragraph.length === 1 && previous.hasWords && Math.abs(shift) < line.size * 3;
  const ended = SENTENCE_END.test(previous.text);
  if (paragraph.length === 1) return shift < 0 || !ended;
  const centred = paragraph.every((other) => near(centreX(other), centreX(line), tolerance / 2));
  const ragged = !near(startOf(paragraph.at(-2) as Line, line), startOf(previous, line), tolerance);
  const flushEnd = paragraph.every((other) => near(endOf(other, line), endOf(line, line), tolerance / 2));
  // Otherwise only going round a figure moves the margin in the middle of a sentence.
  return (
    ((centred || (flushEnd && paragraph.length > 2)) && ragged) || (!ended && STARTS_LOWER.test(line.text))
  );
}

function continues(paragraph: Line[], line: Line, block: Block, around: Surroundings): boolean {
  const previous = paragraph.at(-1) as Line;
  if (line.marker || previous.leader) return false;
  if (/^\p{P}$/u.test(line.text) && SENTENCE_END.test(previous.text)) return false;
  if (block.isIndex) return /[,-]$/.test(previous.text);
  if (LABELLED.test(previous.text) && LABELLED.test(line.text)) return false;
  if (!paragraph.some(({ hasWords }) => hasWords) && !(previous.marker && line.hasWords)) return false;
  if (!line.hasWords && line.characters.every(({ family }) => family === "mono") && /:$/.test(previous.text))
    return false;
  const [before, after] = [emphasisOf(previous), emphasisOf(line)];
  if (line.hasWords && before && after && before !== after && !STARTS_LOWER.test(line.text)) return false;
  const wordEnd = line.characters.findIndex(({ spaced }, index) => index > 0 && spaced);
  const numbered =
    wordEnd > 0 && /[^\do]/.test(line.text.slice(0, wordEnd)) && isMarker(line.characters.slice(0, wordEnd));
  if (numbered && SENTENCE_END.test(previous.text)) return false;
  return (
    keepsLeading(paragraph, line, block) &&
    keepsMargin(paragraph, line) &&
    wasWrapped(previous, line, block, around)
  );
}

/** Groups the lines of one angle. Every line is in one group, whether or not it has words. */
export function findParagraphs(lines: readonly Line[], walls: BoxIndex<PdfBox>): Line[][] {
  const around = { lines: new BoxIndex(lines), walls, extent: union(lines) };
  return findBlocks(lines, around).flatMap((block) => {
    const paragraphs: Line[][] = [];
    for (const line of block.lines) {
      const open = paragraphs.at(-1);
      if (open && continues(open, line, block, around)) open.push(line);
      else paragraphs.push([line]);
    }
    return paragraphs;
  });
}
