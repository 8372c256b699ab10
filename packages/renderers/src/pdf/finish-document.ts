import {
  PDFArray,
  PDFDict,
  type PDFDocument,
  PDFHexString,
  PDFName,
  type PDFObject,
  PDFRef,
  PDFStream,
  PDFString,
} from "@cantoo/pdf-lib";
import {
  describeLanguage,
  escapeXmlText,
  parseInline,
  splitAtLookalikes,
  type Warning,
} from "@isoglot/model";
import type { OpenPdf } from "@isoglot/page/pdf";
import { dictAt, entryAt, labelsOf, streamText } from "@isoglot/page/pdf";

const XMP_TITLE = /(<dc:title\b[^>]*>\s*<rdf:Alt\b[^>]*>).*?(<\/rdf:Alt>)/s;

/** Readers prefer the title in the XMP packet, where there is one. */
function setXmpTitle({ catalog, context }: PDFDocument, title: string): void {
  let packet: string;
  try {
    packet = Buffer.from(streamText(entryAt(catalog, "Metadata")), "latin1").toString("utf8");
  } catch {
    // What cannot be decoded shows no title to any reader.
    return;
  }
  if (!XMP_TITLE.test(packet)) return;
  const item = `<rdf:li xml:lang="x-default">${escapeXmlText(title)}</rdf:li>`;
  const bytes = Buffer.from(packet.replace(XMP_TITLE, (_, open, close) => open + item + close));
  catalog.set(
    PDFName.of("Metadata"),
    context.register(context.stream(bytes, { Type: "Metadata", Subtype: "XML" })),
  );
}

export function translateLabels(document: PDFDocument, texts: ReadonlyMap<string, string>): void {
  for (const { id, role, holder, text } of labelsOf(document)) {
    const translated = texts.get(id);
    if (translated === undefined) continue;
    const lookalikes = splitAtLookalikes(text);
    const tokens = parseInline(translated).map((token) =>
      token.kind === "text" ? token.text : (lookalikes[token.id * 2 - 1] ?? ""),
    );
    const title = tokens
      .join("")
      .replace(/[\s\p{Cc}]+/gu, " ")
      .trim();
    holder.set(PDFName.of("Title"), PDFHexString.fromText(title));
    if (role === "title") setXmpTitle(document, title);
  }
}

export function setLanguage({ catalog }: PDFDocument, language: string): void {
  catalog.set(PDFName.of("Lang"), PDFString.of(describeLanguage(language).tag));
}

/** What a file loses by being written again. */
export function lossesOf({ document, encrypted }: OpenPdf): Warning[] {
  const warnings: Warning[] = [];
  const isSignature = ([, object]: [PDFRef, PDFObject]) =>
    entryAt(object, "ByteRange") || entryAt(dictAt(object, "V"), "ByteRange");
  if (document.context.enumerateIndirectObjects().some(isSignature)) {
    warnings.push({
      code: "signature-broken",
      message: "The PDF is signed, and the signature does not hold for the translation.",
    });
  }
  if (encrypted) {
    warnings.push({
      code: "encryption-removed",
      message: "The PDF is encrypted; the translation has no password and no restrictions.",
    });
  }
  return warnings;
}

/** Replaced streams still hold the old words, so whatever nothing refers to leaves the file. */
function dropUnreachable({ context }: PDFDocument): void {
  const reached = new Set<PDFRef>();
  const pending: (PDFObject | undefined)[] = [
    context.trailerInfo.Root,
    context.trailerInfo.Info,
    context.trailerInfo.ID,
  ];
  while (pending.length > 0) {
    const object = pending.pop();
    if (object instanceof PDFRef && !reached.has(object)) {
      reached.add(object);
      pending.push(context.lookup(object));
    } else if (object instanceof PDFStream) pending.push(object.dict);
    else if (object instanceof PDFDict) for (const value of object.values()) pending.push(value);
    else if (object instanceof PDFArray) for (const item of object.asArray()) pending.push(item);
  }
  for (const [ref] of context.enumerateIndirectObjects()) if (!reached.has(ref)) context.delete(ref);
}

export function saveDocument(document: PDFDocument): Promise<Uint8Array> {
  dropUnreachable(document);
  // `rewrite` packs objects into streams, except in PDF/A-1, which forbids them.
  return document.save({
    rewrite: true,
    addDefaultPage: false,
    updateFieldAppearances: false,
    objectsPerTick: 500,
  });
}
