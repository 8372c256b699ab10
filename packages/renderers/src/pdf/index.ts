import type {
  PdfLayout,
  RenderContext,
  Rendered,
  Renderer,
  RenderInput,
  Segment,
  Warning,
} from "@isoglot/model";
import { ensureFontsFor, type FontSet } from "@isoglot/page/fonts";
import { type OpenPdf, withPdf } from "@isoglot/page/pdf";
import { fontOptions } from "./edit-pages.js";
import { EmbeddedFonts } from "./embedded-fonts.js";
import { lossesOf, saveDocument, setLanguage, translateLabels } from "./finish-document.js";
import { placePictures } from "./inner-pictures.js";
import { measurePages } from "./measure.js";
import { replacePages } from "./replace-pages.js";
import { textsToSet } from "./texts.js";

type Texts = ReadonlyMap<string, string>;

function missingGlyphs({ missing }: FontSet, segments: readonly Segment[], texts: Texts): Warning[] {
  return segments.flatMap(({ id, place }) => {
    const lacking = missing.filter((character) => texts.get(id)?.includes(character));
    if (lacking.length === 0) return [];
    const message = `No font has ${lacking.join(" ")}, so a gap stands there.`;
    return { code: "glyph-missing", message, place, segment: id };
  });
}

async function renderInto(
  pdf: OpenPdf,
  input: RenderInput<PdfLayout>,
  texts: Texts,
  context: RenderContext,
): Promise<Rendered> {
  const { document } = pdf;
  const losses = lossesOf(pdf);
  const fonts = new EmbeddedFonts(document.context);
  const writePages =
    context.settings.layout === "numbered" ? (await import("./number-pages.js")).numberPages : replacePages;
  const { faces, warnings } = await writePages(pdf, { ...input, texts, fonts }, context);
  await placePictures(document, input.inner);
  translateLabels(document, texts);
  setLanguage(document, context.target);
  await fonts.embed();
  const onPages = input.segments.filter(({ id }) => input.layout.paragraphs[id]);
  return {
    bytes: await saveDocument(document),
    warnings: [...losses, ...missingGlyphs(faces, onPages, texts), ...warnings],
  };
}

export const renderer: Renderer<PdfLayout> = {
  async render(input, context) {
    const texts = textsToSet(input);
    if (texts.size === 0 && !input.inner?.size) return { bytes: input.bytes, warnings: [] };
    return withPdf(input.bytes, context.settings.password, (pdf) => renderInto(pdf, input, texts, context));
  },

  async measure(input, context) {
    // The numbered layout leaves the page as it is.
    return context.settings.layout === "numbered"
      ? []
      : measurePages(input.layout, textsToSet(input), context);
  },

  check: (context) => ensureFontsFor(context.target, fontOptions(context)),
};
