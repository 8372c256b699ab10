import type { PDFPage } from "@cantoo/pdf-lib";
import type { PdfLayout, PdfPaint, RenderContext, RenderInput, Warning } from "@isoglot/model";
import { type FontSet, loadFonts } from "@isoglot/page/fonts";
import type { OpenPdf } from "@isoglot/page/pdf";
import { type AtomText, buildLegend, type Legend, legendText } from "../numbering/legend.js";
import type { Color } from "../picture/draw.js";
import { paletteOf } from "../picture/number-text.js";
import { editPages, fontOptions } from "./edit-pages.js";
import type { EmbeddedFonts } from "./embedded-fonts.js";
import { numberPage } from "./number-page.js";

function toPaint([red, green, blue, alpha = 255]: Color): PdfPaint {
  const values = [red, green, blue].map((level) => level / 255);
  return { space: "/DeviceRGB", values, alpha: alpha < 255 ? alpha / 255 : undefined };
}

function atomTextIn({ paragraphs }: PdfLayout): AtomText {
  return (segment, atom) => {
    const tag = paragraphs[segment]?.tags[atom - 1];
    if (tag?.kind === "literal") return tag.text;
    const text = tag?.kind === "cuttings" ? tag.parts.map((part) => part.text).join(" ") : "";
    return text.replace(/\p{Co}/gu, "") || "…";
  };
}

/** The layout `numbered`. Each page counts from 1. */
export async function numberPages(
  { pages }: OpenPdf,
  { layout, segments, translations, fonts }: RenderInput<PdfLayout> & { fonts: EmbeddedFonts },
  context: RenderContext,
): Promise<{ faces: FontSet; warnings: Warning[] }> {
  const changed = new Map(
    segments.flatMap((each) => (translations[each.id]?.text === each.text ? [] : [[each.id, each]])),
  );
  const legends = new Map<number, Legend>();
  for (const { index, frames } of layout.pages) {
    const listed = new Set(frames.flatMap(({ segment }) => changed.get(segment) ?? []));
    legends.set(index, await buildLegend([...listed], translations, context, atomTextIn(layout)));
  }
  const { ocr } = context.settings;
  const text = [...legends.values()].map(({ entries }) => legendText(entries)).join("");
  const faces = await loadFonts(text, fontOptions(context));
  const colours = await paletteOf(context.settings);
  const look = {
    text: toPaint(colours.text),
    stroke: toPaint(colours.stroke),
    fill: toPaint(colours.fill),
    family: ocr.font_family,
    size: ocr.font_size,
  };
  const failures = await editPages(layout, context, (page) => {
    const legend = legends.get(page.index);
    if (legend?.entries.length)
      numberPage(pages[page.index] as PDFPage, page, { legend, look, faces, fonts });
    return [];
  });
  const notes = new Map(
    [...legends.values()].flatMap(({ warnings }) => warnings.map((each) => [each.message, each])),
  );
  return { faces, warnings: [...notes.values(), ...failures] };
}
