// Drawings that float over the paragraph that they are anchored to. Its text does not flow round them.
import type { FrameBox, Surroundings } from "@isoglot/model";
import { childElements, descendants, findChild, textOf, type XmlElement } from "@isoglot/platform/xml";
import { cssLength } from "../ooxml/css-length.js";
import { type DrawingParagraph, isFallback, isOn } from "../ooxml/drawing-text.js";
import { toPoints } from "../ooxml/text-styles.js";
import { oldSize, styleOf } from "./text-box.js";

/** In points. A thinner drawing is a rule, which belongs to the line of text that stands on it. */
const THICKEST_RULE = 3;
const RULED_LINE = 12;

function anchoredBox(anchor: XmlElement): FrameBox | undefined {
  const offset = (local: string, origins: RegExp) => {
    const position = findChild(anchor, local);
    const stated = findChild(position, "posOffset");
    return stated && origins.test(position?.attributes.relativeFrom ?? "")
      ? toPoints(textOf(stated))
      : undefined;
  };
  const [left, top] = [offset("positionH", /^(column|margin)$/), offset("positionV", /^paragraph$/)];
  const isOver = findChild(anchor, "wrapNone") && !isOn(anchor.attributes.behindDoc);
  if (!isOver || left === undefined || top === undefined) return undefined;
  const { cx, cy } = findChild(anchor, "extent")?.attributes ?? {};
  return { left, top, width: toPoints(cx), height: toPoints(cy) };
}

function oldBox(shape: XmlElement): FrameBox | undefined {
  const style = styleOf(shape);
  const isPlaced = (axis: string, origins: RegExp) =>
    (style[`mso-position-${axis}`] ?? "absolute") === "absolute" &&
    origins.test(style[`mso-position-${axis}-relative`] ?? "text");
  const wrap = findChild(shape, "wrap")?.attributes.type ?? "none";
  const isOver = style.position === "absolute" && wrap === "none" && !style["z-index"]?.startsWith("-");
  if (!isOver || !isPlaced("horizontal", /^(text|margin)$/) || !isPlaced("vertical", /^text$/))
    return undefined;
  if (shape.local === "line") {
    const { from = "", to = "" } = shape.attributes;
    const [x1 = 0, y1 = 0, x2 = 0, y2 = 0] = `${from},${to}`.split(",").map((value) => cssLength(value));
    return {
      left: Math.min(x1, x2),
      top: Math.min(y1, y2),
      width: Math.abs(x2 - x1),
      height: Math.abs(y2 - y1),
    };
  }
  const size = oldSize(shape);
  return (
    size && { ...size, left: cssLength(style["margin-left"]) ?? 0, top: cssLength(style["margin-top"]) ?? 0 }
  );
}

/** Only what is placed from the paragraph itself: where anything else lies is known once the page is laid out. */
export function overlaysOf({ element, items, segment }: DrawingParagraph): Surroundings | undefined {
  if (!segment || !items.some((item) => item.kind === "atom" && item.holdsText)) return undefined;
  const boxes = descendants(element).flatMap((inner) => {
    if ((inner.local !== "anchor" && inner.local !== "pict") || isFallback(inner)) return [];
    if (inner.local === "anchor") return anchoredBox(inner) ?? [];
    return childElements(inner).flatMap((shape) => oldBox(shape) ?? []);
  });
  const neighbours = boxes.map((box) =>
    box.height < THICKEST_RULE
      ? { ...box, top: box.top - RULED_LINE, height: RULED_LINE, name: "a drawn line" }
      : { ...box, name: "a drawing" },
  );
  return neighbours.length > 0 ? { anchor: 0, neighbours, marks: neighbours } : undefined;
}
