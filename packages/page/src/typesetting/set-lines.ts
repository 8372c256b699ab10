import type { Face, Glyph } from "../fonts/face.js";
import type { ShapedCluster, ShapedParagraph } from "./shape-paragraph.js";

/** `justify` leaves the last line at the side where the paragraph's lines start. */
export type Alignment = "left" | "center" | "right" | "justify";

export interface Measure {
  left: number;
  width: number;
}

export interface LineOptions {
  /** The font size. Every length that comes back is in its unit. */
  size: number;
  /** One width, or the room of each line by its index. */
  width: number | ((line: number, size: number) => Measure);
  /** By default, the side where the paragraph's lines start. */
  align?: Alignment;
  /** A word that is marked for it is divided where its line would otherwise be left gaping. */
  dividesWords?: boolean;
}

export interface PlacedCluster {
  span: number;
  /** Its offset in the paragraph's text, which gives the logical order. */
  start: number;
  text: string;
  /** An object has neither face nor glyphs. */
  face?: Face;
  /** Their offsets are in ems of `size`, from `x` and the baseline, with y upward. */
  glyphs: Glyph[];
  size: number;
  /** Its left edge. */
  x: number;
  advance: number;
  rightToLeft: boolean;
}

export interface Line extends Measure {
  /** From left to right. */
  clusters: PlacedCluster[];
  /** A word was too long for the line, and is cut at its end or sticks out. */
  splitsWord: boolean;
}

/** Beyond this many ems a gap, a justified line looks worse than a ragged one. */
const MOST_STRETCH = 1.2;
/** Of a line's room: more than this left empty is worth a hyphen. */
const WIDEST_HOLE = { ragged: 0.22, justified: 0.1 };
const ROUNDING = 1e-6;

const isSpace = ({ text }: ShapedCluster) => /^[ \n\u3000\u200b]+$/.test(text);
export const widthOf = (clusters: ShapedCluster[]) => clusters.reduce((sum, { advance }) => sum + advance, 0);

/** Dividing a paragraph's last word saves no line, if a line can hold it whole. */
function isLastWordAndFits(clusters: ShapedCluster[], start: number | undefined, room: number): boolean {
  const lastWord = clusters.findLastIndex(({ canStartLine }) => canStartLine);
  return start === lastWord && widthOf(clusters.slice(start)) <= room;
}

/** Where the line that begins at `first` ends. */
function findLineEnd(
  clusters: ShapedCluster[],
  first: number,
  room: number,
  { dividesWords = false, align }: LineOptions,
) {
  const widestHole = room * WIDEST_HOLE[align === "justify" ? "justified" : "ragged"];
  let [width, widthAtBreak] = [0, 0];
  let lastBreak: number | undefined;
  let lastDivision: number | undefined;
  for (let index = first; index < clusters.length; index++) {
    const cluster = clusters[index] as ShapedCluster;
    if (cluster.text.includes("\n")) return { end: index + 1, isLast: true, splitsWord: false };
    if (index > first && cluster.canStartLine) {
      lastBreak = index;
      lastDivision = undefined;
      widthAtBreak = width;
    }
    if (dividesWords && index > first && cluster.hyphen && width + cluster.hyphen.advance <= room)
      lastDivision = index;
    width += cluster.advance;
    if (width > room + ROUNDING && !isSpace(cluster)) {
      if (
        lastDivision !== undefined &&
        room - widthAtBreak > widestHole &&
        !isLastWordAndFits(clusters, lastBreak, room)
      )
        return {
          end: lastDivision,
          isLast: false,
          splitsWord: false,
          hyphen: clusters[lastDivision]?.hyphen,
        };
      const end = lastBreak ?? Math.max(index, first + 1);
      // Korean needs no hyphen to divide a word.
      const isAllowed =
        lastBreak !== undefined || (dividesWords && index > first && /\p{sc=Hangul}/u.test(cluster.text));
      return { end, isLast: false, splitsWord: !isAllowed };
    }
  }
  return { end: clusters.length, isLast: true, splitsWord: false };
}

/** UAX #9, rule L2: from the highest level down, reverse each stretch at that level or above. */
function inVisualOrder(logical: ShapedCluster[]): ShapedCluster[] {
  const order = [...logical];
  const highest = logical.reduce((most, { level }) => Math.max(most, level), 0);
  for (let level = highest; level > 0; level--) {
    for (let start = 0; start < order.length; start++) {
      let end = start;
      while ((order[end]?.level ?? 0) >= level) end++;
      order.splice(start, end - start, ...order.slice(start, end).reverse());
      start = end;
    }
  }
  return order;
}

/** The clusters after which a justified line opens up: its spaces, or failing those its break points. */
function stretchPoints(logical: ShapedCluster[]): Set<ShapedCluster> {
  const spaces = logical.filter(isSpace);
  const breaks = logical.filter((_, index) => logical[index + 1]?.canStartLine);
  return new Set(breaks.length > 2 * spaces.length ? breaks : spaces);
}

function place(logical: ShapedCluster[], room: Measure, size: number, align: Alignment, rtl: boolean) {
  const slack = room.width - widthOf(logical) * size;
  const points = align === "justify" ? stretchPoints(logical) : new Set();
  const justified = slack > 0 && slack / points.size <= MOST_STRETCH * size;
  const share = { left: 0, center: 0.5, right: 1, justify: rtl && !justified ? 1 : 0 }[align];
  const left = room.left + slack * share;
  let x = left;
  const clusters = inVisualOrder(logical).map((cluster): PlacedCluster => {
    const { span, start, text, face, glyphs, scale, level } = cluster;
    const advance = cluster.advance * size;
    const rightToLeft = level % 2 === 1;
    const placed = { span, start, text, face, glyphs, size: size * scale, x, advance, rightToLeft };
    x += advance + (justified && points.has(cluster) ? slack / points.size : 0);
    return placed;
  });
  return { clusters, left, width: x - left };
}

/** One line's clusters in logical order, without the spaces at its end. */
export interface BrokenLine {
  visible: ShapedCluster[];
  room: Measure;
  isLast: boolean;
  splitsWord: boolean;
}

export function breakLines({ clusters }: ShapedParagraph, options: LineOptions): BrokenLine[] {
  const { size, width } = options;
  const lines: BrokenLine[] = [];
  for (let first = 0; first < clusters.length; ) {
    const room = typeof width === "number" ? { left: 0, width } : width(lines.length, size);
    const { end, isLast, splitsWord, hyphen } = findLineEnd(clusters, first, room.width / size, options);
    const taken = clusters.slice(first, end);
    const visible = taken.slice(0, taken.findLastIndex((cluster) => !isSpace(cluster)) + 1);
    if (hyphen) visible.push(hyphen);
    lines.push({ visible, room, isLast, splitsWord });
    first = end;
  }
  return lines;
}

/** Breaks a paragraph into lines and places each cluster. Baselines are the caller's to choose. */
export function setLines(paragraph: ShapedParagraph, options: LineOptions): Line[] {
  const rightToLeft = paragraph.direction === "rtl";
  const startSide = rightToLeft ? "right" : "left";
  return breakLines(paragraph, options).map(({ visible, room, isLast, splitsWord }) => {
    const align = !options.align || (options.align === "justify" && isLast) ? startSide : options.align;
    return { ...place(visible, room, options.size, align, rightToLeft), splitsWord };
  });
}
