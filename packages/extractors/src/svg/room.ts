// How wide a line of a drawing may grow: to the side of the shape that it lies on, to the next text, or to the edge.
import type { Box } from "@isoglot/model";
import {
  areaOf,
  IDENTITY,
  type Matrix,
  multiply,
  rotation,
  toBox,
  toMatrix,
  transformBox,
  transformPoint,
  translation,
} from "@isoglot/page/geometry";
import { descendants, type XmlElement } from "@isoglot/platform/xml";
import { lengthOf } from "./styles.js";

/** In ems: what is kept free beside a line, and how near two baselines are in one row. */
const MARGIN = 0.4;
const SAME_ROW = 0.6;

/** Where a line is anchored, in its element's units. */
export interface Anchor {
  element: XmlElement;
  x: number;
  y: number;
  size: number;
  /** The share of the line that lies before the anchor: 0, 0.5 or 1. */
  before: number;
  width: number;
}

const numbersIn = (text = "") => (text.match(/-?(?:\d+\.?\d*|\.\d+)(?:e-?\d+)?/g) ?? []).map(Number);

function stepOf(name: string, values: number[]): Matrix {
  const [first = 0, second, third = 0] = values;
  if (name === "matrix") return toMatrix(values);
  if (name === "translate") return translation(first, second ?? 0);
  if (name === "scale") return [first, 0, 0, second ?? first, 0, 0];
  if (name !== "rotate") return IDENTITY;
  return multiply(
    multiply(translation(-(second ?? 0), -third), rotation(first)),
    translation(second ?? 0, third),
  );
}

/** From an element's units to the drawing's. */
function matrixOf(element: XmlElement | undefined): Matrix {
  if (!element) return IDENTITY;
  const steps = [...(element.attributes.transform ?? "").matchAll(/(\w+)\s*\(([^()]*)\)/g)];
  return steps.reduce(
    (outer, [, name = "", values]) => multiply(stepOf(name, numbersIn(values)), outer),
    matrixOf(element.parent),
  );
}

function boxOf({ local, attributes }: XmlElement): Box | undefined {
  const [x, y, width, height, cx, cy, r, rx = r, ry = r] = [
    "x",
    "y",
    "width",
    "height",
    "cx",
    "cy",
    "r",
    "rx",
    "ry",
  ].map((name) => (attributes[name]?.endsWith("%") ? undefined : lengthOf(attributes[name], 0)));
  if (local === "rect" && width && height)
    return toBox([x ?? 0, y ?? 0, (x ?? 0) + width, (y ?? 0) + height]);
  if (/^(circle|ellipse)$/.test(local) && rx && ry)
    return toBox([(cx ?? 0) - rx, (cy ?? 0) - ry, (cx ?? 0) + rx, (cy ?? 0) + ry]);
  const points = local === "polygon" ? numbersIn(attributes.points).slice(0, 200) : [];
  const [xs, ys] = [points.filter((_, index) => index % 2 === 0), points.filter((_, index) => index % 2)];
  return ys.length > 2
    ? toBox([Math.min(...xs), Math.min(...ys), Math.max(...xs), Math.max(...ys)])
    : undefined;
}

function edgesOf({ attributes }: XmlElement): Box | undefined {
  const [x = 0, y = 0, width = lengthOf(attributes.width, 0), height = lengthOf(attributes.height, 0)] =
    numbersIn(attributes.viewBox);
  return width && height ? toBox([x, y, x + width, y + height]) : undefined;
}

function placed(anchor: Anchor) {
  const matrix = matrixOf(anchor.element);
  const [x, y] = transformPoint(matrix, anchor.x, anchor.y);
  const scale = Math.hypot(matrix[0], matrix[1]);
  const [size, width] = [anchor.size * scale, anchor.width * scale];
  return {
    x,
    y,
    scale,
    size,
    left: x - width * anchor.before,
    right: x + width * (1 - anchor.before),
    isLevel: Math.abs(matrix[1]) < 1e-6 && matrix[0] > 0,
  };
}

/** The room of each line. One that is turned keeps to the room that it had. */
export function roomsOf(root: XmlElement, anchors: readonly Anchor[]): { room: number; limit: string }[] {
  const shapes = descendants(root).flatMap((element) => {
    const box = boxOf(element);
    return box ? transformBox(matrixOf(element), box) : [];
  });
  shapes.sort((a, b) => areaOf(a) - areaOf(b));
  const lines = anchors.map(placed);
  const edges = edgesOf(root) ?? toBox([-1e6, -1e6, 1e6, 1e6]);
  return lines.map((line, index) => {
    const { width, before } = anchors[index] as Anchor;
    if (!line.isLevel) return { room: width * 1.15, limit: "what lies beside it" };
    const middle = { x: (line.left + line.right) / 2, y: line.y - line.size / 3 };
    const shape = shapes.find(
      (box) =>
        box.left < middle.x &&
        middle.x < box.right &&
        box.top < middle.y &&
        middle.y < box.bottom &&
        box.right - box.left >= (line.right - line.left) * 0.8,
    );
    const outer =
      shape && areaOf(shape) < areaOf(edges) * 0.9
        ? { box: shape, name: "the side of its shape" }
        : { box: edges, name: "the edge of the drawing" };
    const row = lines.filter(
      (other) => other !== line && other.isLevel && Math.abs(other.y - line.y) < line.size * SAME_ROW,
    );
    // Two lines that grow toward each other share the gap.
    const growsLeft = (other: typeof line) => other.left < other.x;
    const growsRight = (other: typeof line) => other.right > other.x;
    const right = Math.min(
      outer.box.right,
      ...row
        .filter(({ left }) => left >= middle.x)
        .map((other) => (growsLeft(other) ? (other.left + line.right) / 2 : other.left)),
    );
    const left = Math.max(
      outer.box.left,
      ...row
        .filter((other) => other.right <= middle.x)
        .map((other) => (growsRight(other) ? (other.right + line.left) / 2 : other.right)),
    );
    const margin = line.size * MARGIN;
    const sides = [
      { room: before > 0 ? (line.x - left - margin) / before : Infinity, isOuter: left === outer.box.left },
      {
        room: before < 1 ? (right - line.x - margin) / (1 - before) : Infinity,
        isOuter: right === outer.box.right,
      },
    ];
    const tightest = sides.reduce((least, side) => (side.room < least.room ? side : least));
    return {
      room: Math.max(width, tightest.room / line.scale),
      limit: tightest.isOuter ? outer.name : "the text beside it",
    };
  });
}
