import type { Perspective, Raster } from "@isoglot/model";
import { type Homography, invert } from "../geometry/perspective.js";

/** Writes the colour at a point of one picture, blended from its four nearest pixels, into another. */
function copyPoint({ data, width, height }: Raster, x: number, y: number, into: Uint8Array, to: number) {
  const across = Math.max(Math.min(x - 0.5, width - 1.001), 0);
  const down = Math.max(Math.min(y - 0.5, height - 1.001), 0);
  const rightShare = across - Math.floor(across);
  const lowerShare = down - Math.floor(down);
  const first = (Math.floor(down) * width + Math.floor(across)) * 4;
  for (let channel = 0; channel < 4; channel++) {
    const at = first + channel;
    const below = at + 4 * width;
    const upper = (data[at] ?? 0) * (1 - rightShare) + (data[at + 4] ?? 0) * rightShare;
    const lower = (data[below] ?? 0) * (1 - rightShare) + (data[below + 4] ?? 0) * rightShare;
    into[to + channel] = upper + (lower - upper) * lowerShare + 0.5;
  }
}

/** Calls `visit` with each pixel of a picture of this size, and the point that a matrix takes it to. */
function forEachPixel(
  { width, height }: Pick<Raster, "width" | "height">,
  [a, b, c, d, e, f, g, h, i]: Homography,
  visit: (at: number, x: number, y: number) => void,
): void {
  for (let y = 0.5, at = 0; y < height; y++) {
    for (let x = 0.5; x < width; x++, at += 4) {
      const depth = g * x + h * y + i;
      // Beyond the horizon there is nothing.
      if (depth > 0) visit(at, (a * x + b * y + c) / depth, (d * x + e * y + f) / depth);
    }
  }
}

/** The page as seen from the front. What lies outside the photograph is transparent, unless `filled`. */
export function straighten(raster: Raster, { matrix, width, height }: Perspective, filled = false): Raster {
  const data = new Uint8Array(width * height * 4);
  forEachPixel({ width, height }, matrix, (at, x, y) => {
    if (filled || (x >= 0 && y >= 0 && x <= raster.width && y <= raster.height))
      copyPoint(raster, x, y, data, at);
  });
  return { data, width, height };
}

/** Takes what has changed on a straightened page back into the photograph, whose other pixels stay as they are. */
export function writeBack(raster: Raster, perspective: Perspective, before: Raster, after: Raster): void {
  const { width, height } = perspective;
  const wordsOf = ({ data }: Raster) => new Uint32Array(data.buffer, data.byteOffset, width * height);
  const [old, changed] = [wordsOf(before), wordsOf(after)];
  const differs = (at: number) => old[at] !== changed[at];
  forEachPixel(raster, invert(perspective.matrix), (at, x, y) => {
    if (x < 0.5 || y < 0.5 || x >= width - 0.5 || y >= height - 0.5) return;
    const first = Math.floor(y - 0.5) * width + Math.floor(x - 0.5);
    if (differs(first) || differs(first + 1) || differs(first + width) || differs(first + width + 1))
      copyPoint(after, x, y, raster.data, at);
  });
}
