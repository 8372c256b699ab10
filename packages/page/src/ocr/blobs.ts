import type { Box } from "@isoglot/model";
import { heightOf, turning, widthOf } from "../geometry/box.js";
import type { Gray } from "./gray.js";
import { type Contrast, findRuns, isOnEdge, type Runs } from "./ink-runs.js";

/** Connected ink: a letter, part of one, a joined word, or something else altogether. */
export interface Blob extends Box {
  /** The same in every frame. */
  id: number;
  area: number;
  /** The mean thickness of its strokes. */
  stroke: number;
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

function connect({ rows, starts, ends }: Runs) {
  const owners = Int32Array.from(starts, (_, run) => run);
  /** How many pixels of each run lie under ink. */
  const covered = new Int32Array(starts.length);
  const rootOf = (run: number): number => {
    let root = run;
    while (owners[root] !== root) root = owners[root] = owners[owners[root] ?? 0] ?? 0;
    return root;
  };
  for (let y = 1; y < rows.length - 1; y++) {
    const [first, last] = [rows[y] ?? 0, rows[y + 1] ?? 0];
    for (let above = rows[y - 1] ?? 0, run = first; above < first && run < last; ) {
      const shared =
        Math.min(ends[above] ?? 0, ends[run] ?? 0) - Math.max(starts[above] ?? 0, starts[run] ?? 0);
      if (shared >= 0) {
        const [a, b] = [rootOf(above), rootOf(run)];
        owners[Math.max(a, b)] = Math.min(a, b);
        covered[run] = (covered[run] ?? 0) + shared;
      }
      if ((ends[above] ?? 0) < (ends[run] ?? 0)) above++;
      else run++;
    }
  }
  return { owners: owners.map((_, run) => rootOf(run)), covered };
}

export function findInk(gray: Gray, contrast: Contrast, light: boolean): Ink {
  const runs = findRuns(gray, contrast, light);
  const { owners, covered } = connect(runs);
  const shapes = new Map<number, Blob & { outline: number; edgeBalance: number }>();
  for (let y = 0; y < gray.height; y++) {
    for (let run = runs.rows[y] ?? 0; run < (runs.rows[y + 1] ?? 0); run++) {
      const id = owners[run] ?? 0;
      const left = runs.starts[run] ?? 0;
      const right = runs.ends[run] ?? 0;
      let shape = shapes.get(id);
      if (!shape) {
        shape = { id, left, top: y, right, bottom: y, area: 0, stroke: 0, outline: 0, edgeBalance: 0 };
        shapes.set(id, shape);
      }
      shape.left = Math.min(shape.left, left);
      shape.right = Math.max(shape.right, right);
      shape.bottom = y + 1;
      shape.area += right - left;
      shape.outline += 2 + 2 * (right - left - (covered[run] ?? 0));
      shape.edgeBalance += isOnEdge(contrast, left, y) ? 1 : -1;
    }
  }
  const isLarge = gray.data.length > MOST_PIXELS_OF_A_SCREEN;
  const blobs: Blob[] = [];
  for (const { id, left, top, right, bottom, area, outline, edgeBalance } of shapes.values()) {
    const isGround = right - left === gray.width || bottom - top === gray.height;
    if ((area === 1 && isLarge) || edgeBalance <= 0 || isGround) continue;
    blobs.push({ id, left, top, right, bottom, area, stroke: (2 * area) / outline });
  }
  return { light, blobs, runs, owners };
}

/** The blobs with their boxes in a frame that is turned clockwise by `angle`. */
export function blobsInFrame({ blobs, runs, owners }: Ink, angle: number): Blob[] {
  if (angle === 0) return blobs;
  const empty = { left: Infinity, top: Infinity, right: -Infinity, bottom: -Infinity };
  const turned = new Map(blobs.map((blob) => [blob.id, { ...blob, ...empty }]));
  const [cos, sin] = turning(-angle)(1, 0);
  const include = (blob: Blob, x: number, y: number) => {
    blob.left = Math.min(blob.left, x * cos - y * sin - 0.5);
    blob.right = Math.max(blob.right, x * cos - y * sin + 0.5);
    blob.top = Math.min(blob.top, x * sin + y * cos - 0.5);
    blob.bottom = Math.max(blob.bottom, x * sin + y * cos + 0.5);
  };
  for (let y = 0; y < runs.rows.length - 1; y++) {
    for (let run = runs.rows[y] ?? 0; run < (runs.rows[y + 1] ?? 0); run++) {
      const blob = turned.get(owners[run] ?? 0);
      if (!blob) continue;
      include(blob, (runs.starts[run] ?? 0) + 0.5, y + 0.5);
      include(blob, (runs.ends[run] ?? 0) - 0.5, y + 0.5);
    }
  }
  return [...turned.values()];
}

/** Made of strokes, as letters are and as the holes in letters, bullets and buttons are not. */
export function isLetterLike(blob: Blob): boolean {
  const [width, height] = [widthOf(blob), heightOf(blob)];
  const filled = blob.area / (width * height);
  return (
    Math.max(width, height) >= LEAST_LETTER_SIZE &&
    filled > 0.1 &&
    filled < 0.85 &&
    blob.stroke < 0.3 * Math.min(width, height) + 0.3 &&
    blob.stroke > 0.015 * Math.min(width, height)
  );
}
