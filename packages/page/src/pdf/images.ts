// An image of a PDF as a picture file, and back.
import { PDFDocument, PDFName, PDFObjectCopier, PDFRawStream, type PDFRef } from "@cantoo/pdf-lib";
import type { Raster } from "@isoglot/model";
import { entryAt, itemsOf, nameAt, numberAt } from "./objects.js";
import { PdfiumDocument } from "./pdfium.js";

/** What still holds of an image once its pixels are replaced (ISO 32000-2 §8.9.5.1). */
const KEPT_ENTRIES = ["OC", "StructParent", "Interpolate", "Intent", "Name"];

const isJpeg = (image: PDFRawStream) =>
  [entryAt(image, "Filter"), ...itemsOf(entryAt(image, "Filter"))].includes(PDFName.of("DCTDecode"));

/** Draws the image alone, pixel for pixel, on white and on black. PDFium knows every filter and colour space. */
async function drawAlone(document: PDFDocument, image: PDFRawStream, grounds: number[]): Promise<Raster[]> {
  const [width, height] = [numberAt(image, "Width") ?? 1, numberAt(image, "Height") ?? 1];
  const sheet = await PDFDocument.create();
  const copy = PDFObjectCopier.for(document.context, sheet.context).copy(image);
  copy.dict.delete(PDFName.of("OC"));
  const reference = sheet.context.register(copy);
  for (const ground of grounds) {
    const { node } = sheet.addPage([width, height]);
    node.setXObject(PDFName.of("Image"), reference);
    const content = `${ground} g 0 0 ${width} ${height} re f ${width} 0 0 ${height} 0 0 cm /Image Do`;
    node.set(PDFName.of("Contents"), sheet.context.register(sheet.context.stream(content)));
  }
  const viewer = await PdfiumDocument.open(await sheet.save({ useObjectStreams: false }));
  try {
    return grounds.map((_, index) => viewer.rasterise(index, width, height));
  } finally {
    viewer.close();
  }
}

/** A pixel differs between the two grounds by as much as it lets through. */
function withTransparency(onWhite: Raster, onBlack: Raster): Raster {
  const { data } = onBlack;
  for (let at = 0; at < data.length; at += 4) {
    const alpha = 255 - ((onWhite.data[at + 1] ?? 0) - (data[at + 1] ?? 0));
    for (let channel = at; channel < at + 3; channel++)
      data[channel] = alpha > 0 ? Math.min(255, Math.round(((data[channel] ?? 0) * 255) / alpha)) : 255;
    data[at + 3] = Math.min(255, alpha);
  }
  return onBlack;
}

/** The image as a PNG. */
export async function readImage(document: PDFDocument, image: PDFRawStream): Promise<Uint8Array> {
  const { toSharp } = await import("../pictures/raster.js");
  const isMasked = ["SMask", "Mask", "SMaskInData"].some((key) => entryAt(image, key));
  const [onWhite, onBlack] = (await drawAlone(document, image, isMasked ? [1, 0] : [1])) as [Raster, Raster?];
  return toSharp(onBlack ? withTransparency(onWhite, onBlack) : onWhite)
    .png()
    .toBuffer();
}

export const isStencil = (image: PDFRawStream) => entryAt(image, "ImageMask")?.toString() === "true";

const JPEG_QUALITY = 90;

/** Gives an image the pixels of a picture file, wherever it is shown. A photograph stays a JPEG. */
export async function replaceImage(
  { context }: PDFDocument,
  reference: PDFRef,
  file: Uint8Array,
): Promise<void> {
  const old = context.lookup(reference);
  if (!(old instanceof PDFRawStream) || nameAt(old, "Subtype") !== "Image") return;
  const { sharp } = await import("../pictures/sharp.js");
  const open = () => sharp(file, { limitInputPixels: false }).toColourspace("srgb");
  const { width, height, hasAlpha } = await open().metadata();
  const entries = { Type: "XObject", Subtype: "Image", Width: width, Height: height, BitsPerComponent: 8 };
  const colours = open().removeAlpha();
  const image = isJpeg(old)
    ? context.stream(
        new Uint8Array(await colours.jpeg({ quality: JPEG_QUALITY, chromaSubsampling: "4:4:4" }).toBuffer()),
        { ...entries, ColorSpace: "DeviceRGB", Filter: "DCTDecode" },
      )
    : context.flateStream(new Uint8Array(await colours.raw().toBuffer()), {
        ...entries,
        ColorSpace: "DeviceRGB",
      });
  if (hasAlpha) {
    const alpha = new Uint8Array(await open().extractChannel("alpha").toColourspace("b-w").raw().toBuffer());
    image.dict.set(
      PDFName.of("SMask"),
      context.register(context.flateStream(alpha, { ...entries, ColorSpace: "DeviceGray" })),
    );
  }
  for (const key of KEPT_ENTRIES.map(PDFName.of)) {
    const value = old.dict.get(key);
    if (value) image.dict.set(key, value);
  }
  context.assign(reference, image);
}
