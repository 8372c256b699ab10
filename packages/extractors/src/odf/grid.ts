// The widths, heights and looks that decide whether a cell's text can be read.
import type { CellLook, GridCell, Piece, SheetGrid, Warning } from "@isoglot/model";
import {
  attributeRange,
  childElements,
  descendants,
  findChild,
  type XmlElement,
} from "@isoglot/platform/xml";
import { columnNumber } from "../spreadsheet/area.js";
import { measuredCells } from "../spreadsheet/measured-cells.js";
import { printedColumns } from "../spreadsheet/print-room.js";
import type { ListedSheet } from "../spreadsheet/selection.js";
import { cellsOf, columnsOf, textOfCell } from "./cells.js";
import type { OdfPart } from "./part.js";
import { alignmentOf, lengthOf, runStyleOf, type StyleSheet, stated, textWidthOf } from "./style-sheet.js";

/** In points, where the file states none. */
const USUAL = { width: 64, height: 12.8, page: 482 };
/** Of a cell that is repeated across, so many are measured. */
const MOST_REPEATS = 64;

export function listSheets(spreadsheet: XmlElement, styles: StyleSheet): ListedSheet[] {
  return childElements(spreadsheet, "table").map((table) => ({
    name: table.attributes["table:name"] ?? "",
    isHidden: stated(styles.of(table), "table", "table:display") === "false",
    *texts() {
      for (const [cell, { top, left }] of cellsOf(table, 0)) {
        const text = textOfCell(cell);
        if (text) yield { row: top, column: left, text };
      }
    },
  }));
}

/** For a language that runs the other way, a sheet's first column moves to the other side. */
export function addSheetDirections(part: OdfPart, spreadsheet: XmlElement, styles: StyleSheet): void {
  const tables = childElements(spreadsheet, "table");
  // What is drawn on a sheet has coordinates that would then lie off it.
  const drawnOn = new Set(
    tables
      .filter((table) =>
        descendants(table).some(({ name }) => name === "draw:frame" || name === "draw:custom-shape"),
      )
      .map((table) => styles.of(table)[0]),
  );
  for (const style of new Set(tables.map((table) => styles.of(table)[0]))) {
    const properties = findChild(style, "table-properties");
    if (!properties || drawnOn.has(style) || properties.source !== spreadsheet.source) continue;
    const rightToLeft = Boolean(properties.attributes["style:writing-mode"]?.startsWith("rl"));
    const range = attributeRange(part.source, properties, "style:writing-mode");
    const start = properties.start + 1 + properties.name.length;
    const change = range
      ? { ...range, text: rightToLeft ? "lr-tb" : "rl-tb" }
      : { start, end: start, text: ' style:writing-mode="rl-tb"' };
    part.slots.push({ kind: "sheet-direction", rightToLeft, ...change });
  }
}

function lookOf(id: string, sheet: StyleSheet): CellLook {
  const styles = [...sheet.chain("table-cell", id || "Default"), ...sheet.defaults("table-cell")];
  const own = (name: string) => stated(styles, "table-cell", name);
  const style = runStyleOf(styles);
  return {
    id,
    style: stated(styles, "text", "fo:font-size") ? style : { ...style, size: 10, family: "Liberation Sans" },
    align: alignmentOf(styles),
    indent: lengthOf(stated(styles, "paragraph", "fo:margin-left")),
    wraps: own("fo:wrap-option") === "wrap",
    shrinks: own("style:shrink-to-fit") === "true",
    turned: /^(90|270)/.test(own("style:rotation-angle") ?? ""),
  };
}

/** By the offset where its content starts, what each cell's slot writes. */
function textsByOffset({ slots }: OdfPart): Map<number, Piece[]> {
  const texts = new Map<number, Piece[]>();
  for (const slot of slots) {
    if (slot.kind === "pieces" && slot.escape === "odf-cell") texts.set(slot.start, slot.pieces);
    if (slot.kind === "odf-text") texts.set(slot.start, [{ segment: slot.segment }]);
  }
  return texts;
}

