import type { Room, TextFrame } from "@isoglot/model";
import { findChild, textOf, type XmlElement } from "@isoglot/platform/xml";
import { isOn } from "../ooxml/drawing-text.js";
import { freeRoom, type Obstacle } from "../ooxml/free-room.js";
import type { Size } from "../ooxml/shape-geometry.js";
import { type BodyLayers, hangsFromTop, isUpright } from "../ooxml/text-frame.js";
import { firstAttribute, firstChild } from "../ooxml/text-styles.js";
import { placeholderOf, roleOf, type Sheet } from "./inheritance.js";
import { type PlacedShape, placeShapes } from "./placement.js";

const FILLS = ["solidFill", "gradFill", "blipFill", "pattFill"];

const templates = new WeakMap<Sheet, Obstacle[]>();

/** A turned shape may reach as far as its longer side, either way. */
function obstacleOf([element, box]: [XmlElement, PlacedShape]): Obstacle {
  const { left, top, width, height } = box;
  const side = Math.max(width, height);
  if (element.local === "graphicFrame") return { left, top, width, height, isBusy: true };
  if (!box.isTurned || element.local === "cxnSp")
    return { left, top, width, height, hasText: element.local === "sp" && textOf(element).trim() !== "" };
  return { left: left - (side - width) / 2, top: top - (side - height) / 2, width: side, height: side };
}

/** Unlike neighbours, these include rules and outlines: text that crosses one has left its place. */
function inheritedObstacles({ parent }: Sheet): Obstacle[] {
  if (!parent) return [];
  const own =
    templates.get(parent) ??
    [...placeShapes(parent)].filter(([shape]) => !placeholderOf(shape)).map(obstacleOf);
  templates.set(parent, own);
  return [...own, ...inheritedObstacles(parent)];
}

/** Whether its box can be seen, and is therefore part of the design. */
export function isDrawn(lineage: XmlElement[]): boolean {
  const [shape] = lineage;
  const isStated = (...path: string[]) => FILLS.some((fill) => firstChild(lineage, "spPr", ...path, fill));
  const isStyled = (local: string, ...path: string[]) =>
    Number(findChild(shape, "style", local)?.attributes.idx) > 0 &&
    !findChild(shape, "spPr", ...path, "noFill");
  return isStated() || isStated("ln") || isStyled("fillRef") || isStyled("lnRef", "ln");
}

export interface Setting {
  sheet: Sheet;
  slideSize: Size;
  placed: ReadonlyMap<XmlElement, PlacedShape>;
}

/** The empty space that a text box or a body may take. `lineage` is the shape, then those that it inherits from. */
export function roomOf(
  frame: TextFrame,
  lineage: XmlElement[],
  layers: BodyLayers,
  { sheet, slideSize, placed }: Setting,
): Room | undefined {
  const [shape] = lineage;
  const [box, properties, cell] = [shape && placed.get(shape), findChild(shape, "spPr"), frame.cells[0]];
  if (!shape || !box || !properties || !cell || box.isTurned || shape.parent?.local !== "spTree")
    return undefined;
  const isTextBox = isOn(findChild(shape, "nvSpPr", "cNvSpPr")?.attributes.txBox);
  const isBody = roleOf(shape) === "body";
  const growsItself = findChild(layers[0], "spAutoFit") !== undefined;
  if (!(isTextBox || isBody) || (isDrawn(lineage) && !growsItself)) return undefined;
  if (cell.columns > 1 || !isUpright(firstAttribute(layers, "vert"))) return undefined;
  const others = [...placed].filter(([other, { isShown }]) => other !== shape && isShown);
  const align = cell.paragraphs.find(({ segment }) => segment)?.align ?? 0;
  const obstacles = [...others.map(obstacleOf), ...inheritedObstacles(sheet)];
  const { down, across } = freeRoom(box, obstacles, slideSize, align, hangsFromTop(layers));
  // A body keeps the margins of its layout, and neighbours are measured from the left edge.
  const widens = isTextBox && (align === 0 || !frame.surroundings?.neighbours.length);
  const { left, top, width, height } = box;
  const resizing = {
    kind: "shape",
    start: properties.start,
    end: properties.end,
    box: { left, top, width, height },
    align,
  } as const;
  return down > 0 || (widens && across > 0) ? { down, across: widens ? across : 0, resizing } : undefined;
}
