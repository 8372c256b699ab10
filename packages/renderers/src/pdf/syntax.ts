import { deflateSync } from "node:zlib";
import { type PDFContext, PDFName, type PDFRawStream } from "@cantoo/pdf-lib";

type Entries = Parameters<PDFContext["stream"]>[1];

/** PDF has no exponents. */
export function numeral(value: number, digits = 3): string {
  return Number.isFinite(value) ? String(Number(value.toFixed(digits))) : "0";
}

export function numerals(values: readonly number[], digits = 5): string {
  return values.map((value) => numeral(value, digits)).join(" ");
}

export function hexOf(bytes: string): string {
  return Buffer.from(bytes, "latin1").toString("hex");
}

/** Node's zlib is many times faster than pdf-lib's. Text is taken as one byte to a character. */
export function compressedStream(
  context: PDFContext,
  content: string | Uint8Array,
  entries: Entries = {},
): PDFRawStream {
  const stream = context.stream(
    deflateSync(typeof content === "string" ? Buffer.from(content, "latin1") : content),
    entries,
  );
  stream.dict.set(PDFName.of("Filter"), PDFName.of("FlateDecode"));
  return stream;
}
