import { type PDFDict, PDFName, type PDFPage, type PDFRawStream } from "@cantoo/pdf-lib";
import type { Box } from "@isoglot/model";
import { toRectangle } from "@isoglot/page/geometry";

export function setContent({ node, doc }: PDFPage, content: PDFRawStream, resources: PDFDict): void {
  node.set(PDFName.of("Contents"), doc.context.register(content));
  node.set(PDFName.of("Resources"), resources);
  // A picture of the old page.
  node.delete(PDFName.of("Thumb"));
}

/** Gives a page a new size, as a box in page space. */
export function resizePage({ node, doc }: PDFPage, box: Box): void {
  for (const key of ["MediaBox", "CropBox"]) node.set(PDFName.of(key), doc.context.obj(toRectangle(box)));
  for (const key of ["BleedBox", "TrimBox", "ArtBox"]) node.delete(PDFName.of(key));
}
