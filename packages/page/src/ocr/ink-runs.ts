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

type Extremes = Pick<Contrast, "low" | "high">;

/** Takes a row of pixels into the extremes of its tiles, of which `first` is the leftmost. */
function includeRow({ low, high }: Extremes, first: number, row: Uint8Array, tile: number): void {
  for (let left = 0, at = first; left < row.length; left += tile, at++) {
    let lowest = low[at] ?? 0;
    let highest = high[at] ?? 0;
    for (let x = left, end = Math.min(row.length, left + tile); x < end; x++) {
      lowest = Math.min(lowest, row[x] ?? 0);
      highest = Math.max(highest, row[x] ?? 0);
    }
    low[at] = lowest;
    high[at] = highest;
  }
}

/** Each tile with its neighbours `step` tiles before and after it, within a stretch of `length` tiles. */
function spread({ low, high }: Extremes, step: number, length: number): Extremes {
  const wider = { low: new Uint8Array(low.length), high: new Uint8Array(low.length) };
  for (let at = 0; at < low.length; at++) {
    const before = at % length >= step ? at - step : at;
    const after = (at % length) + step < length ? at + step : at;
    wider.low[at] = Math.min(low[before] ?? 0, low[at] ?? 0, low[after] ?? 0);
    wider.high[at] = Math.max(high[before] ?? 0, high[at] ?? 0, high[after] ?? 0);
  }
  return wider;
}

/** The range of levels that this share of the tiles stay within. */
export function rangeQuantile({ low, high }: Extremes, share: number): number {
  const counts = new Uint32Array(256);
  for (let at = 0; at < low.length; at++) {
    const range = (high[at] ?? 0) - (low[at] ?? 0);
    counts[range] = (counts[range] ?? 0) + 1;
  }
  return histogramQuantile(counts, share);
}

export function measureContrast({ data, width, height }: Gray): Contrast {
  const tile = Math.max(3, Math.round(Math.sqrt(width * height) / 400));
  const columns = Math.ceil(width / tile);
  const count = columns * Math.ceil(height / tile);
  const own = { low: new Uint8Array(count).fill(255), high: new Uint8Array(count) };
  for (let y = 0; y < height; y++)
    includeRow(own, Math.floor(y / tile) * columns, data.subarray(y * width, (y + 1) * width), tile);
  const { low, high } = spread(spread(own, 1, columns), columns, count);
  const noise = rangeQuantile(own, 0.3);
  return { tile, columns, low, high, least: Math.min(LEAST_CONTRAST + 2.5 * noise, LEAST_CONTRAST_IN_NOISE) };
}

/** The range of levels around a pixel. */
export function rangeAt({ tile, columns, low, high }: Contrast, x: number, y: number): number {
  const at = Math.floor(y / tile) * columns + Math.floor(x / tile);
  return (high[at] ?? 0) - (low[at] ?? 0);
}

/** `flip` is 255 for light ink, and `first` the leftmost tile of the row. */
function addRuns({ starts, ends }: Runs, row: Uint8Array, contrast: Contrast, first: number, flip: number) {
  const { tile, low, high, least } = contrast;
  let inside = false;
  for (let left = 0, at = first; left < row.length; left += tile, at++) {
    const range = (high[at] ?? 0) - (low[at] ?? 0);
    if (range < least && inside) continue;
    const ink = Math.min((low[at] ?? 0) ^ flip, (high[at] ?? 0) ^ flip);
    const limit = range < least ? 256 : ink + range * INK_SHARE;
    for (let x = left, end = Math.min(row.length, left + tile); x < end; x++) {
      if (((row[x] ?? 0) ^ flip) < limit === inside) continue;
      inside = !inside;
      (inside ? starts : ends).push(x);
    }
  }
  if (inside) ends.push(row.length);
}

/**
 * The pixels that are darker (or lighter) than what is next to them. Flat areas count as ink too:
 * that fills the inside of thick strokes, and joins a background into one shape too large for a letter.
 */
export function findRuns({ data, width, height }: Gray, contrast: Contrast, light: boolean): Runs {
  const runs: Runs = { rows: new Int32Array(height + 1), starts: [], ends: [] };
  for (let y = 0; y < height; y++) {
    const row = data.subarray(y * width, (y + 1) * width);
    addRuns(runs, row, contrast, Math.floor(y / contrast.tile) * contrast.columns, light ? 255 : 0);
    runs.rows[y + 1] = runs.starts.length;
  }
  return runs;
}
