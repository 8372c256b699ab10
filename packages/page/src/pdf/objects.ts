import {
  decodePDFRawStream,
  PDFArray,
  PDFDict,
  PDFHexString,
  PDFName,
  PDFNumber,
  type PDFObject,
  PDFRawStream,
  PDFStream,
  PDFString,
} from "@cantoo/pdf-lib";

// Real files hold the wrong type in any place, so these give nothing where pdf-lib's own look-ups throw.

type Holder = PDFObject | undefined;

export function asDict(holder: Holder): PDFDict | undefined {
  if (holder instanceof PDFStream) return holder.dict;
  return holder instanceof PDFDict ? holder : undefined;
}

export function entryAt(holder: Holder, key: string): PDFObject | undefined {
  return asDict(holder)?.lookup(PDFName.of(key));
}

export function dictAt(holder: Holder, ...path: string[]): PDFDict | undefined {
  return asDict(path.reduce(entryAt, holder));
}

export function nameAt(holder: Holder, key: string): string | undefined {
  const value = entryAt(holder, key);
  return value instanceof PDFName ? value.decodeText() : undefined;
}

export function numberAt(holder: Holder, key: string): number | undefined {
  const value = entryAt(holder, key);
  return value instanceof PDFNumber ? value.asNumber() : undefined;
}

export function textAt(holder: Holder, key: string): string | undefined {
  const value = entryAt(holder, key);
  if (!(value instanceof PDFString || value instanceof PDFHexString)) return undefined;
  return decodeTextString(Buffer.from(value.asBytes()).toString("latin1"));
}

/** UTF-16 or UTF-8 after a byte-order mark, else PDFDocEncoding (ISO 32000-2 §7.9.2.2). */
export function decodeTextString(bytes: string): string {
  const buffer = Buffer.from(bytes, "latin1");
  if (bytes.startsWith("\xef\xbb\xbf")) return buffer.toString("utf8", 3);
  return PDFHexString.of(buffer.toString("hex")).decodeText();
}

export function itemsOf(value: Holder): (PDFObject | undefined)[] {
  return value instanceof PDFArray ? value.asArray().map((_, index) => value.lookup(index)) : [];
}

export function numbersOf(value: Holder): number[] {
  return itemsOf(value).map((item) => (item instanceof PDFNumber ? item.asNumber() : 0));
}

export function numbersAt(holder: Holder, key: string): number[] {
  return numbersOf(entryAt(holder, key));
}

/** A stream's decoded bytes, one to a character. */
export function streamText(stream: Holder): string {
  if (!(stream instanceof PDFRawStream) || stream.contents.length === 0) return "";
  if ((numberAt(dictAt(stream, "DecodeParms"), "Predictor") ?? 1) > 1) {
    throw new Error("its content is compressed with a predictor");
  }
  try {
    const bytes = decodePDFRawStream(stream).decode();
    return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString("latin1");
  } catch (cause) {
    throw new Error("its content is damaged", { cause });
  }
}
