import type { PDFPage } from "@cantoo/pdf-lib";
import type { ExtractContext, Warning } from "@isoglot/model";
import type { PageContent } from "@isoglot/platform/pdf/content";
import { placeGlyphs } from "@isoglot/platform/pdf/glyphs";
import { type OpenPdf, visibleBox } from "@isoglot/platform/pdf/open";
import { readAnnotations } from "./annotations.js";
import { arrangePassages } from "./arrange.js";
import { readCharacters } from "./characters.js";
import type { Passage } from "./passage.js";
import { readTypedPage } from "./typed-page.js";
import { hiddenLayerTest, sortByVisibility } from "./visibility.js";

export interface PageReading {
  index: number;
  passages: Passage[];
  warnings: Warning[];
  language?: string;
}

export async function readPage(
  pdf: OpenPdf,
  index: number,
  content: PageContent,
  context: ExtractContext,
): Promise<PageReading> {
  const page = pdf.pages[index] as PDFPage;
  const { graphics } = content;
  const characters = readCharacters(placeGlyphs(content.shows));
  const { visible } = sortByVisibility(characters, graphics, hiddenLayerTest(pdf.document));
  const annotations = readAnnotations(page);
  const { passages, furniture } = readTypedPage({
    index,
    box: visibleBox(page),
    characters: visible,
    graphics,
    annotations,
  });
  return { index, passages: arrangePassages(passages, furniture), warnings: [] };
}
