import { readDrawing } from "./drawing-text.js";
import type { Reading } from "./plain-text.js";

/**
 * The SmartArt that a part points at. Its text is held twice, as data and as the shapes that were last
 * laid out from the data, and both get one translation.
 */
export function readSmartArt(reading: Reading): void {
  const { office, part } = reading;
  for (const type of ["diagramData", "diagramDrawing"]) {
    for (const path of office.related(part.path, type).filter((path) => office.claim(path))) {
      const options = { context: { role: "diagram label" }, isCopy: type === "diagramDrawing" };
      readDrawing({ ...reading, part: office.part(path) }, options);
    }
  }
}
