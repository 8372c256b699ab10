import { type FrameBox, type Neighbour, type Surroundings, sharedArea } from "@isoglot/model";
import { findChild, textOf, type XmlElement } from "@isoglot/platform/xml";
import { isFallback, isOn } from "../ooxml/drawing-text.js";
import { type Size, textArea } from "../ooxml/shape-geometry.js";
import { type BodyLayers, insetsOf, isUpright } from "../ooxml/text-frame.js";
import { firstAttribute } from "../ooxml/text-styles.js";
import { identityOf, nameOf, placeholderOf, type Sheet } from "./inheritance.js";
import { type PlacedShape, placeShapes } from "./placement.js";
import { isDrawn } from "./room.js";

const ANCHORS: Record<string, number> = { ctr: 0.5, b: 1 };
const FILLS = ["solidFill", "gradFill", "blipFill", "pattFill"];
/** In points. How far what lies off the slide reaches. */
const FAR = 1e4;
/** A shape that covers this much of another's room for text is its backdrop. */
const BACKDROP = 0.9;
/** In points: how thick a line counts. */
const RULE = 3;
/** In points: how far beside a box a mark may stand, and how tall a picture may be to count as one. */
const MARK_REACH = 36;
const TALLEST_ICON = 40;
const LONGEST_STROKE = 20;

interface Thing extends Neighbour {
  element?: XmlElement;
  hasWords?: boolean;
}

export interface Scene {
  /** The sheet's own shapes. */
  placed: ReadonlyMap<XmlElement, PlacedShape>;
  /** All that shows on it: its shapes, those of its layout and master, and its edges. */
  things: Thing[];
  /** Those of its own shapes that may point at a part of some text. */
  marks: Thing[];
}

const centred = (box: FrameBox, { width, height }: Size): FrameBox => ({
  left: box.left + (box.width - width) / 2,
  top: box.top + (box.height - height) / 2,
  width,
  height,
});

/** An outline alone is left out, like a connector: most of its box is empty. */
function takesRoom(shape: XmlElement): boolean {
  const isHidden = isOn(identityOf(shape)?.hidden);
  if (isHidden || shape.local === "cxnSp" || isFallback(shape)) return false;
  if (shape.local !== "sp" || textOf(shape).trim()) return true;
  const properties = findChild(shape, "spPr");
  if (findChild(properties, "noFill")) return false;
  const isStyled = Number(findChild(shape, "style", "fillRef")?.attributes.idx) > 0;
  return isStyled || FILLS.some((fill) => findChild(properties, fill));
}

/** A level line, such as the one under a title. */
function isRule(shape: XmlElement, { height }: Size): boolean {
  const isLine = shape.local === "cxnSp" || findChild(shape, "spPr", "prstGeom")?.attributes.prst === "line";
  return (
    isLine &&
    height < RULE &&
    !Number(findChild(shape, "spPr", "xfrm")?.attributes.rot) &&
    !isOn(identityOf(shape)?.hidden)
  );
}

/** Of a shape that is no rectangle, only the part that it surely covers. */
function thingsOf(placed: Iterable<[XmlElement, PlacedShape]>): Thing[] {
  return [...placed]
    .filter(
      ([element, box]) => box.isShown && (isRule(element, box) || (!box.isTurned && takesRoom(element))),
    )
    .map(([element, box]) => ({
      name: nameOf(element) ?? "another shape",
      element,
      ...centred(
        box,
        isRule(element, box)
          ? { width: box.width, height: RULE }
          : textArea(box, findChild(element, "spPr", "prstGeom")),
      ),
    }));
}

/** A stroke of a tick or a cross that was drawn as a group of short lines. */
const isStroke = ({ local, parent }: XmlElement, { width, height }: Size) =>
  local === "cxnSp" &&
  parent?.local === "grpSp" &&
  height >= RULE &&
  Math.max(width, height) <= LONGEST_STROKE;

