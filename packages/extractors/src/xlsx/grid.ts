// The widths, heights and looks that decide whether a cell's text can be read.
import type { CellLook, GridCell, PrintedDrawings, SheetGrid, Warning } from "@isoglot/model";
import { childElements, descendants, findChild, textOf, type XmlElement } from "@isoglot/platform/xml";
import { isOn } from "../ooxml/drawing-text.js";
import type { OfficePackage } from "../ooxml/office-package.js";
import { decodeXstring } from "../ooxml/rich-string.js";
import { numberOf } from "../ooxml/text-styles.js";
import { type Area, overlaps, parseAreas } from "../spreadsheet/area.js";
import { measuredCells } from "../spreadsheet/measured-cells.js";
import { type PrintSetUp, printedColumns } from "../spreadsheet/print-room.js";
import type { Wording } from "../spreadsheet/wording.js";
import type { Cell, Sheet } from "./cells.js";
import { readPageHeaders } from "./page-headers.js";
import type { Survey } from "./survey.js";

const POINTS_PER_PIXEL = 0.75;
const POINTS_PER_INCH = 72;
/** In pixels, what a column has beyond its digits (ECMA-376 §18.3.1.13). */
const COLUMN_PADDING = 5;
/** A level of indent is about so many ems. */
const INDENT_EMS = 0.65;
const ALIGNMENTS: Record<string, number> = { center: 0.5, right: 1 };
const WRAPPING = ["justify", "distributed"];
const UPRIGHT_TURNS = ["90", "180", "255"];
/** In ems, by font. */
const DIGIT_WIDTHS: [RegExp, number][] = [
  [/calibri|carlito|times|narrow|gothic|mincho|ゴシック|宋体/i, 0.505],
  [/verdana/i, 0.636],
];
const USUAL_DIGIT = 0.556;
/** In points, by `paperSize` (ECMA-376 §18.3.1.63). Without one it is the narrower of A4 and Letter each way. */
const PAPERS: Record<string, [number, number]> = {
  1: [612, 792],
  3: [792, 1224],
  5: [612, 1008],
  8: [842, 1191],
  9: [595, 842],
  11: [420, 595],
  12: [729, 1032],
  13: [516, 729],
};
const ANY_PAPER = [595, 792] as const;
const USUAL_MARGIN = 0.7;
const USUAL_END_MARGIN = 0.75;
/** Excel's last column. */
const LAST_COLUMN = 16_384;

const listed = (root: XmlElement | undefined, list: string) => {
  const found = findChild(root, list);
  return found ? childElements(found) : [];
};

function lookOf(format: XmlElement | undefined, index: number, fonts: XmlElement[]): CellLook {
  const font = fonts[numberOf(format?.attributes.fontId, 0)];
  const value = (local: string) => findChild(font, local)?.attributes.val;
  const isSet = (local: string) => findChild(font, local) !== undefined && isOn(value(local) ?? "1");
  const alignment = findChild(format, "alignment")?.attributes ?? {};
  const { horizontal = "", vertical = "", textRotation = "0" } = alignment;
  const size = numberOf(value("sz"), 11);
  return {
    id: String(index),
    style: { size, family: value("name") ?? "Calibri", bold: isSet("b"), italic: isSet("i") },
    align: ALIGNMENTS[horizontal] ?? 0,
    indent: numberOf(alignment.indent, 0) * INDENT_EMS * size,
    wraps: isOn(alignment.wrapText) || WRAPPING.includes(horizontal) || WRAPPING.includes(vertical),
    shrinks: isOn(alignment.shrinkToFit),
    turned: UPRIGHT_TURNS.includes(textRotation),
  };
}

/** Widths count the digits of the workbook's first font, in whole pixels. */
function unitOf({ style: { family, size } }: CellLook): number {
  const ems = DIGIT_WIDTHS.find(([names]) => names.test(family))?.[1] ?? USUAL_DIGIT;
  return Math.max(1, Math.round((size * ems) / POINTS_PER_PIXEL)) * POINTS_PER_PIXEL;
}