function readGrid(
  part: OdfPart,
  table: XmlElement,
  styles: StyleSheet,
  texts: Map<number, Piece[]>,
): SheetGrid {
  const listed = columnsOf(table);
  const columnAt = (column: number) => listed.find(({ first, count }) => column < first + count)?.element;
  const looks = new Map<string, number>();
  const rows: SheetGrid["rows"] = {};
  const cells: GridCell[] = [];
  let [last, previous] = [0, { row: 0, column: 0 }];
  for (const [element, { top: row, left, right }] of cellsOf(table, 0)) {
    if (!findChild(element, "p") && !element.attributes["office:value-type"]) continue;
    const before = cells.at(-1);
    if (before?.row === row) before.next ??= left;
    const starts = descendants(element).map(({ contentStart }) => contentStart);
    const text = starts.flatMap((start) => texts.get(start) ?? []);
    const [down = 1, across = 1] = ["rows", "columns"].map(
      (side) => Number(element.attributes[`table:number-${side}-spanned`]) || 1,
    );
    const line = element.parent;
    const isShown = line && (line.attributes["table:visibility"] ?? "visible") === "visible";
    const end = Math.min(right, left + MOST_REPEATS);
    for (let column = left; isShown && text.length > 0 && column <= end; column++) {
      const id =
        element.attributes["table:style-name"] ??
        columnAt(column)?.attributes["table:default-cell-style-name"] ??
        "";
      looks.set(id, looks.get(id) ?? looks.size);
      rows[row] ??= {
        at: line.start,
        height: lengthOf(stated(styles.of(line), "table-row", "style:row-height")) || undefined,
      };
      cells.push({
        row,
        column,
        look: looks.get(id) ?? 0,
        text,
        at: element.start,
        previous: column > left ? column - 1 : previous.row === row ? previous.column : undefined,
        next: column < right ? column + 1 : undefined,
        ...(down + across > 2 && { merged: [row + down - 1, column + across - 1] }),
        ...(descendants(element, "span").length > 0 && { keepsSize: true }),
      });
    }
    previous = { row, column: right };
    last = Math.max(last, end + Math.min(across - 1, MOST_REPEATS));
  }
  const printed = /^\S*?\.\$?([A-Z]+)\$?\d+:\S*?\.\$?([A-Z]+)\$?\d+$/.exec(
    (table.attributes["table:print-ranges"] ?? "").replace(/'[^']*'/g, ""),
  );
  const [first = 1, printEdge] = printed?.slice(1).map(columnNumber) ?? [];
  const columns = Array.from({ length: Math.max(last, printEdge ?? 0) }, (_, index) => {
    const column = columnAt(index + 1);
    if ((column?.attributes["table:visibility"] ?? "visible") !== "visible") return 0;
    return lengthOf(column && stated(styles.of(column), "table-column", "style:column-width"), USUAL.width);
  });
  const page = styles.page(styles.of(table)[0]?.attributes["style:master-page-name"]);
  const share = Number.parseFloat(page["style:scale-to"] ?? "") / 100 || 1;
  const setUp = {
    width: textWidthOf(page, USUAL.page) / share,
    isScaled: Object.keys(page).some((name) => /scale-to-(X|pages)$/.test(name)),
    isChosen: printEdge !== undefined || share !== 1,
    first,
    last: printEdge ?? last,
    breaks: [],
  };
  return {
    name: table.attributes["table:name"] ?? "",
    part: part.path,
    odf: {
      columns: listed.map(({ element: { start, end }, first, count }) => ({ start, end, first, count })),
    },
    columns,
    usualWidth: USUAL.width,
    usualHeight: USUAL.height,
    rows,
    looks: [...looks.keys()].map((id) => lookOf(id, styles)),
    cells,
    pages: printedColumns((column) => columns[column - 1] ?? USUAL.width, setUp),
    ...(printEdge && { printEdge }),
  };
}

/** Call it once every cell has its slot. */
export function readGrids(
  part: OdfPart,
  spreadsheet: XmlElement,
  styles: StyleSheet,
  warnings: Warning[],
): SheetGrid[] {
  const texts = textsByOffset(part);
  // The length of a cell's markup stands for that of its text.
  const lengthAt = ({ at }: GridCell) => part.source.indexOf("</table:table-cell>", at) - at;
  return childElements(spreadsheet, "table")
    .map((table) => readGrid(part, table, styles, texts))
    .filter(({ cells }) => cells.length > 0)
    .map((grid) => ({ ...grid, cells: measuredCells(grid.name, grid.cells, lengthAt, warnings) }));
}
