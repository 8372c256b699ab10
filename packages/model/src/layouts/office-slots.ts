import type { Markup, Range } from "./splice.js";
import type { TypedLine } from "./typed-lines.js";
import type { WorkbookSlot } from "./workbook-slots.js";

export * from "./workbook-slots.js";

/** WordprocessingML, DrawingML, a workbook's rich string, and a workbook's string without runs. */
export type RunDialect = "word" | "drawing" | "sheet" | "plain-sheet";

/** Text that needs a run of its own. `format` is the run's properties element, or "" where it has none. */
export interface RunText {
  text: string;
  format: Markup;
}

/** A segment that is written as runs. */
export interface RunSentence {
  segment: string;
  /** The format of text outside any span. */
  format: Markup;
  /** The tag numbered N is at index N − 1. */
  tags?: RunTag[];
}

export type RunPiece = Markup | RunText | RunSentence;

/** The first letters of a sentence, which a drop cap or a format of their own sets apart. */
export interface RunInitial {
  letters: number;
  /** Absent where another paragraph shows them. */
  format?: Markup;
  /** This paragraph shows nothing else. */
  isAll?: boolean;
}

export interface RunAtom {
  pieces: RunPiece[];
  /** Atoms that share this keep their order among themselves, as a bookmark's start and end must. */
  order?: string;
}

/** Text in another format, or inside a link, a field, a content control or a tracked insertion. */
export interface RunSpan {
  format: Markup;
  open?: RunPiece[];
  close?: RunPiece[];
  /** The format is given up round a longer text, or a digit: a raised ending must not lift its word or number. */
  longest?: number;
}

export type RunTag = RunAtom | RunSpan;

/** The content of a paragraph, which is written anew as runs. */
export interface RunsSlot extends Range, RunSentence {
  kind: "runs";
  dialect: RunDialect;
  /** The namespace prefix of the paragraph, with its colon. */
  prefix: string;
  /** What stands before and after the segment: anchors, tabs, a page number. */
  before?: RunPiece[];
  after?: RunPiece[];
  /** The further segments among its pieces: columns, hidden text. */
  others?: string[];
  /** Where the segment is a sentence that was typed over several paragraphs. */
  line?: TypedLine;
  initial?: RunInitial;
}

/** The properties of a paragraph or a table, or the place for them. It turns round with the text. */
export interface DirectionSlot extends Range {
  kind: "direction";
  dialect: "word" | "word-table" | "drawing" | "drawing-table";
  prefix: string;
  /** Absent where the paragraph has no words, and so follows the document. */
  segment?: string;
  /** As it is in the source, inherited or not. */
  rightToLeft?: boolean;
  /** DrawingML names the side itself, where Word's "left" means the side that the line starts on. */
  align?: "l" | "r";
  /** Only of a Word paragraph that is pushed to the far side: how this file spells the near one. */
  startValue?: "left" | "start";
}

/** The run properties of one of Word's styles, whose bold, italic and size must hold in the target's script. */
export interface StyleScriptSlot extends Range {
  kind: "style-script";
}

/** A shape's `bodyPr`, which is to state that the text is shrunk. Fitting adds it while rendering. */
export interface FontScaleSlot extends Range {
  kind: "font-scale";
  fontScale: number;
  lineReduction: number;
}

/** A DrawingML paragraph whose runs each get a smaller size, where `fontScale` would not hold. */
export interface TextSizeSlot extends Range {
  kind: "text-size";
  scale: number;
  /** In points, for runs that state none. */
  inheritedSize: number;
}

export type OfficeSlot =
  RunsSlot | DirectionSlot | StyleScriptSlot | FontScaleSlot | TextSizeSlot | WorkbookSlot;
