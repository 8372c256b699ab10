import type { Raster } from "@isoglot/model";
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

/** Blue, green and red. */
export function coloursOf({ data, width, height }: Raster): Plane[] {
  return [2, 1, 0].map((first) => ({ data, width, height, first, step: 4 }));
}

/** From the darkest to the lightest level of a square. It takes in one more row and column, so that no edge runs between two squares. */
export function rangeIn(
  { data, width, height, first = 0, step = 1 }: Plane,
  left: number,
  top: number,
  side: number,
): number {
  let darkest = 255;
  let lightest = 0;
  for (let y = top; y <= top + side && y < height; y++) {
    for (let x = left; x <= left + side && x < width; x++) {
      const level = data[(y * width + x) * step + first] ?? 0;
      darkest = Math.min(darkest, level);
      lightest = Math.max(lightest, level);
    }
  }
  return lightest - darkest;
}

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

/** Steps through the picture: from one pixel of a strip to the next, and from one row to the next. */
interface Grid {
  alongX: number;
  alongY: number;
  downX: number;
  downY: number;
  /** Shrinking takes the mean of so many points each way, or thin strokes would fall between them. */
  points: number;
}

/** Fills a row of a strip whose top left corner is at a point of the picture. */
function fillRow(row: Uint8Array, plane: Plane, x: number, y: number, grid: Grid): void {
  const { alongX, alongY, downX, downY, points } = grid;
  const part = 1 / points;
  for (let at = 0; at < row.length; at++) {
    let total = 0;
    for (let down = part / 2; down < 1; down += part) {
      for (let along = at + part / 2; along < at + 1; along += part)
        total += levelAt(plane, x + along * alongX + down * downX, y + along * alongY + down * downY);
    }
    row[at] = total / (points * points);
  }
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
  const turn = turning(strip.angle);
  const [x, y] = turn(left, top);
  const [alongX, alongY] = turn(1 / scaleAlong, slope / scaleAlong);
  const [downX, downY] = turn(0, 1 / scale);
  const grid = { alongX, alongY, downX, downY, points: Math.min(MOST_POINTS, Math.ceil(0.7 / scaleAlong)) };
  const data = new Uint8Array(width * height);
  for (let row = 0; row < height; row++)
    fillRow(data.subarray(row * width, (row + 1) * width), plane, x + row * downX, y + row * downY, grid);
  return { data, width, height };
}
