import type { PDFPage } from "@cantoo/pdf-lib";
import type { Box, PdfScan, Raster, TextRegion } from "@isoglot/model";
import { grow, heightOf, union, widthOf } from "@isoglot/page/geometry";
import type { PdfiumDocument } from "@isoglot/page/pdf";
import { pixelsToPage } from "@isoglot/page/pdf";
import { pixelBounds, toSharp } from "@isoglot/page/pictures";
import { eraseRegions } from "../picture/erase-regions.js";
import type { Canvas } from "./canvas.js";
import { numerals } from "./syntax.js";

/** In pixels: a JPEG block, so that what is left out costs nothing and leaves no ripples in what is kept. */
const CELL = 8;
const JPEG_QUALITY = 70;

const wordsOf = ({ data }: Raster) => new Uint32Array(data.buffer, data.byteOffset, data.length / 4);

/** Runs of cells over all that differs, and a little around it: a reader that scales the scan down blurs its letters outward. */
function changedRuns(before: Raster, after: Raster): Box[] {
  const { width, height } = before;
  const [columns, rows] = [Math.ceil(width / CELL), Math.ceil(height / CELL)];
  const changed = new Uint8Array(columns * rows);
  const [old, erased] = [wordsOf(before), wordsOf(after)];
  const cellAt = (position: number, count: number) =>
    Math.min(Math.max(Math.floor(position / CELL), 0), count - 1);
  for (let at = 0; at < old.length; at++) {
    if (old[at] === erased[at]) continue;
    const [x, y] = [at % width, Math.floor(at / width)];
    const [left, right] = [cellAt(x - CELL / 2, columns), cellAt(x + CELL / 2, columns)];
    const [top, bottom] = [cellAt(y - CELL / 2, rows) * columns, cellAt(y + CELL / 2, rows) * columns];
    changed[top + left] = changed[top + right] = changed[bottom + left] = changed[bottom + right] = 1;
  }
  const runs: Box[] = [];
  for (const [at, isChanged] of changed.entries()) {
    if (!isChanged) continue;
    const [left, top] = [(at % columns) * CELL, Math.floor(at / columns) * CELL];
    const last = runs.at(-1);
    if (last?.top === top && last.right === left) last.right += CELL;
    else runs.push({ left, top, right: left + CELL, bottom: top + CELL });
  }
  return runs.map((run) => pixelBounds(run, before));
}

/** Only the runs and the cells beside them, which a reader blends in at their edges. */
function keepOnly(raster: Raster, runs: readonly Box[]): Raster {
  const kept = { ...raster, data: new Uint8Array(raster.data.length).fill(255) };
  const [from, to] = [wordsOf(raster), wordsOf(kept)];
  for (const run of runs) {
    const { left, top, right, bottom } = pixelBounds(grow(run, CELL), raster);
    for (let y = top; y < bottom; y++) {
      to.set(from.subarray(y * raster.width + left, y * raster.width + right), y * raster.width + left);
    }
  }
  return kept;
}

/** Lays patches of the surrounding paper over the old words. The scan itself keeps its bytes. */
export async function coverScan(
  canvas: Canvas,
  source: { viewer: PdfiumDocument; page: PDFPage; index: number; scan: PdfScan },
  regions: readonly TextRegion[],
): Promise<void> {
  const { viewer, page, index, scan } = source;
  const original = viewer.rasterise(index, scan.width, scan.height);
  const erased = { ...original, data: original.data.slice() };
  eraseRegions(erased, regions);
  const runs = changedRuns(original, erased);
  if (runs.length === 0) return;

  const bounds = union(runs);
  const [width, height] = [widthOf(bounds), heightOf(bounds)];
  const jpeg = await toSharp(keepOnly(erased, runs))
    .extract({ left: bounds.left, top: bounds.top, width, height })
    .removeAlpha()
    .jpeg({ quality: JPEG_QUALITY, chromaSubsampling: "4:4:4" })
    .toBuffer();
  const { context } = page.doc;
  const picture = context.stream(new Uint8Array(jpeg), {
    Subtype: "Image",
    Width: width,
    Height: height,
    ColorSpace: "DeviceRGB",
    BitsPerComponent: 8,
    Filter: "DCTDecode",
  });
  const clip = runs.map((run) => `${numerals([run.left, run.top, widthOf(run), heightOf(run)])} re`);
  const place = numerals([width, 0, 0, -height, bounds.left, bounds.bottom]);
  const name = canvas.resources.nameOf("XObject", context.register(picture));
  canvas.within(pixelsToPage(page, scan), `${clip.join("\n")} W n ${place} cm ${name} Do`);
}
