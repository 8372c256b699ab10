// A circle, a diamond or a speech bubble holds its words together as a cell does, and has no straight border to show it.
import type { Box } from "@isoglot/model";
import {
  areaOf,
  aspectOf,
  centreX,
  centreY,
  encloses,
  heightOf,
  overlaps,
  widthOf,
} from "../geometry/box.js";
import { near } from "../geometry/statistics.js";
import type { Gray } from "./gray.js";
import { rangeIn } from "./strip.js";

/** In levels, within one square: more than grain, and less than a pale outline. */
const FAINTEST_OUTLINE = 28;
/** The ground is followed in squares, this many to the height of a line. */
const SQUARES_TO_A_LINE = 8;
// In heights of a line.
const LONGEST_LABEL = 16;
const FARTHEST_OUTLINE = 12;
/** Of the box around it, with its words: a diamond fills half, and a shape that fills more has straight borders. */
const [LEAST_FILL, MOST_FILL] = [0.45, 0.9];

const [UNSEEN, BORDER] = [0, -1];

interface Ground {
  /** For each square: `UNSEEN`, `BORDER`, or the number of the patch that it is in. */
  patches: Int32Array;
  columns: number;
  rows: number;
  /** In pixels. */
  side: number;
}

const isUneven = (gray: Gray, left: number, top: number, side: number) =>
  rangeIn(gray, left, top, side) >= FAINTEST_OUTLINE;

/** Takes a square into a patch, or marks it as a border. False where it belongs to an earlier patch. */
function claim(
  gray: Gray,
  { patches, columns, side }: Ground,
  at: number,
  patch: number,
  waiting: number[],
): boolean {
  if (patches[at] !== UNSEEN) return patches[at] === patch || patches[at] === BORDER;
  const isBorder = isUneven(gray, (at % columns) * side, Math.floor(at / columns) * side, side);
  patches[at] = isBorder ? BORDER : patch;
  if (!isBorder) waiting.push(at);
  return true;
}

/** The even ground that reaches from a square, in squares. Nothing, where it reaches the rim, too far, or an earlier patch. */
function spread(gray: Gray, ground: Ground, start: number, reach: number) {
  const { columns, rows } = ground;
  const patch = start + 1;
  const x = start % columns;
  const y = Math.floor(start / columns);
  const box = { left: x, top: y, right: x + 1, bottom: y + 1 };
  const squares: number[] = [];
  // The newest square goes first, so open ground is soon known for what it is.
  const waiting = [start];
  ground.patches[start] = patch;
  for (let at = waiting.pop(); at !== undefined; at = waiting.pop()) {
    const column = at % columns;
    const row = Math.floor(at / columns);
    if (column === 0 || row === 0 || column === columns - 1 || row === rows - 1) return undefined;
    if (Math.abs(column - x) > reach || Math.abs(row - y) > reach) return undefined;
    squares.push(at);
    box.left = Math.min(box.left, column);
    box.right = Math.max(box.right, column + 1);
    box.top = Math.min(box.top, row);
    box.bottom = Math.max(box.bottom, row + 1);
    const isOwn =
      claim(gray, ground, at + 1, patch, waiting) &&
      claim(gray, ground, at - columns, patch, waiting) &&
      claim(gray, ground, at + columns, patch, waiting) &&
      claim(gray, ground, at - 1, patch, waiting);
    if (!isOwn) return undefined;
  }
  return { box, squares };
}

/** In squares, with all that lies between the two ends of each row. */
function filledArea(squares: readonly number[], columns: number): number {
  const ends = new Map<number, [number, number]>();
  for (const at of squares) {
    const row = Math.floor(at / columns);
    const [first, last] = ends.get(row) ?? [at, at];
    ends.set(row, [Math.min(first, at), Math.max(last, at)]);
  }
  return [...ends.values()].reduce((area, [first, last]) => area + last + 1 - first, 0);
}

/** The boxes around the closed shapes, other than rectangles, in which short lines stand. `height` is the usual line's. */
export function findOutlines(gray: Gray, lines: readonly Box[], height: number): Box[] {
  const side = Math.max(2, Math.round(height / SQUARES_TO_A_LINE));
  const [columns, rows] = [Math.floor((gray.width - 1) / side), Math.floor((gray.height - 1) / side)];
  const ground = { patches: new Int32Array(columns * rows), columns, rows, side };
  return lines.flatMap((line) => {
    const [column, row] = [Math.floor(line.left / side) - 2, Math.floor(centreY(line) / side)];
    const start = row * columns + column;
    if (aspectOf(line) > LONGEST_LABEL || column < 0 || ground.patches[start] !== UNSEEN) return [];
    if (isUneven(gray, column * side, row * side, side)) return [];
    const found = spread(gray, ground, start, (FARTHEST_OUTLINE * heightOf(line) + widthOf(line)) / side);
    if (!found) return [];
    const { left, top, right, bottom } = found.box;
    const box = { left: left * side, top: top * side, right: right * side, bottom: bottom * side };
    const fill = filledArea(found.squares, columns) / areaOf(found.box);
    const isCentred = near(centreX(box), centreX(line), heightOf(line));
    const cutsLine = lines.some((other) => overlaps(other, box) && !encloses(box, other));
    return fill >= LEAST_FILL && fill <= MOST_FILL && isCentred && !cutsLine ? box : [];
  });
}
