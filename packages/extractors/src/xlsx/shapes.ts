// The sizes of what is drawn on a sheet, and the frames of its text boxes.
import type { TextFrame } from "@isoglot/model";
import { attributeOf, descendants, findChild, textOf, type XmlElement } from "@isoglot/platform/xml";
import { isFallback } from "../ooxml/drawing-text.js";
import { parsePart } from "../ooxml/office-package.js";
import { addAltText, type Reading } from "../ooxml/plain-text.js";
import { placeBox, type Size, textArea } from "../ooxml/shape-geometry.js";
import { groupLikeBoxes, hasWords, readTextBody, shapeFrame } from "../ooxml/text-frame.js";
import { readThemeFonts, toPoints } from "../ooxml/text-styles.js";
import type { Sheet } from "./cells.js";
import { readColumns } from "./grid.js";

/** In points, at Calibri 11: a unit of a column's width, and a row. */
const USUAL_UNIT = 5.25;
const USUAL_ROW = 15;
/** A chart on a sheet of its own fills a page. */
const WHOLE_PAGE = { width: 680, height: 490 };
/** No drawing spans more columns or rows than this. */
const MOST_SPANNED = 2000;

/** Reads the texts of a sheet's drawing, and gives its root. */
export function readSheetDrawing(reading: Reading): XmlElement {
  const { office, part, place } = reading;
  const root = parsePart(part);
  const fonts = readThemeFonts(office, office.mainPath());
  const frames: TextFrame[] = [];
  for (const element of descendants(root)) {
    addAltText(reading, element);
    const shape = element.local === "txBody" ? element.parent : undefined;
    if (!shape) continue;
    const isCopy = isFallback(element);
    const paragraphs = readTextBody(
      reading,
      element,
      { lists: [findChild(element, "lstStyle")], fonts },
      { isCopy },
    );
    const box = placeBox(findChild(shape, "spPr", "xfrm"), shape.parent);
    if (!box?.width || isCopy) continue;
    const area = textArea(box, findChild(shape, "spPr", "prstGeom"));
    frames.push({
      ...shapeFrame(place, paragraphs, [findChild(element, "bodyPr")], area),
      name: "a text box",
    });
  }
  const worded = frames.filter(hasWords);
  groupLikeBoxes(worded);
  for (const frame of worded) office.addFrame(part.path, frame);
  return root;
}

/** The size of the chart at `path`, from the cells that its corners are tied to. */
export function anchoredSize(
  { office, part }: Reading,
  root: XmlElement,
  path: string,
  sheet: Sheet,
): Size | undefined {
  if (sheet.root.local === "chartsheet") return WHOLE_PAGE;
  let anchor = descendants(root, "chart").find(
    (chart) => office.target(part.path, attributeOf(chart, "id")) === path,
  );
  while (anchor && !anchor.local.endsWith("Anchor")) anchor = anchor.parent;
  const extent = findChild(anchor, "ext")?.attributes;
  if (extent) return { width: toPoints(extent.cx), height: toPoints(extent.cy) };
  const span = (local: string, lengthOf: (index: number) => number) => {
    const [from = 0, to = 0, before = 0, after = 0] = [local, `${local}Off`].flatMap((name) =>
      ["from", "to"].map((corner) => Number(textOf(findChild(anchor, corner, name) ?? root)) || 0),
    );
    const lengths = Array.from({ length: Math.min(to - from, MOST_SPANNED) }, (_, index) =>
      lengthOf(from + index),
    );
    return lengths.reduce((sum, length) => sum + length, toPoints(String(after - before)));
  };
  const { columns, usualWidth } = readColumns(sheet.root, USUAL_UNIT, MOST_SPANNED);
  const width = span("col", (index) => columns[index] ?? usualWidth);
  const height = span("row", (index) => sheet.rows[index + 1]?.height ?? USUAL_ROW);
  return width > 0 && height > 0 ? { width, height } : undefined;
}
