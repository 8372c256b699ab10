import { descendants, findChild } from "@isoglot/platform/xml";
import { readDrawing } from "./drawing-text.js";
import { parsePart } from "./office-package.js";
import { addAltText, type Reading } from "./plain-text.js";
import { boxOf, textArea } from "./shape-geometry.js";
import { readTextBody, shapeFrame } from "./text-frame.js";
import { readThemeFonts } from "./text-styles.js";

const context = { role: "diagram label" };

/** Office shows these shapes as they are until the diagram is edited, so their text must fit them. */
function readShapes(reading: Reading): void {
  const { office, part, place } = reading;
  const fonts = readThemeFonts(office, office.mainPath());
  for (const element of descendants(parsePart(part))) {
    addAltText(reading, element);
    if (element.local !== "txBody") continue;
    const styles = { lists: [findChild(element, "lstStyle")], fonts };
    const paragraphs = readTextBody(reading, element, styles, { context, isCopy: true });
    const outline = boxOf(findChild(element.parent, "spPr", "xfrm"));
    const area =
      boxOf(findChild(element.parent, "txXfrm")) ??
      (outline && textArea(outline, findChild(element.parent, "spPr", "prstGeom")));
    const size = paragraphs.find(({ segment }) => segment)?.style.size;
    if (!area || !size) continue;
    const frame = shapeFrame(place, paragraphs, [findChild(element, "bodyPr")], area);
    office.addFrame(part.path, { ...frame, name: "SmartArt", group: String(size) });
  }
}

/**
 * The SmartArt that a part points at. Its text is held twice, as data and as the shapes that were last
 * laid out from the data, and both get one translation.
 */
export function readSmartArt(reading: Reading): void {
  const { office, part } = reading;
  const unread = (type: string) => office.related(part.path, type).filter((path) => office.claim(path));
  // Equal labels share a segment, since a shape is matched with its data by its text.
  for (const path of unread("diagramData"))
    readDrawing({ ...reading, part: office.part(path) }, { context, isCopy: true });
  for (const path of unread("diagramDrawing")) readShapes({ ...reading, part: office.part(path) });
}
