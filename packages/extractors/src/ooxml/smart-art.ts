import { readDrawing } from "./drawing-text.js";
import { readFittedDrawing } from "./fitted-drawing.js";
import type { Reading } from "./plain-text.js";

const context = { role: "diagram label" };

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
  for (const path of unread("diagramDrawing"))
    readFittedDrawing({ ...reading, part: office.part(path) }, "a diagram", { context, isCopy: true });
}
