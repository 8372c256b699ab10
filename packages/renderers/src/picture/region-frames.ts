import { PDF_ASCENT, PDF_DESCENT, type PictureRegion, type TextRegion } from "@isoglot/model";
import { PROSE_WIDTH } from "@isoglot/page/blocks";
import type { Frame } from "@isoglot/page/fitting";
import { near, overlapY, widthOf } from "@isoglot/page/geometry";
import { linesOf } from "./region-shape.js";

export interface RegionFrame extends Frame {
  region: PictureRegion;
}

/** How far measures of one style stray: a share of the size, and levels of colour. */
const SIZE_SPREAD = 0.1;
const COLOUR_SPREAD = 50;
// In ems.
const NARROWEST_COLUMN = 8;
const FLUSH = 1;
const LEVEL = 0.3;
/** Any more between two paragraphs, and a rule or a picture could stand there. */
const WIDEST_GAP = 0.5;
/** A narrow block with so many lines is running text too. */
const MANY_LINES = 4;

export function looksAlike(a: TextRegion, b: TextRegion): boolean {
  return (
    near(a.size, b.size, SIZE_SPREAD * a.size) &&
    a.bold === b.bold &&
    a.color.every((level, channel) => near(level, b.color[channel] ?? 0, COLOUR_SPREAD))
  );
}

/** A frame with no free space yet. It reads in the direction of the translation. */
export function toFrame(region: PictureRegion, rightToLeft: boolean): RegionFrame {
  const { segment = "", text, angle, baseline, size, pitch, cell, startsItem } = region;
  const lines = linesOf(region).length;
  const bottom = baseline + (lines - 1) * pitch + PDF_DESCENT * size;
  const box = { ...region.box, top: baseline - PDF_ASCENT * size, bottom };
  const narrowest = lines < MANY_LINES ? PROSE_WIDTH : NARROWEST_COLUMN;
  return {
    region,
    segment,
    length: text.length,
    angle,
    box,
    room: box,
    cutouts: [],
    baseline,
    lines,
    leading: lines > 1 ? pitch : undefined,
    indent: 0,
    align: "left",
    // An item's first line stays beside its bullet, and what is added goes below it.
    middle: lines === 1 && !startsItem,
    rightToLeft,
    running: !cell && lines > 1 && widthOf(box) > narrowest * size,
  };
}

/** Whether something beside a paragraph may be of its row. An indent shows that it is prose. */
function mayBeInRow(frame: RegionFrame, frames: readonly Frame[]): boolean {
  const slack = frame.region.size * LEVEL;
  const isMate = (other: Frame) =>
    other !== frame &&
    overlapY(other.box, frame.box) > slack &&
    (!other.running || near(other.baseline, frame.baseline, slack));
  return frame.region.startsItem === true || (frame.indent === 0 && frames.some(isMate));
}

/** Lets the paragraphs of a column trade space. One that may be part of a row stays where it is. */
export function linkColumns(frames: readonly RegionFrame[]): void {
  for (const [index, upper] of frames.entries()) {
    const lower = frames[index + 1];
    const { size, pitch } = upper.region;
    if (
      lower?.angle === upper.angle &&
      [upper, lower].every(({ running, cutouts }) => running && cutouts.length === 0) &&
      near(lower.baseline, upper.baseline + upper.lines * pitch, size * WIDEST_GAP) &&
      near(lower.room.left, upper.room.left, size * FLUSH) &&
      near(lower.room.right, upper.room.right, size * FLUSH) &&
      !mayBeInRow(lower, frames)
    )
      upper.next = index + 1;
  }
}
