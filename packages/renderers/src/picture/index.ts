import {
  type Fit,
  isTight,
  type PictureLayout,
  type Raster,
  type RenderContext,
  type Renderer,
  type RenderInput,
  type Warning,
} from "@isoglot/model";
import { mayDivideWords, measureStacks } from "@isoglot/page/fitting";
import { ensureFontsFor, type FontOptions, type FontSet, loadFonts } from "@isoglot/page/fonts";
import { regionsInPhoto } from "@isoglot/page/geometry";
import { openPicture, type Picture, straighten, writeBack, writePicture } from "@isoglot/page/pictures";
import { loadHyphenation } from "@isoglot/page/typesetting";
import { type AtomText, buildLegend, legendText, plainText } from "../numbering/legend.js";
import { debugFiles } from "./debug-files.js";
import { numberText, paletteOf } from "./number-text.js";
import { toFrame } from "./region-frames.js";
import { type Changes, clearAndFit, drawStacks } from "./replace-text.js";

/** How a layout changes each page. */
interface PageMaker {
  fonts: FontSet;
  warnings: Warning[];
  makePage(raster: Raster, index: number): Promise<Raster>;
}

const LEGIBLE = { size: 8, unit: "pixels" };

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

/** The translations that differ from what the picture says, by segment id, with fonts for them. */
async function changesIn(
  input: RenderInput<PictureLayout>,
  context: RenderContext,
): Promise<Changes | undefined> {
  const { layout, segments, translations } = input;
  const translated = new Map<string, string>();
  for (const { id, text } of segments) {
    const answer = translations[id];
    // A name that comes back as it was keeps its own lettering.
    if (!answer || answer.text === text || answer.text === answer.corrected) continue;
    translated.set(id, plainText(answer.text, id, atomsOf(layout)));
  }
  if (translated.size === 0) return undefined;
  const options = fontOptions(context);
  const wantsHyphens = layout.pages.some(({ regions }) =>
    regions.some((region) =>
      mayDivideWords(toFrame(region, false), region.size, translated.get(region.segment ?? "") ?? ""),
    ),
  );
  return {
    translated,
    fonts: await loadFonts([...translated.values()].join(""), options),
    hyphenation: wantsHyphens ? await loadHyphenation(context.target, options) : undefined,
  };
}

async function replacing(
  input: RenderInput<PictureLayout>,
  context: RenderContext,
): Promise<PageMaker | undefined> {
  const changes = await changesIn(input, context);
  if (!changes) return undefined;
  const makePage = async (raster: Raster, index: number) => {
    const { regions = [], perspective } = input.layout.pages[index] ?? {};
    const before = perspective && straighten(raster, perspective);
    const page = before ? { ...before, data: before.data.slice() } : raster;
    await drawStacks(page, clearAndFit(page, regions, changes, context).stacks);
    if (perspective && before) writeBack(raster, perspective, before, page);
    return raster;
  };
  return { fonts: changes.fonts, warnings: changes.hyphenation?.warnings ?? [], makePage };
}

async function numbering(
  input: RenderInput<PictureLayout>,
  context: RenderContext,
): Promise<PageMaker | undefined> {
  const { layout, segments, translations } = input;
  const legend = await buildLegend(segments, translations, context, atomsOf(layout));
  if (legend.entries.length === 0) return undefined;
  const fonts = await loadFonts(legendText(legend.entries), fontOptions(context));
  const pages = layout.pages.map(regionsInPhoto);
  const makePage = (raster: Raster, index: number) => {
    const regions = pages[index] ?? [];
    const listed = context.mime === "image/tiff" ? [regions] : pages;
    return numberText(raster, { regions, listed }, legend, fonts, context.settings);
  };
  const { warnings } = legend;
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

  async measure(input, context) {
    const { mime, settings, signal } = context;
    const changes = settings.layout === "replace" && (await changesIn(input, context));
    if (!changes) return [];
    const picture = await openPicture(input.bytes, mime, settings.ocr.max_megapixels);
    const places = new Map(input.segments.map(({ id, place }) => [id, place]));
    const placeOf = (segment: string) => places.get(segment);
    const textOf = settings.shorten
      ? (segment: string) => input.translations[segment]?.text ?? ""
      : undefined;
    const fits: Fit[] = [];
    for (const [index, { regions, perspective }] of input.layout.pages.entries()) {
      signal?.throwIfAborted();
      if (!regions.some(({ segment = "" }) => changes.translated.has(segment))) continue;
      const raster = await picture.readPage(index);
      const page = perspective ? straighten(raster, perspective) : raster;
      const { frames, stacks } = clearAndFit(page, regions, changes, context);
      fits.push(...measureStacks(stacks, { page: index, frames, placeOf, textOf, legible: LEGIBLE }));
    }
    // The old size is itself an estimate, so a little less is not worth a word.
    return fits.filter(isTight);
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