export function readColumns(root: XmlElement, unit: number, count: number) {
  const { defaultColWidth, baseColWidth } = findChild(root, "sheetFormatPr")?.attributes ?? {};
  const usual = numberOf(baseColWidth, 8) * unit + COLUMN_PADDING * POINTS_PER_PIXEL;
  const usualWidth = numberOf(defaultColWidth, usual / unit) * unit;
  const columns = new Array<number>(count).fill(usualWidth);
  for (const { attributes } of listed(root, "cols")) {
    const width = isOn(attributes.hidden) ? 0 : numberOf(attributes.width, usualWidth / unit) * unit;
    columns.fill(width, Math.max(0, numberOf(attributes.min, 1) - 1), numberOf(attributes.max, 0));
  }
  return { columns, usualWidth };
}

function printAreaOf({ root }: Survey, sheet: number): Area | undefined {
  const name = listed(root, "definedNames").find(
    ({ attributes }) => attributes.name === "_xlnm.Print_Area" && attributes.localSheetId === String(sheet),
  );
  const text = name ? textOf(name) : "";
  // Of several areas each is printed by itself, and an area of whole rows has no edge.
  const [area] = /,.*!.*!|!.*,.*!/.test(text) ? [] : parseAreas(text.slice(text.lastIndexOf("!") + 1), sheet);
  return area && area.right < LAST_COLUMN ? area : undefined;
}

/** The last column that a chart or a picture reaches. They move with the columns, and so can leave the page. */
function lastDrawnColumn(office: OfficePackage, { part }: Sheet): number {
  const sources = office.related(part.path, "drawing").map((path) => office.part(path).source);
  const corners = sources.flatMap((source) => [...source.matchAll(/<(?:\w+:)?col>(\d+)</g)]);
  return corners.reduce((last, [, column]) => Math.max(last, Number(column) + 1), 0);
}

function printSetUp(root: XmlElement, area: Area | undefined, last: number) {
  const { paperSize = "", orientation, scale } = findChild(root, "pageSetup")?.attributes ?? {};
  const { left, right, top, bottom } = findChild(root, "pageMargins")?.attributes ?? {};
  const [short, long] = PAPERS[paperSize] ?? ANY_PAPER;
  const [paper, paperHeight] = orientation === "landscape" ? [long, short] : [short, long];
  const ends = (numberOf(top, USUAL_END_MARGIN) + numberOf(bottom, USUAL_END_MARGIN)) * POINTS_PER_INCH;
  const margins = (numberOf(left, USUAL_MARGIN) + numberOf(right, USUAL_MARGIN)) * POINTS_PER_INCH;
  const isScaled = isOn(findChild(root, "sheetPr", "pageSetUpPr")?.attributes.fitToPage);
  const share = isScaled ? 1 : numberOf(scale, 100) / 100 || 1;
  const breaks = listed(root, "colBreaks").map(({ attributes }) => numberOf(attributes.id, 0));
  return {
    width: (paper - margins) / share,
    height: (paperHeight - ends) / share,
    isScaled,
    isChosen: area !== undefined || breaks.length > 0 || share !== 1,
    first: area?.left ?? 1,
    last: area?.right ?? last,
    breaks,
  };
}

function printedDrawings(
  office: OfficePackage,
  { part, root }: Sheet,
  area: Area | undefined,
  { width, height, isScaled, first, last }: PrintSetUp & { height: number },
): PrintedDrawings | undefined {
  if (isScaled && findChild(root, "pageSetup")?.attributes.fitToHeight !== "0") return undefined;
  const anchors = office
    .related(part.path, "drawing")
    .flatMap((path) => descendants(office.sharedRoot(path), "twoCellAnchor"));
  const drawings = anchors.flatMap((anchor) => {
    const at = (...path: string[]) => numberOf(textOf(findChild(anchor, ...path) ?? anchor), 0) + 1;
    const drawing = { top: at("from", "row"), bottom: at("to", "row"), column: at("from", "col") };
    return !area || (drawing.top <= area.bottom && drawing.column <= area.right) ? drawing : [];
  });
  if (drawings.length === 0) return undefined;
  const breaks = listed(root, "rowBreaks").map(({ attributes }) => numberOf(attributes.id, 0));
  return {
    width,
    height,
    ...(isScaled && { scaledTo: { first, last } }),
    firstRow: area?.top ?? 1,
    breaks,
    drawings,
  };
}

