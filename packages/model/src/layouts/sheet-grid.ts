import type { Range } from "./splice.js";
import type { RunStyle } from "./text-frames.js";
import type { Piece } from "./workbook-slots.js";

/** How a cell sets its text. All lengths in this file are in points; rows and columns count from 1. */
export interface CellLook {
  /** The file's own name for it: an index among the cell formats, or a style's name. */
  id: string;
  style: RunStyle;
  /** The share of the spare room that lies before the text. */
  align: number;
  indent: number;
  wraps?: boolean;
  /** The application shrinks it by itself. */
  shrinks?: boolean;
  /** It runs up or down. */
  turned?: boolean;
}

/** A cell whose text is translated. */
export interface GridCell {
  row: number;
  column: number;
  /** Its index among the looks. */
  look: number;
  text: Piece[];
  /** The offset of its start tag. */
  at: number;
  /** The nearest columns on either side that hold something. Text runs on over the empty ones between. */
  previous?: number;
  next?: number;
  /** The last row and column of a merged cell. */
  merged?: [row: number, column: number];
  /** Its runs have sizes of their own. */
  keepsSize?: boolean;
  /** A pivot table formats it anew at each refresh, so wrapping it does not last. */
  inPivot?: boolean;
}

export interface GridRow {
  /** The offset of its start tag. */
  at: number;
  /** Absent where the application works it out on opening. */
  height?: number;
}

/** Columns that are printed side by side, and how much wider they may get before the print changes. */
export interface PrintedColumns {
  last: number;
  spare: number;
  /** Text that runs on past the spare room is cut by the edge of the paper. A scaled sheet has no such edge. */
  hasEdge: boolean;
}

/** A page header or footer. Its three sections are printed in one band, over each other if they are long. */
export interface PageHeader {
  place: string;
  width: number;
  /** The left, the centre and the right. Codes for formats and fields are left out. */
  sections: { text: Piece[]; style: RunStyle }[];
}

/** What decides whether the end of a printed page cuts through a chart, a picture or a box. */
export interface PrintedDrawings {
  /** Of a page, at the scale of the print if the sheet states one. */
  width: number;
  height: number;
  /** The print is made smaller until these columns fit the page's width. */
  scaledTo?: { first: number; last: number };
  firstRow: number;
  /** The rows after which a page is made to end. */
  breaks: number[];
  /** The first and the last row of each, and its first column. */
  drawings: { top: number; bottom: number; column: number }[];
}

/** A sheet, as far as it decides whether its text can be read. */
export interface SheetGrid {
  name: string;
  /** The path of the part that holds it. */
  part: string;
  /** Excel's file gives widths in units of so many points, and keeps looks in a part of their own. */
  excel?: { unit: number; styles?: string };
  /** OpenDocument's elements for columns, each with those that it stands for. */
  odf?: { columns: (Range & { first: number; count: number })[] };
  /** From the first column to the last that is used. A hidden one has no width. */
  columns: number[];
  usualWidth: number;
  usualHeight: number;
  rows: Record<number, GridRow>;
  looks: CellLook[];
  cells: GridCell[];
  /** Columns beyond these may widen freely. */
  pages: PrintedColumns[];
  /** The last column of the print area, where text is cut off. */
  printEdge?: number;
  /** Only those with more than one section. */
  headers?: PageHeader[];
  /** Only where it has drawings, and is not scaled to a number of pages down. */
  printed?: PrintedDrawings;
}

function columnLetters(number: number): string {
  const rest = Math.floor((number - 1) / 26);
  return (rest > 0 ? columnLetters(rest) : "") + String.fromCharCode(65 + ((number - 1) % 26));
}

export function cellName(row: number, column: number): string {
  return columnLetters(column) + row;
}
