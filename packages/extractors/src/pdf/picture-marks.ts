import type { PDFPage } from "@cantoo/pdf-lib";
import type { Box, Raster } from "@isoglot/model";
import { BoxIndex, grow, heightOf, overlaps, transformBox, widthOf } from "@isoglot/page/geometry";
import type { OpenPdf } from "@isoglot/page/pdf";
import { pixelsToPage, shownBox } from "@isoglot/page/pdf";
import type { Furniture } from "./arrange.js";
import type { Passage } from "./passage.js";
import { inPageSpace } from "./visibility.js";

/** A picture is judged in about this many cells along its longer side. */
const CELLS_ALONG = 400;
/** Between a cell's lightest and darkest pixel: more than paper grain or a gradient. */
const CONTRAST = 50;
/** In cells. Anything smaller is a speck. */
const SMALLEST_MARK = 5;

function hasContrast({ data, width, height }: Raster, left: number, top: number, cell: number): boolean {
  let [darkest, lightest] = [255, 0];
  // One pixel more than the cell, or an edge between two cells would be in neither.
  for (let y = top; y <= Math.min(top + cell, height - 1); y++) {
    for (let x = left; x <= Math.min(left + cell, width - 1); x++) {
      const level = data[(y * width + x) * 4 + 1] ?? 0;
      if (level < darkest) darkest = level;
      if (level > lightest) lightest = level;
    }
  }
  return lightest - darkest > CONTRAST;
}

/** Keeps the runs of cells that are part of something larger than a speck. */
function withoutSpecks(runs: Box[], cell: number): Box[] {
  const index = new BoxIndex(runs);
  const cellsIn = (some: Box[]) => some.reduce((sum, { left, right }) => sum + (right - left) / cell, 0);
  return runs.filter((run) => {
    const neighbours = index.touching(run).flatMap((near) => index.touching(near));
    return cellsIn([...new Set(neighbours)]) >= SMALLEST_MARK;
  });
}

/** Stacks runs of the same width, so that an upright rule is one box. */
function stacked(runs: Box[]): Box[] {
  const open = new Map<string, Box>();
  return runs.filter((run) => {
    const key = `${run.left} ${run.right}`;
    const above = open.get(key);
    if (above?.bottom === run.top) above.bottom = run.bottom;
    else open.set(key, run);
    return open.get(key) === run;
  });
}

/** What a picture shows besides its text: rules, drawings and photographs, for a translation to keep clear of. */
export function findMarks(raster: Raster, isIgnored: (cell: Box) => boolean): Box[] {
  const cell = Math.ceil(Math.max(raster.width, raster.height) / CELLS_ALONG);
  const runs: Box[] = [];
  for (let top = 0; top < raster.height; top += cell) {
    for (let left = 0; left < raster.width; left += cell) {
      const box = { left, top, right: left + cell, bottom: top + cell };
      if (!hasContrast(raster, left, top, cell) || isIgnored(box)) continue;
      const last = runs.at(-1);
      if (last?.top === top && last.right === left) last.right = box.right;
      else runs.push(box);
    }
  }
  return stacked(withoutSpecks(runs, cell));
}

/** Real text on a picture may spread over its plain ground, but not over what it shows. In page space. */
export function marksBehind(
  pdf: OpenPdf,
  index: number,
  passages: readonly Passage[],
  furniture: Furniture,
): Box[] {
  const texts = passages.map(({ frame, size }) => ({ box: inPageSpace(frame.box, frame.angle), size }));
  const grounds = furniture.pictures.filter((picture) =>
    texts.some(({ box, size }) => overlaps(picture, grow(box, -size * 0.3))),
  );
  if (grounds.length === 0) return [];
  const page = pdf.pages[index] as PDFPage;
  const shown = shownBox(page);
  const scale = (CELLS_ALONG * 2) / Math.max(widthOf(shown), heightOf(shown));
  const raster = pdf.viewer.rasterise(
    index,
    Math.ceil(widthOf(shown) * scale),
    Math.ceil(heightOf(shown) * scale),
  );
  const toPage = pixelsToPage(page, raster);
  const text = new BoxIndex(texts.map(({ box, size }) => grow(box, size * 0.2)));
  const marks = findMarks(raster, (cell) => {
    const box = transformBox(toPage, cell);
    return !grounds.some((ground) => overlaps(ground, box)) || text.touching(box).length > 0;
  });
  return marks.map((mark) => transformBox(toPage, mark));
}
