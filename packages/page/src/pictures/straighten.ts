import type { Perspective, Raster } from "@isoglot/model";
import { type Homography, invert } from "../geometry/perspective.js";

/** A picture with the four bytes of each pixel in one number. */
interface Packed {
  pixels: Int32Array;
  columns: number;
  rows: number;
}

/** Every other byte of a pixel. With a byte of room above each, two channels are blended in one multiplication. */
const LANES = 0x00ff00ff;
const HALF_IN_EACH_LANE = 0x00800080;

function packed({ data, width, height }: Raster): Packed {
  return {
    pixels: new Int32Array(data.buffer, data.byteOffset, width * height),
    columns: width,
    rows: height,
  };
}

/** `share` is that of the second pixel, in 256ths. */
function blend(first: number, second: number, share: number): number {
  const rest = 256 - share;
  const even = Math.imul(first & LANES, rest) + Math.imul(second & LANES, share) + HALF_IN_EACH_LANE;
  const odd =
    Math.imul((first >>> 8) & LANES, rest) + Math.imul((second >>> 8) & LANES, share) + HALF_IN_EACH_LANE;
  return ((even >>> 8) & LANES) | (odd & ~LANES);
}

/** The colour at a point, blended from its four nearest pixels. */
function pixelAt({ pixels, columns, rows }: Packed, x: number, y: number): number {
  // In 256ths of a pixel.
  const across = Math.max(Math.min(x - 0.5, columns - 1.001), 0) * 256;
  const down = Math.max(Math.min(y - 0.5, rows - 1.001), 0) * 256;
  const at = (down >> 8) * columns + (across >> 8);
  const upper = blend(pixels[at] ?? 0, pixels[at + 1] ?? 0, across & 255);
  const lower = blend(pixels[at + columns] ?? 0, pixels[at + columns + 1] ?? 0, across & 255);
  return blend(upper, lower, down & 255);
}

type Filter = (x: number, y: number) => boolean;

function resampleRow(
  { pixels, columns }: Packed,
  row: number,
  source: Packed,
  m: Homography,
  wanted?: Filter,
) {
  const down = row + 0.5;
  for (let column = 0; column < columns; column++) {
    const across = column + 0.5;
    const nearness = 1 / (m[6] * across + m[7] * down + m[8]);
    const x = (m[0] * across + m[1] * down + m[2]) * nearness;
    const y = (m[3] * across + m[4] * down + m[5]) * nearness;
    // Beyond the horizon there is nothing.
    if (nearness > 0 && (!wanted || wanted(x, y))) pixels[row * columns + column] = pixelAt(source, x, y);
  }
}

/** Gives each pixel the colour at the point of `source` that a matrix takes it to, where that point is `wanted`. */
function resample(target: Packed, source: Packed, matrix: Homography, wanted?: Filter): void {
  for (let row = 0; row < target.rows; row++) resampleRow(target, row, source, matrix, wanted);
}

/** The page as seen from the front. What lies outside the photograph is transparent, unless `filled`. */
export function straighten(raster: Raster, { matrix, width, height }: Perspective, filled = false): Raster {
  const page = { data: new Uint8Array(width * height * 4), width, height };
  const isInside = (x: number, y: number) => x >= 0 && y >= 0 && x <= raster.width && y <= raster.height;
  resample(packed(page), packed(raster), matrix, filled ? undefined : isInside);
  return page;
}

/** Takes what has changed on a straightened page back into the photograph, whose other pixels stay as they are. */
export function writeBack(raster: Raster, perspective: Perspective, before: Raster, after: Raster): void {
  const { width, height } = perspective;
  const [old, changed] = [packed(before), packed(after)];
  const differs = (at: number) => old.pixels[at] !== changed.pixels[at];
  resample(packed(raster), changed, invert(perspective.matrix), (x, y) => {
    if (x < 0.5 || y < 0.5 || x >= width - 0.5 || y >= height - 0.5) return false;
    const first = Math.floor(y - 0.5) * width + Math.floor(x - 0.5);
    return differs(first) || differs(first + 1) || differs(first + width) || differs(first + width + 1);
  });
}
