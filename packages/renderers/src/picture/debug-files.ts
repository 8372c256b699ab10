import type { PictureLayout, Sidecar } from "@isoglot/model";
import { regionsInPhoto } from "@isoglot/page/geometry";
import type { Picture } from "@isoglot/page/pictures";
import { toSharp } from "@isoglot/page/pictures";
import { paint } from "./draw.js";
import { markRegions } from "./mark-regions.js";
import { listSizeFor } from "./number-text.js";

/** What OCR found: as JSON, and for each page as a picture in which region N of the JSON has the number N. */
export async function debugFiles(picture: Picture, { pages }: PictureLayout): Promise<Sidecar[]> {
  const json = Buffer.from(`${JSON.stringify({ version: 1, pages }, null, 2)}\n`);
  const files: Sidecar[] = [{ suffix: ".ocr.json", mime: "application/json", bytes: json }];
  for (const [index, regions] of pages.map(regionsInPhoto).entries()) {
    const raster = await picture.readPage(index);
    const look = {
      size: 0.85 * listSizeFor(raster, regions),
      stroke: [0, 102, 255],
      fill: [255, 255, 255],
    } as const;
    const { outlines, labels } = markRegions(raster, regions, (region) => regions.indexOf(region) + 1, look);
    await paint(raster, [...outlines, ...labels]);
    const suffix = pages.length > 1 ? `.ocr-${index + 1}.png` : ".ocr.png";
    files.push({ suffix, mime: "image/png", bytes: await toSharp(raster).png().toBuffer() });
  }
  return files;
}
