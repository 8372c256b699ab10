// Drawings that float over the paragraph that they are anchored to. Its text does not flow round them.
import type { Neighbour, Surroundings } from "@isoglot/model";
import { childElements, descendants, type XmlElement } from "@isoglot/platform/xml";
import { type DrawingParagraph, isFallback } from "../ooxml/drawing-text.js";
import { placementOf } from "./placement.js";

function overlayOf(drawing: XmlElement): Neighbour | undefined {
  const { across, down, isBehind, isRule } = placementOf(drawing) ?? {};
  if (!across || across.origin === "page" || down?.origin !== "text" || isBehind) return undefined;
  if (across.align !== undefined || down.align !== undefined) return undefined;
  const name = isRule ? "a drawn line" : "a drawing";
  return { name, left: across.offset, top: down.offset, width: across.length, height: down.length };
}

/** Only what is placed from the paragraph itself, and so can be avoided by shrinking it. */
export function overlaysOf({ element, items, segment }: DrawingParagraph): Surroundings | undefined {
  if (!segment || !items.some((item) => item.kind === "atom" && item.holdsText)) return undefined;
  const neighbours = descendants(element).flatMap((inner) => {
    if ((inner.local !== "anchor" && inner.local !== "pict") || isFallback(inner)) return [];
    return (inner.local === "anchor" ? [inner] : childElements(inner)).flatMap(
      (each) => overlayOf(each) ?? [],
    );
  });
  return neighbours.length > 0 ? { anchor: 0, neighbours, marks: neighbours } : undefined;
}
