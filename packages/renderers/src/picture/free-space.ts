import {
  boxHeight,
  boxWidth,
  overlapAcross,
  overlapDown,
  type PixelBox,
  type Raster,
  turning,
} from "@isoglot/model";
import { pixelBounds } from "@isoglot/platform/pictures/raster";

type Side = keyof PixelBox;

/** A change between neighbouring pixels that is an edge, not a gradient or grain. */
const EDGE = 14;
/** An edge this many pixels long is something drawn, not a speck. */
const LEAST_EDGE_LENGTH = 3;

/** Where a region stands, once the text has been erased. Boxes are in the frame of `angle`. */
export interface Surroundings {
  raster: Raster;
  angle: number;
  /** The font size. */
  size: number;
  /** Other text, old and new. */
  others: readonly PixelBox[];
}

function differ(data: Uint8Array, a: number, b: number): boolean {
  const channels = data[a + 3] === 0 && data[b + 3] === 0 ? 0 : 4;
  for (let channel = 0; channel < channels; channel++) {
    if (Math.abs((data[a + channel] ?? 0) - (data[b + channel] ?? 0)) > EDGE) return true;
  }
  return false;
}

/** Whether a box holds no more than one edge, such as a button's: no icon, and no text that OCR missed. */
export function isBlank(raster: Raster, box: PixelBox): boolean {
  const { data, width } = raster;
  const area = pixelBounds(box, raster);
  let edges = 0;
  for (let y = area.top + 1; y < area.bottom; y++) {
    for (let x = area.left + 1, at = (y * width + x) * 4; x < area.right; x++, at += 4) {
      if (differ(data, at, at - 4) || differ(data, at, at - 4 * width)) edges++;
    }
  }
  return edges <= 2 * boxHeight(box);
}

/** How far plain background reaches from one side of a box, up to `most`. */
function plainReach({ raster, angle, size }: Surroundings, box: PixelBox, side: Side, most: number): number {
  const { data, width, height } = raster;
  const [cos, sin] = turning(angle)(1, 0);
  const isSideways = side === "left" || side === "right";
  const sign = side === "left" || side === "top" ? -1 : 1;
  const [from, to] = isSideways ? [box.top, box.bottom] : [box.left, box.right];
  const offsetAt = (position: number, reach: number) => {
    const along = isSideways ? box[side] + sign * reach : position;
    const down = isSideways ? position : box[side] + sign * reach;
    const x = Math.floor(along * cos - down * sin);
    const y = Math.floor(along * sin + down * cos);
    return x < 0 || y < 0 || x >= width || y >= height ? -1 : (y * width + x) * 4;
  };
  for (let reach = 1; reach < most; reach++) {
    let edge = 0;
    for (let position = from + 1; position < to - 1; position++) {
      const [here, before] = [offsetAt(position, reach), offsetAt(position, reach - 2)];
      if (here < 0) return reach;
      if (before >= 0 && differ(data, here, before)) edge++;
    }
    if (edge >= Math.max(LEAST_EDGE_LENGTH, 0.15 * size)) return reach;
  }
  return most;
}

function gapToText({ others }: Surroundings, box: PixelBox, side: Side): number {
  const isSideways = side === "left" || side === "right";
  const [inLine, apart] = isSideways ? [overlapDown, overlapAcross] : [overlapAcross, overlapDown];
  const isBeyond = (other: PixelBox) =>
    side === "left" || side === "top" ? other[side] < box[side] : other[side] > box[side];
  const depth = 0.15 * Math.min(boxHeight(box), boxWidth(box), 20);
  const gaps = others
    .filter((other) => inLine(other, box) > depth && isBeyond(other))
    .map((other) => -apart(other, box));
  return Math.max(0, Math.min(...gaps));
}

/** The free space on one side of a box, up to `most` pixels: to the nearest edge, other text or border. */
export function freeSpace(surroundings: Surroundings, box: PixelBox, side: Side, most: number): number {
  return plainReach(surroundings, box, side, Math.min(most, gapToText(surroundings, box, side)));
}
