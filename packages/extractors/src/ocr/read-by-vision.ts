import {
  boxHeight,
  boxWidth,
  padBox,
  type Raster,
  type StageContext,
  type TextRegion,
  turnBox,
} from "@isoglot/model";
import { pixelBounds, toSharp } from "@isoglot/platform/pictures/raster";
import { joinLines } from "./join-lines.js";

/** Vision models are paid by the pixel, and read no better from larger letters than this. */
const LARGEST_TEXT = 32;

async function cropRegion(raster: Raster, region: TextRegion): Promise<Uint8Array> {
  const area = pixelBounds(turnBox(padBox(region.box, 0.25 * region.size), region.angle), raster);
  const { left, top } = area;
  const [width, height] = [boxWidth(area), boxHeight(area)];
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
  return regions.flatMap((region, index) => {
    const text = joinLines((texts[index] ?? "").trim().split(/\s*\n\s*/));
    return text ? { ...region, text, confidence: 100 } : [];
  });
}
