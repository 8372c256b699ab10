import {
  boxHeight,
  boxWidth,
  describeLanguage,
  type PictureRegion,
  type PixelBox,
  type Raster,
  type RenderContext,
  turnBox,
  type Warning,
} from "@isoglot/model";
import type { FontSet } from "@isoglot/platform/fonts/font-set";
import { type ShapedParagraph, shapeParagraph } from "../typesetting/index.js";
import { drawLines, paint, turned } from "./draw.js";
import { eraseRegions } from "./erase-regions.js";
import { findSpace, type Space } from "./find-space.js";
import { type Fit, fitRegion } from "./fit-region.js";
import { rowsOf } from "./region-shape.js";
import { shareText } from "./share-text.js";

interface Block {
  region: PictureRegion;
  paragraph: ShapedParagraph;
  space: Space;
  fit: Fit;
}

/** Text that has to go below this share of its size is reported. */
const NOTICEABLY_SMALLER = 0.7;
/** In pixels. */
const LEAST_READABLE_SIZE = 8;
const WRITTEN_IN_COLUMNS = /^(Jpan|Hans|Hant|Kore)$/;

/** A block of upright columns as a block of level lines, for a script that is not written downward. */
function asLevel(region: PictureRegion): PictureRegion {
  const box = turnBox(region.box, 90);
  const [size, pitch] = [0.85 * region.size, 1.05 * region.size];
  const lines = Array.from({ length: Math.max(2, Math.floor(boxHeight(box) / pitch)) }, (_, index) => ({
    ...box,
    top: box.top + index * pitch,
    bottom: box.top + index * pitch + size,
  }));
  return {
    ...region,
    angle: region.angle - 90,
    vertical: false,
    box,
    lines,
    size,
    pitch,
    baseline: box.top + 0.75 * size,
    align: "left",
  };
}

function forTarget(region: PictureRegion, target: string): PictureRegion {
  if (!region.vertical || WRITTEN_IN_COLUMNS.test(describeLanguage(target).script)) return region;
  // A narrow column is better read sideways, like the spine of a book, than a syllable to a line.
  const isBroad = boxHeight(region.box) > Math.min(3.5 * region.size, 0.6 * boxWidth(region.box));
  return isBroad ? asLevel(region) : { ...region, vertical: false };
}

function describeShrinking({ size, segment }: PictureRegion, fitted: number): Warning[] {
  if (fitted < LEAST_READABLE_SIZE && fitted < 0.85 * size) {
    const message = `The translation fits only at ${Math.round(fitted)} pixels, too small to read. Use --layout numbered.`;
    return [{ code: "text-overflow", message, segment }];
  }
  if (fitted >= NOTICEABLY_SMALLER * size) return [];
  const message = `The text was set at ${Math.round((100 * fitted) / size)}% of its size to fit.`;
  return [{ code: "text-shrunk", message, segment }];
}

/** Text that looked alike still does: it shrinks together, unless one has had to shrink far more than the rest. */
function sharedSize({ region, fit }: Block, blocks: readonly Block[]): number {
  const looksAlike = (other: PictureRegion) =>
    Math.abs(other.size - region.size) < 0.1 * region.size &&
    other.bold === region.bold &&
    other.color.every((level, channel) => Math.abs(level - (region.color[channel] ?? 0)) < 50);
  const least = (region.lines.length > 1 ? 0.8 : 0.88) * region.size;
  const sizes = blocks.filter((other) => looksAlike(other.region) && other.fit.size >= least);
  return Math.min(fit.size, ...sizes.map((other) => other.fit.size));
}

/** The text for each region that has a translation. */
function textsOf(regions: readonly PictureRegion[], translated: ReadonlyMap<string, string>) {
  const texts = new Map<PictureRegion, string>();
  for (const region of regions) {
    const text = region.segment && translated.get(region.segment);
    if (!text || texts.has(region)) continue;
    const parts = regions.filter(({ segment }) => segment === region.segment);
    const shares = shareText(
      text,
      parts.map((part) => part.text.length),
    );
    for (const [index, part] of parts.entries()) texts.set(part, shares[index] ?? "");
  }
  return texts;
}

/** Erases each translated region and sets its translation there, in place. `translated` is by segment id. */
export async function replaceText(
  raster: Raster,
  regions: readonly PictureRegion[],
  translated: ReadonlyMap<string, string>,
  fonts: FontSet,
  { settings, target }: RenderContext,
): Promise<Warning[]> {
  const texts = textsOf(regions, translated);
  eraseRegions(raster, [...texts.keys()]);
  const taken = regions.map((owner) => ({ owner, angle: owner.angle, boxes: rowsOf(owner) }));
  const takenFrom = (source: PictureRegion, angle: number): PixelBox[] =>
    taken.flatMap((one) =>
      one.owner === source ? [] : one.boxes.map((box) => turnBox(box, one.angle - angle)),
    );

  const blocks = [...texts].flatMap(([source, text]): Block[] => {
    if (!text) return [];
    const region = forTarget(source, target);
    const { angle, size, bold } = region;
    const font = { family: settings.ocr.font_family ?? (region.serif ? "serif" : "sans"), bold };
    const paragraph = shapeParagraph([{ text, font }], fonts);
    const surroundings = { raster, angle, size, others: takenFrom(source, angle) };
    const space = findSpace(region, paragraph.direction === "rtl", surroundings);
    const fit = fitRegion(region, paragraph, space);
    taken.push({ owner: source, angle, boxes: [fit.box] });
    return [{ region, paragraph, space, fit }];
  });

  for (const block of blocks) {
    const { region, paragraph, space } = block;
    const size = sharedSize(block, blocks);
    const fit = size < block.fit.size ? fitRegion(region, paragraph, space, size) : block.fit;
    const look = { ...region, ...fit, colors: [region.color] };
    await paint(
      raster,
      drawLines(fit.lines, look).map((line) => turned(line, region.angle)),
    );
  }
  return blocks.flatMap(({ region, fit }) => describeShrinking(region, fit.size));
}
