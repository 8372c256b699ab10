import type { Box, TextRegion } from "@isoglot/model";
import type { Frame } from "@isoglot/page/fitting";
import { heightOf, union, widthOf } from "@isoglot/page/geometry";
import type { Alignment } from "@isoglot/page/typesetting";
import { startsRightToLeft } from "@isoglot/text";
import { freeSpace, gapToBlank, gapToText, type Surroundings } from "./free-space.js";
import { cutoutsOf, linesOf, rowsOf } from "./region-shape.js";

// Lengths are in ems.
const SIDE_MARGIN = 0.6;
/** Above and below: from an edge, and from other text, which must not seem to be of the same paragraph. */
const END_MARGIN = { edge: 0.3, text: 0.7 };
const WIDEST_BUTTON = 16;
const WIDEST_MARGIN = 1.5;
/** Of the width of a long line, which is on a page and keeps a wider margin. */
const MARGIN_SHARE = 0.1;

/** A lone line is centred where it has the same space on both sides, as on a button. */
function alignmentOf(region: TextRegion, rightToLeft: boolean, before: number, after: number): Alignment {
  const { align, lines, size, text } = region;
  const isCentred = Math.abs(before - after) < 0.25 * size + 0.03 * (before + after);
  const wasRightToLeft = startsRightToLeft(text);
  // An item stays against its bullet.
  if (region.startsItem && align !== "justify") return wasRightToLeft ? "right" : "left";
  if (
    lines.length === 1 &&
    isCentred &&
    (!align || (before < 3 * size && widthOf(region.box) < WIDEST_BUTTON * size))
  )
    return "center";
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
  { box, size, lines, startsItem }: TextRegion,
  align: Alignment,
  before: number,
  after: number,
): Box {
  const most = lines.length === 1 ? Infinity : align === "justify" ? 0 : 0.3 * widthOf(box);
  const usable = (space: number, margin: number) => Math.min(most, Math.max(0, space - margin));
  const widest = Math.max(WIDEST_MARGIN * size, MARGIN_SHARE * widthOf(box));
  // A margin like the one on the other side keeps a card or a page balanced.
  const margin = (opposite: number) => Math.min(Math.max(opposite, SIDE_MARGIN * size), widest);
  if (align === "right") return { ...box, left: box.left - usable(before, margin(after)) };
  if (align !== "center")
    return {
      ...box,
      right: box.right + usable(after, margin(startsItem ? MARGIN_SHARE * widthOf(box) : before)),
    };
  const each = usable(Math.min(before, after), SIDE_MARGIN * size);
  return { ...box, left: box.left - each, right: box.right + each };
}

/** Rows, cut back where a ragged side was following the outline of something. */
function clearRows(region: TextRegion, surroundings: Surroundings): Box[] {
  const lines = linesOf(region);
  return rowsOf(region).map((row, index) => {
    const line = lines[index] as Box;
    const reach = (side: "left" | "right", sign: number) => {
      const wanted = Math.abs(row[side] - line[side]);
      if (wanted < 0.5 * region.size) return row[side];
      const free = freeSpace(surroundings, line, side, wanted);
      return free < wanted ? line[side] + sign * Math.max(0, free - region.size) : row[side];
    };
    return { ...row, left: reach("left", -1), right: reach("right", 1) };
  });
}

/** The ways in which a region's frame may take the free space around it: widened first, or only deepened. */
export function findSpaces(frame: Frame, region: TextRegion, surroundings: Surroundings): Frame[] {
  const { size, box, lines } = region;
  const rows = clearRows(region, surroundings);
  const far = surroundings.raster.width + surroundings.raster.height;
  const before = freeSpace(surroundings, box, "left", far);
  const free = freeSpace(surroundings, box, "right", far);
  const after = lines.length === 1 ? gapToBlank(surroundings, box, region.baseline, free) : free;
  const align = alignmentOf(region, frame.rightToLeft, before, free);
  const offset = (lines[0]?.left ?? 0) - (rows[0]?.left ?? 0);
  const isIndented =
    lines.length === rows.length && /left|justify/.test(region.align ?? "") && offset > 0.5 * size;
  // Beside a picture, the first line is indented from the picture.
  const indent = isIndented ? offset + (frame.rightToLeft ? 0 : (rows[0] ?? box).left - box.left) : 0;
  return [widened(region, align, before, after), box].map((wide) => {
    const spare = (side: "top" | "bottom", most: number) => {
      const toText = gapToText(surroundings, wide, side) - END_MARGIN.text * size;
      return Math.max(
        0,
        Math.min(
          toText,
          freeSpace(surroundings, wide, side, most) - END_MARGIN[frame.running ? "text" : "edge"] * size,
        ),
      );
    };
    const top = wide.top - (frame.middle ? spare("top", size) : 0);
    const bottom = wide.bottom + spare("bottom", 0.5 * heightOf(wide) + 1.5 * size);
    const room = union([frame.box, { ...wide, top, bottom }]);
    return { ...frame, align, indent, room, cutouts: cutoutsOf(region, rows, room) };
  });
}
