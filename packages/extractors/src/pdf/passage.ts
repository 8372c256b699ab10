import type { PdfBox, PdfCutting, PdfFrame, PdfLink, PdfStyle } from "@isoglot/model";

export type Piece = { text: string; style: PdfStyle } | { parts: PdfCutting[]; links?: PdfLink[] };

/** A paragraph, or as much of one as stands in one place. */
export interface Passage {
  page: number;
  frame: PdfFrame;
  pieces: Piece[];
  /** Without tags. */
  text: string;
  /** The boxes of its lines, in the space of its frame. */
  lines: PdfBox[];
  size: number;
  /** Something that cannot move belongs to it. */
  pinned: boolean;
  fromOcr?: boolean;
}

/** In ems. Narrower text is a cell or a label. */
export const PROSE_WIDTH = 13;

export function isProse({ frame: { box, lines }, size }: Passage): boolean {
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
