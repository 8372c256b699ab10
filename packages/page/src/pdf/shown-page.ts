import type { PDFPage } from "@cantoo/pdf-lib";
import type { Box, PdfScan } from "@isoglot/model";
import { heightOf, type Matrix, multiply, rotation, transformBox, widthOf } from "../geometry/box.js";
import { uprightAngle, visibleBox } from "./open.js";

/** A page's box once it is turned for display: in the space of its upright angle. */
export function shownBox(page: PDFPage): Box {
  return transformBox(rotation(-uprightAngle(page)), visibleBox(page));
}

/** From a picture of a page, as it is shown, to page space. */
export function pixelsToPage(page: PDFPage, { width, height }: Pick<PdfScan, "width" | "height">): Matrix {
  const box = shownBox(page);
  return multiply(
    [widthOf(box) / width, 0, 0, heightOf(box) / height, box.left, box.top],
    rotation(uprightAngle(page)),
  );
}
