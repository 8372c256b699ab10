import { createRequire } from "node:module";
import { describeLanguage } from "@isoglot/model";
import type { Face, Glyph } from "@isoglot/platform/fonts/face";
import type { FontStyle } from "@isoglot/platform/fonts/families";
import type { FontSet } from "@isoglot/platform/fonts/font-set";
import { shapeText } from "@isoglot/platform/fonts/shape-text";
import type { Bidi } from "bidi-js";
import { findBreakPoints } from "./break-points.js";

export interface TextSpan {
  /** A line feed ends a line. */
  text: string;
  font: FontStyle;
  /** Its size as a share of the paragraph's. */
  scale?: number;
}

/** Something that is not text and sits in the line, such as a formula. */
export interface ObjectSpan {
  /** In ems of the paragraph's size. */
  width: number;
}

export type Span = TextSpan | ObjectSpan;

export interface ShapedCluster {
  /** The index of its span. */
  span: number;
  /** Its offset in the paragraph's text, which gives the logical order. */
  start: number;
  text: string;
  /** An object has neither face nor glyphs. */
  face?: Face;
  glyphs: Glyph[];
  scale: number;
  /** In ems of the paragraph's size. */
  advance: number;
  /** The embedding level of UAX #9: odd is right to left. */
  level: number;
  canStartLine: boolean;
}

/** Independent of size and width, so that it can be set many times. Clusters are in logical order. */
export interface ShapedParagraph {
  clusters: ShapedCluster[];
  direction: "ltr" | "rtl";
}

const OBJECT_CHARACTER = "\ufffc";
const RIGHT_TO_LEFT = /[\u0590-\u08ff\ufb1d-\ufdff\ufe70-\ufefc\u200f\u202b\u202e\u2067]/;

let bidi: Bidi | undefined;

function embeddingLevels(text: string, direction: "ltr" | "rtl"): Uint8Array {
  if (direction === "ltr" && !RIGHT_TO_LEFT.test(text)) return new Uint8Array(text.length);
  bidi ??= (createRequire(import.meta.url)("bidi-js") as () => Bidi)();
  return bidi.getEmbeddingLevels(text, direction).levels;
}

function printable(text: string): string {
  return text
    .replace(/\r\n?|[\v\f\u2028\u2029]/g, "\n")
    .replaceAll("\t", " ")
    .replace(/[^\P{Cc}\n]|\u00ad/gu, "");
}

/** The direction is that of the fonts' language unless one is given. */
export function shapeParagraph(
  spans: readonly Span[],
  fonts: FontSet,
  direction = fonts.language ? describeLanguage(fonts.language).direction : "ltr",
): ShapedParagraph {
  const texts = spans.map((span) => ("text" in span ? printable(span.text) : OBJECT_CHARACTER));
  const text = texts.join("");
  const spaced = text.replaceAll("\n", " ");
  const levels = embeddingLevels(text, direction);
  const breakPoints = findBreakPoints(text);
  const clusters: ShapedCluster[] = [];
  // No spreads here: with one object for every letter, they took a tenth of the time for a book.
  const add = (
    span: number,
    scale: number,
    shaped: Pick<ShapedCluster, "start" | "text" | "face" | "glyphs" | "advance">,
  ) => {
    const { start, face, glyphs } = shaped;
    clusters.push({
      span,
      start,
      text: text.slice(start, start + shaped.text.length),
      face,
      glyphs,
      scale,
      advance: shaped.advance * scale,
      level: levels[start] ?? 0,
      canStartLine: breakPoints.has(start),
    });
  };

  let start = 0;
  for (const [index, span] of spans.entries()) {
    const spanEnd = start + (texts[index]?.length ?? 0);
    if (!("text" in span)) {
      add(index, 1, { start, text: OBJECT_CHARACTER, glyphs: [], advance: span.width });
      start = spanEnd;
      continue;
    }
    const { scale = 1 } = span;
    while (start < spanEnd) {
      let end = start + 1;
      while (end < spanEnd && levels[end] === levels[start]) end++;
      const rightToLeft = (levels[start] ?? 0) % 2 === 1;
      for (const cluster of shapeText(spaced, span.font, fonts, { start, end, rightToLeft }))
        add(index, scale, cluster);
      start = end;
    }
  }
  return { clusters, direction };
}
