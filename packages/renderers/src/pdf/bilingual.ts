import type { PDFDict, PDFPage, PDFRawStream } from "@cantoo/pdf-lib";
import { PDFName } from "@cantoo/pdf-lib";
import {
  FLIP,
  type Matrix,
  multiply,
  rotation,
  toBox,
  toRectangle,
  transformBox,
  transformPoint,
  translation,
  union,
  widthOf,
} from "@isoglot/page/geometry";
import { nameAt, numbersAt, readContent, shownBox, uprightAngle, visibleBox } from "@isoglot/page/pdf";
import { Canvas } from "./canvas.js";
import { addLinkCopy, annotationsOf, type LinkMove } from "./links.js";
import { resizePage, setContent } from "./page-boxes.js";
import { clippedToPage } from "./remove-content.js";
import { Resources } from "./resources.js";
import { compressedStream } from "./syntax.js";

/** From a page to the same place on its twin, which is to its right as the page is shown. */
function toTwin(page: PDFPage): Matrix {
  const angle = uprightAngle(page);
  const width = widthOf(shownBox(page));
  return translation(...transformPoint(rotation(angle), width, 0));
}

/**
 * Doubles a page's width: the original stays where it is, with its annotations and fields, and the
 * translation goes beside it. Gives the moves of its links, in the twin's place.
 */
export function setSideBySide(
  page: PDFPage,
  index: number,
  translated: { content: PDFRawStream; resources: PDFDict; links: LinkMove[] },
): LinkMove[] {
  const { context } = page.doc;
  const [box, shift] = [visibleBox(page), toTwin(page)];
  const original = readContent(page);
  const form = translated.content;
  const entries = context.obj({ Subtype: "Form", BBox: toRectangle(box), Resources: translated.resources });
  for (const [key, value] of entries.entries()) form.dict.set(key, value);
  const group = page.node.get(PDFName.of("Group"));
  if (group) form.dict.set(PDFName.of("Group"), group);

  const canvas = new Canvas(new Resources(context, original.root.resources));
  canvas.within(multiply(FLIP, shift), `${canvas.resources.nameOf("XObject", context.register(form))} Do`);
  setContent(
    page,
    compressedStream(context, clippedToPage(original, box) + canvas.finish()),
    canvas.resources.dict,
  );

  const moved = new Set(
    translated.links.flatMap(({ links }) => links.flatMap((link) => (link.page === index ? link.index : []))),
  );
  for (const [place, annotation] of annotationsOf(page).entries()) {
    if (!annotation || moved.has(place) || nameAt(annotation, "Subtype") !== "Link") continue;
    addLinkCopy(page, annotation, transformBox(multiply(FLIP, shift), toBox(numbersAt(annotation, "Rect"))));
  }
  resizePage(page, union([box, transformBox(shift, box)]));
  return translated.links.map((move) => ({
    ...move,
    boxes: move.boxes.map((each) => transformBox(shift, each)),
  }));
}