function readCells(
  { name, root, cells, index, rows }: Sheet,
  wording: Wording,
  lookCount: number,
  warnings: Warning[],
): GridCell[] {
  const areas = listed(root, "mergeCells").flatMap(({ attributes }) => parseAreas(attributes.ref, index));
  const merged = new Map(areas.map((area) => [`${area.top}:${area.left}`, area]));
  const found: GridCell[] = [];
  const lengthOf = ({ string, result }: Cell) => (string ?? result)?.text.length ?? 0;
  const worded = cells.filter(
    (cell) => lengthOf(cell) > 0 && !cell.isLeftOut && rows[cell.row]?.height !== 0,
  );
  for (const { row, column, string, result, at, look, previous, next } of measuredCells(
    name,
    worded,
    lengthOf,
    warnings,
  )) {
    const text = string ? wording.echo(string.text) : result && wording.result(decodeXstring(result.text));
    if (!text) continue;
    const cell: GridCell = { row, column, look: look < lookCount ? look : 0, text, at, previous, next };
    const area = merged.size > 0 ? merged.get(`${row}:${column}`) : undefined;
    if (area) cell.merged = [area.bottom, Math.min(area.right, LAST_COLUMN)];
    if (string?.rich) cell.keepsSize = true;
    found.push(cell);
  }
  return found;
}

function markPivotCells(cells: GridCell[], { pivots }: Survey, sheet: number): void {
  const areas = pivots.flatMap(({ tables }) => tables.flatMap((table) => table.areas));
  for (const area of areas.filter((each) => each.sheet === sheet)) {
    for (const cell of cells) {
      const { row, column } = cell;
      if (overlaps(area, { top: row, bottom: row, left: column, right: column })) cell.inPivot = true;
    }
  }
}

/** Call it once every cell has its segment. */
export function readGrids(
  office: OfficePackage,
  survey: Survey,
  wording: Wording,
  warnings: Warning[],
): SheetGrid[] {
  const [styles] = office.related(survey.part.path, "styles");
  const styleRoot = styles ? office.sharedRoot(styles) : undefined;
  const fonts = listed(styleRoot, "fonts");
  const formats = listed(styleRoot, "cellXfs");
  const plain = lookOf(undefined, 0, fonts);
  const looks = formats.length > 0 ? formats.map((format, index) => lookOf(format, index, fonts)) : [plain];
  const unit = unitOf(plain);
  if (styles) office.keep(styles);

  return survey.sheets.flatMap((sheet): SheetGrid[] => {
    const { name, part, root, rows } = sheet;
    const cells = readCells(sheet, wording, looks.length, warnings);
    if (cells.length === 0) return [];
    office.keep(part.path);
    // A workbook can have thousands of looks, of which a sheet's text uses a few.
    const used = new Map([...new Set(cells.map(({ look }) => look))].map((look, index) => [look, index]));
    for (const cell of cells) cell.look = used.get(cell.look) ?? 0;
    const area = printAreaOf(survey, sheet.index);
    const drawn = Math.max(sheet.lastColumn, lastDrawnColumn(office, sheet));
    const reached = cells.reduce((most, { merged }) => Math.max(most, merged?.[1] ?? 0), drawn);
    const last = Math.min(reached, LAST_COLUMN);
    const { columns, usualWidth } = readColumns(root, unit, Math.max(last, area?.right ?? 0));
    const setUp = printSetUp(root, area, last);
    const headers = readPageHeaders(sheet, setUp.width, plain.style);
    const printed = printedDrawings(office, sheet, area, setUp);
    const usualHeight = numberOf(findChild(root, "sheetFormatPr")?.attributes.defaultRowHeight, 15);
    const keepsScale = printed?.drawings.some(
      ({ bottom }) => (bottom - printed.firstRow) * usualHeight > printed.height,
    );
    markPivotCells(cells, survey, sheet.index);
    return [
      {
        name,
        part: part.path,
        excel: { unit, ...(styles && formats.length > 0 && { styles }) },
        columns,
        usualWidth,
        usualHeight,
        rows,
        looks: [...used.keys()].map((look) => looks[look] ?? plain),
        cells,
        pages: printedColumns((column) => columns[column - 1] ?? usualWidth, { ...setUp, keepsScale }),
        ...(area && { printEdge: area.right }),
        ...(headers.length > 0 && { headers }),
        ...(printed && { printed }),
      },
    ];
  });
}
