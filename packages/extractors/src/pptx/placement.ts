import { sharedWidth } from "@isoglot/model";
import { descendants, findChild, textOf, type XmlElement } from "@isoglot/platform/xml";
import { type PlacedBox, placeBox } from "../ooxml/shape-geometry.js";
import { firstChild } from "../ooxml/text-styles.js";
import { isShape, lineageOf, placeholderOf, type Sheet } from "./inheritance.js";

/** Text runs into a shape that lies under at least this share of its width. */
const LEAST_OVERLAP = 0.25;

export interface PlacedShape extends PlacedBox {
  /** An empty placeholder shows only while editing. */
  isShown: boolean;
}

export function placeShapes(sheet: Sheet): Map<XmlElement, PlacedShape> {
  const placed = new Map<XmlElement, PlacedShape>();
  for (const shape of sheet.elements.filter(isShape)) {
    const transform = findChild(shape, "xfrm") ?? firstChild(lineageOf(shape, sheet), "spPr", "xfrm");
    const box = placeBox(transform, shape.parent);
    const isShown = shape.local !== "sp" || !placeholderOf(shape) || textOf(shape).trim() !== "";
    if (box) placed.set(shape, { isShown, ...box });
  }
  return placed;
}

/** How far below the top of a chart the lowest text begins that lies on it. `isChart` is given each frame's `chart`. */
export function clearHeight(sheet: Sheet, isChart: (reference: XmlElement) => boolean): number | undefined {
  const placed = [...placeShapes(sheet)];
  const [, chart] = placed.find(([shape]) => descendants(shape, "chart").some(isChart)) ?? [];
  if (!chart) return undefined;
  const texts = placed.flatMap(([shape, box]) => (shape.local === "sp" && textOf(shape).trim() ? box : []));
  const stops = stopsBelow(chart, texts, Number.POSITIVE_INFINITY).filter((stop) => stop < chart.height);
  return stops.length > 0 ? Math.max(...stops) : undefined;
}

/** How far below a shape's top each thing lies that its text could grow into. `edge` is the slide's. */
export function stopsBelow(shape: PlacedShape, others: Iterable<PlacedShape>, edge: number): number[] {
  if (shape.isTurned) return [];
  const stops = [edge];
  for (const other of others) {
    if (other.isTurned || !other.isShown || sharedWidth(shape, other) < shape.width * LEAST_OVERLAP) continue;
    if (other.top > shape.top) stops.push(other.top);
  }
  return stops.map((stop) => stop - shape.top);
}
