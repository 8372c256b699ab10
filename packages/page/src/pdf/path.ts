import type { Box } from "@isoglot/model";
import { type Matrix, toBox, transformBox, transformPoint, union } from "../geometry/box.js";
import type { Slant } from "./content.js";

type Point = [x: number, y: number];

/** In points. */
const HAIR = 0.01;

/** The sides of a rectangle that a matrix tilts. None, if it stays upright. */
export function slantsOf({ left, top, right, bottom }: Box, matrix: Matrix): Slant[] {
  if (matrix[0] * matrix[1] === 0) return [];
  const at = (x: number, y: number) => transformPoint(matrix, x, y);
  const corners = [at(left, top), at(right, top), at(right, bottom), at(left, bottom)];
  return corners.map((corner, index) => [...corner, ...(corners[(index + 1) % corners.length] as Point)]);
}

/** A path under construction, reduced to boxes in page space. */
export class Path {
  /** Where its first operator stands. */
  readonly start: number;
  /** A box around each side and curve. */
  readonly sides: Box[] = [];
  readonly slants: Slant[] = [];
  clips = false;
  curved = false;
  private first: Point = [0, 0];
  private current: Point = [0, 0];

  constructor(start: number) {
    this.start = start;
  }

  get box(): Box {
    return union(this.sides);
  }

  get isRectangle(): boolean {
    const upright = ({ left, top, right, bottom }: Box) => Math.min(right - left, bottom - top) < HAIR;
    return !this.curved && this.sides.length <= 5 && this.sides.every(upright);
  }

  /** ISO 32000-1 §8.5.2. */
  add(operator: string, values: number[], matrix: Matrix): void {
    const [x = 0, y = 0, width = 0, height = 0] = values;
    if (operator === "m") {
      this.first = transformPoint(matrix, x, y);
      this.current = this.first;
    } else if (operator === "re") {
      const [right, bottom] = [x + width, y + height];
      const sides = [
        [x, y, right, y],
        [right, y, right, bottom],
        [x, bottom, right, bottom],
        [x, y, x, bottom],
      ];
      this.sides.push(...sides.map((side) => transformBox(matrix, toBox(side))));
      this.slants.push(...slantsOf(toBox([x, y, right, bottom]), matrix));
    } else if (operator === "h") {
      this.lineThrough([this.first]);
    } else {
      this.curved ||= operator !== "l";
      const points: Point[] = [];
      for (let at = 0; at + 1 < values.length; at += 2) {
        points.push(transformPoint(matrix, values[at] ?? 0, values[at + 1] ?? 0));
      }
      this.lineThrough(points);
    }
  }

  private lineThrough(points: Point[]): void {
    if (points.length === 0) return;
    this.sides.push(union(points.map((point) => toBox([...this.current, ...point]))));
    const [[x0, y0], [x1, y1]] = [this.current, points.at(-1) ?? this.current];
    if (points.length === 1 && Math.min(Math.abs(x1 - x0), Math.abs(y1 - y0)) > HAIR)
      this.slants.push([x0, y0, x1, y1]);
    this.current = [x1, y1];
  }
}
