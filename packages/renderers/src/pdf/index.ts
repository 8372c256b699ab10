import { setImmediate } from "node:timers/promises";
import type { PDFPage } from "@cantoo/pdf-lib";
import {
  IsoglotError,
  messageOf,
  type PdfLayout,
  type PdfPage,
  type RenderContext,
  type Rendered,
  type Renderer,
  type RenderInput,
  stripTags,
  type Warning,
} from "@isoglot/model";
import { ensureFontsFor, type FontOptions, type FontSet, loadFonts } from "@isoglot/platform/fonts/font-set";
import { type OpenPdf, withPdf } from "@isoglot/platform/pdf/open";
import { setSideBySide } from "./bilingual.js";
import { EmbeddedFonts } from "./embedded-fonts.js";
import { lossesOf, saveDocument, setLanguage, translateLabels } from "./finish-document.js";
import { Flows } from "./flows.js";
import { type LinkMove, moveLinks } from "./links.js";
import { setContent } from "./page-boxes.js";
import { type PageEdit, type Press, replacePage } from "./replace-page.js";

function fontOptions({ target, settings, signal, onProgress }: RenderContext): FontOptions {
  return { language: target, offline: settings.offline, signal, onProgress };
}

/** A segment that came back as it went keeps its own glyphs. */
function changedTexts({ segments, translations }: RenderInput<PdfLayout>): Map<string, string> {
  const texts = new Map<string, string>();
  for (const { id, text } of segments) {
    const translated = translations[id]?.text;
    if (translated !== undefined && translated !== text) texts.set(id, translated);
  }
  return texts;
}

function missingGlyphs(
  { missing }: FontSet,
  { segments, layout }: RenderInput<PdfLayout>,
  texts: Map<string, string>,
): Warning[] {
  return segments.flatMap(({ id, place }) => {
    const lacking = missing.filter(
      (character) => layout.paragraphs[id] && texts.get(id)?.includes(character),
    );
    if (lacking.length === 0) return [];
    return {
      code: "glyph-missing",
      message: `No font has ${lacking.join(" ")}, so a gap stands there.`,
      place,
      segment: id,
    };
  });
}

async function editPages(
  layout: PdfLayout,
  context: RenderContext,
  warnings: Warning[],
  edit: (page: PdfPage) => Promise<PageEdit | undefined>,
) {
  const edits = new Map<number, PageEdit>();
  for (const [done, page] of layout.pages.entries()) {
    await setImmediate();
    context.signal?.throwIfAborted();
    try {
      const edited = await edit(page);
      if (edited) edits.set(page.index, edited);
      warnings.push(...(edited?.warnings ?? []));
    } catch (error) {
      if (error instanceof IsoglotError || context.signal?.aborted) throw error;
      const message = `The page was kept as it is, because its translation could not be written: ${messageOf(error)}.`;
      warnings.push({ code: "page-failed", message, place: `page ${page.index + 1}` });
    }
    context.onProgress?.({ stage: "render", done: done + 1, total: layout.pages.length, detail: "pages" });
  }
  return edits;
}

async function renderInto(
  pdf: OpenPdf,
  input: RenderInput<PdfLayout>,
  texts: Map<string, string>,
  context: RenderContext,
): Promise<Rendered> {
  const { document, pages } = pdf;
  const { layout } = input;
  const kind = context.settings.layout ?? "replace";
  const onPages = [...texts].flatMap(([id, text]) => (layout.paragraphs[id] ? stripTags(text) : []));
  const faces = await loadFonts(onPages.join(""), fontOptions(context));
  const fonts = new EmbeddedFonts(document.context);
  const warnings = [...lossesOf(pdf), ...missingGlyphs(faces, input, texts)];
  const press: Press = {
    pages,
    fonts,
    flows: new Flows(layout, texts, faces),
    forms: new Map(),
    cover: async () => {},
  };
  const edits = await editPages(layout, context, warnings, (page) => replacePage(press, page));

  const moves: LinkMove[] = [];
  for (const [index, edit] of edits) {
    const page = pages[index] as PDFPage;
    if (kind === "bilingual") moves.push(...setSideBySide(page, index, edit));
    else {
      setContent(page, edit.content, edit.resources);
      moves.push(...edit.links);
    }
  }
  moveLinks(pages, moves, kind === "bilingual");
  translateLabels(document, texts);
  setLanguage(document, context.target);
  await fonts.embed();
  return { bytes: await saveDocument(document), warnings };
}

export const renderer: Renderer<PdfLayout> = {
  async render(input, context) {
    const texts = changedTexts(input);
    if (texts.size === 0) return { bytes: input.bytes, warnings: [] };
    return withPdf(input.bytes, context.settings.password, (pdf) => renderInto(pdf, input, texts, context));
  },

  check: (context) => ensureFontsFor(context.target, fontOptions(context)),
};
