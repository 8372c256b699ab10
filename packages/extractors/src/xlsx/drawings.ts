import { posix } from "node:path";
import { descendants, findChild, textOf } from "@isoglot/platform/xml";
import { decodeHTML } from "entities/decode";
import { addChartString, type Chart, readChart } from "../ooxml/chart.js";
import { addChartFrames } from "../ooxml/chart-frames.js";
import { parsePart } from "../ooxml/office-package.js";
import { notePictures } from "../ooxml/pictures.js";
import { readSmartArt } from "../ooxml/smart-art.js";
import { rewriteFormula } from "../spreadsheet/rewrite-formula.js";
import { spliceAttribute, spliceContent } from "../spreadsheet/slots.js";
import type { Wording } from "../spreadsheet/wording.js";
import type { Sheet } from "./cells.js";
import { addFormula, addMarkup, rewriteLocation } from "./markup.js";
import { anchoredSize, readSheetDrawing } from "./shapes.js";
import type { Site } from "./site.js";

/** VML is often not well-formed, so it is searched and not parsed. */
const VML_FORMULA = /<\w+:Fmla(?:Link|Range|Pict|Group|Txbx)>([^<]+)/dg;
const VML_CAPTION = /<font\b[^>]*>([^<]+)(?=<\/font>|<br)/dg;

/** Makes a chart's copies of cells read as the cells do, and its references follow their sheets. */
export function followCells(chart: Chart, wording: Wording): void {
  const { part, place } = chart.reading;
  for (const formula of chart.formulas) addFormula({ ...chart.reading, wording }, formula);
  for (const string of chart.strings) {
    const text = textOf(string.element);
    if (!string.formula) addChartString(chart, string);
    else
      spliceContent(
        part,
        string.element,
        wording.result(text) ?? wording.text(text, place, { role: "chart label" }),
      );
  }
}

function addChart(site: Site, chart: Chart): void {
  followCells(chart, site.wording);
  if (!site.part.source.includes("pivotSource")) return;
  // `[Book.xlsx]Sales!PivotTable1`, never with quotes.
  for (const source of descendants(chart.root, "pivotSource")) {
    const name = findChild(source, "name");
    const [, file = "", sheetName = "", table = ""] =
      /^(\[.*?\])?(.*)(![^!]*)$/s.exec(name ? textOf(name) : "") ?? [];
    const sheet = site.wording.sheet(sheetName);
    if (name && sheet) spliceContent(site.part, name, [file, sheet, table]);
  }
}

/** A shape's link to a cell is a relationship, whose target is `#Sales!A1`. */
export function addLinks(site: Site): void {
  const { office, part } = site;
  const path = posix.join(posix.dirname(part.path), "_rels", `${posix.basename(part.path)}.rels`);
  if (!office.zip.has(path) || !office.part(path).source.includes("#")) return;
  const links = office.part(path);
  for (const link of descendants(parsePart(links), "Relationship")) {
    const target = link.attributes.Target ?? "";
    const pieces = target.startsWith("#")
      ? rewriteLocation(target.slice(1).replaceAll("%20", " "), site)
      : undefined;
    spliceAttribute(links, link, "Target", pieces && ["#", ...pieces]);
  }
}

/** The captions of buttons and check boxes, and the cells that they are tied to. */
function addLegacyDrawing({ part, place, wording }: Site): void {
  const found = (pattern: RegExp) =>
    [...part.source.matchAll(pattern)].map((match) => {
      const [contentStart = 0, contentEnd = 0] = match.indices?.[1] ?? [];
      return { text: decodeHTML(match[1] ?? "").replace(/\r?\n +/g, " "), contentStart, contentEnd };
    });
  for (const formula of found(VML_FORMULA))
    spliceContent(part, formula, rewriteFormula({ text: formula.text, place }, wording));
  for (const caption of found(VML_CAPTION)) {
    spliceContent(part, caption, wording.label(caption.text, { place, context: { role: "button" } }));
  }
}

/** The text boxes, pictures, charts, SmartArt, slicers and controls of a sheet. */
export function addDrawings(sheet: Site, grid: Sheet): void {
  const { office, text, place } = sheet;
  const related = ({ part }: Site, ...types: string[]) =>
    office
      .related(part.path, ...types)
      .filter((path) => office.claim(path))
      .map((path) => ({ ...sheet, part: office.part(path) }));
  for (const drawing of related(sheet, "drawing")) {
    const root = readSheetDrawing(drawing);
    addMarkup(drawing, root);
    notePictures(drawing, root);
    addLinks(drawing);
    readSmartArt(drawing);
    for (const found of related(drawing, "chart", "chartEx")) {
      const site = { ...found, place: `${place}, chart` };
      const chart = readChart(site);
      addChart(site, chart);
      addChartFrames(chart, anchoredSize(drawing, root, site.part.path, grid));
    }
  }
  for (const drawing of related(sheet, "vmlDrawing")) addLegacyDrawing(drawing);
  for (const control of related(sheet, "ctrlProp", "slicer", "timeline"))
    addMarkup(control, parsePart(control.part));
  if (office.related(sheet.part.path, "oleObject", "package", "control").length > 0) {
    text.warn({
      code: "text-skipped",
      message: "An embedded object or ActiveX control is kept as it is.",
      place,
    });
  }
}
