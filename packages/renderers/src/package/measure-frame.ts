import {
  type FrameBox,
  type FrameCell,
  type FrameParagraph,
  type RunStyle,
  remembering,
  type StyledText,
  shownTexts,
  spacingInPoints,
  type TextFrame,
} from "@isoglot/model";
import { widthFactor } from "@isoglot/page/font-widths";
import { BASE_FONTS, estimateWidth } from "@isoglot/page/fonts";
import { sum } from "@isoglot/page/geometry";
import { breakLines, type ShapedParagraph, shapeParagraph, widthOf } from "@isoglot/page/typesetting";

/** A tab reaches the next stop, which is on average half of the usual inch away. */
const TAB = 36;
const UNWRAPPED = 1e6;
/** In ems: from the foot of a line up to its baseline, and from there to the top of its capitals. */
const DESCENT = 0.25;
const CAP_HEIGHT = 0.7;
/** The same words are measured again in each box that is tried for them. A shaped letter takes about 300 bytes. */
const KEPT_CHARACTERS = { widths: 1_000_000, shapes: 50_000 };

export interface LineBox extends FrameBox {
  rightToLeft: boolean;
  /** Its index among those of its cell. */
  paragraph: number;
}

export interface FrameSize {
  /** Of all the rows, each grown to hold its text. */
  height: number;
  /** Of the text alone, in the cell that has most. */
  textHeight: number;
  /** The longest line that does not wrap, as a share of its cell's width. */
  overhang: number;
  splitWords: number;
  /** Of all the cells together: how many lines there are, and how long they are. */
  lineCount: number;
  length: number;
  /** Where the letters are, from the top left of the text. Only in a frame with surroundings. */
  lines?: LineBox[];
}

/** The size of a frame's text at a font scale, with its lines given `widen` times their room. */
export type MeasureFrame = (scale: number, widen: number) => FrameSize;

/** A segment's source, or its translation. */
export type TextOf = (segment: string) => string;

/** Shaped at a size of one, so that every length is in points at a scale of one. */
function shapeAnew(texts: StyledText[]): ShapedParagraph {
  const spans = texts.flatMap(({ text, style }) =>
    (style.caps ? text.toUpperCase() : text)
      .split(/(\t)/)
      .filter(Boolean)
      .map((piece) => ({
        text: piece,
        font: style,
        scale: style.size,
        factor: widthFactor(style.family, piece, style.bold),
      })),
  );
  const shaped = shapeParagraph(spans, BASE_FONTS);
  for (const cluster of shaped.clusters) {
    const span = spans[cluster.span];
    if (span?.text === "\t") cluster.advance = TAB;
    else if (span) cluster.advance = cluster.advance * span.factor + (span.font.tracking ?? 0);
  }
  return shaped;
}

const shape = remembering(KEPT_CHARACTERS.shapes, (texts: StyledText[]) => JSON.stringify(texts), shapeAnew);

/** Where a line can end. Scripts that are written without spaces break anywhere. */
export const WORD_END = /[\s\p{sc=Han}\p{sc=Hira}\p{sc=Kana}\p{sc=Thai}\p{sc=Khmr}\p{sc=Laoo}]+|(?<=-)/u;

/** How many lines a text takes at a width. */
export function countLines(texts: StyledText[], width: number, firstIndent = 0): number {
  const isPlain = texts.every(({ text }) => !/[\t\r\n\u2028]/.test(text));
  if (isPlain && widthOfTexts(texts) <= width - firstIndent) return 1;
  const room = (line: number) => ({ left: 0, width: Math.max(1, width - (line === 0 ? firstIndent : 0)) });
  return Math.max(1, breakLines(shape(texts), { size: 1, width: room }).length);
}

const emsOf = remembering(
  KEPT_CHARACTERS.widths,
  (text: string, style: RunStyle) => `${style.family}/${style.bold}/${style.italic}/${text}`,
  (text, style) => estimateWidth(text, style) * widthFactor(style.family, text, style.bold),
);

/** On one line and without kerning, which is far quicker than shaping. */
export function widthOfTexts(texts: StyledText[]): number {
  const widthOfText = ({ text, style }: StyledText) =>
    emsOf(style.caps ? text.toUpperCase() : text, style) * style.size + text.length * (style.tracking ?? 0);
  return sum(texts.map(widthOfText));
}

