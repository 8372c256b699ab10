import type { Box } from "@isoglot/model";

/** How the letters of a line look, where they all look alike. */
export interface Look {
  /** The width of a stem, in any unit: only ratios count. */
  weight: number;
  italic?: boolean;
  /** Red, green and blue, from 0 to 255. */
  color: readonly number[];
}

/** Words that stand side by side, typed or read from pixels. All lines of a page are level, in one space. */
export interface PageLine extends Box {
  /** Without a bullet that keeps its own glyph or pixels. */
  text: string;
  baseline: number;
  /** One em. */
  size: number;
  /** The width of its first word, or of its first letter in a script without spaces. */
  opening: number;
  rightToLeft?: boolean;
  /** It holds nothing to translate: a number, a formula, code. Absent, its text decides. */
  wordless?: boolean;
  /** A bullet, a number, a tick box or a drop capital stands before it. */
  startsItem?: boolean;
  /** Dots lead from it to a page number. */
  endsInLeader?: boolean;
  /** It opens or ends with a formula or code, whose letter case says nothing about the sentence. */
  opensWithSymbol?: boolean;
  endsWithSymbol?: boolean;
  /** The file draws a space after its last letter. */
  spaceFollows?: boolean;
  /** Its spaces were widened, as those of a justified line are. */
  stretched?: boolean;
  /** The sizes of its first and last letters, where they are known exactly. */
  openingSize?: number;
  closingSize?: number;
  look?: Look;
  /** The paragraph, heading or cell that the file's own structure tags put it in. */
  tag?: { id: number; kind?: BlockKind };
  /** Its place in the order in which the file draws its text. */
  order?: number;
}

/** When a program draws the space at which it wraps: always, or in ragged text if the space fits on the line. */
export type WrapSpaces = "always" | "ragged";

/** What is known of a page. */
export interface PageEvidence<Line extends PageLine> {
  lines: readonly Line[];
  /** Rules, and the edges of fills, buttons and pictures, each as a thin box. Underlines are left out. */
  walls: readonly Box[];
  /** Sizes, baselines and looks were measured from pixels, and so waver. */
  estimated: boolean;
  /** The sheet, where its edges are known. Its left margin hints at its right one. */
  page?: Box;
  wrapSpaces?: WrapSpaces;
  /** What `settleDoubts` found out about an earlier reading of these lines. */
  answers?: Answers;
}

export type BlockKind =
  "paragraph" | "heading" | "item" | "cell" | "label" | "caption" | "formula" | "figure";

/** Two lines that may or may not belong together. The block was cut between them, which moves no fact. */
export interface Doubt {
  before: string;
  after: string;
}

/** Whether the two lines of a doubt belong together. Nothing, if nobody knows. */
export type Answers = (doubt: Doubt) => boolean | undefined;

/** Lines that are translated as one. */
export interface PageBlock<Line extends PageLine = PageLine> extends Box {
  kind: BlockKind;
  lines: Line[];
  /** The rules or fill around it. */
  cell?: Box;
  /** It goes on with the sentence of the block before it in the list, which ended its column. */
  runsOn?: boolean;
  /** It may be the rest of the block above it. */
  doubt?: Doubt;
}
