// Paragraphs and rows, as far as they decide how far down the page the next one stands.
import type { FrameParagraph, TextFrame } from "@isoglot/model";
import { attributeOf, childElements, descendants, findChild, type XmlElement } from "@isoglot/platform/xml";
import { isOn } from "../ooxml/drawing-text.js";
import { firstChild, toPoints } from "../ooxml/text-styles.js";
import { fromTwips } from "./measured-paragraph.js";
import type { ReadBlock } from "./passages.js";
import { onGrid } from "./sections.js";
import type { ParagraphTraits } from "./styles.js";
import { oldSize, styleOf } from "./text-box.js";

/** In points: of the tallest picture that stands in a line. */
export function pictureHeight(holder: XmlElement): number {
  const heights = descendants(holder).flatMap((element) => {
    if (element.local === "inline") return toPoints(findChild(element, "extent")?.attributes.cy);
    const shapes = element.local === "pict" || element.local === "object" ? childElements(element) : [];
    return shapes.flatMap((shape) =>
      styleOf(shape).position === "absolute" ? [] : (oldSize(shape)?.height ?? []),
    );
  });
  return Math.max(0, ...heights);
}

export function paragraphBlock(
  place: string,
  element: XmlElement,
  { layers }: ParagraphTraits,
  measure: () => FrameParagraph[],
): ReadBlock {
  const isSet = (local: string) => {
    const flag = firstChild(layers, local);
    return flag !== undefined && isOn(attributeOf(flag, "val") ?? "1");
  };
  return {
    start: element.start,
    end: element.end,
    breaks() {
      const at = descendants(element, "br").find((each) => attributeOf(each, "type") === "page")?.start;
      const leads = at !== undefined && descendants(element, "t").some(({ start }) => start > at);
      return { before: leads || isSet("pageBreakBefore"), after: at !== undefined && !leads };
    },
    measured(section) {
      const paragraphs = measure().map((paragraph) => onGrid(paragraph, section));
      const padding = isSet("contextualSpacing") ? 0 : (paragraphs[0]?.below.points ?? 0);
      const { columnWidth: width, columns } = section;
      const cell = { paragraphs, width, padding, columns, wraps: true, rows: { start: 0, end: 1 } };
      return { place, cells: [cell], leastHeight: pictureHeight(element) };
    },
  };
}

/** `paragraphs` are those of its cells, which the row no longer holds once they are read. */
export function rowBlock(row: XmlElement, paragraphs: XmlElement[], measure: () => TextFrame): ReadBlock {
  return {
    start: row.start,
    end: row.end,
    breaks: () => ({ before: false, after: false }),
    measured() {
      const { place, cells } = measure();
      const stated = fromTwips(attributeOf(findChild(row, "trPr", "trHeight"), "val"));
      return { place, cells, leastHeight: Math.max(stated, ...paragraphs.map(pictureHeight)) };
    },
  };
}
