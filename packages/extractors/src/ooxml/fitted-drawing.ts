import { descendants, findChild } from "@isoglot/platform/xml";
import type { ParagraphOptions } from "./drawing-text.js";
import { parsePart } from "./office-package.js";
import { addAltText, type Reading } from "./plain-text.js";
import { boxOf, textArea } from "./shape-geometry.js";
import { readTextBody, shapeFrame } from "./text-frame.js";
import { readThemeFonts } from "./text-styles.js";

/**
 * Reads shapes that inherit nothing and have no autofit, and whose text must fit them: those of SmartArt,
 * and those drawn on a chart. Shapes that are set in one size stay in one size.
 */
export function readFittedDrawing(reading: Reading, name: string, options: ParagraphOptions = {}): void {
  const { office, part, place } = reading;
  const fonts = readThemeFonts(office, office.mainPath());
  for (const element of descendants(parsePart(part))) {
    addAltText(reading, element);
    if (element.local !== "txBody") continue;
    const styles = { lists: [findChild(element, "lstStyle")], fonts };
    const paragraphs = readTextBody(reading, element, styles, options);
    const outline = boxOf(findChild(element.parent, "spPr", "xfrm"));
    const area =
      boxOf(findChild(element.parent, "txXfrm")) ??
      (outline && textArea(outline, findChild(element.parent, "spPr", "prstGeom")));
    const size = paragraphs.find(({ segment }) => segment)?.style.size;
    if (!area?.width || !size) continue;
    const frame = shapeFrame(place, paragraphs, [findChild(element, "bodyPr")], area);
    office.addFrame(part.path, { ...frame, name, group: String(size) });
  }
}
