import type { PDFPage } from "@cantoo/pdf-lib";
import { type PdfLayout, type RenderContext, stripTags, type Warning } from "@isoglot/model";
import { type FontSet, loadFonts } from "@isoglot/platform/fonts/font-set";
import type { OpenPdf } from "@isoglot/platform/pdf/open";
import { setSideBySide } from "./bilingual.js";
import { editPages, fontOptions } from "./edit-pages.js";
import type { EmbeddedFonts } from "./embedded-fonts.js";
import { Flows } from "./flows.js";
import { type LinkMove, moveLinks } from "./links.js";
import { setContent } from "./page-boxes.js";
import { type PageEdit, type Press, replacePage } from "./replace-page.js";

function wordsOf({ paragraphs }: PdfLayout, texts: ReadonlyMap<string, string>): string {
  const words = [...texts].map(([id, text]) => {
    const literals = paragraphs[id]?.tags.map((tag) => (tag.kind === "literal" ? tag.text : ""));
    return literals ? stripTags(text) + literals.join("") : "";
  });
  return words.join("");
}

/** The layouts `replace` and `bilingual`. */
export async function replacePages(
  { pages, viewer }: OpenPdf,
  { layout, texts, fonts }: { layout: PdfLayout; texts: ReadonlyMap<string, string>; fonts: EmbeddedFonts },
  context: RenderContext,
): Promise<{ faces: FontSet; warnings: Warning[] }> {
  const faces = await loadFonts(wordsOf(layout, texts), fontOptions(context));
  const press: Press = { pages, viewer, fonts, flows: new Flows(layout, texts, faces), forms: new Map() };
  const edits = new Map<number, PageEdit>();
  const warnings = await editPages(layout, context, async (page) => {
    const edit = await replacePage(press, page);
    if (edit) edits.set(page.index, edit);
    return edit?.warnings ?? [];
  });

  const sideBySide = context.settings.layout === "bilingual";
  const moves: LinkMove[] = [];
  for (const [index, edit] of edits) {
    const page = pages[index] as PDFPage;
    if (sideBySide) moves.push(...setSideBySide(page, index, edit));
    else {
      setContent(page, edit.content, edit.resources);
      moves.push(...edit.links);
    }
  }
  moveLinks(pages, moves, sideBySide);
  return { faces, warnings };
}
