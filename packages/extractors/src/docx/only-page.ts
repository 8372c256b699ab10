// A document that says it has one page is measured only if it may fill that page, since measuring loads the fonts.
import { type FrameCell, type Passage, shownTexts, spacingInPoints } from "@isoglot/model";
import type { DocumentText } from "../ooxml/document-text.js";
import type { OfficePackage } from "../ooxml/office-package.js";

/** In ems: what a letter of the source, and an ideograph, may come to in a long translation. */
const TRANSLATED = { letter: 0.9, ideograph: 2.5 };
/** A share of the page. The rest allows for what so rough a count leaves out. */
const NEARLY_FULL = 0.85;

export function claimsOnePage(office: OfficePackage): boolean {
  const paths = office.related("", "extended-properties", "extendedProperties");
  return paths.some((path) => /[<:]Pages>1</.test(office.part(path).source));
}

function mostHeight({ paragraphs, width, padding }: FrameCell, text: DocumentText): number {
  return paragraphs.reduce((height, paragraph) => {
    const { style, margins, lineHeight, above } = paragraph;
    const words = shownTexts(paragraph, (segment) => text.textOf(segment))
      .map((piece) => piece.text)
      .join("");
    const ems = words.length * TRANSLATED[/\p{Ideographic}/u.test(words) ? "ideograph" : "letter"];
    const lines = Math.floor((ems * style.size) / Math.max(1, width - margins)) + words.split("\n").length;
    return height + above.points + lines * spacingInPoints(lineHeight, style.size);
  }, padding);
}

export function mayFillPage({ blocks, pageHeight }: Passage, text: DocumentText): boolean {
  const heights = blocks.map(({ cells, leastHeight }) =>
    Math.max(leastHeight, ...cells.map((cell) => mostHeight(cell, text))),
  );
  return heights.reduce((all, height) => all + height, 0) > pageHeight * NEARLY_FULL;
}
