// Measuring and fitting, for every kind of box that a package can have. It loads the fonts, so only on need.
import type { Fit, PackageLayout, Slot } from "@isoglot/model";
import type { Zip } from "@isoglot/platform/zip";
import type { SpliceTexts } from "../splice/index.js";
import { boxOf, type Measuring, measureFrames, textsOf } from "./fit-frames.js";
import { measurePageHeaders } from "./fit-page-headers.js";
import { measurePassage } from "./fit-passages.js";
import { measureSheet } from "./fit-sheet.js";
import { OdfStyles } from "./odf-styles.js";
import { PartEdits } from "./part-edits.js";
import { sheetChanges } from "./sheet-changes.js";
import { ExcelLooks, writeExcelSheet } from "./write-excel-sheet.js";
import { writeFrame } from "./write-frame.js";
import { writeOdfSheet } from "./write-odf.js";

export function measurePackage(
  { frames = {}, sheets = [], passages = [] }: PackageLayout,
  texts: SpliceTexts,
  context: Measuring,
): Fit[] {
  return [
    ...Object.entries(frames).flatMap(([part, own]) => measureFrames(part, own, texts, context)),
    ...passages.flatMap((passage, index) => measurePassage(passage, index, textsOf(texts))),
    ...sheets.flatMap((grid, index) => measureSheet(grid, index, texts, context.settings.shorten)),
    ...sheets.flatMap(({ headers = [] }) =>
      measurePageHeaders(headers, textsOf(texts), context.settings.shorten),
    ),
  ];
}

/** By part, the slots that carry out what was settled. */
export function fittingSlots(
  zip: Zip,
  layout: PackageLayout,
  settled: Fit[],
  spliced: SpliceTexts,
): Map<string, Slot[]> {
  const { frames = {}, sheets = [] } = layout;
  const fits = new Map(settled.map((fit) => [fit.box, fit]));
  const [edits, texts] = [new PartEdits(zip, layout), textsOf(spliced)];
  const styles = new Map<string, OdfStyles>();
  const stylesOf = (part: string) => {
    const own = styles.get(part) ?? new OdfStyles(edits, part);
    styles.set(part, own);
    return own;
  };
  for (const [part, own] of Object.entries(frames)) {
    for (const [index, frame] of own.entries()) {
      const fit = fits.get(boxOf(part, index));
      if (fit) writeFrame({ edits, part, texts, odfStyles: () => stylesOf(part) }, frame, fit);
    }
  }
  let looks: ExcelLooks | undefined;
  for (const [index, grid] of sheets.entries()) {
    const changes = sheetChanges(grid, index, fits);
    if (grid.excel?.styles && changes.cells.length > 0) looks ??= new ExcelLooks(edits, grid.excel.styles);
    if (grid.excel) writeExcelSheet(edits, grid, changes, looks);
    else writeOdfSheet(edits, grid, changes, stylesOf(grid.part));
  }
  for (const added of [looks, ...styles.values()]) added?.finish();
  return edits.slots;
}
