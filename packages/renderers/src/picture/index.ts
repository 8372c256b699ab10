import type { PictureLayout, Raster, RenderContext, Renderer, RenderInput, Warning } from "@isoglot/model";
import { ensureFontsFor, type FontOptions, type FontSet, loadFonts } from "@isoglot/platform/fonts/font-set";
import { openPicture, type Picture } from "@isoglot/platform/pictures/open-picture";
import { writePicture } from "@isoglot/platform/pictures/write-picture";
import { type AtomText, buildLegend, legendText, plainText } from "../numbering/legend.js";
import { debugFiles } from "./debug-files.js";
import { numberText, paletteOf } from "./number-text.js";
import { replaceText } from "./replace-text.js";

/** How a layout changes each page. It adds to `warnings` as it goes. */
interface PageMaker {
  fonts: FontSet;
  warnings: Warning[];
  makePage(raster: Raster, index: number): Promise<Raster>;
}

function fontOptions({ target, settings, signal, onProgress }: RenderContext): FontOptions {
  return {
    language: target,
    fontPath: settings.ocr.font_path,
    offline: settings.offline,
    signal,
    onProgress,
  };
}

function atomsOf({ atoms }: PictureLayout): AtomText {
  return (segment, atom) => atoms[segment]?.[atom - 1] ?? "";
}

async function replacing(
  input: RenderInput<PictureLayout>,
  context: RenderContext,
): Promise<PageMaker | undefined> {
  const { layout, segments, translations } = input;
  const translated = new Map<string, string>();
  for (const { id, text } of segments) {
    const answer = translations[id];
    // A name that comes back as it was keeps its own lettering.
    if (!answer || answer.text === text || answer.text === answer.corrected) continue;
    translated.set(id, plainText(answer.text, id, atomsOf(layout)));
  }
  if (translated.size === 0) return undefined;
  const fonts = await loadFonts([...translated.values()].join(""), fontOptions(context));
  const warnings: Warning[] = [];
  const makePage = async (raster: Raster, index: number) => {
    for (const warning of await replaceText(
      raster,
      layout.pages[index]?.regions ?? [],
      translated,
      fonts,
      context,
    )) {
      warnings.push({ ...warning, place: segments.find(({ id }) => id === warning.segment)?.place });
    }
    return raster;
  };
  return { fonts, warnings, makePage };
}

async function numbering(
  input: RenderInput<PictureLayout>,
  context: RenderContext,
): Promise<PageMaker | undefined> {
  const { layout, segments, translations } = input;
  const legend = await buildLegend(segments, translations, context, atomsOf(layout));
  if (legend.entries.length === 0) return undefined;
  const fonts = await loadFonts(legendText(legend.entries), fontOptions(context));
  const pages = layout.pages.map(({ regions }) => regions);
  const makePage = (raster: Raster, index: number) => {
    const regions = pages[index] ?? [];
    const listed = context.mime === "image/tiff" ? [regions] : pages;
    return numberText(raster, { regions, listed }, legend, fonts, context.settings);
  };
  const { warnings } = legend;
  if (context.settings.layout === "bilingual") {
    warnings.push({
      code: "option-ignored",
      message: "The bilingual layout is for PDFs, so the picture is numbered.",
    });
  }
  return { fonts, warnings, makePage };
}

function describeLosses({ bytes, mime, metadata }: Picture, { missing }: FontSet): Warning[] {
  const head = Buffer.from(bytes.subarray(0, 4096)).toString("latin1");
  const isAnimated =
    mime === "image/png" ? /^(?:(?!IDAT).)*acTL/s.test(head) : head.startsWith("ftypavis", 4);
  const losses: [boolean, Warning][] = [
    [
      missing.length > 0,
      {
        code: "glyph-missing",
        message: `No font has ${missing.slice(0, 20).join(" ")}. Name one with ocr.font_path.`,
      },
    ],
    [isAnimated, { code: "formatting-lost", message: "Only the first frame of the animation was kept." }],
    [
      metadata?.space === "cmyk" || metadata?.depth === "ushort",
      { code: "converted", message: "The colours were converted to 8-bit RGB." },
    ],
  ];
  return losses.flatMap(([applies, warning]) => (applies ? warning : []));
}

export const renderer: Renderer<PictureLayout> = {
  async check(context) {
    await paletteOf(context.settings);
    await ensureFontsFor(context.target, fontOptions(context));
  },

  async render(input, context) {
    const { mime, settings, signal, onProgress } = context;
    const picture = await openPicture(input.bytes, mime, settings.ocr.max_megapixels);
    const sidecars = settings.ocr.debug ? await debugFiles(picture, input.layout) : [];
    const maker = await (settings.layout === "replace" ? replacing : numbering)(input, context);
    if (!maker) return { bytes: input.bytes, warnings: [], sidecars };
    const bytes = await writePicture(picture, async (index) => {
      signal?.throwIfAborted();
      onProgress?.({ stage: "render", done: index, total: picture.pageCount, detail: "pages" });
      return maker.makePage(await picture.readPage(index), index);
    });
    return { bytes, warnings: [...maker.warnings, ...describeLosses(picture, maker.fonts)], sidecars };
  },
};
