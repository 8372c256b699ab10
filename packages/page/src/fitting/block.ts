import type { Box, PdfFrame } from "@isoglot/model";
import type { ShapedParagraph } from "../typesetting/shape-paragraph.js";

/** Where a paragraph stood and how far it may spread, on any surface: in points on a PDF page, in pixels in a picture. */
export interface Frame extends Omit<PdfFrame, "glyphs" | "graphics" | "marker" | "leader" | "region"> {
  marker?: { box: Box };
}

/** A translation, shaped and ready to be set at any size. */
export interface Composition {
  shaped: ShapedParagraph;
  /** Of the source's type. */
  size: number;
  /** The same for paragraphs that a reader would see as one style. */
  look: string;
  /** By the index of its span, what stands in a line and is not text. */
  objects?: ({ box: Box; baseline: number } | undefined)[];
}

/** The part of a translation that goes into one frame. A renderer adds what it needs for drawing. */
export interface Block extends Composition {
  frame: Frame;
}

export function withClusters<Some extends Composition>(whole: Some, from?: number, to?: number): Some {
  return { ...whole, shaped: { ...whole.shaped, clusters: whole.shaped.clusters.slice(from, to) } };
}
