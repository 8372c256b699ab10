// Columns that are made with spaces. Longer words push the next column along, and at last onto another line.
import { COLUMN_GAP, type FrameCell, type FrameParagraph, type StyledText, shownTexts } from "@isoglot/model";
import { sum } from "@isoglot/page/geometry";
import { plainText, splitTexts, type Texts } from "./line-up-rows.js";
import { widthOfTexts } from "./measure-frame.js";
import type { GapChange } from "./paragraph-change.js";

/** Text may run this much wider or narrower in its real font. */
const CAUTION = 1.04;
/** A gap keeps so many spaces, or this share of them if that is more, since it may be a blank to write in. */
const LEAST_GAP = { spaces: 2, share: 0.2 };
/** In ems: a column that has moved by less is left alone. */
const UNSEEN_SHIFT = 1;
/** A second column of more characters is a sentence. It may wrap, if it starts before this share of the line. */
const SENTENCE = { length: 40, start: 0.33 };

/** Some text, and the gap in front of it. Only the first of a line may have none. Widths are in points. */
interface Column {
  spaces: number;
  spaceWidth: number;
  text: string;
  width: number;
}

function sliceTexts(texts: StyledText[], start: number, end: number): StyledText[] {
  let at = 0;
  return texts.flatMap(({ text, style }) => {
    const own = text.slice(Math.max(0, start - at), Math.max(0, end - at));
    at += text.length;
    return own ? { text: own, style } : [];
  });
}

function columnsOf(line: StyledText[]): Column[] {
  const whole = line.map(({ text }) => text).join("");
  const parts = whole.trimEnd().split(COLUMN_GAP);
  const columns: Column[] = [];
  let at = 0;
  for (let index = 0; index < parts.length; index += 2) {
    const [spaces, text] = [parts[index - 1]?.length ?? 0, parts[index] ?? ""];
    const spaceWidth = spaces && widthOfTexts(sliceTexts(line, at, at + spaces)) / spaces;
    const width = widthOfTexts(sliceTexts(line, at + spaces, at + spaces + text.length));
    if (text) columns.push({ spaces, spaceWidth, text, width });
    at += spaces + text.length;
  }
  return columns;
}

function leftsOf(columns: Column[]): number[] {
  let right = 0;
  return columns.map(({ spaces, spaceWidth, width }) => {
    const left = right + spaces * spaceWidth;
    right = left + width;
    return left;
  });
}

const lengthOf = (columns: Column[]) =>
  sum(columns.map(({ spaces, spaceWidth, width }) => spaces * spaceWidth + width));

const leastOf = ({ spaces }: Column) =>
  Math.min(spaces, Math.max(LEAST_GAP.spaces, Math.ceil(spaces * LEAST_GAP.share)));

/** Each column where it stood, or as near to that as the others and the line's end allow. */
function spaceOut(columns: Column[], lefts: number[], edge: number): Column[] {
  const latest: number[] = [];
  let end = edge;
  for (const [index, column] of [...columns.entries()].reverse()) {
    latest[index] = end - column.width;
    end -= column.width + leastOf(column) * column.spaceWidth;
  }
  let right = 0;
  return columns.map((column, index) => {
    const { spaceWidth, width } = column;
    const spacesTo = (left = 0) => (left - right) / spaceWidth;
    const wanted = Math.min(Math.round(spacesTo(lefts[index])), Math.floor(spacesTo(latest[index])));
    const spaces = spaceWidth ? Math.max(leastOf(column), wanted) : 0;
    right += spaces * spaceWidth + width;
    return { ...column, spaces };
  });
}

interface Outcome {
  gaps: GapChange[];
  holds: boolean;
}

/** `rooms` are those of the source and the translation, at their unscaled sizes. */
function lineUpLine(source: StyledText[], translation: StyledText[], rooms: [number, number]): Outcome {
  const [before, after] = [columnsOf(source), columnsOf(translation)];
  const outcome = (spaced: Column[], holds: boolean): Outcome => ({
    gaps: after.flatMap(({ spaces }, index) =>
      spaces ? { spaces, wanted: spaced[index]?.spaces ?? spaces } : [],
    ),
    holds,
  });
  // Spaces in text that wrapped anyway make no columns.
  const isTable =
    before.length > 1 && after.length === before.length && lengthOf(before) <= rooms[0] * CAUTION;
  if (!isTable) return outcome(after, true);
  const doubt = sum(
    after.map(({ text, width }, index) => (text === before[index]?.text ? 0 : width * (CAUTION - 1))),
  );
  const lefts = leftsOf(before);
  const isSentence = after.length === 2 && (after[1]?.text.length ?? 0) > SENTENCE.length;
  const mayWrap = isSentence && (lefts[1] ?? 0) < rooms[0] * SENTENCE.start;
  const edge = Math.max(rooms[1], lengthOf(before)) - doubt;
  const fits = (columns: Column[]) => lengthOf(columns) <= edge + 0.01;
  const unseen = UNSEEN_SHIFT * (translation[0]?.style.size ?? 0);
  const isInPlace = leftsOf(after).every((left, index) => Math.abs(left - (lefts[index] ?? 0)) < unseen);
  if (isInPlace && (mayWrap || fits(after))) return outcome(after, true);
  const spaced = spaceOut(after, lefts, mayWrap ? Number.POSITIVE_INFINITY : edge);
  return outcome(spaced, mayWrap || fits(spaced));
}

function lineUpParagraph(
  paragraph: FrameParagraph,
  width: number,
  texts: Texts,
  scales: [number, number],
): Outcome[] {
  const source = shownTexts(paragraph, texts.source);
  const text = plainText(source);
  if (!COLUMN_GAP.test(text) || text.includes("\t") || paragraph.original !== undefined) return [];
  const translation = shownTexts(paragraph, texts.translation);
  if (plainText(translation) === text) return [];
  const before = splitTexts(source, "\n");
  return splitTexts(translation, "\n").map((line, index) => {
    const room = width - paragraph.margins - (index === 0 ? paragraph.firstIndent : 0);
    return lineUpLine(before[index] ?? [], line, [room / scales[0], room / scales[1]]);
  });
}

/**
 * Gives gaps the lengths at which a cell's columns stay in place, and says whether each line then is still one.
 * `scales` are those of the source and of the translation.
 */
export function moveGaps(
  cell: FrameCell,
  texts: Texts,
  scales: [number, number],
  found: Map<FrameParagraph, GapChange[]>,
): boolean {
  const width = cell.wraps ? cell.width : Number.POSITIVE_INFINITY;
  const results = cell.paragraphs.map((paragraph) => {
    const lines = lineUpParagraph(paragraph, width, texts, scales);
    const gaps = lines.flatMap((line) => line.gaps);
    if (gaps.some(({ spaces, wanted }) => spaces !== wanted)) found.set(paragraph, gaps);
    return lines.every(({ holds }) => holds);
  });
  return results.every(Boolean);
}
