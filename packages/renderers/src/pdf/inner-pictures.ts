import { type PDFDocument, PDFRef } from "@cantoo/pdf-lib";
import type { RenderInput } from "@isoglot/model";
import { replaceImage } from "@isoglot/page/pdf";

/** Puts translated pictures in the place of their images. Each one's id lists the objects that hold it. */
export async function placePictures(document: PDFDocument, pictures: RenderInput["inner"]): Promise<void> {
  for (const [id, { bytes }] of pictures ?? []) {
    for (const object of id.split("+")) {
      const [number = 0, generation] = object.split(".").map(Number);
      await replaceImage(document, PDFRef.of(number, generation), bytes);
    }
  }
}
