import type { Box } from "@isoglot/model";
import { heightOf, turning, widthOf } from "../geometry/box.js";
import { median } from "../geometry/statistics.js";
import type { Gray } from "./gray.js";
import { type Contrast, findRuns, type Runs, rangeAt } from "./ink-runs.js";

/** Connected ink: a letter, part of one, a joined word, or something else altogether. */
export interface Blob extends Box {
  /** The same in every frame. */
  id: number;
  area: number;
  /** The mean thickness of its strokes. */
  stroke: number;
  /** In levels: how far it stands off its ground, at most. Absent where it only stands for lettering. */
  contrast?: number;
}

/** All the ink of one polarity. */
export interface Ink {
  light: boolean;
  blobs: Blob[];
  runs: Runs;
  /** For each run, the id of its blob. */
  owners: Int32Array;
}

/** In a screenshot a full stop can be one pixel. In a larger picture, such as a scan, that is dust. */
const MOST_PIXELS_OF_A_SCREEN = 2.5e6;
const LEAST_LETTER_SIZE = 5;
/** Of the contrast of its letters. */
const FAINTEST_MARK = 0.25;

/** A blob while its runs are added up. */
interface Tally extends Required<Omit<Blob, "stroke">> {
  outline: number;
  /** Runs that start where there is contrast, less those that start in a flat area. */
  edgeBalance: number;
}

function rootOf(parents: Int32Array, run: number): number {
  let root = run;
  while (parents[root] !== root) root = parents[root] = parents[parents[root] ?? 0] ?? 0;
  return root;
}

/** Ties the runs of a row to those that they touch in the row above, and counts their pixels that lie under ink. */
function connectRow({ rows, starts, ends }: Runs, y: number, parents: Int32Array, covered: Int32Array): void {
  const first = rows[y] ?? 0;
  const last = rows[y + 1] ?? 0;
  for (let run = first; run < last; run++) parents[run] = run;
  for (let above = y > 0 ? (rows[y - 1] ?? 0) : first, run = first; above < first && run < last; ) {
    const shared =
      Math.min(ends[above] ?? 0, ends[run] ?? 0) - Math.max(starts[above] ?? 0, starts[run] ?? 0);
    if (shared >= 0) {
      const upper = rootOf(parents, above);
      const lower = rootOf(parents, run);
      parents[Math.max(upper, lower)] = Math.min(upper, lower);
      covered[run] = (covered[run] ?? 0) + shared;
    }
    if ((ends[above] ?? 0) < (ends[run] ?? 0)) above++;
    else run++;
  }
}

/** A run's parent comes before it, so one pass in order turns parents into the ids of blobs. */
function tallyRow(
  ink: Pick<Ink, "runs" | "owners">,
  y: number,
  covered: Int32Array,
  contrast: Contrast,
  tallies: Tally[],
): void {
  const { runs, owners } = ink;
  for (let run = runs.rows[y] ?? 0; run < (runs.rows[y + 1] ?? 0); run++) {
    const left = runs.starts[run] ?? 0;
    const right = runs.ends[run] ?? 0;
    const id = owners[run] === run ? tallies.length : (owners[owners[run] ?? 0] ?? 0);
    owners[run] = id;
    if (id === tallies.length)
      tallies.push({ id, left, top: y, right, bottom: y, area: 0, contrast: 0, outline: 0, edgeBalance: 0 });
    const tally = tallies[id] as Tally;
    tally.left = Math.min(tally.left, left);
    tally.right = Math.max(tally.right, right);
    tally.bottom = y + 1;
    tally.area += right - left;
    tally.outline += 2 + 2 * (right - left - (covered[run] ?? 0));
    const range = rangeAt(contrast, left, y);
    tally.contrast = Math.max(tally.contrast, range);
    tally.edgeBalance += range >= contrast.least ? 1 : -1;
  }
}

export function findInk(gray: Gray, contrast: Contrast, light: boolean): Ink {
  const runs = findRuns(gray, contrast, light);
  const owners = new Int32Array(runs.starts.length);
  const covered = new Int32Array(runs.starts.length);
  const tallies: Tally[] = [];
  for (let y = 0; y < gray.height; y++) connectRow(runs, y, owners, covered);
  for (let y = 0; y < gray.height; y++) tallyRow({ runs, owners }, y, covered, contrast, tallies);
  const isLarge = gray.data.length > MOST_PIXELS_OF_A_SCREEN;
  const blobs: Blob[] = [];
  for (const { id, left, top, right, bottom, area, contrast, outline, edgeBalance } of tallies) {
    const isGround = right - left === gray.width || bottom - top === gray.height;
    if ((area === 1 && isLarge) || edgeBalance <= 0 || isGround) continue;
    blobs.push({ id, left, top, right, bottom, area, stroke: (2 * area) / outline, contrast });
  }
  return { light, blobs, runs, owners };
}

/** The blobs with their boxes in a frame that is turned clockwise by `angle`. */
export function blobsInFrame({ blobs, runs, owners }: Ink, angle: number): Blob[] {
  if (angle === 0) return blobs;
  const turned = new Map<number, Blob>();
  for (const blob of blobs)
    turned.set(blob.id, { ...blob, left: Infinity, top: Infinity, right: -Infinity, bottom: -Infinity });
  const [cos, sin] = turning(-angle)(1, 0);
  const includeRow = (row: number) => {
    const y = row + 0.5;
    for (let run = runs.rows[row] ?? 0; run < (runs.rows[row + 1] ?? 0); run++) {
      const blob = turned.get(owners[run] ?? 0);
      if (!blob) continue;
      const first = (runs.starts[run] ?? 0) + 0.5;
      const last = (runs.ends[run] ?? 0) - 0.5;
      blob.left = Math.min(blob.left, Math.min(first * cos, last * cos) - y * sin - 0.5);
      blob.right = Math.max(blob.right, Math.max(first * cos, last * cos) - y * sin + 0.5);
      blob.top = Math.min(blob.top, Math.min(first * sin, last * sin) + y * cos - 0.5);
      blob.bottom = Math.max(blob.bottom, Math.max(first * sin, last * sin) + y * cos + 0.5);
    }
  };
  for (let row = 0; row < runs.rows.length - 1; row++) includeRow(row);
  return [...turned.values()];
}

/** Made of strokes, as letters are and as the holes in letters, bullets and buttons are not. */
export function isLetterLike(blob: Blob): boolean {
  const width = widthOf(blob);
  const height = heightOf(blob);
  const filled = blob.area / (width * height);
  return (
    Math.max(width, height) >= LEAST_LETTER_SIZE &&
    filled > 0.1 &&
    filled < 0.85 &&
    blob.stroke < 0.3 * Math.min(width, height) + 0.3 &&
    blob.stroke > 0.015 * Math.min(width, height)
  );
}

/**
 * The least contrast of a dot or an accent of these letters. Sharpening and JPEG put a light halo around letters
 * on a grey ground, beside which patches of that ground pass for faint ink.
 */
export function faintestMarkOf(letters: readonly Blob[]): number {
  return FAINTEST_MARK * median(letters.map(({ contrast = 0 }) => contrast));
}

export const isAsStrong = ({ contrast = Infinity }: Blob, faintest: number): boolean => contrast >= faintest;
