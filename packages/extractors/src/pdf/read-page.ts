import type { PDFPage } from "@cantoo/pdf-lib";
import type { ExtractContext, PdfPage, Warning } from "@isoglot/model";
import type { Answers, Doubt } from "@isoglot/page/blocks";
import type { PageContent } from "@isoglot/page/pdf";
import {
  makersOf,
  type OpenPdf,
  placeGlyphs,
  probeFonts,
  readStructure,
  visibleBox,
} from "@isoglot/page/pdf";
import { readAnnotations } from "./annotations.js";
import { arrangePassages, type Furniture } from "./arrange.js";
import { readCharacters } from "./characters.js";
import { wrapSpacesOf } from "./evidence.js";
import type { Omission } from "./omissions.js";
import { countLetters, hasLegiblePictures, isGarbled, isScan, unreadableIn } from "./page-kind.js";
import type { Passage } from "./passage.js";
import { marksBehind } from "./picture-marks.js";
import { readTypedPage } from "./typed-page.js";
import { hiddenLayerTest, inPageSpace, sortByVisibility } from "./visibility.js";

export interface PageReading {
  layout: PdfPage;
  passages: Passage[];
  omissions: Omission[];
  warnings: Warning[];
  /** Of its real text. OCR settles and reports its own. */
  doubts: Doubt[];
  /** As OCR found it. */
  language?: string;
}

/** Fewer hidden or unreadable glyphs than this are ornaments and leftovers, not text. */
const FEWEST_TO_REPORT = 20;

function arrange(index: number, found: readonly Passage[], furniture: Furniture) {
  const passages = arrangePassages(found, furniture);
  const kept = furniture.keptLines.map(({ box, angle }) => inPageSpace(box, angle));
  return { passages, layout: { index, frames: passages.map(({ frame }) => frame), kept } };
}

export async function readPage(
  pdf: OpenPdf,
  index: number,
  content: PageContent,
  context: ExtractContext,
  { byOcr, answers }: { byOcr: boolean; answers?: Answers },
): Promise<PageReading> {
  const page = pdf.pages[index] as PDFPage;
  const { graphics } = content;
  const box = visibleBox(page);
  await probeFonts(content.shows, "everything");
  const characters = readCharacters(placeGlyphs(content.shows));
  const { visible, hidden, clipping } = sortByVisibility(characters, graphics, hiddenLayerTest(pdf.document));
  const annotations = readAnnotations(page);
  const structure = readStructure(page);
  const { passages, furniture, doubts } = readTypedPage({
    index,
    box,
    characters: visible,
    graphics,
    annotations,
    structure,
    wrapSpaces: wrapSpacesOf(makersOf(pdf.document)),
    answers,
  });
  const omissions: Omission[] = [...annotations.worded];
  const message = "Some text uses a font that the file does not hold, and was kept as it is.";
  const losses: Warning[] = content.lacksFont
    ? [{ code: "part-failed", message, place: `page ${index + 1}` }]
    : [];

  const garbled = byOcr || isGarbled(visible, passages);
  if (!garbled && !isScan({ visible: [...visible, ...clipping], hidden }, graphics, box)) {
    if (hasLegiblePictures(visible, graphics, box)) omissions.push("pictures");
    if (countLetters(hidden) >= FEWEST_TO_REPORT) omissions.push("hidden");
    if (countLetters(clipping) > 1) omissions.push("clipping");
    if (unreadableIn(visible).length >= FEWEST_TO_REPORT) omissions.push("unreadable");
    const walls = [...furniture.walls, ...marksBehind(pdf, index, passages, furniture)];
    return { ...arrange(index, passages, { ...furniture, walls }), omissions, warnings: losses, doubts };
  }

  const { readScannedPage } = await import("./scanned-page.js");
  const glyphs = { typed: garbled ? [] : visible, garbled: garbled ? visible : [], hidden };
  const read = await readScannedPage(pdf, { index, graphics, ...glyphs }, context);
  const arranged = arrange(index, [...read.passages, ...(garbled ? [] : passages)], {
    page: box,
    walls: read.furniture.walls,
    pictures: annotations.obstacles,
    keptLines: [...read.furniture.keptLines, ...(garbled ? [] : furniture.keptLines)],
  });
  const { scan, language } = read;
  const warnings = [...losses, ...read.warnings];
  return {
    passages: arranged.passages,
    layout: { ...arranged.layout, scan },
    omissions,
    warnings,
    language,
    doubts: [],
  };
}
