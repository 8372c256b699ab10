import type { FrameBox, FrameCell } from "./text-frames.js";

/** A paragraph of running text, or a row of a table. All lengths in this file are in points. */
export interface Block {
  place: string;
  cells: FrameCell[];
  /** What a picture in it, or its row's stated height, takes whatever its text is. */
  leastHeight: number;
}

/** A drawing that the text does not flow round. Its left is measured from the margin. */
export interface FixedDrawing extends FrameBox {
  /** The index of the block that it is anchored to. */
  block: number;
  /** Its top is measured from the page's top margin, and not from its block. */
  isOnPage?: boolean;
  isBehind?: boolean;
  /** A plain shape. Text that stays inside it is still in its place. */
  isPanel?: boolean;
}

/** Blocks that follow each other with no hard page break, in a place where it matters how far they move. */
export interface Passage {
  blocks: Block[];
  drawings: FixedDrawing[];
  /** Between the margins. */
  pageHeight: number;
  /** Its first block stands at the top of a page. */
  startsPage: boolean;
  /** It is the whole of a document that says it has one page. */
  isOnlyPage?: boolean;
}
