import { PDFDocument, PDFName, PDFObjectCopier, StandardFonts } from "@cantoo/pdf-lib";
import { toBox } from "../geometry/box.js";
import type { Show } from "./content.js";
import { PdfiumDocument } from "./pdfium.js";
import type { SourceFont } from "./source-font.js";

const SIZE = 100;
/** Far enough apart that PDFium takes no two glyphs for one line, or for one drawn twice. */
const PITCH = 400;

type Wanted = [font: SourceFont, codes: string[]][];

/** A page for each font, on which each code is followed by a bar that shows where its advance ended. */
async function specimenOf(wanted: Wanted): Promise<Uint8Array> {
  const specimen = await PDFDocument.create({ updateMetadata: false });
  const { context } = specimen;
  let copier: PDFObjectCopier | undefined;
  for (const [font, codes] of wanted) {
    copier ??= PDFObjectCopier.for(font.dict.context, context);
    const rows = codes.map((code, row) => {
      const hex = Buffer.from(code, "latin1").toString("hex");
      return `BT 0 ${-row * PITCH} Td /F ${SIZE} Tf <${hex}> Tj /Bar ${SIZE} Tf (|) Tj ET`;
    });
    const Bar = { Type: "Font", Subtype: "Type1", BaseFont: StandardFonts.Helvetica };
    const { node } = specimen.addPage();
    node.set(PDFName.of("Resources"), context.obj({ Font: { F: copier.copy(font.entry), Bar } }));
    node.set(PDFName.of("Contents"), context.register(context.stream(rows.join("\n"))));
  }
  return specimen.save({ useObjectStreams: false, objectsPerTick: Infinity });
}

function textsByObject({ api }: PdfiumDocument, page: number): Map<number, string> {
  const texts = new Map<number, string>();
  const textPage = api.FPDFText_LoadPage(page);
  for (let index = 0, count = api.FPDFText_CountChars(textPage); index < count; index++) {
    if (api.FPDFText_IsGenerated(textPage, index) || api.FPDFText_HasUnicodeMapError(textPage, index))
      continue;
    const object = api.FPDFText_GetTextObject(textPage, index);
    const point = api.FPDFText_IsHyphen(textPage, index) ? 0x2d : api.FPDFText_GetUnicode(textPage, index);
    if (point <= 0x10ffff) texts.set(object, (texts.get(object) ?? "") + String.fromCodePoint(point));
  }
  api.FPDFText_ClosePage(textPage);
  return texts;
}

function readSpecimenPage(viewer: PdfiumDocument, page: number, font: SourceFont, codes: string[]): void {
  const { api } = viewer;
  const texts = textsByObject(viewer, page);
  for (const [row, code] of codes.entries()) {
    const [glyph, bar] = [api.FPDFPage_GetObject(page, row * 2), api.FPDFPage_GetObject(page, row * 2 + 1)];
    const bounds = viewer.floats(4, (at) => api.FPDFPageObj_GetBounds(glyph, at, at + 4, at + 8, at + 12));
    const [, , , , x = 0, y = 0] = viewer.floats(6, (at) => api.FPDFPageObj_GetMatrix(bar, at));
    font.probed.set(code, {
      text: texts.get(glyph) ?? "",
      advance: (font.vertical ? y + row * PITCH : x) / SIZE,
      ink: toBox(bounds.map((value, index) => (index % 2 ? value + row * PITCH : value) / SIZE)),
    });
  }
}

/**
 * Asks PDFium for the text, advance and ink of the codes that these operators show. That spares us a
 * decoder for every kind of font and encoding, and unlike reading whole pages it loses no glyph.
 */
export async function probeFonts(shows: Iterable<Show>, needs: "everything" | "advances"): Promise<void> {
  const unknown = new Map<SourceFont, Set<string>>();
  for (const { state, items } of shows) {
    const { font } = state;
    if (!font) continue;
    for (const code of items) {
      if (typeof code !== "string" || font.probed.has(code)) continue;
      if (needs === "advances" && font.statedAdvance(code) !== undefined) continue;
      unknown.set(font, (unknown.get(font) ?? new Set<string>()).add(code));
    }
  }
  if (unknown.size === 0) return;
  const wanted: Wanted = [...unknown].map(([font, codes]) => [font, [...codes]]);
  const viewer = await PdfiumDocument.open(await specimenOf(wanted));
  try {
    for (const [index, [font, codes]] of wanted.entries()) {
      viewer.withPage(index, (page) => readSpecimenPage(viewer, page, font, codes));
    }
  } finally {
    viewer.close();
  }
}
