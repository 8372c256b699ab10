// The edges of a sheet of paper or a screen show how it lies, however little is written on it.
import type { Raster } from "@isoglot/model";
import type { Homography, Point } from "../geometry/perspective.js";
import { best, shareOf, sum } from "../geometry/statistics.js";

/** Clockwise from the top left. */
export type Corners = [Point, Point, Point, Point];

/** A side of the picture, from which edges are looked for inwards. */
interface Side {
  length: number;
  breadth: number;
  pointAt(along: number, depth: number): Point;
}

/** Lies at the depth `offset + slope × along`. */
interface Edge {
  offset: number;
  slope: number;
}

/** The picture is looked at in cells, so many along its longer side. */
const CELLS_ALONG = 500;
const PROBES = 24;
/** Shares of the picture: the end of a side that no probe starts from, and how far in an edge may lie. */
const [SIDE_END, DEEPEST] = [0.15, 0.45];
/** The grain of a desk makes edges too, so a probe goes on past the first. */
const MOST_STEPS_OF_A_PROBE = 4;
/** In levels, summed over the three colours. */
const FAINTEST_STEP = 36;
/** In cells. The grounds are compared this far to either side, so that a thin rule is no edge. */
const REACH = 3;
/** In cells: how far off its line an edge may be. */
const STRAY = 1;
const STEEPEST_SLOPE = 0.8;
/** Shares of the probes that find an edge, and of its length from corner to corner at which it shows. */
const [LEAST_FOUND, LEAST_SHOWN] = [0.5, 0.8];

type Colour = { red: number; green: number; blue: number };

/** The mean colour of a few pixels of the cell around a point. */
function colourAt({ data, width, height }: Raster, point: Point, cell: number): Colour {
  const colour = { red: 0, green: 0, blue: 0 };
  for (let corner = 0; corner < 4; corner++) {
    const column = Math.min(Math.max(Math.floor(point[0] + ((corner % 2) - 0.5) * 0.5 * cell), 0), width - 1);
    const row = Math.min(Math.max(Math.floor(point[1] + ((corner >> 1) - 0.5) * 0.5 * cell), 0), height - 1);
    const at = (row * width + column) * 4;
    colour.red += (data[at] ?? 0) / 4;
    colour.green += (data[at + 1] ?? 0) / 4;
    colour.blue += (data[at + 2] ?? 0) / 4;
  }
  return colour;
}

const distance = (a?: Colour, b?: Colour) =>
  a && b ? Math.abs(a.red - b.red) + Math.abs(a.green - b.green) + Math.abs(a.blue - b.blue) : 0;

/** The depths at which the ground changes, from the outside in. */
function stepsAlong(raster: Raster, side: Side, along: number, cell: number): number[] {
  const colours = Array.from({ length: Math.floor((DEEPEST * side.breadth) / cell) }, (_, index) =>
    colourAt(raster, side.pointAt(along, index * cell), cell),
  );
  const change = (at: number, reach: number) =>
    distance(colours[Math.max(at - reach, 0)], colours[at + reach]);
  const depths: number[] = [];
  for (let at = 1; at < colours.length && depths.length < MOST_STEPS_OF_A_PROBE; at++) {
    const here = change(at, 1);
    if (here < FAINTEST_STEP || change(at, REACH) < FAINTEST_STEP) continue;
    const [before, after] = [change(at - 1, 1), change(at + 1, 1)];
    if (here < before || here <= after) continue;
    depths.push((at + (after - before) / (before + here + after)) * cell);
  }
  return depths;
}

function fitted(points: readonly Point[]): Edge {
  const mean = (measure: (point: Point) => number) => sum(points.map(measure)) / points.length;
  const [along, depth] = [mean(([x]) => x), mean(([, y]) => y)];
  const slope = mean(([x, y]) => (x - along) * (y - depth)) / mean(([x]) => (x - along) ** 2);
  return { slope, offset: depth - slope * along };
}

