import type { OdfSlot } from "./odf-slots.js";
import type { Range } from "./splice.js";

export * from "./converted.js";
export * from "./odf-slots.js";

/** A segment's translation without its spans. The `<x/>` numbered N is at index N − 1 of `atoms`. */
export interface SegmentPiece {
  segment: string;
  atoms?: Piece[];
  /** In a page header: the codes that stand before it. Its words are then escaped so as not to read as codes. */
  afterCodes?: string;
}

/** Text inside a formula, which has its own way of quoting. */
export interface QuotedPiece {
  quote: "string" | "odf-string" | "sheet" | "column" | "bracketed-column";
  pieces: Piece[];
  /** What stands here while none of the pieces changes. */
  source: string;
}

/** A sentence that a formula joins from strings and values. Each `<x/>` is one of the operands. */
export interface JoinedPiece {
  sentence: string;
  operands: Piece[][];
  /** `&`, or the separator of a function's arguments. */
  joiner: string;
  quote: "string" | "odf-string";
  /** White space before and after the sentence. */
  edges: [string, string];
  source: Piece[];
}

export type Piece = string | SegmentPiece | QuotedPiece | JoinedPiece;

/** A cell, a name, a formula or any other value that repeats what segments say. */
export interface PiecesSlot extends Range {
  kind: "pieces";
  pieces: Piece[];
  /** The `xstring` kinds are SpreadsheetML's (ECMA-376 §22.9.2.19). */
  escape: "xml-text" | "xml-attribute" | "xstring-text" | "xstring-attribute" | "odf-cell";
  /** The most characters that the application accepts, and what to do with more. */
  limit?: { length: number; excess: "cut" | "keep-source"; place: string };
}

/** Markup that is only true of the source text, such as a phonetic guide. */
export interface StaleSlot extends Range {
  kind: "stale";
  segment: string;
}

/** The offset at which the `<x/>` numbered `atom` comes to stand in a text, as a comment's mention needs. */
export interface AtomOffsetSlot extends Range {
  kind: "atom-offset";
  piece: SegmentPiece;
  atom: number;
}

/** Markup that is written where a sheet that ran in one direction is to run in the other. */
export interface SheetDirectionSlot extends Range {
  kind: "sheet-direction";
  rightToLeft: boolean;
  text: string;
}

/** Fitting makes these while it renders. They are never part of a layout, and so need not be JSON. */
export interface RewriteSlot extends Range {
  kind: "rewrite";
  rewrite(markup: string): string;
}

/** A cell's string that is one segment and nothing else. Most are, and this takes a third of the memory of pieces. */
export interface CellStringSlot extends Range {
  kind: "cell-string";
  segment: string;
}

export type WorkbookSlot =
  CellStringSlot | SheetDirectionSlot | RewriteSlot | PiecesSlot | StaleSlot | AtomOffsetSlot | OdfSlot;

/** A text that identifies something: a value that is looked up, a table's column, a sheet. */
export interface Key {
  /** Its spellings, which a workbook takes for one and the same. The first has the last word. */
  segments: string[];
  /** Two keys that share a scope must stay different. */
  scopes: string[];
  maxLength?: number;
  /** Characters that would mean something where it is used. */
  forbidden?: string;
}

/** The keys of one workbook. */
export interface KeySet {
  keys: Key[];
  /** By scope: the texts that stay as they are, and that no key may become. */
  taken: Record<string, string[]>;
  /** Texts that stand in one list, string or formula, with the characters that they may fill together. */
  lists: { segments: string[]; room: number }[];
}

/** The scope of the values that are compared with each other. */
export const COMPARED_SCOPE = "compared";
export const SHEET_SCOPE = "sheets";

/** Spreadsheets compare text without regard to case. Upper case first, so that `ß` meets `SS`. */
export function foldKey(text: string): string {
  return text.trim().normalize("NFC").toUpperCase().toLowerCase();
}
