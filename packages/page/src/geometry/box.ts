import type { Box } from "@isoglot/model";

/** `a b c d e f`, as in ISO 32000-1 §8.3.3. */
export type Matrix = readonly [number, number, number, number, number, number];

export const IDENTITY: Matrix = [1, 0, 0, 1, 0, 0];
/** Between PDF's user space and page space, where y grows downward as lines do. It is its own inverse. */
export const FLIP: Matrix = [1, 0, 0, -1, 0, 0];

export function toMatrix([a = 1, b = 0, c = 0, d = 1, e = 0, f = 0]: readonly number[]): Matrix {
  return [a, b, c, d, e, f];
}

/** First `m`, then `n`. */
export function multiply(m: Matrix, n: Matrix): Matrix {
  return [
    m[0] * n[0] + m[1] * n[2],
    m[0] * n[1] + m[1] * n[3],
    m[2] * n[0] + m[3] * n[2],
    m[2] * n[1] + m[3] * n[3],
    m[4] * n[0] + m[5] * n[2] + n[4],
    m[4] * n[1] + m[5] * n[3] + n[5],
  ];
}

export function translation(x: number, y: number): Matrix {
  return [1, 0, 0, 1, x, y];
}

/** Clockwise in page space. */
export function rotation(degrees: number): Matrix {
  const radians = (degrees * Math.PI) / 180;
  return [Math.cos(radians), Math.sin(radians), -Math.sin(radians), Math.cos(radians), 0, 0];
}

export function transformPoint(m: Matrix, x: number, y: number): [x: number, y: number] {
  return [m[0] * x + m[2] * y + m[4], m[1] * x + m[3] * y + m[5]];
}

/** The upright box around a transformed one. */
export function transformBox(m: Matrix, { left, top, right, bottom }: Box): Box {
  return {
    left: Math.min(m[0] * left, m[0] * right) + Math.min(m[2] * top, m[2] * bottom) + m[4],
    top: Math.min(m[1] * left, m[1] * right) + Math.min(m[3] * top, m[3] * bottom) + m[5],
    right: Math.max(m[0] * left, m[0] * right) + Math.max(m[2] * top, m[2] * bottom) + m[4],
    bottom: Math.max(m[1] * left, m[1] * right) + Math.max(m[3] * top, m[3] * bottom) + m[5],
  };
}

/** From any two opposite corners. */
export function toBox([x0 = 0, y0 = 0, x1 = 0, y1 = 0]: readonly number[]): Box {
  return { left: Math.min(x0, x1), top: Math.min(y0, y1), right: Math.max(x0, x1), bottom: Math.max(y0, y1) };
}

/** A page-space box as a PDF rectangle. */
export function toRectangle({ left, top, right, bottom }: Box): number[] {
  return [left, -bottom, right, -top].map((value) => Math.round(value * 1000) / 1000);
}

export const widthOf = (box: Box): number => box.right - box.left;
export const heightOf = (box: Box): number => box.bottom - box.top;
export const areaOf = (box: Box): number => Math.max(widthOf(box), 0) * Math.max(heightOf(box), 0);
/** How many times as wide as it is tall: for a line, its length in heights. */
export const aspectOf = (box: Box): number => widthOf(box) / heightOf(box);
export const centreX = (box: Box): number => (box.left + box.right) / 2;
export const centreY = (box: Box): number => (box.top + box.bottom) / 2;

/** The width that two boxes share; negative, it is the gap between them. */
export const overlapX = (a: Box, b: Box): number => Math.min(a.right, b.right) - Math.max(a.left, b.left);
export const overlapY = (a: Box, b: Box): number => Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top);

export function overlaps(a: Box, b: Box): boolean {
  return overlapX(a, b) > 0 && overlapY(a, b) > 0;
}

function holdsPoint(box: Box, x: number, y: number): boolean {
  return x >= box.left && x <= box.right && y >= box.top && y <= box.bottom;
}

export function holdsCentre(outer: Box, inner: Box): boolean {
  return holdsPoint(outer, centreX(inner), centreY(inner));
}

export function encloses(outer: Box, inner: Box): boolean {
  return holdsPoint(outer, inner.left, inner.top) && holdsPoint(outer, inner.right, inner.bottom);
}

export function grow({ left, top, right, bottom }: Box, x: number, y = x): Box {
  return { left: left - x, top: top - y, right: right + x, bottom: bottom + y };
}

export function edgesOf(box: Box): Box[] {
  return [
    { ...box, right: box.left },
    { ...box, left: box.right },
    { ...box, bottom: box.top },
    { ...box, top: box.bottom },
  ];
}

export function intersection(a: Box, b: Box): Box {
  return {
    left: Math.max(a.left, b.left),
    top: Math.max(a.top, b.top),
    right: Math.min(a.right, b.right),
    bottom: Math.min(a.bottom, b.bottom),
  };
}

export function union(boxes: Iterable<Box>): Box {
  const all = { left: Infinity, top: Infinity, right: -Infinity, bottom: -Infinity };
  for (const box of boxes) {
    all.left = Math.min(all.left, box.left);
    all.top = Math.min(all.top, box.top);
    all.right = Math.max(all.right, box.right);
    all.bottom = Math.max(all.bottom, box.bottom);
  }
  return all;
}

/** Turns points clockwise about the origin: from a region's frame into the picture. */
export function turning(degrees: number): (x: number, y: number) => [x: number, y: number] {
  const radians = (degrees * Math.PI) / 180;
  // Rounding makes quarter turns exact.
  const cos = Number(Math.cos(radians).toFixed(12));
  const sin = Number(Math.sin(radians).toFixed(12));
  return (x, y) => [x * cos - y * sin + 0, x * sin + y * cos + 0];
}

/** The upright box around a turned one. */
export function turnBox({ left, top, right, bottom }: Box, degrees: number): Box {
  const turn = turning(degrees);
  const corners = [turn(left, top), turn(right, top), turn(right, bottom), turn(left, bottom)];
  return union(corners.map(([x, y]) => ({ left: x, top: y, right: x, bottom: y })));
}
