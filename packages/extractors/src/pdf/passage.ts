import type { Box, PdfCutting, PdfFrame, PdfLink, PdfStyle } from "@isoglot/model";
import { type BlockKind, PROSE_WIDTH } from "@isoglot/page/blocks";
import type { CellLabels } from "./cell-labels.js";

export type Piece = { text: string; style: PdfStyle } | { parts: PdfCutting[]; links?: PdfLink[] };

/** A paragraph, or as much of one as stands in one place. */
export interface Passage {
  page: number;
  frame: PdfFrame;
  pieces: Piece[];
  /** Without tags. */
  text: string;
  /** The boxes of its lines, in the space of its frame. */
  lines: Box[];
  size: number;
  /** Something that cannot move belongs to it. */
  pinned: boolean;
  kind?: BlockKind;
  labels?: CellLabels;
  /** The file ends its last line as it ends those that it wraps. */
  endsInWrap?: boolean;
  /** Its last line ends between two syllables of a Korean word. */
  endsInWord?: boolean;
  fromOcr?: boolean;
}

export function isBodyText({ frame: { box, lines }, size }: Passage): boolean {
  return lines > 1 && box.right - box.left > size * PROSE_WIDTH;
}

/** A frame with no free space and nothing to remove, for later steps to fill in. */
export function bareFrame(
  given: Pick<PdfFrame, "angle" | "box" | "baseline" | "lines" | "leading" | "rightToLeft">,
): PdfFrame {
  const align = given.rightToLeft ? "right" : "left";
  const room = { ...given.box };
  return {
    ...given,
    segment: "",
    length: 0,
    room,
    cutouts: [],
    indent: 0,
    align,
    running: false,
    glyphs: [],
    graphics: [],
  };
}
