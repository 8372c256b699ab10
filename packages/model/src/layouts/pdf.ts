import type { Box } from "./box.js";
import type { TextRegion } from "./picture.js";

/** A colour in the document's own terms, so that CMYK and spot colours stay what they are. */
export interface PdfPaint {
  /** A PDF object as it is written: `/DeviceRGB`, `12 0 R`. */
  space: string;
  values: number[];
  pattern?: string;
  alpha?: number;
}

/** A link annotation, by its place in its page's list. */
export interface PdfLink {
  page: number;
  index: number;
}

export interface PdfStyle {
  /** "sans", "serif", "mono" or a family's name. */
  family: string;
  size: number;
  paint: PdfPaint;
  bold?: boolean;
  italic?: boolean;
  /** Small letters are set as small capitals. */
  smallCaps?: boolean;
  /** The colour behind the words. */
  highlight?: PdfPaint;
  /** Points above the baseline. */
  rise?: number;
  line?: "under" | "through";
  /** They lead to one place, and move with the words. */
  links?: PdfLink[];
}

/** Glyphs and graphics, by their places in the order in which a page draws them. */
export interface PdfSelection {
  /** Pairs of a first glyph and the one after the last. */
  glyphs: number[];
  graphics: number[];
}

/** Something that moves with a paragraph and is drawn again as it was. */
export interface PdfCutting extends PdfSelection {
  page: number;
  /** As well as the file tells it. */
  text: string;
  box: Box;
  baseline: number;
}

export type PdfTag =
  | { kind: "style"; style: PdfStyle }
  /** A formula, code or a footnote mark. A line may break between its parts. */
  | { kind: "cuttings"; parts: PdfCutting[]; links?: PdfLink[] }
  | { kind: "literal"; text: string };

export interface PdfParagraph {
  style: PdfStyle;
  /** The tag numbered N is at index N − 1. */
  tags: PdfTag[];
}

/** Where a paragraph is set. One that runs on into another column or page has several. */
export interface PdfFrame extends PdfSelection {
  segment: string;
  /** How many of the segment's characters it held. */
  length: number;
  /** Clockwise degrees in page space. */
  angle: number;
  /** Around the source text. */
  box: Box;
  /** The box with the free space around it. */
  room: Box;
  /** What stands inside the room, for lines to go round. */
  cutouts: Box[];
  /** Of the first line. */
  baseline: number;
  lines: number;
  /** From one baseline to the next, where there are several. */
  leading?: number;
  /** Of the first line, from the side where lines start; negative where it hangs. */
  indent: number;
  align: "left" | "center" | "right" | "justify";
  /** Midway between the top and bottom of its cell. */
  middle?: boolean;
  rightToLeft: boolean;
  /** Where lines start if they run the other way. Without it, the text keeps its alignment. */
  farEdge?: number;
  /** Running text or one of its headings, rather than a cell or a label. */
  running: boolean;
  /** The frame below, by its place on the page, where the two may trade space. */
  next?: number;
  /** A bullet or number. */
  marker?: PdfCutting;
  /** The last dot of a leader, and the distance between dots. */
  leader?: { dot: PdfCutting; pitch: number };
  /** On a scan: the old words, in the pixels of the page's `scan`. */
  region?: TextRegion;
}

/** How a page was read by OCR: as it is shown, in a picture of this many pixels. */
export interface PdfScan {
  width: number;
  height: number;
  /** What is left of a hidden text layer beside the frames, in the pairs of a selection. */
  staleGlyphs: number[];
}

export interface PdfPage {
  /** From 0. */
  index: number;
  frames: PdfFrame[];
  /** In page space: the lines that are not words, such as numbers and formulas. */
  kept: Box[];
  scan?: PdfScan;
}

/** Segments with no paragraph are the title (`title`) and bookmarks (`bookmark-N`). */
export interface PdfLayout {
  kind: "page";
  medium: "pdf";
  /** Those that were asked for and could be read. */
  pages: PdfPage[];
  /** By segment id. */
  paragraphs: Record<string, PdfParagraph>;
}

/** How far a line's box reaches above and below its baseline, in ems. */
export const PDF_ASCENT = 0.75;
export const PDF_DESCENT = 0.22;
