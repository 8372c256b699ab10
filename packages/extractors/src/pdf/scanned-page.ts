import type { PDFPage } from "@cantoo/pdf-lib";
import { type ExtractContext, groupBy, type PdfScan, type TextRegion, type Warning } from "@isoglot/model";
import {
  areaOf,
  BoxIndex,
  best,
  grow,
  heightOf,
  holdsCentre,
  transformBox,
  widthOf,
} from "@isoglot/page/geometry";
import { readPicture, regionSegment } from "@isoglot/page/ocr";
import type { Graphic } from "@isoglot/page/pdf";
import { numberAt, type OpenPdf, pixelsToPage, shownBox, uprightAngle } from "@isoglot/page/pdf";
import type { Furniture } from "./arrange.js";
import { type Character, intoAngle } from "./characters.js";
import type { Passage } from "./passage.js";
import { findMarks } from "./picture-marks.js";
import { toRanges } from "./pieces.js";
import { type Placement, spaceOf, toScanPassages } from "./scan-passages.js";
import { inPageSpace } from "./visibility.js";

export interface ScannedPage {
  index: number;
  graphics: readonly Graphic[];
  /** Real text, such as a stamp, which is read without OCR. */
  typed: readonly Character[];
  /** Visible glyphs that do not say what they show. */
  garbled: readonly Character[];
  hidden: readonly Character[];
}

export interface ScanReading {
  passages: Passage[];
  furniture: Pick<Furniture, "walls" | "keptLines">;
  scan: PdfScan;
  warnings: Warning[];
  language?: string;
}

type Grouped = Map<TextRegion | undefined, Character[]>;

/** Pixels to a point: 300 dpi. OCR gains nothing from more. */
const FINEST = 300 / 72;
/** Pixels along the longer side. Scanners often state a wrong page size, so dpi alone will not do. */
const [FEWEST_PIXELS, USUAL_PIXELS, MOST_PIXELS] = [600, 3500, 6000];

/** The resolution of the page's largest picture, within what OCR can use. */
function sizeFor(page: PDFPage, graphics: readonly Graphic[]): { width: number; height: number } {
  const box = shownBox(page);
  const side = Math.max(widthOf(box), heightOf(box));
  const largest = best(
    graphics.filter(({ image }) => image),
    (graphic) => areaOf(graphic.box),
  );
  const picture = page.doc.context.lookup(largest?.image);
  const [a = 0, b = 0] = largest?.state.matrix ?? [];
  // A scan that is stored in layers has its words in a mask, which is finer than the largest picture.
  const isAlone = graphics.length === 1 || graphics.every(({ image }) => image === largest?.image);
  const native = (isAlone && (numberAt(picture, "Width") ?? 0) / Math.hypot(a, b)) || Infinity;
  const most = Math.min(Math.max(side * FINEST, USUAL_PIXELS), MOST_PIXELS);
  const scale = Math.min(Math.max(side * native, FEWEST_PIXELS), most) / side;
  return {
    width: Math.max(Math.round(widthOf(box) * scale), 1),
    height: Math.max(Math.round(heightOf(box) * scale), 1),
  };
}

/** The characters that lie in each region. */
function byRegion(characters: readonly Character[], regions: readonly TextRegion[], placement: Placement) {
  const areas = regions.map((region) => {
    const { angle, toFrame } = spaceOf(region, placement);
    const lines = region.lines.map((line) => transformBox(toFrame, grow(line, region.size * 0.3)));
    return { region, turn: intoAngle(angle), lines };
  });
  return groupBy(characters, (character) => {
    const place = inPageSpace(character, character.angle);
    return areas.find(({ turn, lines }) => {
      const box = transformBox(turn, place);
      return lines.some((line) => holdsCentre(line, box));
    })?.region;
  });
}

const glyphsOf = (characters: readonly Character[]) =>
  toRanges([...new Set(characters.flatMap(({ glyphs, shadows }) => [...glyphs, ...shadows]))]);

/** Reads a page by OCR, and ties the glyphs of its old text layer to the paragraphs that replace them. */
export async function readScannedPage(
  pdf: OpenPdf,
  given: ScannedPage,
  context: ExtractContext,
): Promise<ScanReading> {
  const { index } = given;
  const page = pdf.pages[index] as PDFPage;
  const size = sizeFor(page, given.graphics);
  const raster = pdf.viewer.rasterise(index, size.width, size.height);
  const options = { pageCount: pdf.pages.length };
  const { regions: all, warnings, language } = await readPicture(raster, context, options);
  const placement = { page: index, toPage: pixelsToPage(page, size), angle: uprightAngle(page) };
  const [typed, garbled, hidden] = [given.typed, given.garbled, given.hidden].map((characters) =>
    byRegion(characters, all, placement),
  ) as [Grouped, Grouped, Grouped];
  const isDrawnBy = (glyphs: Grouped, region: TextRegion) =>
    (glyphs.get(region)?.length ?? 0) > region.text.length / 2;
  const regions = all.filter((region) => !isDrawnBy(typed, region));
  const worded = regions.filter((region) => regionSegment(region, "", "", false));

  const passages = toScanPassages(worded, placement);
  for (const { frame } of passages) {
    const region = frame.region as TextRegion;
    frame.glyphs = glyphsOf([...(garbled.get(region) ?? []), ...(hidden.get(region) ?? [])]);
    // Removing its glyphs leaves nothing to paint over.
    if (isDrawnBy(garbled, region)) frame.region = undefined;
  }
  const keptLines = regions
    .filter((region) => !worded.includes(region))
    .map((region) => {
      const { angle, toFrame } = spaceOf(region, placement);
      return { angle, box: transformBox(toFrame, region.box) };
    });
  const text = new BoxIndex(
    all.flatMap(({ lines, size, angle }) => lines.map((line) => inPageSpace(grow(line, size * 0.12), angle))),
  );
  const walls = findMarks(raster, (cell) => text.touching(cell).length > 0).map((mark) =>
    transformBox(placement.toPage, mark),
  );
  return {
    passages,
    furniture: { walls, keptLines },
    scan: { ...size, staleGlyphs: glyphsOf(hidden.get(undefined) ?? []) },
    warnings: warnings.map((warning) =>
      warning.code === "ocr-fallback" ? warning : { ...warning, place: `page ${index + 1}` },
    ),
    language,
  };
}
