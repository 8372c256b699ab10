import type { TextFrame } from "@isoglot/model";
import { descendants, findChild } from "@isoglot/platform/xml";
import { readDrawing } from "./drawing-text.js";
import { readFittedDrawing } from "./fitted-drawing.js";
import { parsePart } from "./office-package.js";
import { addAltText, type Reading } from "./plain-text.js";
import { flowingFrame, hasWords, readTextBody } from "./text-frame.js";
import { readThemeFonts } from "./text-styles.js";

const NAME = "a diagram";
/** Equal labels share a segment, since a shape is matched with its data by its text. */
const OPTIONS = { context: { role: "diagram label" }, isCopy: true };
/** In points: so wide that nothing is found wrong with a label's lines. */
const UNKNOWN_WIDTH = 10_000;

function readUnsized(reading: Reading): void {
  const { office, part } = reading;
  const styles = { lists: [], fonts: readThemeFonts(office, office.mainPath()) };
  const paragraphs = descendants(parsePart(part)).flatMap((element) => {
    addAltText(reading, element);
    return findChild(element, "p") ? readTextBody(reading, element, styles, OPTIONS) : [];
  });
  const frame: TextFrame = {
    ...flowingFrame(reading.place, undefined, paragraphs, UNKNOWN_WIDTH),
    name: NAME,
    breaksWords: true,
    isUnsized: true,
    keepsSize: true,
    fault: "has longer words than its source, which its shapes may break",
  };
  if (hasWords(frame)) office.addFrame(part.path, frame);
}

/**
 * The SmartArt that a part points at. Its text is held twice, as data and as the shapes that were last
 * laid out from the data, and both get one translation. Office 2007 saved the data alone.
 */
export function readSmartArt(reading: Reading): void {
  const { office, part } = reading;
  const unread = (type: string) => office.related(part.path, type).filter((path) => office.claim(path));
  const hasShapes = office.related(part.path, "diagramDrawing").length > 0;
  for (const path of unread("diagramData")) {
    const data = { ...reading, part: office.part(path) };
    if (hasShapes) readDrawing(data, OPTIONS);
    else readUnsized(data);
  }
  for (const path of unread("diagramDrawing"))
    readFittedDrawing({ ...reading, part: office.part(path) }, NAME, OPTIONS);
}
