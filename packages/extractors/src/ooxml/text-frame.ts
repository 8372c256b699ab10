import {
  type Autofit,
  type FrameCell,
  type FrameParagraph,
  groupBy,
  shownScale,
  type TextFrame,
} from "@isoglot/model";
import { childElements, findChild, type XmlElement } from "@isoglot/platform/xml";
import { type ParagraphOptions, readDrawingParagraphs } from "./drawing-text.js";
import type { Reading } from "./plain-text.js";
import type { Size } from "./shape-geometry.js";
import {
  firstAttribute,
  paragraphLayers,
  styleParagraph,
  type TextStyles,
  toPoints,
  toShare,
} from "./text-styles.js";

/** In points, where a shape or a cell states none. */
export const USUAL_INSETS = { side: 7.2, end: 3.6 };
const AUTOFITS = ["noAutofit", "normAutofit", "spAutoFit"];

/** A shape's `bodyPr`, then those that it inherits from. */
export type BodyLayers = (XmlElement | undefined)[];

export const isUpright = (direction: string | undefined) => (direction ?? "horz") === "horz";

/** Reads the paragraphs of a `txBody`, and gives them with their styles. */
export function readTextBody(
  reading: Reading,
  body: XmlElement,
  styles: TextStyles,
  options: ParagraphOptions,
): FrameParagraph[] {
  const layersOf = (paragraph: XmlElement) => paragraphLayers(paragraph, styles.lists);
  const paragraphs = readDrawingParagraphs(reading, childElements(body, "p"), { ...options, layersOf });
  return paragraphs.map((paragraph) => styleParagraph(paragraph, styles));
}

export function autofitOf(layers: BodyLayers): Autofit | undefined {
  const [own] = layers;
  if (!own) return undefined;
  const kinds = layers.flatMap((layer) => (layer ? childElements(layer) : []));
  const { fontScale, lnSpcReduction } = findChild(own, "normAutofit")?.attributes ?? {};
  return {
    start: own.start,
    end: own.end,
    fontScale: toShare(fontScale, 1) || 1,
    lineReduction: toShare(lnSpcReduction, 0),
    shrinks: kinds.find(({ local }) => AUTOFITS.includes(local))?.local === "normAutofit",
  };
}

export const hangsFromTop = (layers: BodyLayers) =>
  (firstAttribute(layers, "anchor") ?? "t") === "t" && isUpright(firstAttribute(layers, "vert"));

export function insetsOf(layers: BodyLayers) {
  const inset = (name: string, usual: number) => toPoints(firstAttribute(layers, name), usual);
  return {
    left: inset("lIns", USUAL_INSETS.side),
    right: inset("rIns", USUAL_INSETS.side),
    top: inset("tIns", USUAL_INSETS.end),
    bottom: inset("bIns", USUAL_INSETS.end),
  };
}

const isShown = ({ segment, before }: FrameParagraph) => segment || before.some(({ text }) => text.trim());

/** The frame of a shape whose text is set in `area`. */
export function shapeFrame(
  place: string,
  paragraphs: FrameParagraph[],
  layers: BodyLayers,
  area: Size,
): TextFrame {
  const attribute = (name: string) => firstAttribute(layers, name);
  const { left, right, top, bottom } = insetsOf(layers);
  const [sides, ends] = [left + right, top + bottom];
  const [width, height, padding] = isUpright(attribute("vert"))
    ? [area.width - sides, area.height, ends]
    : [area.height - ends, area.width, sides];
  const columns = Math.max(1, Number(attribute("numCol")) || 1);
  const cell: FrameCell = {
    // Empty paragraphs at the end may hang out of the shape unseen.
    paragraphs: hangsFromTop(layers)
      ? paragraphs.slice(0, paragraphs.findLastIndex(isShown) + 1)
      : paragraphs,
    width: (width - toPoints(attribute("spcCol")) * (columns - 1)) / columns,
    padding,
    columns,
    wraps: attribute("wrap") !== "none",
    rows: { start: 0, end: 1 },
  };
  return { place, cells: [cell], rows: [height], stops: [] };
}

export const hasWords = ({ cells }: TextFrame) =>
  cells.some(({ paragraphs }) => paragraphs.some(({ segment }) => segment));

/** The frame of paragraphs in running text, whose tabs make columns. */
export function flowingFrame(
  place: string,
  dialect: TextFrame["dialect"],
  paragraphs: FrameParagraph[],
  width: number,
): TextFrame {
  const cell = { paragraphs, width, padding: 0, columns: 1, wraps: true, rows: { start: 0, end: 1 } };
  return { place, dialect, cells: [cell], rows: [0], stops: [], flows: true };
}

/** In points: boxes that were copied from each other differ by less. */
const LIKE_SIZE = 3;

/** Boxes of one size, with text of one size, are a set, and a set in several sizes looks broken. */
export function groupLikeBoxes(frames: TextFrame[], sceneOf: (frame: TextFrame) => string = () => ""): void {
  const boxes = frames.filter(({ cells, grows, group }) => cells.length === 1 && !grows && !group);
  const kinds = groupBy(boxes, (frame) => {
    const { size, bold } = frame.cells[0]?.paragraphs.find(({ segment }) => segment)?.style ?? {};
    return [sceneOf(frame), size, Boolean(bold), shownScale(frame)].join();
  });
  const isLike = (a: TextFrame, b: TextFrame) =>
    Math.abs((a.rows[0] ?? 0) - (b.rows[0] ?? 0)) < LIKE_SIZE &&
    Math.abs((a.cells[0]?.width ?? 0) - (b.cells[0]?.width ?? 0)) < LIKE_SIZE;
  for (const [kind, members] of kinds) {
    for (const [index, first] of members.entries()) {
      const like = first.group ? [] : members.filter((other) => !other.group && isLike(first, other));
      if (like.length > 1) for (const frame of like) frame.group = `like ${kind} ${index}`;
    }
  }
}
