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

/** Squares overlap by a pixel, so that no edge runs between two of them. */
function isUneven({ data, width }: Gray, left: number, top: number, side: number): boolean {
  let [darkest, lightest] = [255, 0];
  for (let y = top; y <= top + side; y++) {
    for (let at = y * width + left, end = at + side; at <= end; at++) {
      const level = data[at] ?? 0;
      if (level < darkest) darkest = level;
      if (level > lightest) lightest = level;
    }
  }
  return lightest - darkest >= FAINTEST_OUTLINE;
}

/** The even ground that reaches from a square, in squares. Nothing, where it reaches the rim, too far, or an earlier patch. */
function spread(gray: Gray, { patches, columns, rows, side }: Ground, start: number, reach: number) {
  const [patch, x, y] = [start + 1, start % columns, Math.floor(start / columns)];
  const box = { left: x, top: y, right: x + 1, bottom: y + 1 };
  const squares = [start];
  patches[start] = patch;
  for (const at of squares) {
    const [column, row] = [at % columns, Math.floor(at / columns)];
    if (column === 0 || row === 0 || column === columns - 1 || row === rows - 1) return undefined;
    if (Math.abs(column - x) > reach || Math.abs(row - y) > reach) return undefined;
    box.left = Math.min(box.left, column);
    box.right = Math.max(box.right, column + 1);
    box.top = Math.min(box.top, row);
    box.bottom = Math.max(box.bottom, row + 1);
    for (const next of [at - 1, at + 1, at - columns, at + columns]) {
      if (patches[next] === patch || patches[next] === BORDER) continue;
      if (patches[next] !== UNSEEN) return undefined;
      const isBorder = isUneven(gray, (next % columns) * side, Math.floor(next / columns) * side, side);
      patches[next] = isBorder ? BORDER : patch;
      if (!isBorder) squares.push(next);
    }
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
