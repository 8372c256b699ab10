import { IsoglotError, type PictureRegion, type Raster, type Settings } from "@isoglot/model";
import type { FontSet } from "@isoglot/page/fonts";
import { union } from "@isoglot/page/geometry";
import { toRaster, toSharp } from "@isoglot/page/pictures";
import type { Legend } from "../numbering/legend.js";
import { type Color, cssColor, type Drawing, paint, parseColor } from "./draw.js";
import { drawList } from "./draw-list.js";
import { markRegions } from "./mark-regions.js";

/** In pixels. */
const LEAST_SIZE = 14;
/** In ems: a picture narrower than this is widened for its list. */
const NARROWEST_LIST = 14;
const MOST_PIXELS = 500e6;

export async function paletteOf({ ocr }: Settings): Promise<Record<"text" | "stroke" | "fill", Color>> {
  return {
    text: await parseColor(ocr.text_color, "ocr.text_color"),
    stroke: await parseColor(ocr.stroke_color, "ocr.stroke_color"),
    fill: await parseColor(ocr.fill_color, "ocr.fill_color"),
  };
}

/** About the size of the picture's smaller text, within what suits its width. */
export function listSizeFor({ width }: Raster, regions: readonly PictureRegion[]): number {
  const sizes = regions.map(({ size }) => size).sort((a, b) => a - b);
  const usual = 0.9 * (sizes[sizes.length >> 2] ?? 0);
  return Math.round(Math.max(LEAST_SIZE, width / 80, Math.min(usual, width / 42)));
}

function shifted({ svg, box }: Drawing, by: number): Drawing {
  return {
    svg: `<g transform="translate(${by})">${svg}</g>`,
    box: { ...box, left: box.left + by, right: box.right + by },
  };
}

export interface NumberedPage {
  /** Those to outline. */
  regions: readonly PictureRegion[];
  /** Those that decide the canvas and the list: in an animation, every frame's. */
  listed: readonly (readonly PictureRegion[])[];
}

/** A larger picture: the source with its regions outlined and numbered, and their list below it. */
export async function numberText(
  raster: Raster,
  { regions, listed }: NumberedPage,
  legend: Legend,
  fonts: FontSet,
  settings: Settings,
): Promise<Raster> {
  const numberOf = ({ segment }: PictureRegion) => (segment ? legend.numbers.get(segment) : undefined);
  const shown = new Set(listed.flat().map(numberOf));
  const entries = legend.entries.filter(({ number }) => shown.has(number));
  if (entries.length === 0) return raster;

  const size = settings.ocr.font_size ?? listSizeFor(raster, listed.flat());
  const palette = await paletteOf(settings);
  const picture = { left: 0, top: 0, right: raster.width, bottom: raster.height };
  const { outlines, labels } = markRegions(raster, regions, numberOf, { ...palette, size: 0.85 * size });
  // Every frame of an animation must have the same canvas, so there a label may not widen it.
  const around = union([picture, ...(listed.length > 1 ? [] : labels.map(({ box }) => box))]);
  const [left, top] = [Math.ceil(-around.left), Math.ceil(around.bottom)];
  const width = Math.ceil(Math.max(left + around.right, NARROWEST_LIST * size));
  const list = drawList(
    entries,
    fonts,
    { ...palette, size, family: settings.ocr.font_family },
    { top, width },
  );
  if (width * (top + list.height) > MOST_PIXELS) {
    throw new IsoglotError(
      "limit-exceeded",
      "The list would be too large to draw. Use a smaller ocr.font_size.",
    );
  }

  const [r, g, b, alpha = 255] = palette.fill;
  const growth = { left, right: width - left - raster.width, bottom: top + list.height - raster.height };
  const canvas = await toRaster(
    toSharp(raster).extend({ ...growth, background: { r, g, b, alpha: alpha / 255 } }),
  );
  const thickness = Math.max(1, Math.round(size / 16));
  const rule = {
    svg: `<rect y="${top}" width="${width}" height="${thickness}" fill="${cssColor(palette.text)}" opacity="0.3"/>`,
    box: { left: 0, top, right: width, bottom: top + thickness },
  };
  await paint(canvas, [
    ...[...outlines, ...labels].map((drawing) => shifted(drawing, left)),
    rule,
    ...list.drawings,
  ]);
  return canvas;
}
