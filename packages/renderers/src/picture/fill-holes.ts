import type { Box, Raster } from "@isoglot/model";
import { heightOf, widthOf } from "@isoglot/page/geometry";

/** To be painted over. */
export const HOLE = 1;
/** Neither painted over nor painted from. */
export const UNUSABLE = 2;

/** A part of a picture with a mark for each of its pixels. Unmarked ones are background. */
export interface Patch {
  area: Box;
  marks: Uint8Array;
}

/** Four premultiplied channels and their weight. */
const SUMS = 5;

/**
 * Gives each hole the mean of the nearest background above, below, left and right of it, weighted by nearness.
 * That is exact for a flat colour and a linear gradient.
 */
export function fillHoles({ data, width: stride }: Raster, { area, marks }: Patch): void {
  const [width, height] = [widthOf(area), heightOf(area)];
  const sums = new Float32Array(marks.length * SUMS);
  const offsetOf = (mark: number) =>
    ((area.top + Math.floor(mark / width)) * stride + area.left + (mark % width)) * 4;
  const sweep = (start: number, step: number, length: number) => {
    let [source, sourceIndex] = [-1, -1];
    for (let index = 0, mark = start; index < length; index++, mark += step) {
      if (marks[mark] === 0) {
        source = -1;
        sourceIndex = index;
      }
      if (marks[mark] !== HOLE || sourceIndex < 0) continue;
      if (source < 0) source = offsetOf(start + sourceIndex * step);
      const weight = 1 / (index - sourceIndex);
      const cover = weight * (data[source + 3] ?? 0);
      const at = mark * SUMS;
      for (let channel = 0; channel < 3; channel++) {
        sums[at + channel] = (sums[at + channel] ?? 0) + cover * (data[source + channel] ?? 0);
      }
      sums[at + 3] = (sums[at + 3] ?? 0) + cover;
      sums[at + 4] = (sums[at + 4] ?? 0) + weight;
    }
  };
  for (let y = 0; y < height; y++) {
    sweep(y * width, 1, width);
    sweep((y + 1) * width - 1, -1, width);
  }
  for (let x = 0; x < width; x++) {
    sweep(x, width, height);
    sweep((height - 1) * width + x, -width, height);
  }
  for (let mark = 0; mark < marks.length; mark++) {
    const [cover, weight] = [sums[mark * SUMS + 3] ?? 0, sums[mark * SUMS + 4] ?? 0];
    if (weight === 0) continue;
    const at = offsetOf(mark);
    for (let channel = 0; channel < 3; channel++) {
      data[at + channel] = Math.round((sums[mark * SUMS + channel] ?? 0) / (cover || 1));
    }
    data[at + 3] = Math.round(cover / weight);
  }
}
