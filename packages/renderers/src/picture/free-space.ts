import type { Box, Raster } from "@isoglot/model";
import { centreX, heightOf, overlapX, overlapY, turning, widthOf } from "@isoglot/page/geometry";
import { pixelBounds } from "@isoglot/page/pictures";

type Side = keyof Box;

/** A change between neighbouring pixels that is an edge, not a gradient or grain. */
const EDGE = 14;
/** An edge this many pixels long is something drawn, not a speck. */
const LEAST_EDGE_LENGTH = 3;
/** A change that is ink, not the grain of a photograph. */
const INK = 50;
/** In ems: how far from the baseline a blank to fill in is drawn, and its least length. */
const BLANK = { above: 0.1, below: 0.35, length: 2 };

/** Where a region stands, once the text has been erased. Boxes are in the frame of `angle`. */
export interface Surroundings {
  raster: Raster;
  angle: number;
  /** The font size. */
  size: number;
  /** Other text, old and new. */
  others: readonly Box[];
}

function differ(data: Uint8Array, a: number, b: number, least = EDGE): boolean {
  const channels = data[a + 3] === 0 && data[b + 3] === 0 ? 0 : 4;
  for (let channel = 0; channel < channels; channel++) {
    if (Math.abs((data[a + channel] ?? 0) - (data[b + channel] ?? 0)) > least) return true;
  }
  return false;
}

/** Whether a box holds no more than one edge, such as a button's: no icon, and no text that OCR missed. */
export function isBlank(raster: Raster, box: Box): boolean {
  const { data, width } = raster;
  const area = pixelBounds(box, raster);
  let edges = 0;
  for (let y = area.top + 1; y < area.bottom; y++) {
    for (let x = area.left + 1, at = (y * width + x) * 4; x < area.right; x++, at += 4) {
      if (differ(data, at, at - 4) || differ(data, at, at - 4 * width)) edges++;
    }
  }
  return edges <= 2 * heightOf(box);
}

/** Gives where a point of the region's frame is in the raster's data, or -1 outside it. */
function offsetsIn({ raster: { width, height }, angle }: Surroundings) {
  const [cos, sin] = turning(angle)(1, 0);
  return (along: number, down: number) => {
    const x = Math.floor(along * cos - down * sin);
    const y = Math.floor(along * sin + down * cos);
    return x < 0 || y < 0 || x >= width || y >= height ? -1 : (y * width + x) * 4;
  };
}

/** How far to the right of a label the line starts on which a form is filled in. `most`, if none does. */
export function gapToBlank(surroundings: Surroundings, box: Box, baseline: number, most: number): number {
  const { raster, size } = surroundings;
  const offsetOf = offsetsIn(surroundings);
  const isRuled = (along: number) => {
    for (let down = baseline - BLANK.above * size; down < baseline + BLANK.below * size; down++) {
      const [here, above] = [offsetOf(along, down), offsetOf(along, down - 2)];
      if (here >= 0 && above >= 0 && differ(raster.data, here, above, INK)) return true;
    }
    return false;
  };
  // A rule that also runs under the label is that of its row.
  if (isRuled(centreX(box))) return most;
  for (let reach = 0, start = 0; start < most; reach++) {
    if (!isRuled(box.right + reach)) start = reach + 1;
    else if (reach - start >= BLANK.length * size) return start;
  }
  return most;
}

/** How far plain background reaches from one side of a box, up to `most`. */
function plainReach(surroundings: Surroundings, box: Box, side: Side, most: number): number {
  const { raster, size } = surroundings;
  const offsetOf = offsetsIn(surroundings);
  const isSideways = side === "left" || side === "right";
  const sign = side === "left" || side === "top" ? -1 : 1;
  const [from, to] = isSideways ? [box.top, box.bottom] : [box.left, box.right];
  const offsetAt = (position: number, reach: number) =>
    isSideways ? offsetOf(box[side] + sign * reach, position) : offsetOf(position, box[side] + sign * reach);
  for (let reach = 1; reach < most; reach++) {
    let edge = 0;
    for (let position = from + 1; position < to - 1; position++) {
      const [here, before] = [offsetAt(position, reach), offsetAt(position, reach - 2)];
      if (here < 0) return reach;
      if (before >= 0 && differ(raster.data, here, before)) edge++;
    }
    if (edge >= Math.max(LEAST_EDGE_LENGTH, 0.15 * size)) return reach;
  }
  return most;
}

export function gapToText({ others }: Surroundings, box: Box, side: Side): number {
  const isSideways = side === "left" || side === "right";
  const [inLine, apart] = isSideways ? [overlapY, overlapX] : [overlapX, overlapY];
  const isBeyond = (other: Box) =>
    side === "left" || side === "top" ? other[side] < box[side] : other[side] > box[side];
  const depth = 0.15 * Math.min(heightOf(box), widthOf(box), 20);
  const gaps = others
    .filter((other) => inLine(other, box) > depth && isBeyond(other))
    .map((other) => -apart(other, box));
  return Math.max(0, Math.min(...gaps));
}

/** The free space on one side of a box, up to `most` pixels: to the nearest edge, other text or border. */
export function freeSpace(surroundings: Surroundings, box: Box, side: Side, most: number): number {
  return plainReach(surroundings, box, side, Math.min(most, gapToText(surroundings, box, side)));
}
