// Labels in one cell and figures in the next, which belong together only because they stand on the same line.

import {
  type FrameCell,
  type FrameParagraph,
  isFigure,
  type StyledText,
  shownTexts,
  spacingInPoints,
} from "@isoglot/model";
import { sum } from "@isoglot/page/geometry";
import { countLines, type TextOf } from "./measure-frame.js";

/** Shares by which a font may run wider or narrower than its measure, the widest margin first. */
const DOUBTS = [0.12, 0.09, 0.06, 0.03];
const LEAST_DOUBT = 0.03;
/** Shares of a cell's width by which a paragraph may be narrowed, so that it wraps alike in any program. */
const NARROWINGS = [0, 0.04, 0.08, 0.12, 0.16, 0.2, 0.24];
/** A cell is one of figures where this share of its lines are. */
const MOSTLY = 0.6;
/** Without figures, it takes so many short lines in each cell to show that they are meant to line up. */
const LEAST_LINES = 3;
/** In points: lines whose distances differ by more were never beside each other. */
const LIKE_PITCH = 1;

/** What lies between two line breaks or paragraph ends. */
interface TypedLine {
  paragraph: FrameParagraph;
  /** Among those of its paragraph. */
  index: number;
  texts: StyledText[];
  text: string;
}

export interface Padding {
  /** By paragraph: after each of its typed lines, the empty lines to add. */
  breaks: Map<FrameParagraph, number[]>;
  /** By paragraph: points to add to its far indent. */
  indents: Map<FrameParagraph, number>;
}

export function splitTexts(texts: StyledText[], separator: string): StyledText[][] {
  const parts: StyledText[][] = [[]];
  for (const { text, style } of texts) {
    for (const [index, piece] of text.split(separator).entries()) {
      if (index > 0) parts.push([]);
      if (piece) parts.at(-1)?.push({ text: piece, style });
    }
  }
  return parts;
}

export const plainText = (texts: StyledText[]) =>
  texts
    .map(({ text }) => text)
    .join("")
    .trim();

const typedLines = (paragraph: FrameParagraph, textOf: TextOf): TypedLine[] =>
  splitTexts(shownTexts(paragraph, textOf), "\n").map((texts, index) => ({
    paragraph,
    index,
    texts,
    text: plainText(texts),
  }));

/** Without the empty ones at its end. */
function linesOfCell({ paragraphs }: FrameCell, textOf: TextOf): TypedLine[] {
  const lines = paragraphs.flatMap((paragraph) => typedLines(paragraph, textOf));
  return lines.slice(0, lines.findLastIndex(({ text }) => text) + 1);
}

function heightOf({ paragraph, index, texts }: TypedLine, width: number, scale: number): number {
  const room = Math.max(1, width - paragraph.margins) / scale;
  return countLines(texts, room, index === 0 ? paragraph.firstIndent / scale : 0);
}

/** A check box, a bullet or an item's letter belongs to the line beside it, as a figure does. */
const isMark = (text: string) => /^(?:[^\p{L}]+|\(?\p{L}[.)]?)$/u.test(text);

function holdsFigures(lines: TypedLine[]): boolean {
  const filled = lines.filter(({ text }) => text);
  return filled.filter(({ text }) => isFigure(text) || isMark(text)).length >= filled.length * MOSTLY;
}

/** In points: how far apart most of a cell's lines are. */
function pitchOf(lines: TypedLine[]): number {
  const pitches = lines.map(({ paragraph: { style, lineHeight, above, below }, index }) =>
    sum(
      (index === 0 ? [lineHeight, above, below] : [lineHeight]).map((own) =>
        spacingInPoints(own, style.size),
      ),
    ),
  );
  return pitches.sort((a, b) => a - b)[pitches.length >> 1] ?? 0;
}

