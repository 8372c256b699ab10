import type { PDFPage } from "@cantoo/pdf-lib";
import type { PdfSelection } from "@isoglot/model";
import type { Graphic, PageContent } from "@isoglot/page/pdf";
import { type Glyph, placeGlyphs, probeFonts, readContent } from "@isoglot/page/pdf";

export interface SourcePage extends PageContent {
  glyphs: Glyph[];
}

export async function readSourcePage(page: PDFPage): Promise<SourcePage> {
  const content = readContent(page);
  await probeFonts(content.shows, "advances");
  return { ...content, glyphs: placeGlyphs(content.shows) };
}

export function selectedIn(
  page: SourcePage,
  selection: PdfSelection,
): { glyphs: Glyph[]; graphics: Graphic[] } {
  const glyphs = selection.glyphs.flatMap((first, at) =>
    at % 2 ? [] : page.glyphs.slice(first, selection.glyphs[at + 1]),
  );
  return { glyphs, graphics: selection.graphics.flatMap((index) => page.graphics[index] ?? []) };
}
