import { boxHeight, boxWidth, type PixelBox, type TextRegion } from "@isoglot/model";
import type { Alignment } from "../typesetting/index.js";
import { freeSpace, type Surroundings } from "./free-space.js";
import { linesOf, rowsOf } from "./region-shape.js";

/** Where a region's translation may go, from the most modest room to the largest. */
export interface Space {
  align: Alignment;
  /** Of the first line. */
  indent: number;
  /** The room of each line of the source. */
  rows: PixelBox[];
  own: PixelBox;
  wide: PixelBox;
  tall: PixelBox[];
}

// Lengths are in ems.
export const ASCENT = 0.75;
export const DESCENT = 0.21;
const SIDE_MARGIN = 0.6;
const END_MARGIN = 0.3;

/** A lone line is centred where it has the same space on both sides, as on a button. */
function alignmentOf(region: TextRegion, rightToLeft: boolean, before: number, after: number): Alignment {
  const { align, lines, size, text } = region;
  const isCentred = Math.abs(before - after) < 0.25 * size + 0.03 * (before + after);
  const wasRightToLeft = /^\P{L}*[\u0590-\u08ff]/u.test(text);
  if (lines.length === 1 && isCentred && (!align || before < 3 * size)) return "center";
  if (!align) return wasRightToLeft || (after < size && before > 2 * size) ? "right" : "left";
  // A line near the left of its space that ends level with another does so by chance.
  if (lines.length === 1 && align === "right" && !wasRightToLeft && before < after / 2) return "left";
  // Running text is straight on the side where its lines start.
  const turnsRound = lines.length > 2 && wasRightToLeft !== rightToLeft;
  if (turnsRound && align === (wasRightToLeft ? "right" : "left")) return wasRightToLeft ? "left" : "right";
  return align;
}

/** The box widened into free space, on the sides that its alignment leaves open. */
function widened(
  { box, size, lines }: TextRegion,
  align: Alignment,
  before: number,
  after: number,
): PixelBox {
  const most = lines.length === 1 ? Infinity : align === "justify" ? 0 : 0.3 * boxWidth(box);
  const usable = (space: number, margin: number) => Math.min(most, Math.max(0, space - margin));
  // A margin like the one on the other side keeps a card or a page balanced.
  const margin = (opposite: number) => Math.min(Math.max(opposite, SIDE_MARGIN * size), 1.5 * size);
  if (align === "right") return { ...box, left: box.left - usable(before, margin(after)) };
  if (align !== "center") return { ...box, right: box.right + usable(after, margin(before)) };
  const each = usable(Math.min(before, after), SIDE_MARGIN * size);
  return { ...box, left: box.left - each, right: box.right + each };
}

/** Rows, cut back where a ragged side was following the outline of something. */
function clearRows(region: TextRegion, surroundings: Surroundings): PixelBox[] {
  const lines = linesOf(region);
  return rowsOf(region).map((row, index) => {
    const line = lines[index] as PixelBox;
    const reach = (side: "left" | "right", sign: number) => {
      const wanted = Math.abs(row[side] - line[side]);
      if (wanted < 0.5 * region.size) return row[side];
      const free = freeSpace(surroundings, line, side, wanted);
      return free < wanted ? line[side] + sign * Math.max(0, free - region.size) : row[side];
    };
    return { ...row, left: reach("left", -1), right: reach("right", 1) };
  });
}

export function findSpace(region: TextRegion, rightToLeft: boolean, surroundings: Surroundings): Space {
  const { size, box, lines } = region;
  const rows = clearRows(region, surroundings);
  const lastBaseline = region.baseline + (rows.length - 1) * region.pitch;
  const height = { top: region.baseline - ASCENT * size, bottom: lastBaseline + DESCENT * size };
  const far = surroundings.raster.width + surroundings.raster.height;
  const before = freeSpace(surroundings, box, "left", far);
  const after = freeSpace(surroundings, box, "right", far);
  const align = alignmentOf(region, rightToLeft, before, after);
  const wide = widened(region, align, before, after);
  const taller = (room: PixelBox): PixelBox => {
    const spare = (side: "top" | "bottom", most: number) =>
      Math.max(0, freeSpace(surroundings, room, side, most) - END_MARGIN * size);
    const above = lines.length === 1 ? spare("top", size) : 0;
    const below = spare("bottom", 0.5 * boxHeight(room) + 1.5 * size);
    return {
      ...room,
      top: Math.min(height.top, room.top - above),
      bottom: Math.max(height.bottom, room.bottom + below),
    };
  };
  const offset = (lines[0]?.left ?? 0) - (rows[0]?.left ?? 0);
  const isIndented =
    lines.length === rows.length && /left|justify/.test(region.align ?? "") && offset > 0.5 * size;
  return {
    align,
    indent: isIndented ? offset : 0,
    rows,
    own: { ...box, ...height },
    wide: { ...wide, ...height },
    tall: [taller(wide), taller(box)],
  };
}
