import type { PDFPage } from "@cantoo/pdf-lib";
import type { Box, PdfFrame, PdfPage, PdfPaint } from "@isoglot/model";
import type { FontSet } from "@isoglot/page/fonts";
import { grow, heightOf, rotation, transformBox, union, widthOf } from "@isoglot/page/geometry";
import { readContent, shownBox, uprightAngle, visibleBox } from "@isoglot/page/pdf";
import { type Line, setLines, shapeParagraph } from "@isoglot/page/typesetting";
import { type Legend, shapeEntry } from "../numbering/legend.js";
import { placeLabels } from "../numbering/place-labels.js";
import { Canvas } from "./canvas.js";
import { drawText } from "./draw-text.js";
import type { EmbeddedFonts } from "./embedded-fonts.js";
import { resizePage, setContent } from "./page-boxes.js";
import { clippedToPage } from "./remove-content.js";
import { Resources } from "./resources.js";
import { compressedStream, numeral } from "./syntax.js";

export interface Numbering {
  legend: Legend;
  look: Record<"text" | "stroke" | "fill", PdfPaint> & { family?: string; size?: number };
  faces: FontSet;
  fonts: EmbeddedFonts;
}

/** A line of text with its baseline, in the space of the page as it is shown. */
interface Row {
  line: Line;
  baseline: number;
  paint: PdfPaint;
  /** The original is paler than its translation. */
  fadesFirstSpan?: boolean;
}

/** The list's size follows the page's: about 9 points on A4. */
const EMS_ACROSS = 66;
// In ems of the list.
const NARROWEST_LIST = 14;
const MARGIN = 2.5;
const HANG = 2.8;
const LEADING = 1.45;
const ENTRY_GAP = 0.5;
const LABEL_SIZE = 0.72;
const OUTLINE_GAP = 0.1;
const OUTLINE_WIDTH = 0.055;
const FADED = 0.7;

function setList({ legend, look, faces }: Numbering, area: Box, size: number): Row[] {
  const font = { family: look.family };
  const width = widthOf(area) - size * (MARGIN * 2 + HANG);
  const rows: Row[] = [];
  let baseline = area.bottom + size * MARGIN;
  for (const entry of legend.entries) {
    const shaped = shapeEntry(entry, faces, font);
    const leftward = shaped.direction === "rtl";
    const left = area.left + size * (MARGIN + (leftward ? 0 : HANG));
    const hung = { left: leftward ? left + width : left - size * HANG, width: size * HANG };
    const number = shapeParagraph([{ text: `(${entry.number})`, font: { ...font, bold: true } }], faces);
    for (const line of setLines(number, { size, width: () => hung }))
      rows.push({ line, baseline, paint: look.stroke });
    for (const line of setLines(shaped, { size, width: () => ({ left, width }) })) {
      rows.push({ line, baseline, paint: look.text, fadesFirstSpan: true });
      baseline += size * LEADING;
    }
    baseline += size * ENTRY_GAP;
  }
  return rows;
}

function setLabel({ look, faces }: Numbering, number: number, box: Box, size: number): Row[] {
  const shaped = shapeParagraph([{ text: String(number), font: { bold: true } }], faces);
  const lines = setLines(shaped, {
    size,
    width: () => ({ left: box.left, width: widthOf(box) }),
    align: "center",
  });
  return lines.map((line) => ({
    line,
    baseline: box.top + heightOf(box) / 2 + size * 0.35,
    paint: look.stroke,
  }));
}

function drawRows(canvas: Canvas, fonts: EmbeddedFonts, rows: readonly Row[], angle: number): void {
  for (const { line, baseline, paint, fadesFirstSpan } of rows) {
    const lookOf = (span: number) => ({
      baseline,
      paint: fadesFirstSpan && span === 0 ? { ...paint, alpha: FADED } : paint,
    });
    drawText(canvas, fonts, line, { toPage: rotation(angle), lookOf });
  }
}

const boxOf = ({ box, marker }: PdfFrame) => union([box, marker?.box ?? box]);

/** Outlines and numbers a page's paragraphs, and lengthens the page by their list. */
export function numberPage(page: PDFPage, { frames, kept }: PdfPage, numbering: Numbering): void {
  const { legend, look, fonts } = numbering;
  const angle = uprightAngle(page);
  const shown = shownBox(page);
  const size = look.size ?? Math.max(Math.min(widthOf(shown), heightOf(shown)) / EMS_ACROSS, 5);
  const asShown = (box: Box, from: number) => transformBox(rotation(from - angle), box);
  const outlined = frames.flatMap((frame) => {
    const number = legend.numbers.get(frame.segment);
    return number ? { number, angle: frame.angle, box: grow(boxOf(frame), size * OUTLINE_GAP) } : [];
  });
  const labelSize = size * LABEL_SIZE;
  const labels = placeLabels(
    outlined.map((each) => ({
      beside: asShown(each.box, each.angle),
      width: labelSize * (0.56 * String(each.number).length + 0.5),
      height: labelSize * 1.15,
    })),
    [...frames.map((frame) => asShown(boxOf(frame), frame.angle)), ...kept.map((box) => asShown(box, 0))],
    shown,
  );
  const area = union([
    shown,
    ...labels,
    { ...shown, right: shown.left + size * (NARROWEST_LIST + MARGIN * 2 + HANG) },
  ]);
  const list = setList(numbering, area, size);
  const whole = { ...area, bottom: (list.at(-1)?.baseline ?? area.bottom) + size * MARGIN };

  const content = readContent(page);
  const canvas = new Canvas(new Resources(page.doc.context, content.root.resources));
  const toPage = rotation(angle);
  canvas.paint(look.fill);
  canvas.rectangle(toPage, { ...whole, top: area.bottom });
  canvas.write(`${canvas.colour(look.stroke, "stroke")} ${numeral(size * OUTLINE_WIDTH)} w`);
  for (const label of labels) canvas.rectangle(toPage, label, "B");
  canvas.paint(look.stroke);
  for (const each of outlined) canvas.rectangle(rotation(each.angle), each.box, "S");
  canvas.paint({ ...look.text, alpha: 0.3 });
  canvas.rectangle(toPage, { ...area, top: area.bottom, bottom: area.bottom + size * OUTLINE_WIDTH });
  const numbers = outlined.flatMap(({ number }, at) =>
    setLabel(numbering, number, labels[at] as Box, labelSize),
  );
  drawRows(canvas, fonts, [...numbers, ...list], angle);

  const operators = clippedToPage(content, visibleBox(page)) + canvas.finish();
  setContent(page, compressedStream(page.doc.context, operators), canvas.resources.dict);
  resizePage(page, transformBox(toPage, whole));
}