/** Braces, arrows, panels and icons. A freeform is part of a picture. */
function marksOf(placed: Iterable<[XmlElement, PlacedShape]>): Thing[] {
  return [...placed].flatMap(([element, { left, top, width, height, isShown, isTurned }]) => {
    const isShape = element.local === "sp" && height >= RULE && isDrawn([element]);
    const isFreeform = findChild(element, "spPr", "custGeom") !== undefined;
    const isMark = (isShape && !isFreeform) || (element.local === "pic" && height <= TALLEST_ICON);
    const isPlaced = (isMark && !isTurned) || isStroke(element, { width, height });
    if (!isPlaced || !isShown || isFallback(element) || isOn(identityOf(element)?.hidden)) return [];
    const hasWords = textOf(element).trim() !== "";
    return { left, top, width, height, name: nameOf(element) ?? "a shape", element, hasWords };
  });
}

const templateThings = new WeakMap<Sheet, Thing[]>();

/** A layout's or a master's placeholders never show on a slide. */
function inheritedThings({ root, parent }: Sheet): Thing[] {
  if (!parent || !isOn(root.attributes.showMasterSp ?? "1")) return [];
  const things =
    templateThings.get(parent) ??
    thingsOf([...placeShapes(parent)].filter(([shape]) => !placeholderOf(shape)));
  templateThings.set(parent, things);
  return [...things, ...inheritedThings(parent)];
}

function edgesOf({ width, height }: Size): Thing[] {
  const name = "the edge of the slide";
  return [
    { name, left: -FAR, top: 0, width: FAR, height },
    { name, left: width, top: 0, width: FAR, height },
    { name, left: 0, top: -FAR, width, height: FAR },
    { name, left: 0, top: height, width, height: FAR },
  ];
}

export function sceneOf(sheet: Sheet, slide: Size): Scene {
  const placed = placeShapes(sheet);
  const things = [...thingsOf(placed), ...inheritedThings(sheet), ...edgesOf(slide)];
  return { placed, things, marks: marksOf(placed) };
}

/**
 * What reaches into the `area` that a shape's text is set in. Nothing where its lines cannot be placed. Text that
 * `hangsOut` of its box stands beside what lies below that too.
 */
export function surroundingsOf(
  shape: XmlElement,
  box: PlacedShape,
  area: Size,
  layers: BodyLayers,
  { things, marks }: Scene,
  hangsOut: boolean,
): Surroundings | undefined {
  const attribute = (name: string) => firstAttribute(layers, name);
  if (box.isTurned || !isUpright(attribute("vert")) || Number(attribute("numCol")) > 1) return undefined;
  const room = centred(box, area);
  const reaching = things.filter((thing) => {
    const shared = sharedArea(thing, room);
    return thing.element !== shape && shared > 0 && shared < room.width * room.height * BACKDROP;
  });
  const height = hangsOut ? FAR : room.height;
  const reach = { top: room.top, height, left: room.left - MARK_REACH, width: room.width + 2 * MARK_REACH };
  // A shape with words is a text of its own, unless this text was typed round it.
  const isOwn = (mark: Thing) =>
    !mark.hasWords || sharedArea(mark, room) >= mark.width * mark.height * BACKDROP;
  // What is as tall as the box belongs to all of it.
  const beside = marks.filter(
    (mark) =>
      mark.element !== shape &&
      isOwn(mark) &&
      sharedArea(mark, reach) > 0 &&
      mark.top > room.top - MARK_REACH &&
      mark.height < height * BACKDROP,
  );
  if (reaching.length + beside.length === 0) return undefined;
  const insets = insetsOf(layers);
  const fromCorner = ({ name, left, top, width, height }: Thing): Neighbour => ({
    name,
    left: left - room.left - insets.left,
    top: top - room.top - insets.top,
    width,
    height,
  });
  return {
    anchor: ANCHORS[attribute("anchor") ?? ""] ?? 0,
    neighbours: reaching.map(fromCorner),
    ...(beside.length > 0 && { marks: beside.map(fromCorner) }),
  };
}
