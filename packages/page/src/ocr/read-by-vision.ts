import type { Raster, StageContext, TextRegion } from "@isoglot/model";
import { joinLines } from "@isoglot/text";
import { grow, heightOf, turnBox, widthOf } from "../geometry/box.js";
import { pixelBounds, toSharp } from "../pictures/raster.js";

/** Vision models are paid by the pixel, and read no better from larger letters than this. */
const LARGEST_TEXT = 32;

async function cropRegion(raster: Raster, region: TextRegion): Promise<Uint8Array> {
  const area = pixelBounds(turnBox(grow(region.box, 0.25 * region.size), region.angle), raster);
  const { left, top } = area;
  const [width, height] = [widthOf(area), heightOf(area)];
  const cut = await toSharp(raster)
    .extract({ left, top, width, height })
    .resize(Math.ceil(width * Math.min(1, LARGEST_TEXT / region.size)))
    .raw()
    .toBuffer({ resolveWithObject: true });
  const background = Math.min(...region.color) > 160 ? "black" : "white";
  return toSharp({ data: cut.data, width: cut.info.width, height: cut.info.height })
    .flatten({ background })
    .rotate(region.vertical ? 0 : -region.angle, { background })
    .png()
    .toBuffer();
}

/** Has a vision model read each region again. Those in which it sees no text are dropped. */
export async function readByVision(
  raster: Raster,
  regions: readonly TextRegion[],
  context: StageContext,
): Promise<TextRegion[]> {
  const crops: Uint8Array[] = [];
  for (const region of regions) crops.push(await cropRegion(raster, region));
  const texts = crops.length > 0 ? await context.services.readCrops(crops, context.from) : [];
  if (!texts) return [...regions];
  return regions.flatMap((region, index) => {
    const text = joinLines((texts[index] ?? "").trim().split(/\s*\n\s*/));
    return text ? { ...region, text, confidence: 100 } : [];
  });
}
