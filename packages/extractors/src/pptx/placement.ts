import { descendants, findChild, textOf, type XmlElement } from "@isoglot/platform/xml";
import { type Box, boxOf } from "../ooxml/shape-geometry.js";
import { firstChild } from "../ooxml/text-styles.js";
import { lineageOf, placeholderOf, type Sheet } from "./inheritance.js";

const SHAPES = ["sp", "pic", "graphicFrame", "cxnSp"];
/** Text runs into a shape that lies under at least this share of its width. */
const LEAST_OVERLAP = 0.25;

export interface PlacedShape extends Box {
  /** A turned shape's box is the one it has before it is turned, and says nothing about its neighbours. */
  isTurned: boolean;
  /** An empty placeholder shows only while editing. */
  isShown: boolean;
}

const isTurned = (transform: XmlElement | undefined) =>
  Number(transform?.attributes.rot ?? 0) !== 0 || transform?.attributes.flipV === "1";

/** A group stretches the boxes of its children, but not their text. */
function onSlide(shape: PlacedShape, group: XmlElement | undefined): PlacedShape {
  if (!group) return shape;
  const transform = group.local === "grpSp" ? findChild(group, "grpSpPr", "xfrm") : undefined;
  const [outer, inner] = [boxOf(transform), boxOf(transform, "chOff", "chExt")];
  if (!outer || !inner?.width || !inner.height) return onSlide(shape, group.parent);
  const [across, down] = [outer.width / inner.width, outer.height / inner.height];
  const moved = {
    ...shape,
    left: outer.left + (shape.left - inner.left) * across,
    top: outer.top + (shape.top - inner.top) * down,
    width: shape.width * across,
    height: shape.height * down,
    isTurned: shape.isTurned || isTurned(transform),
  };
  return onSlide(moved, group.parent);
}

export function placeShapes(sheet: Sheet): Map<XmlElement, PlacedShape> {
  const placed = new Map<XmlElement, PlacedShape>();
  for (const shape of descendants(sheet.root).filter(({ local }) => SHAPES.includes(local))) {
    const transform = findChild(shape, "xfrm") ?? firstChild(lineageOf(shape, sheet), "spPr", "xfrm");
    const box = boxOf(transform);
    const isShown = shape.local !== "sp" || !placeholderOf(shape) || textOf(shape).trim() !== "";
    if (box) placed.set(shape, onSlide({ ...box, isTurned: isTurned(transform), isShown }, shape.parent));
  }
  return placed;
}

/** How far below a shape's top each thing lies that its text could grow into. `edge` is the slide's. */
export function stopsBelow(shape: PlacedShape, others: Iterable<PlacedShape>, edge: number): number[] {
  if (shape.isTurned) return [];
  const stops = [edge];
  for (const other of others) {
    const overlap =
      Math.min(shape.left + shape.width, other.left + other.width) - Math.max(shape.left, other.left);
    if (other.isTurned || !other.isShown || overlap < shape.width * LEAST_OVERLAP) continue;
    if (other.top > shape.top) stops.push(other.top);
  }
  return stops.map((stop) => stop - shape.top);
}
