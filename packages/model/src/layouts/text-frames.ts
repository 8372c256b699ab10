import type { Range } from "./splice.js";
import type { TypedLine } from "./typed-lines.js";

/** How a run looks once everything is inherited. All lengths in this file are in points. */
export interface RunStyle {
  size: number;
  family: string;
  bold?: boolean;
  italic?: boolean;
  caps?: boolean;
  /** Added after each character. */
  tracking?: number;
}

export interface StyledText {
  text: string;
  style: RunStyle;
  /** Where it is a further column of its paragraph, and so a segment itself. */
  segment?: string;
}

/** A distance that is given either as a share of a line or in points. The other is 0. */
export interface Spacing {
  lines: number;
  points: number;
}

export interface FrameBox {
  left: number;
  top: number;
  width: number;
  height: number;
}

export interface TabStop {
  /** From the start of the room for text. */
  position: number;
  /** The share of the text after the tab that lies before the stop. */
  align: number;
  /** As the format spells them. */
  kind?: string;
  leader?: string;
}

/** The range is that of the paragraph's element. */
export interface FrameParagraph extends Range {
  /** Absent where the paragraph has no words. All that it shows is then in `before`. */
  segment?: string;
  /** Where the segment is a sentence that was typed over several paragraphs. */
  line?: TypedLine;
  /** In the bilingual layout: the segment's source, which stays above a translation that differs from it. */
  original?: string;
  /** Of the text outside any span. */
  style: RunStyle;
  /** The size of a run that states none. */
  inheritedSize: number;
  /** The tag numbered N is at index N − 1: what an `<x/>` shows, or a span's style with no text. */
  tags: StyledText[];
  before: StyledText[];
  after: StyledText[];
  /** Left and right together. */
  margins: number;
  firstIndent: number;
  /** The margin on the side where lines start. */
  startMargin?: number;
  /** The share of a line's spare room that lies to its left. */
  align?: number;
  rightToLeft?: boolean;
  lineHeight: Spacing;
  above: Spacing;
  below: Spacing;
  /** Only where it holds tabs: its own stops in order, and how far apart the usual ones are. */
  tabs?: { stops: TabStop[]; interval: number };
  /** In OpenDocument, by the name of its style: the size of each kind of span in it. */
  spanSizes?: Record<string, number>;
}

/** The text of a shape, or of a table's cell. */
export interface FrameCell {
  paragraphs: FrameParagraph[];
  /** Of one column, inside the insets. */
  width: number;
  /** The top and bottom insets together. */
  padding: number;
  columns: number;
  wraps: boolean;
  /** The frame's rows that it covers. The end is exclusive. */
  rows: Range;
}

/** A shape's `bodyPr`, and the shrinking that it already states, as shares. */
export interface Autofit extends Range {
  fontScale: number;
  lineReduction: number;
  /** Whether the shape was already set to shrink its text. */
  shrinks: boolean;
}

/** Something that reaches into a shape, where text could meet it. */
export interface Neighbour extends FrameBox {
  /** What a warning calls it. */
  name: string;
}

export interface Surroundings {
  /** The share of the shape's spare height that lies above its text. */
  anchor: number;
  /** Measured from the top left corner inside the shape's insets. */
  neighbours: Neighbour[];
  /** What points at some of the text, and does not move with it: a brace, a tick, a panel behind one paragraph. */
  marks?: Neighbour[];
}

/** The markup that gives a frame its size. `at` and `extents` are the offsets of start tags. */
export type Resizing =
  | { kind: "word-row"; at: number; height: number }
  | { kind: "odf-row"; at: number; height: number }
  | { kind: "old-box"; at: number; height: number }
  | { kind: "word-box"; extents: number[]; height: number }
  /** `align` is the share of any new width that is added on the left. */
  | ({ kind: "shape"; box: FrameBox; align: number } & Range)
  | { kind: "odf-shape"; box: FrameBox; align: number; at: number };

/** The free room that a frame may take. */
export interface Room {
  down: number;
  across?: number;
  resizing: Resizing;
}

/** As `down`, for a frame that pushes aside whatever follows it. It is less than any page. */
export const ANY_HEIGHT = 700;

/** Text that must stay in its place, and shrinks as one. A shape is a table of one cell. */
export interface TextFrame {
  place: string;
  /** What a warning calls it: a shape's name in quotes, or "a diagram". */
  name?: string;
  cells: FrameCell[];
  /** The least height of each row. */
  rows: number[];
  /** Distances from the top to what longer text would run into: other shapes, the edge of the slide. */
  stops: number[];
  /** Only of upright text in one column: a shape on a slide, or a paragraph that a drawing floats over. */
  surroundings?: Surroundings;
  /** A table's rows grow with their text. */
  grows?: boolean;
  /** It is measured and reported, but never shrunk. */
  keepsSize?: boolean;
  /** Absent for a shape or a table in DrawingML. */
  dialect?: "word" | "odf-text" | "odf-drawing" | "chart";
  room?: Room;
  /** It takes any height. Only its lines and tabs must still line up. */
  flows?: boolean;
  /** It flows, but its cells never widen, so a word that is longer than its cell is broken. */
  breaksWords?: boolean;
  /** Its width is not stored. All that is known is that it holds the longest word of its source. */
  isUnsized?: boolean;
  /** Its cells widen with their text. */
  isElastic?: boolean;
  /** Its lines stand beside those of another frame in its group, so none may wrap. */
  keepsLines?: boolean;
  /** What is wrong where it does not fit, if not that it is cut off. */
  fault?: string;
  /** The text properties that give one size to all the labels of a chart's axis or legend. */
  labelsOf?: Range;
  /** Absent where `fontScale` has no effect, as in tables and SmartArt. */
  autofit?: Autofit;
  /** Frames of one part that share this end up at one size, as the shapes of a diagram do. */
  group?: string;
}

/** The scale that the original is shown at. */
export const shownScale = ({ autofit }: TextFrame): number => autofit?.fontScale ?? 1;

/** Negative where there is a gap between them. */
export const sharedWidth = (a: FrameBox, b: FrameBox): number =>
  Math.min(a.left + a.width, b.left + b.width) - Math.max(a.left, b.left);

export function sharedArea(a: FrameBox, b: FrameBox): number {
  const down = Math.min(a.top + a.height, b.top + b.height) - Math.max(a.top, b.top);
  return Math.max(0, sharedWidth(a, b)) * Math.max(0, down);
}

/** Office sets single-spaced lines at this many ems, whatever the font. */
const LINE_EMS = 1.2;

export function spacingInPoints({ lines, points }: Spacing, fontSize: number): number {
  return points + lines * LINE_EMS * fontSize;
}

/** Whether a line is an amount, a count or a date, with no more than a unit beside it. */
export const isFigure = (text: string): boolean =>
  /\p{Nd}/u.test(text) ? (text.match(/\p{L}/gu)?.length ?? 0) <= 4 : /^[-–—]+$/.test(text);

/** This many spaces in a row may be a column's gap. Typists leave two or three after a full stop. */
export const COLUMN_GAP = /( {4,})/;

/** Whether a line has such a gap between two of its texts. */
export const hasGap = (text: string): boolean => COLUMN_GAP.test(text.trim());
