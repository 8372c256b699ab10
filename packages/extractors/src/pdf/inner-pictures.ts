import { type PDFPage, PDFRawStream, PDFRef } from "@cantoo/pdf-lib";
import {
  type ExtractContext,
  type Extraction,
  groupBy,
  type InnerSource,
  type PdfLayout,
} from "@isoglot/model";
import { heightOf, widthOf } from "@isoglot/page/geometry";
import { isStencil, numberAt, type OpenPdf, readContent, readImage } from "@isoglot/page/pdf";
import { sha256 } from "@isoglot/platform/hash";
import { isIcon, mayBeLogo, NOT_READ, unreadable } from "../inner-pictures/hand-back.js";

/** In pixels. A smaller image is a gradient or a texture, however large it is shown. */
const LEAST_SIDE = 16;

/** The images on pages of real text. A scan has been read as a whole. */
function usesIn({ document, pages }: OpenPdf, layout: PdfLayout) {
  return layout.pages
    .filter(({ scan }) => !scan)
    .flatMap(({ index }) =>
      readContent(pages[index] as PDFPage).graphics.flatMap(({ image: reference, box }) => {
        const image = reference && document.context.lookup(reference);
        const size = { width: widthOf(box), height: heightOf(box) };
        if (!(reference instanceof PDFRef) || !(image instanceof PDFRawStream) || isIcon(size)) return [];
        const [width, height] = [numberAt(image, "Width") ?? 0, numberAt(image, "Height") ?? 0];
        if (Math.min(width, height) < LEAST_SIDE) return [];
        return { reference, image, size, pixels: width * height, place: `page ${index + 1}` };
      }),
    );
}

/** With `--pictures`, hands back each different image. Its id lists the objects that hold it. */
export async function withPdfPictures(
  extraction: Extraction<PdfLayout>,
  pdf: OpenPdf,
  { settings, signal }: ExtractContext,
): Promise<Extraction<PdfLayout>> {
  if (!settings.pictures) return extraction;
  const uses = usesIn(pdf, extraction.layout);
  const isReadable = ({ image, pixels }: (typeof uses)[number]) =>
    !isStencil(image) && pixels <= settings.ocr.max_megapixels * 1e6;
  const files = [];
  for (const [image, own] of groupBy(uses.filter(isReadable), (use) => use.image)) {
    signal?.throwIfAborted();
    files.push({ own, bytes: await readImage(pdf.document, image) });
  }
  const counts = new Map<string, number>();
  const inner = [...groupBy(files, ({ bytes }) => sha256(bytes)).values()].map((copies): InnerSource => {
    const own = copies.flatMap((copy) => copy.own);
    const objects = new Set(
      own.map(({ reference }) => `${reference.objectNumber}.${reference.generationNumber}`),
    );
    const where = own[0]?.place ?? "";
    counts.set(where, (counts.get(where) ?? 0) + 1);
    return {
      id: [...objects].join("+"),
      path: "picture.png",
      place: `${where} › picture ${counts.get(where)}`,
      bytes: copies[0]?.bytes ?? new Uint8Array(),
      picture: { mayBeLogo: own.every(mayBeLogo) },
    };
  });
  const unread = uses.filter((use) => !isReadable(use)).map(({ place }) => place);
  const warnings = [
    ...extraction.warnings.filter(({ remedy }) => remedy?.cause !== NOT_READ.remedy.cause),
    ...unreadable("Stencils, and pictures past ocr.max_megapixels,", unread),
  ];
  return { ...extraction, warnings, inner };
}
