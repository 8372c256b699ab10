import { histogramQuantile } from "../geometry/statistics.js";
import type { Gray } from "./gray.js";

/** The darkest and the lightest level in each tile and its eight neighbours. */
export interface Contrast {
  /** A tile's side in pixels. */
  tile: number;
  columns: number;
  low: Uint8Array;
  high: Uint8Array;
  /** Less contrast than this is noise. */
  least: number;
}

/** Level stretches of ink, row by row. */
export interface Runs {
  /** The runs of row y are those from `rows[y]` up to `rows[y + 1]`. */
  rows: Int32Array;
  starts: number[];
  ends: number[];
}

const LEAST_CONTRAST = 24;
const LEAST_CONTRAST_IN_NOISE = 64;
/** Where between ink and paper a pixel stops being ink. Past the middle, so that hairlines hold together. */
const INK_SHARE = 0.56;

function spread(levels: Uint8Array, columns: number, pick: (a: number, b: number, c: number) => number) {
  const across = levels.map((level, at) => {
    const column = at % columns;
    return pick(
      level,
      levels[column > 0 ? at - 1 : at] ?? level,
      levels[column < columns - 1 ? at + 1 : at] ?? level,
    );
  });
  return across.map((level, at) =>
    pick(level, across[at < columns ? at : at - columns] ?? level, across[at + columns] ?? level),
  );
}

export function measureContrast({ data, width, height }: Gray): Contrast {
  const tile = Math.max(3, Math.round(Math.sqrt(width * height) / 400));
  const columns = Math.ceil(width / tile);
  const lowest = new Uint8Array(columns * Math.ceil(height / tile)).fill(255);
  const highest = new Uint8Array(lowest.length);
  for (let y = 0; y < height; y++) {
    for (let x = 0, at = Math.floor(y / tile) * columns; x < width; x += tile, at++) {
      let low = lowest[at] ?? 0;
      let high = highest[at] ?? 0;
      for (let pixel = y * width + x, end = y * width + Math.min(width, x + tile); pixel < end; pixel++) {
        const level = data[pixel] ?? 0;
        if (level < low) low = level;
        if (level > high) high = level;
      }
      lowest[at] = low;
      highest[at] = high;
    }
  }
  const [low, high] = [spread(lowest, columns, Math.min), spread(highest, columns, Math.max)];
  const counts = new Uint32Array(256);
  for (let at = 0; at < low.length; at++) {
    const range = (highest[at] ?? 0) - (lowest[at] ?? 0);
    counts[range] = (counts[range] ?? 0) + 1;
  }
  const noise = histogramQuantile(counts, 0.3);
  return { tile, columns, low, high, least: Math.min(LEAST_CONTRAST + 2.5 * noise, LEAST_CONTRAST_IN_NOISE) };
}

export function isOnEdge({ tile, columns, low, high, least }: Contrast, x: number, y: number): boolean {
  const at = Math.floor(y / tile) * columns + Math.floor(x / tile);
  return (high[at] ?? 0) - (low[at] ?? 0) >= least;
}

/**
 * The pixels that are darker (or lighter) than what is next to them. Flat areas count as ink too:
 * that fills the inside of thick strokes, and joins a background into one shape too large for a letter.
 */
export function findRuns({ data, width, height }: Gray, contrast: Contrast, light: boolean): Runs {
  const { tile, columns, low, high, least } = contrast;
  const runs: Runs = { rows: new Int32Array(height + 1), starts: [], ends: [] };
  const flip = light ? 255 : 0;
  for (let y = 0; y < height; y++) {
    let inside = false;
    for (let left = 0, at = Math.floor(y / tile) * columns; left < width; left += tile, at++) {
      const range = (high[at] ?? 0) - (low[at] ?? 0);
      if (range < least && inside) continue;
      const ink = light ? 255 - (high[at] ?? 0) : (low[at] ?? 0);
      const limit = range < least ? 256 : ink + range * INK_SHARE;
      for (let x = left, end = Math.min(width, left + tile); x < end; x++) {
        if (((data[y * width + x] ?? 0) ^ flip) < limit === inside) continue;
        inside = !inside;
        (inside ? runs.starts : runs.ends).push(x);
      }
    }
    if (inside) runs.ends.push(width);
    runs.rows[y + 1] = runs.starts.length;
  }
  return runs;
}
