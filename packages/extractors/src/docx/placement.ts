// Where a drawing that the text does not flow round is placed, in DrawingML and in VML.
import { childElements, descendants, findChild, textOf, type XmlElement } from "@isoglot/platform/xml";
import { cssLength } from "../ooxml/css-length.js";
import { isOn } from "../ooxml/drawing-text.js";
import { toPoints } from "../ooxml/text-styles.js";
import { oldSize, styleOf } from "./text-box.js";

/** In points. A thinner drawing is a rule, which belongs to the line of text that stands on it. */
const THICKEST_RULE = 3;
const RULED_LINE = 16;
const ALIGNMENTS: Record<string, number> = { center: 0.5, right: 1, bottom: 1, outside: 1 };
const ORIGINS: Record<string, Position["origin"]> = {
  column: "text",
  paragraph: "text",
  text: "text",
  margin: "margin",
  page: "page",
};

/** Along one axis. Lengths are in points. */
export interface Position {
  origin: "text" | "margin" | "page";
  offset: number;
  /** The share of the spare room that lies before it, where it is aligned. */
  align?: number;
  length: number;
}

export interface Placement {
  across: Position;
  down: Position;
  isBehind?: boolean;
  isRule?: boolean;
  isPicture?: boolean;
}

function anchored(anchor: XmlElement): Placement | undefined {
  if (!findChild(anchor, "wrapNone")) return undefined;
  // A position that is a share of the page has its length in a fallback.
  const fallbacks = childElements(anchor, "AlternateContent").map((each) => findChild(each, "Fallback"));
  const position = (local: string, length: string | undefined): Position | undefined => {
    const stated = [anchor, ...fallbacks].map((parent) => findChild(parent, local)).find(Boolean);
    const [offset, align] = [findChild(stated, "posOffset"), findChild(stated, "align")];
    const origin = ORIGINS[stated?.attributes.relativeFrom ?? ""];
    if (!origin || !(offset || align)) return undefined;
    return {
      origin,
      offset: offset ? toPoints(textOf(offset)) : 0,
      align: align && (ALIGNMENTS[textOf(align)] ?? 0),
      length: toPoints(length),
    };
  };
  const { cx, cy } = findChild(anchor, "extent")?.attributes ?? {};
  const [across, down] = [position("positionH", cx), position("positionV", cy)];
  const isPicture = descendants(anchor, "blip").length > 0;
  return across && down && { across, down, isBehind: isOn(anchor.attributes.behindDoc), isPicture };
}

function oldBox(shape: XmlElement) {
  if (shape.local !== "line") {
    const [size, style] = [oldSize(shape), styleOf(shape)];
    const [left = 0, top = 0] = [cssLength(style["margin-left"]), cssLength(style["margin-top"])];
    return size && { ...size, left, top };
  }
  const { from = "", to = "" } = shape.attributes;
  const [x1 = 0, y1 = 0, x2 = 0, y2 = 0] = `${from},${to}`.split(",").map((value) => cssLength(value));
  return {
    left: Math.min(x1, x2),
    top: Math.min(y1, y2),
    width: Math.abs(x2 - x1),
    height: Math.abs(y2 - y1),
  };
}

function old(shape: XmlElement): Placement | undefined {
  const [style, box] = [styleOf(shape), oldBox(shape)];
  const wrap = findChild(shape, "wrap")?.attributes.type ?? "none";
  if (!box || style.position !== "absolute" || wrap !== "none") return undefined;
  const position = (axis: string, offset: number, length: number): Position | undefined => {
    const origin = ORIGINS[style[`mso-position-${axis}-relative`] ?? "text"];
    const align = style[`mso-position-${axis}`] ?? "absolute";
    if (!origin) return undefined;
    return align === "absolute"
      ? { origin, offset, length }
      : { origin, offset: 0, align: ALIGNMENTS[align] ?? 0, length };
  };
  const [across, down] = [
    position("horizontal", box.left, box.width),
    position("vertical", box.top, box.height),
  ];
  const isPicture = findChild(shape, "imagedata") !== undefined;
  return across && down && { across, down, isBehind: style["z-index"]?.startsWith("-"), isPicture };
}

/** Of a `wp:anchor`, or of a shape in a `w:pict`. A rule is given the room of the text that stands on it. */
export function placementOf(drawing: XmlElement): Placement | undefined {
  const placed = drawing.local === "anchor" ? anchored(drawing) : old(drawing);
  if (!placed || placed.down.length >= THICKEST_RULE) return placed;
  const down = { ...placed.down, offset: placed.down.offset - RULED_LINE, length: RULED_LINE };
  return { ...placed, down, isRule: true };
}
