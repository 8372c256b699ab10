// What shows the direction of "down" on a page: the stems of its letters, and its margins.
import { aspectOf, centreX, centreY, heightOf, turning, widthOf } from "../geometry/box.js";
import type { Point } from "../geometry/perspective.js";
import { best, median } from "../geometry/statistics.js";
import type { Gray } from "./gray.js";
import type { Detection } from "./neural/detect.js";
import { cutStrip } from "./strip.js";
import { findPencil, type Ray } from "./vanishing-point.js";

/** From the picture into a frame in which most lines are about level. */
export type ToFrame = (x: number, y: number) => Point;

const STRIP_HEIGHT = 32;
/** In heights of a line. */
const PIECE_LENGTH = 5;
const MOST_PIECES = 60;
const STEEPEST_LEAN = 0.6;
const LEAN_STEP = 0.04;
const PARTS_OF_A_PIXEL = 4;
const STEM_TOLERANCE = 0.05;
/** In heights of a line. */
const MARGIN_TOLERANCE = 0.2;
const SHORTEST_MARGIN = 4;
const FEWEST_LINES_OF_A_MARGIN = 4;
const MOST_LINES_TRIED = 40;

/** For each pixel, the step in level from its left neighbour to its right one. */
function stepsAcross({ data, width, height }: Gray): Int16Array {
  const steps = new Int16Array(data.length);
  for (let y = 0; y < height; y++) {
    for (let at = y * width + 1; at < (y + 1) * width - 1; at++)
      steps[at] = (data[at + 1] ?? 0) - (data[at - 1] ?? 0);
  }
  return steps;
}

/** How much the edges pile up in `columns` that lean so. */
function sharpnessAt(lean: number, edges: Int16Array, height: number, columns: Float32Array): number {
  const width = edges.length / height;
  columns.fill(0);
  for (let y = 0, at = 0; y < height; y++) {
    let column = Math.round(PARTS_OF_A_PIXEL * (height - lean * (y - height / 2)));
    for (let x = 0; x < width; x++, at++, column += PARTS_OF_A_PIXEL)
      columns[column] = (columns[column] ?? 0) + (edges[at] ?? 0);
  }
  // Each edge is spread over a whole pixel again, so that no lean is favoured by the grid.
  let total = 0;
  for (let at = PARTS_OF_A_PIXEL, window = 0; at < columns.length; at++) {
    window += (columns[at] ?? 0) - (columns[at - PARTS_OF_A_PIXEL] ?? 0);
    total += window * window;
  }
  return total;
}

/** How far the stems in a strip go right for each pixel down: the lean at which their edges pile up most. */
function leanOf(strip: Gray): number | undefined {
  const edges = stepsAcross(strip);
  const columns = new Float32Array(PARTS_OF_A_PIXEL * (strip.width + 2 * strip.height));
  const sharpness = (lean: number) => sharpnessAt(lean, edges, strip.height, columns);
  const count = Math.round((2 * STEEPEST_LEAN) / LEAN_STEP) + 1;
  const scores = Array.from({ length: count }, (_, index) => sharpness(index * LEAN_STEP - STEEPEST_LEAN));
  const peak = scores.indexOf(Math.max(...scores));
  const [before, top = 0, after] = [scores[peak - 1], scores[peak], scores[peak + 1]];
  if (before === undefined || after === undefined || top < 1.15 * median(scores)) return undefined;
  return (peak + (after - before) / (2 * (2 * top - before - after) || 1)) * LEAN_STEP - STEEPEST_LEAN;
}

/** A ray for each stretch of a few words. */
export function findStems(gray: Gray, lines: readonly Detection[], toFrame: ToFrame): Ray[] {
  const pieces = lines.flatMap((line) => {
    const count = Math.max(1, Math.round(aspectOf(line) / PIECE_LENGTH));
    const length = widthOf(line) / count;
    return Array.from({ length: count }, (_, index) => ({
      ...line,
      left: line.left + index * length,
      right: line.left + (index + 1) * length,
    }));
  });
  const sampled = pieces.filter((_, index) => (index * 0.618) % 1 < MOST_PIECES / pieces.length);
  return sampled.flatMap((piece) => {
    const scale = STRIP_HEIGHT / heightOf(piece);
    const width = Math.ceil(widthOf(piece) * scale);
    const lean = leanOf(cutStrip(gray, { ...piece, scale, width, height: STRIP_HEIGHT }));
    if (lean === undefined) return [];
    const turn = turning(piece.angle);
    const [x, y] = toFrame(...turn(centreX(piece), centreY(piece)));
    const [lowerX, lowerY] = toFrame(...turn(centreX(piece) + lean, centreY(piece) + 1));
    return { along: y, across: x, slope: (lowerX - x) / (lowerY - y), tolerance: STEM_TOLERANCE, weight: 1 };
  });
}

/** The straightest run of points, as a ray. */
function marginThrough(points: readonly Point[], height: number): { ray: Ray; on: Point[] } | undefined {
  const tried = points.filter((_, index) => index % Math.ceil(points.length / MOST_LINES_TRIED) === 0);
  const runs = tried.flatMap(([x, y]) =>
    tried.flatMap(([otherX, otherY]) => {
      const slope = (otherX - x) / (otherY - y);
      if (otherY - y < SHORTEST_MARGIN * height || Math.abs(slope) > STEEPEST_LEAN) return [];
      return [points.filter((at) => Math.abs(at[0] - x - slope * (at[1] - y)) < MARGIN_TOLERANCE * height)];
    }),
  );
  const on = best(runs, (run) => run.length);
  if (!on || on.length < Math.max(FEWEST_LINES_OF_A_MARGIN, points.length / 6)) return undefined;
  // A straight line through points is the same sum as a pencil through rays.
  const asRays = on.map(([x, y]) => ({ along: 0, across: y, slope: x, tolerance: height, weight: 1 }));
  const { slope: x, closing } = findPencil(asRays, 0);
  const ys = on.map(([, y]) => y);
  const tolerance = Math.max(0.006, (2 * MARGIN_TOLERANCE * height) / (Math.max(...ys) - Math.min(...ys)));
  return { ray: { along: 0, across: x, slope: -closing, tolerance, weight: on.length / 2 }, on };
}

/** The edges at which many lines start or end. */
export function findMargins(lines: readonly Detection[], toFrame: ToFrame): Ray[] {
  const height = median(lines.map(heightOf));
  return (["left", "right"] as const).flatMap((side) => {
    // The detector's own margin grows with the size of the letters.
    const inset = (line: Detection) => (side === "left" ? 0.2 : -0.2) * heightOf(line);
    const points = lines.map((line) =>
      toFrame(...turning(line.angle)(line[side] + inset(line), centreY(line))),
    );
    const first = marginThrough(points, height);
    const rest = points.filter((point) => !first?.on.includes(point));
    const second = first && marginThrough(rest, height);
    return [first?.ray ?? [], second?.ray ?? []].flat();
  });
}
