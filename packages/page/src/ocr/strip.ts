import { turning } from "../geometry/box.js";
import type { Gray } from "./gray.js";

/** One channel of a picture: its first byte, and the bytes from one pixel to the next. */
export interface Plane extends Gray {
  first?: number;
  step?: number;
}

/** A part of the frame of `angle`, and the size to give it. */
export interface Strip {
  angle: number;
  left: number;
  top: number;
  /** How far its top edge drops for each pixel along. */
  slope?: number;
  /** Pixels of the strip to a pixel of the picture. */
  scale: number;
  /** The same along the line, where that differs. */
  scaleAlong?: number;
  width: number;
  height: number;
}

const MOST_POINTS = 4;

/** Between pixels it blends them, and beyond the picture it repeats the edge. */
export function levelAt({ data, width, height, first = 0, step = 1 }: Plane, x: number, y: number): number {
  const across = Math.max(Math.min(x - 0.5, width - 1.001), 0);
  const down = Math.max(Math.min(y - 0.5, height - 1.001), 0);
  const at = (Math.floor(down) * width + Math.floor(across)) * step + first;
  const below = at + width * step;
  const rightShare = across - Math.floor(across);
  const upper = (data[at] ?? 0) * (1 - rightShare) + (data[at + step] ?? 0) * rightShare;
  const lower = (data[below] ?? 0) * (1 - rightShare) + (data[below + step] ?? 0) * rightShare;
  return upper + (lower - upper) * (down - Math.floor(down));
}

/** Adds the levels at equal steps along a straight line to `totals`. */
function addAlong(
  totals: Float64Array,
  plane: Plane,
  x: number,
  y: number,
  stepX: number,
  stepY: number,
): void {
  for (let at = 0; at < totals.length; at++)
    totals[at] = (totals[at] ?? 0) + levelAt(plane, x + at * stepX, y + at * stepY);
}

/** Cuts a strip out of a picture, level. */
export function cutStrip(source: Plane, strip: Strip): Gray {
  const { left, top, slope = 0, scale, scaleAlong = scale, width, height } = strip;
  const plane = {
    data: source.data,
    width: source.width,
    height: source.height,
    first: source.first ?? 0,
    step: source.step ?? 1,
  };
  const data = new Uint8Array(width * height);
  const turn = turning(strip.angle);
  const [stepX, stepY] = turn(1 / scaleAlong, slope / scaleAlong);
  // Shrinking takes the mean of several points, or thin strokes would fall between them.
  const points = Math.min(MOST_POINTS, Math.ceil(0.7 / scaleAlong));
  const totals = new Float64Array(width);
  for (let row = 0; row < height; row++) {
    totals.fill(0);
    for (let v = 0.5; v < points; v++) {
      for (let u = 0.5; u < points; u++) {
        const along = u / points / scaleAlong;
        addAlong(
          totals,
          plane,
          ...turn(left + along, top + (row + v / points) / scale + along * slope),
          stepX,
          stepY,
        );
      }
    }
    data.set(points === 1 ? totals : totals.map((total) => total / (points * points)), row * width);
  }
  return { data, width, height };
}