/** Two points of the straight edge that most probes meet, and meet early. */
function findEdge(raster: Raster, side: Side, cell: number): [Point, Point] | undefined {
  const probes = Array.from({ length: PROBES }, (_, index) => {
    const along = side.length * (SIDE_END + ((1 - 2 * SIDE_END) * index) / (PROBES - 1));
    return stepsAlong(raster, side, along, cell).map((depth): Point => [along, depth]);
  });
  const proposals = probes
    .flatMap((probe, index) =>
      probe.flatMap((step) => (probes[index + PROBES / 3] ?? []).map((other) => fitted([step, other]))),
    )
    .filter(({ slope }) => Math.abs(slope) < STEEPEST_SLOPE);
  const steps = probes.flat();
  const pointsOn = ({ offset, slope }: Edge) =>
    steps.filter((step) => Math.abs(offset + slope * step[0] - step[1]) < STRAY * cell);
  const outermost = best(
    proposals.map(pointsOn).filter((points) => points.length >= LEAST_FOUND * PROBES),
    (points) =>
      points.length / PROBES -
      sum(points.map(([, depth]) => depth)) / points.length / (DEEPEST * side.breadth),
  );
  if (!outermost) return undefined;
  const { offset, slope } = fitted(pointsOn(fitted(outermost)));
  return [side.pointAt(0, offset), side.pointAt(side.length, offset + slope * side.length)];
}

function crossing([[ax, ay], [bx, by]]: [Point, Point], [[cx, cy], [dx, dy]]: [Point, Point]): Point {
  const share =
    ((cx - ax) * (dy - cy) - (cy - ay) * (dx - cx)) / ((bx - ax) * (dy - cy) - (by - ay) * (dx - cx));
  return [ax + share * (bx - ax), ay + share * (by - ay)];
}

function showsBetween(raster: Raster, [x, y]: Point, [toX, toY]: Point, cell: number): boolean {
  const [along, down] = [toX - x, toY - y];
  const reach = (REACH * cell) / Math.hypot(along, down);
  const beside = (share: number, side: number) =>
    colourAt(
      raster,
      [x + share * along - side * reach * down, y + share * down + side * reach * along],
      cell,
    );
  const stops = Array.from({ length: PROBES }, (_, index) => (index + 0.5) / PROBES);
  return (
    shareOf(stops, (share) => distance(beside(share, 1), beside(share, -1)) >= FAINTEST_STEP) >= LEAST_SHOWN
  );
}

/** The corners of a sheet that lies on another ground, where all four of its edges show. */
export function findSheet(raster: Raster): Corners | undefined {
  const { width, height } = raster;
  const cell = Math.max(1, Math.max(width, height) / CELLS_ALONG);
  const sides: Side[] = [
    { length: height, breadth: width, pointAt: (along, depth) => [depth, along] },
    { length: width, breadth: height, pointAt: (along, depth) => [along, depth] },
    { length: height, breadth: width, pointAt: (along, depth) => [width - depth, along] },
    { length: width, breadth: height, pointAt: (along, depth) => [along, height - depth] },
  ];
  const edges: [Point, Point][] = [];
  for (const side of sides) {
    const edge = findEdge(raster, side, cell);
    if (!edge) return undefined;
    edges.push(edge);
  }
  const corners = edges.map((edge, index) => crossing(edge, edges[(index + 1) % 4] ?? edge)) as Corners;
  const isWhole = corners.every((corner, index) =>
    showsBetween(raster, corner, corners[(index + 1) % 4] ?? corner, cell),
  );
  return isWhole ? corners : undefined;
}

/** Takes the square from 0 to 1 to four corners. */
export function ontoCorners([[x0, y0], [x1, y1], [x2, y2], [x3, y3]]: Corners): Homography {
  const [skewX, skewY] = [x0 - x1 + x2 - x3, y0 - y1 + y2 - y3];
  const size = (x1 - x2) * (y3 - y2) - (x3 - x2) * (y1 - y2);
  const g = (skewX * (y3 - y2) - (x3 - x2) * skewY) / size;
  const h = ((x1 - x2) * skewY - skewX * (y1 - y2)) / size;
  return [x1 - x0 + g * x1, x3 - x0 + h * x3, x0, y1 - y0 + g * y1, y3 - y0 + h * y3, y0, g, h, 1];
}
