import type { PDFPage } from "@cantoo/pdf-lib";
import type { Fit, PdfLayout, RenderContext, Warning } from "@isoglot/model";
import type { FontSet } from "@isoglot/page/fonts";
import type { OpenPdf } from "@isoglot/page/pdf";
import { setSideBySide } from "./bilingual.js";
import { editPages } from "./edit-pages.js";
import type { EmbeddedFonts } from "./embedded-fonts.js";
import { openFlows } from "./flows.js";
import { type LinkMove, moveLinks } from "./links.js";
import { scalesOf } from "./measure.js";
import { setContent } from "./page-boxes.js";
import { type PageEdit, type Press, replacePage } from "./replace-page.js";

/** The layouts `replace` and `bilingual`. */
export async function replacePages(
  { pages, viewer }: OpenPdf,
  {
    layout,
    texts,
    fonts,
    fits,
  }: { layout: PdfLayout; fits?: Fit[]; texts: ReadonlyMap<string, string>; fonts: EmbeddedFonts },
  context: RenderContext,
): Promise<{ faces: FontSet; warnings: Warning[] }> {
  const { faces, flows, warnings } = await openFlows(layout, texts, context);
  const press: Press = { pages, viewer, fonts, flows, forms: new Map() };
  const measured = fits && new Map(fits.map((fit) => [fit.box, fit]));
  const edits = new Map<number, PageEdit>();
  const failures = await editPages(layout, context, async (page) => {
    const edit = await replacePage(press, page, scalesOf(page, measured));
    if (edit) edits.set(page.index, edit);
    return [];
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
  return { faces, warnings: [...warnings, ...failures] };
}
