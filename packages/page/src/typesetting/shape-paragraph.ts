import { createRequire } from "node:module";
import { describeLanguage } from "@isoglot/model";
import { needsBidi } from "@isoglot/text";
import type { Bidi } from "bidi-js";
import type { Face, Glyph } from "../fonts/face.js";
import type { FontStyle } from "../fonts/families.js";
import type { FontSet } from "../fonts/font-set.js";
import { shapeText } from "../fonts/shape-text.js";
import { findBreakPoints } from "./break-points.js";
import type { Hyphenator } from "./hyphenate.js";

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
  /** Its word may be divided before it, with this at the end of the line. */
  hyphen?: ShapedCluster;
}

/** Independent of size and width, so that it can be set many times. Clusters are in logical order. */
export interface ShapedParagraph {
  clusters: ShapedCluster[];
  direction: "ltr" | "rtl";
}

const OBJECT_CHARACTER = "\ufffc";

/** A version, a part number or a date with hyphens: UAX #9 would set its parts from right to left. */
const CODE = /[A-Za-z\d]+(?:[._:/+-][A-Za-z\d]+)*/g;
const RANGE = /^[\d.]+-[\d.]+$/;

let bidi: Bidi | undefined;

function embeddingLevels(text: string, direction: "ltr" | "rtl"): Uint8Array {
  if (direction === "ltr" && !needsBidi(text)) return new Uint8Array(text.length);
  bidi ??= (createRequire(import.meta.url)("bidi-js") as () => Bidi)();
  const { levels } = bidi.getEmbeddingLevels(text, direction);
  for (const { 0: code, index } of text.matchAll(CODE)) {
    const end = index + code.length;
    if (!RANGE.test(code)) levels.fill(Math.max(...levels.subarray(index, end)), index, end);
  }
  return levels;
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

/** Marks where the words of a shaped paragraph may be divided. Lines use that only where they are told to. */
export function markHyphens({ clusters }: ShapedParagraph, hyphenator: Hyphenator): void {
  const points = hyphenator(clusters.map(({ text }) => text).join(""));
  for (const [index, cluster] of clusters.entries()) {
    const before = clusters[index - 1];
    if (!points.has(cluster.start) || !before?.face || before.level % 2 === 1) continue;
    const [shaped] = before.face.shape("-", { start: 0, end: 1 });
    if (shaped)
      cluster.hyphen = {
        ...before,
        text: "-",
        glyphs: shaped.glyphs,
        advance: shaped.advance * before.scale,
        canStartLine: false,
        hyphen: undefined,
      };
  }
}
