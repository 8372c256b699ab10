import { boxAround, boxHeight, boxWidth, type PixelBox, type TextRegion } from "@isoglot/model";
import {
  type Alignment,
  fitLines,
  type Line,
  type Measure,
  type ShapedParagraph,
} from "../typesetting/index.js";
import { freeSpace, type Surroundings } from "./find-room.js";
import { rowsOf } from "./region-shape.js";

export interface Fit {
  lines: Line[];
  size: number;
  /** Of the first line. */
  baseline: number;
  pitch: number;
  box: PixelBox;
}

// Lengths are in ems.
const ASCENT = 0.75;
const DESCENT = 0.21;
const SIDE_MARGIN = 0.6;
const END_MARGIN = 0.3;
const TIGHTEST_PITCH = 1.12;
/** Text may shrink to this share of its size before it takes more lines or more width than it had. */
const UNNOTICED = 0.85;
/** Nothing is ever cut off, so text shrinks as far as this many pixels, and is then reported. */
const SMALLEST_SIZE = 3;

/** A lone line is centred where it has the same space on both sides, as on a button. */
function alignmentOf(
  region: TextRegion,
  paragraph: ShapedParagraph,
  before: number,
  after: number,
): Alignment {
  const { align, lines, size, text } = region;
  const isCentred = Math.abs(before - after) < 0.25 * size + 0.06 * (before + after);
  const wasRightToLeft = /^\P{L}*[\u0590-\u08ff]/u.test(text);
  if (lines.length === 1 && isCentred && (!align || before < 3 * size)) return "center";
  if (!align) return after < size && before > 2 * size ? "right" : wasRightToLeft ? "right" : "left";
  // Running text is straight on the side where its lines start.
  const turnsRound = lines.length > 2 && wasRightToLeft !== (paragraph.direction === "rtl");
  if (turnsRound && align === (wasRightToLeft ? "right" : "left")) return wasRightToLeft ? "left" : "right";
  return align;
}

/** The box widened into free space, on the sides that its alignment leaves open. */
function widened(region: TextRegion, align: Alignment, before: number, after: number): PixelBox {
  const { box, size, lines } = region;
  const most = lines.length === 1 ? Infinity : align === "justify" ? 0 : 0.3 * boxWidth(box);
  const usable = (space: number, margin: number) => Math.min(most, Math.max(0, space - margin));
  // A margin like the one on the other side keeps a card or a page balanced.
  const margin = (opposite: number) => Math.min(Math.max(opposite, SIDE_MARGIN * size), 2 * size);
  if (align === "right") return { ...box, left: box.left - usable(before, margin(after)) };
  if (align !== "center") return { ...box, right: box.right + usable(after, margin(before)) };
  const each = usable(Math.min(before, after), SIDE_MARGIN * size);
  return { ...box, left: box.left - each, right: box.right + each };
}

function fitInto(
  room: PixelBox,
  region: TextRegion,
  paragraph: ShapedParagraph,
  align: Alignment,
  minSize: number,
) {
  const rows = rowsOf(region);
  const leading = Math.max(region.pitch / region.size, TIGHTEST_PITCH);
  const pitchAt = (size: number) => size * Math.max(TIGHTEST_PITCH, leading * Math.sqrt(size / region.size));
  const firstLine = region.lines[0] as PixelBox;
  const offset = firstLine.left - (rows[0]?.left ?? 0);
  const isIndented =
    rows.length > 1 && region.lines.length === rows.length && /left|justify/.test(region.align ?? "");
  const indent = isIndented && offset > 0.5 * region.size && offset < 3 * region.size ? offset : 0;
  const measureAt = (index: number, size: number): Measure => {
    const top = region.box.top + index * pitchAt(size);
    const crossed = rows.filter((row) => row.top < top + 0.8 * size && row.bottom > top + 0.2 * size);
    const inset = (side: "left" | "right") =>
      Math.max(
        0,
        ...(crossed.length > 0 ? crossed : rows.slice(-1)).map((row) =>
          Math.abs(row[side] - region.box[side]),
        ),
      );
    const [left, right] = [room.left + inset("left"), room.right - inset("right")];
    const first = index === 0 ? indent : 0;
    return { left: paragraph.direction === "rtl" ? left : left + first, width: right - left - first + 1 };
  };
  const maxLines = (size: number) =>
    Math.floor((boxHeight(room) - (ASCENT + DESCENT) * size) / pitchAt(size) + 1.03);
  const fitted = fitLines(paragraph, { size: region.size, minSize, align, width: measureAt, maxLines });
  return { ...fitted, pitch: pitchAt(fitted.size), room };
}

/** Sets a translation where a region's text stood: in its own space if it can, else in the free space around it. */
export function fitRegion(region: TextRegion, paragraph: ShapedParagraph, surroundings: Surroundings): Fit {
  const { size } = region;
  const lastBaseline = region.baseline + (rowsOf(region).length - 1) * region.pitch;
  const own = { top: region.baseline - ASCENT * size, bottom: lastBaseline + DESCENT * size };
  const far = surroundings.raster.width + surroundings.raster.height;
  const before = freeSpace(surroundings, region.box, "left", far);
  const after = freeSpace(surroundings, region.box, "right", far);
  const align = alignmentOf(region, paragraph, before, after);
  const wide = widened(region, align, before, after);
  const taller = (box: PixelBox): PixelBox => {
    const spare = (side: "top" | "bottom", most: number) =>
      Math.max(0, freeSpace(surroundings, box, side, most) - END_MARGIN * size);
    const above = region.lines.length === 1 ? spare("top", size) : 0;
    const below = spare("bottom", 0.5 * boxHeight(box) + 1.5 * size);
    return {
      ...box,
      top: Math.min(own.top, box.top - above),
      bottom: Math.max(own.bottom, box.bottom + below),
    };
  };

  const attempt = (room: PixelBox, least: number) => fitInto(room, region, paragraph, align, least);
  const isWhole = ({ fits, lines }: ReturnType<typeof attempt>) =>
    fits && !lines.some((line) => line.splitsWord);
  const fitted =
    [attempt({ ...region.box, ...own }, size), attempt({ ...wide, ...own }, UNNOTICED * size)].find(
      isWhole,
    ) ??
    [attempt(taller(wide), SMALLEST_SIZE), attempt(taller(region.box), SMALLEST_SIZE)].reduce((a, b) =>
      b.size > a.size ? b : a,
    );

  const { lines, pitch, room } = fitted;
  const height = (lines.length - 1) * pitch + (ASCENT + DESCENT) * fitted.size;
  const wanted = region.lines.length === 1 ? (own.top + own.bottom - height) / 2 : own.top;
  const top = Math.max(room.top, Math.min(wanted, room.bottom - height));
  const box = boxAround(
    lines.map(({ left, width }) => ({ left, right: left + width, top, bottom: top + height })),
  );
  return { lines, size: fitted.size, baseline: top + ASCENT * fitted.size, pitch, box };
}