/** For each cell, how many of its typed lines come before each height at which all the cells begin a new one. */
function sharedStarts(heights: number[][]): number[][] {
  const ends = heights.map((own) => own.map((_, index) => sum(own.slice(0, index + 1))));
  const isShared = (line: number) => ends.every((own) => own.includes(line) || line > (own.at(-1) ?? 0));
  const starts = [...new Set(ends.flat())].sort((a, b) => a - b).filter(isShared);
  return ends.map((own) => starts.map((line) => own.filter((end) => end <= line).length));
}

function narrowing(lines: TypedLine[], width: number, scale: number): number {
  const heights = (room: number) => lines.map((line) => heightOf(line, room, scale));
  const isSure = (room: number, doubt: number) =>
    heights(room * (1 - doubt)).join() === heights(room * (1 + doubt)).join();
  // Lines that fit are left alone. Those that wrap anyway may as well wrap where there is least doubt.
  if (heights(width * (1 - LEAST_DOUBT)).every((height) => height === 1)) return 0;
  for (const doubt of DOUBTS) {
    const share = NARROWINGS.find((each) => isSure(width * (1 - each), doubt));
    if (share !== undefined) return width * share;
  }
  return 0;
}

export interface Texts {
  source: TextOf;
  translation: TextOf;
}

/** Adds the empty lines that keep each line of one row's cells beside the lines that it stood beside. */
export function padRow(
  row: FrameCell[],
  texts: Texts,
  scale: number,
  canIndent: boolean,
  padding: Padding,
): void {
  const cells = row
    .map((cell) => ({ cell, before: linesOfCell(cell, texts.source) }))
    .filter(({ cell, before }) => cell.wraps && before.length > 1);
  if (cells.length < 2) return;
  const isEven = cells.every(({ before }) => before.length === cells[0]?.before.length);
  const hasFigures = cells.some(({ before }) => holdsFigures(before));
  if (!hasFigures && cells.filter(({ before }) => before.length >= LEAST_LINES).length < 2) return;
  const pitches = cells.map(({ before }) => pitchOf(before));
  const isPaired = new Set(cells.map(({ before }) => before.filter(({ text }) => text).length)).size === 1;
  const isLevel = Math.max(...pitches) - Math.min(...pitches) <= LIKE_PITCH;
  if (!hasFigures && !isEven && !isPaired && !isLevel) return;
  const original = cells.map(({ cell, before }) =>
    before.map((line) => heightOf(line, cell.width * (1 + LEAST_DOUBT), 1)),
  );
  if (!hasFigures && original.flat().some((height) => height > 1)) return;
  // Cells with as many lines as each other line up one for one, whatever the measure says of the original.
  const starts = sharedStarts(isEven ? original.map((own) => own.map(() => 1)) : original);

  const columns = cells.map(({ cell, before }) => {
    const lines = cell.paragraphs.flatMap((paragraph) => {
      const own = typedLines(paragraph, texts.translation);
      const isNew =
        plainText(shownTexts(paragraph, texts.source)) !==
        plainText(shownTexts(paragraph, texts.translation));
      const indent = canIndent && isNew ? narrowing(own, cell.width, scale) : 0;
      if (indent > 0) padding.indents.set(paragraph, indent);
      return own.map((line) => ({ ...line, height: heightOf(line, cell.width - indent, scale) }));
    });
    return lines.slice(0, before.length);
  });
  for (const step of (starts[0] ?? []).keys()) {
    const blocks = columns.map((lines, index) =>
      lines.slice(starts[index]?.[step - 1] ?? 0, starts[index]?.[step]),
    );
    const heights = blocks.map((block) => sum(block.map(({ height }) => height)));
    for (const [index, block] of blocks.entries()) {
      const [last, lack] = [block.at(-1), Math.max(...heights) - (heights[index] ?? 0)];
      if (!last || lack === 0 || (!isEven && last === columns[index]?.at(-1))) continue;
      const breaks = padding.breaks.get(last.paragraph) ?? [];
      breaks[last.index] = lack;
      padding.breaks.set(last.paragraph, breaks);
    }
  }
}
