import type { Box } from "@isoglot/model";
import {
  edgesOf,
  grow,
  heightOf,
  intersection,
  overlaps,
  overlapX,
  overlapY,
  transformBox,
  translation,
  turnBox,
  turning,
  union,
  widthOf,
} from "../geometry/box.js";
import { indexBoxes } from "../geometry/box-index.js";
import { median, sum } from "../geometry/statistics.js";
import type { Candidate } from "./find-lines.js";
import { findOutlines } from "./find-outlines.js";
import type { Gray } from "./gray.js";

/** In levels, across two pixels: the faintest rule or fill that a designer would use. */
const FAINTEST_EDGE = 10;
/** In pixels. Noise breaks an edge for no longer than this. */
const LONGEST_BREAK = 2;
/** The share of its length over which an edge has to show. */
const LEAST_SOLID = 0.8;
// Lengths are in heights of the usual line.
const SHORTEST_ACROSS = 2.5;
const SHORTEST_DOWN = 1.3;
/** A few words may stand in the middle of a large box. */
const SURROUNDINGS = 7;
const UNDERLINE_DEPTH = 0.3;
const TALLEST_LETTER = 1.2;

/** Nearest pixels, which keep a hairline as dark as it is. */
function levelled({ data, width, height }: Gray, area: Box, angle: number): Gray {
  const [cos, sin] = turning(angle)(1, 0);
  const part = {
    data: new Uint8Array(widthOf(area) * heightOf(area)),
    width: widthOf(area),
    height: heightOf(area),
  };
  for (let down = area.top + 0.5, at = 0; down < area.bottom; down++) {
    for (let along = area.left + 0.5; along < area.right; along++) {
      const x = Math.min(Math.max(Math.floor(along * cos - down * sin), 0), width - 1);
      const y = Math.min(Math.max(Math.floor(along * sin + down * cos), 0), height - 1);
      part.data[at++] = data[y * width + x] ?? 0;
    }
  }
  return part;
}

/** How a picture's pixels are walked. With the steps exchanged, the rows are its columns. */
interface Walk {
  rows: number;
  rowStep: number;
  length: number;
  step: number;
}

/** The stretches of one row, `least` pixels or longer, in which the level changes one way from the row before to the next. */
function runsIn(data: Uint8Array, { rowStep, length, step }: Walk, row: number, least: number): Box[] {
  const runs: Box[] = [];
  let start = 0;
  let last = -LONGEST_BREAK - 2;
  let count = 0;
  let sign = 0;
  for (let index = 0, at = row * rowStep; index <= length; index++, at += step) {
    const isEnd = index === length;
    const change = isEnd ? 0 : (data[at + rowStep] ?? 0) - (data[at - rowStep] ?? 0);
    if (!isEnd && change < FAINTEST_EDGE && change > -FAINTEST_EDGE) continue;
    if (isEnd || index - last > LONGEST_BREAK + 1 || change > 0 !== sign > 0) {
      if (count >= least && count >= LEAST_SOLID * (last + 1 - start))
        runs.push({ left: start, right: last + 1, top: row, bottom: row + 1 });
      start = index;
      count = 0;
    }
    sign = change;
    last = index;
    count++;
  }
  return runs;
}

/** Straight edges along the rows, as boxes. */
function edgesIn(data: Uint8Array, walk: Walk, least: number): Box[] {
  const edges: Box[] = [];
  let open: Box[] = [];
  for (let row = 1; row < walk.rows - 1; row++) {
    open = open.filter(({ bottom }) => bottom >= row - LONGEST_BREAK);
    for (const run of runsIn(data, walk, row, least)) {
      // Both sides of a rule, and the steps of one that slopes a little, are one edge.
      const above = open.find((edge) => overlapX(edge, run) > 0 && heightOf(edge) < least / 2);
      if (above) Object.assign(above, union([above, run]));
      else edges.push(open[open.push(run) - 1] as Box);
    }
  }
  return edges;
}

/** The rules, and the edges of fills and buttons, around lines of one angle and in their frame. */
export function findWalls(gray: Gray, lines: readonly Candidate[], angle: number): Box[] {
  const height = median(lines.map((line) => line.height));
  const picture = turnBox({ left: 0, top: 0, right: gray.width, bottom: gray.height }, -angle);
  const around = intersection(grow(union(lines), SURROUNDINGS * height), grow(picture, height));
  const [left, top] = [Math.floor(around.left), Math.floor(around.top)];
  const area = { left, top, right: Math.ceil(around.right), bottom: Math.ceil(around.bottom) };
  const level = levelled(gray, area, angle);
  const { data, width, height: rows } = level;
  const across = edgesIn(data, { rows, rowStep: width, length: width, step: 1 }, SHORTEST_ACROSS * height);
  const down = edgesIn(
    data,
    { rows: width, rowStep: 1, length: rows, step: width },
    SHORTEST_DOWN * height,
  ).map((edge) => ({
    left: edge.top,
    top: edge.left,
    right: edge.bottom,
    bottom: edge.right,
  }));
  const letters = lines.flatMap((line) => (line.initial ? [line, line.initial] : line));
  const find = indexBoxes(
    letters.map((line) => ({
      ...grow(line, 0.5 * line.height, 2),
      bottom: line.bottom + Math.max(2, UNDERLINE_DEPTH * line.height),
      line,
    })),
  );
  // The strokes of letters, and underlines, stay within their line.
  const isLettering = (wall: Box) =>
    find(wall).some(
      (room) =>
        wall.left >= room.left &&
        wall.right <= room.right &&
        wall.top >= room.top - 1 &&
        wall.bottom <= room.bottom + 1,
    );
  // In tight lines, a stem may stand right over one of the next line.
  const isStems = (wall: Box) => {
    const stems = find(wall).flatMap(({ line }) => {
      const strokes = line.blobs.filter(
        (blob) => blob.id !== -1 && heightOf(blob) < TALLEST_LETTER * line.height && overlaps(blob, wall),
      );
      return strokes.length > 0 ? overlapY(union(strokes), wall) : [];
    });
    return stems.length === 2 && sum(stems) > LEAST_SOLID * heightOf(wall);
  };
  const placed = (edge: Box) => transformBox(translation(left, top), edge);
  const inArea = lines.map((line) => transformBox(translation(-left, -top), line));
  const outlines = findOutlines(level, inArea, height).map(placed).flatMap(edgesOf);
  const uprights = down.map(placed).filter((wall) => !isLettering(wall) && !isStems(wall));
  const findUprights = indexBoxes(uprights);
  // The rule under a tight row of cells lies where an underline would, and runs from one upright to another.
  const isInGrid = (wall: Box) =>
    [wall.left, wall.right].every(
      (end) => findUprights(grow({ ...wall, left: end, right: end }, LONGEST_BREAK + 1)).length > 0,
    );
  return [
    ...across.map(placed).filter((wall) => !isLettering(wall) || isInGrid(wall)),
    ...uprights,
    ...outlines,
  ];
}

/** Walls by the angle of their frame, also for lines that turn out to be read from their other end. */
export function wallsAt(walls: ReadonlyMap<number, Box[]>, angle: number): Box[] {
  for (const [known, boxes] of walls) {
    const turn = Math.abs(known - angle);
    if (turn < 1e-6) return boxes;
    if (Math.abs(turn - 180) < 1e-6) return boxes.map((box) => turnBox(box, 180));
  }
  return [];
}
