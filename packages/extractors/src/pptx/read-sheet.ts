import type { FrameBox, SegmentContext, TextFrame } from "@isoglot/model";
import { descendants, findChild, textOf, type XmlElement } from "@isoglot/platform/xml";
import { isFallback, isOn } from "../ooxml/drawing-text.js";
import { pairBoxes } from "../ooxml/paired-boxes.js";
import { notePictures } from "../ooxml/pictures.js";
import { addAltText, type Reading } from "../ooxml/plain-text.js";
import { type Size, textArea } from "../ooxml/shape-geometry.js";
import {
  autofitOf,
  groupLikeBoxes,
  hangsFromTop,
  hasWords,
  readTextBody,
  shapeFrame,
} from "../ooxml/text-frame.js";
import { firstChild } from "../ooxml/text-styles.js";
import { isInHiddenShape, passOverCharts } from "./hidden.js";
import { lineageOf, nameOf, placeholderOf, roleOf, type Sheet, stylesOf } from "./inheritance.js";
import { type Scene, sceneOf, surroundingsOf } from "./neighbours.js";
import { stopsBelow } from "./placement.js";
import { roomOf } from "./room.js";
import { readTable } from "./table.js";
import { tableDirection } from "./table-direction.js";

/** A table may grow down to this share of the slide's height. The rest is left to the master's footer. */
const TABLE_ROOM = 0.92;
const FOOTERS = ["ftr", "hdr", "dt"];

export interface SheetReading extends Reading {
  sheet: Sheet;
  kind: "slide" | "notes" | "template";
  /** The presentation's default styles, and the size of its slides in points. */
  defaults?: XmlElement;
  slideSize: Size;
  /** The title of the slide. */
  heading?: string;
  skipHidden?: boolean;
}

export function titleOf({ placeholders }: Sheet, skipHidden = false): string | undefined {
  const title = placeholders.find(
    (shape) => roleOf(shape) === "title" && !(skipHidden && isInHiddenShape(shape)),
  );
  const pieces = (title ? descendants(title) : []).map((element) => {
    if (element.local === "t") return textOf(element);
    return element.local === "p" || element.local === "br" ? " " : "";
  });
  return pieces.join("").replace(/\s+/g, " ").trim() || undefined;
}

function optionsFor({ kind, heading }: SheetReading, shape: XmlElement) {
  const role = roleOf(shape) ?? "";
  const context: SegmentContext =
    role === "title" ? { role: "slide title" } : { ...(heading && { heading }) };
  if (kind === "notes") context.role = "speaker notes";
  return {
    ...(Object.keys(context).length > 0 && { context }),
    // A footer must read the same on every slide.
    isCopy: kind === "template" || FOOTERS.includes(role) || isFallback(shape),
  };
}

/** "Click to add title" and its like never show on a slide, and PowerPoint has its own in each language. */
function isStockPrompt(shape: XmlElement): boolean {
  const placeholder = placeholderOf(shape);
  return (
    Boolean(placeholder) &&
    !isOn(placeholder?.attributes.hasCustomPrompt) &&
    !FOOTERS.includes(roleOf(shape) ?? "")
  );
}

function readShape(
  reading: SheetReading,
  shape: XmlElement,
  body: XmlElement,
  scene: Scene,
): TextFrame | undefined {
  const { placed } = scene;
  const { sheet, kind } = reading;
  const lineage = lineageOf(shape, sheet);
  const styles = stylesOf(lineage, sheet, reading.defaults);
  const paragraphs = readTextBody(reading, body, styles, optionsFor(reading, shape));
  const box = placed.get(shape);
  const layers = lineage.map((each) => findChild(each, "txBody", "bodyPr"));
  // WordArt is stretched to its shape, and slides would inherit the shrinking of a layout's placeholder.
  const isWarped = (firstChild(layers, "prstTxWarp")?.attributes.prst ?? "textNoShape") !== "textNoShape";
  if (!box || isWarped || (kind === "template" && placeholderOf(shape))) return undefined;
  const area = textArea(box, firstChild(lineage, "spPr", "prstGeom"));
  const stops = hangsFromTop(layers) ? stopsBelow(box, placed.values(), reading.slideSize.height) : [];
  const autofit = autofitOf(layers);
  const leastHeight = paragraphs.reduce((all, { segment, style }) => all + (segment ? style.size : 0), 0);
  const hangsOut = hangsFromTop(layers) && leastHeight * (autofit?.fontScale ?? 1) > area.height;
  const surroundings = surroundingsOf(shape, box, area, layers, scene, hangsOut);
  const frame = {
    ...shapeFrame(reading.place, paragraphs, layers, area),
    stops,
    ...(surroundings && { surroundings }),
    ...(autofit && { autofit }),
  };
  const room = kind === "slide" && hasWords(frame) && roomOf(frame, lineage, layers, { ...reading, placed });
  return room ? { ...frame, room } : frame;
}

function readTableFrame(
  reading: SheetReading,
  shape: XmlElement,
  table: XmlElement,
  { placed }: Scene,
): TextFrame {
  const styles = { lists: [reading.defaults], fonts: reading.sheet.fonts };
  const frame = readTable(reading, table, styles, optionsFor(reading, shape));
  reading.part.slots.push(tableDirection(table));
  const box = placed.get(shape);
  return {
    ...frame,
    stops: box ? stopsBelow(box, placed.values(), reading.slideSize.height * TABLE_ROOM) : [],
  };
}

function readText(reading: SheetReading, shape: XmlElement, scene: () => Scene): TextFrame | undefined {
  if (shape.local === "sp") {
    if (reading.kind === "template" && isStockPrompt(shape)) return undefined;
    const body = findChild(shape, "txBody");
    return body && readShape(reading, shape, body, scene());
  }
  const table = shape.local === "graphicFrame" && findChild(shape, "graphic", "graphicData", "tbl");
  return table ? readTableFrame(reading, shape, table, scene()) : undefined;
}

/** The shapes, tables and alt texts of a slide, a notes page, a layout or a master. */
export function readSheet(reading: SheetReading): void {
  let known: Scene | undefined;
  // Most layouts have no text of their own, and then nothing on them need be placed.
  const scene = () => {
    known ??= sceneOf(reading.sheet, reading.slideSize);
    return known;
  };
  const found: { frame: TextFrame; box?: FrameBox }[] = [];
  notePictures(reading, reading.sheet.root, (picture) => !reading.skipHidden || !isInHiddenShape(picture));
  for (const element of reading.sheet.elements) {
    if (reading.skipHidden && isInHiddenShape(element)) {
      passOverCharts(reading, element);
      continue;
    }
    addAltText(reading, element);
    const frame = readText(reading, element, scene);
    if (!frame || reading.kind === "notes" || isFallback(element)) continue;
    const name = nameOf(element);
    found.push({ frame: { ...frame, ...(name && { name }) }, box: scene().placed.get(element) });
  }
  pairBoxes(
    found.flatMap(({ frame, box }) => (box ? { frame, box } : [])),
    (segment) => reading.text.textOf(segment),
  );
  const frames = found.map(({ frame }) => frame).filter((frame) => hasWords(frame) || frame.group);
  groupLikeBoxes(frames);
  for (const frame of frames) reading.office.addFrame(reading.part.path, frame);
}