function leftOfLine(cell: FrameCell, paragraph: FrameParagraph, isFirst: boolean, width: number): number {
  const { margins, startMargin = 0, align = 0, rightToLeft } = paragraph;
  const indent = isFirst ? paragraph.firstIndent : 0;
  const spare = cell.width - margins - indent - width;
  return (rightToLeft ? margins - startMargin : startMargin + indent) + spare * align;
}

function measureCell(
  cell: FrameCell,
  shaped: ShapedParagraph[],
  scale: number,
  widen: number,
  { autofit, dialect }: TextFrame,
  boxes: LineBox[] | undefined,
) {
  const size = { height: 0, overhang: 0, splitWords: 0, lineCount: 0, length: 0 };
  const reduction = autofit?.lineReduction ?? 0;
  for (const [index, paragraph] of cell.paragraphs.entries()) {
    const room = (line: number) =>
      Math.max(1, (cell.width - paragraph.margins - (line === 0 ? paragraph.firstIndent : 0)) * widen);
    const width = cell.wraps ? (line: number) => ({ left: 0, width: room(line) }) : UNWRAPPED;
    const lines = breakLines(shaped[index] as ShapedParagraph, { size: scale, width });
    const usual = paragraph.style.size * scale;
    const lineHeight = {
      ...paragraph.lineHeight,
      lines: Math.max(0, paragraph.lineHeight.lines - reduction),
    };
    // Only Word leaves the space above a first paragraph.
    if (index > 0 || dialect === "word") size.height += spacingInPoints(paragraph.above, usual);
    if (lines.length === 0) size.height += spacingInPoints(lineHeight, usual);
    for (const [number, line] of lines.entries()) {
      const tallest = scale * line.visible.reduce((most, cluster) => Math.max(most, cluster.scale), 0);
      size.height += spacingInPoints(lineHeight, tallest || usual);
      const length = scale * widthOf(line.visible);
      if (!cell.wraps) size.overhang = Math.max(size.overhang, length / room(number));
      size.lineCount++;
      size.length += length;
      if (line.splitsWord) size.splitWords++;
      boxes?.push({
        left: leftOfLine(cell, paragraph, number === 0, length / widen),
        top: size.height - tallest * (DESCENT + CAP_HEIGHT),
        width: length / widen,
        height: tallest * CAP_HEIGHT,
        rightToLeft: Boolean(paragraph.rightToLeft),
        paragraph: index,
      });
    }
    if (index < cell.paragraphs.length - 1) size.height += spacingInPoints(paragraph.below, usual);
  }
  return { ...size, height: size.height / cell.columns + cell.padding };
}

function shapeCells(frame: TextFrame, textOf: TextOf) {
  // A cell that covers several rows adds to the last of them only what they lack, so it comes after theirs.
  return frame.cells
    .toSorted((a, b) => a.rows.end - b.rows.end)
    .map((cell) => ({
      cell,
      shaped: cell.paragraphs.map((paragraph) => shape(shownTexts(paragraph, textOf))),
    }));
}

/** Shapes a frame's text once, when it is first needed, so that it can be measured at many scales. */
export function frameMeasurer(frame: TextFrame, textOf: TextOf): MeasureFrame {
  let cells: ReturnType<typeof shapeCells> | undefined;
  return (scale, widen) => {
    cells ??= shapeCells(frame, textOf);
    const rows = [...frame.rows];
    const lines: LineBox[] | undefined = frame.surroundings && [];
    const size = { textHeight: 0, overhang: 0, splitWords: 0, lineCount: 0, length: 0, lines };
    for (const { cell, shaped } of cells) {
      const own = measureCell(cell, shaped, scale, widen, frame, lines);
      const last = cell.rows.end - 1;
      rows[last] = Math.max(rows[last] ?? 0, own.height - sum(rows.slice(cell.rows.start, last)));
      size.textHeight = Math.max(size.textHeight, own.height);
      size.overhang = Math.max(size.overhang, own.overhang);
      size.splitWords += own.splitWords;
      size.lineCount += own.lineCount;
      size.length += own.length;
    }
    return { ...size, height: sum(rows) };
  };
}
