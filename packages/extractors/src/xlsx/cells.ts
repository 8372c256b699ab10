import type { GridRow, Piece, Range } from "@isoglot/model";
import { childElements, findChild, textOf, type XmlElement } from "@isoglot/platform/xml";
import { isCellProse } from "@isoglot/text";
import { isOn } from "../ooxml/drawing-text.js";
import { type Part, parsePart } from "../ooxml/office-package.js";
import { decodeXstring } from "../ooxml/rich-string.js";
import { type Area, cellName, columnNumber, overlaps, parseAreas } from "../spreadsheet/area.js";
import type { Calculation, Formula } from "../spreadsheet/calculation.js";
import { Headings } from "../spreadsheet/headings.js";
import { rewriteFormula } from "../spreadsheet/rewrite-formula.js";
import { spliceContent } from "../spreadsheet/slots.js";
import { type Content, contentOf, type Site } from "./site.js";
import { addCellString, type CellString, readCellString, useCellString } from "./strings.js";

/** Only a formula with a string, a sheet or a table's column in it can change. */
const MAY_CHANGE = /["![]/;

/** A cell that has anything to do with text. */
export interface Cell {
  row: number;
  column: number;
  string?: CellString;
  formula?: Content;
  /** The text that its formula last gave. */
  result?: Content;
  /** The offset of its start tag, and the index of its format. */
  at: number;
  look: number;
  /** The nearest columns on either side that hold something. */
  previous?: number;
  next?: number;
  /** It lies outside the columns that the user named, and stays as it is. */
  isLeftOut?: boolean;
}

export interface Sheet {
  index: number;
  name: string;
  part: Part;
  /** Without its rows. */
  root: XmlElement;
  cells: Cell[];
  /** Those that hold text or have a height of their own. A hidden one has none. */
  rows: Record<number, GridRow>;
  lastColumn: number;
  isHidden: boolean;
}

function areaOf(sheet: number, row: number, column: number): Area {
  return { sheet, top: row, bottom: row, left: column, right: column };
}

/** Takes a sheet's rows one at a time, and tells the calculation what they hold. */
class RowReader {
  readonly cells: Cell[] = [];
  readonly rows: Sheet["rows"] = {};
  lastColumn = 0;
  private readonly sheet: number;
  private readonly part: Part;
  private readonly strings: CellString[];
  private readonly calculation: Calculation;
  private readonly sharedFormulas = new Map<string, Formula>();
  /** The array formulas that reach down to the current row. */
  private arrays: Area[] = [];
  private readonly withValues: boolean;
  private row = 0;

  constructor(
    sheet: number,
    part: Part,
    strings: CellString[],
    calculation: Calculation,
    withValues: boolean,
  ) {
    this.withValues = withValues;
    this.sheet = sheet;
    this.part = part;
    this.strings = strings;
    this.calculation = calculation;
  }

  /** A row or cell without a number follows the one before (ECMA-376 §18.3.1.73). */
  read(row: XmlElement): void {
    this.row = Number(row.attributes.r) || this.row + 1;
    this.arrays = this.arrays.filter(({ bottom }) => bottom >= this.row);
    const count = this.cells.length;
    let column = 0;
    let previous: number | undefined;
    for (const cell of childElements(row, "c")) {
      column = columnNumber(/^[a-z]*/i.exec(cell.attributes.r ?? "")?.[0] ?? "") || column + 1;
      if (cell.children.length === 0) continue;
      const last = this.cells.at(-1);
      if (last?.row === this.row) last.next ??= column;
      this.readCell(cell, areaOf(this.sheet, this.row, column), previous);
      previous = column;
    }
    this.lastColumn = Math.max(this.lastColumn, previous ?? 0);
    const { ht, hidden, customHeight } = row.attributes;
    const height = isOn(hidden) ? 0 : Number(ht) || undefined;
    if (this.cells.length > count || height === 0 || isOn(customHeight))
      this.rows[this.row] = { at: row.start, height };
  }

  private readCell(element: XmlElement, area: Area, previous: number | undefined): void {
    const [formula, value] = [findChild(element, "f"), findChild(element, "v")];
    const content = formula && this.readFormula(formula, area);
    const isComputed = formula !== undefined || this.arrays.some((array) => overlaps(array, area));
    const result = isComputed && value && element.attributes.t === "str" ? contentOf(value) : undefined;
    const string = result ? undefined : this.stringOf(element, value);
    const hasText = string || content || result?.text;
    if (!hasText && !(this.withValues && value)) return;
    this.cells.push({
      row: area.top,
      column: area.left,
      string,
      formula: content,
      result: hasText || !value ? result : contentOf(value),
      at: element.start,
      look: Number(element.attributes.s) || 0,
      previous,
      next: undefined,
    });
  }

  private stringOf(cell: XmlElement, value: XmlElement | undefined): CellString | undefined {
    const type = cell.attributes.t;
    if (type === "s") return value && this.strings[Number.parseInt(textOf(value), 10)];
    const holder = findChild(cell, "is") ?? (type === "str" || type === "inlineStr" ? value : undefined);
    return holder && readCellString(holder, this.part);
  }

  private readFormula(element: XmlElement, area: Area): Content | undefined {
    const { t: type, si: group = "", ref } = element.attributes;
    const content = contentOf(element);
    if (!content.text) {
      const original = this.sharedFormulas.get(group);
      if (original) this.calculation.addCopy(area, original);
      return undefined;
    }
    const [filled = area] = type === "array" ? parseAreas(ref, this.sheet) : [];
    if (filled.bottom > area.bottom || filled.right > area.right) this.arrays.push(filled);
    const formula = this.calculation.addFormula(filled, content.text);
    if (type === "shared") this.sharedFormulas.set(group, formula);
    return MAY_CHANGE.test(content.text) ? content : undefined;
  }
}

export function surveyCells(
  sheet: Pick<Sheet, "index" | "name" | "part" | "isHidden">,
  strings: CellString[],
  calculation: Calculation,
  withValues: boolean,
): Sheet {
  const rows = new RowReader(sheet.index, sheet.part, strings, calculation, withValues);
  const consume = (element: XmlElement) => {
    if (element.local !== "row" || element.parent?.local !== "sheetData") return false;
    rows.read(element);
    element.parent.children.length = 0;
    return true;
  };
  const root = parsePart(sheet.part, { consume });
  const { dependencies } = calculation;
  dependencies.addTextsOnNeed(() => {
    for (const { row, column, string } of rows.cells)
      if (string?.text) dependencies.addText(areaOf(sheet.index, row, column), string.text);
  });
  return { ...sheet, root, cells: rows.cells, rows: rows.rows, lastColumn: rows.lastColumn };
}

/** Gives a cell its own copy of a shared string, which then stays while other cells' is translated. */
function detach(part: Part, { at }: Cell, string: CellString, shared: Range): void {
  const end =
    part.source.indexOf("c>", part.source.indexOf("v>", part.source.indexOf("</", at))) + "c>".length;
  const [, tag = "", prefix = ""] = /^(<([\w.-]+:)?c\b[^>]*>)/.exec(part.source.slice(at, end)) ?? [];
  const content = string.part.source
    .slice(shared.start, shared.end)
    .replace(/(<\/?)(?:[\w.-]+:)?(?=\w)/g, `$1${prefix}`);
  const text = `${tag.replace(/\bt=(["'])s\1/, 't="inlineStr"')}<${prefix}is>${content}</${prefix}is></${prefix}c>`;
  part.slots.push({ kind: "fixed", text, start: at, end });
}

/** Call it once every cell has been read. */
export function detachLeftOut({ part, cells }: Sheet): void {
  for (const cell of cells) {
    const { string, isLeftOut } = cell;
    if (isLeftOut && string?.isRead && string.shared) detach(part, cell, string, string.shared);
  }
}

export function addCells({ index, name, part, cells }: Sheet, { wording }: Site): void {
  const headings = new Headings();
  // A table's column repeats one formula word for word.
  const above = new Map<number, { text: string; row: number; pieces?: Piece[] }>();
  const { selection } = wording;
  for (const cell of cells) {
    const { row, column, string, formula } = cell;
    selection?.enter(name, column);
    // A key reads alike everywhere, or lookups would no longer find it.
    if (string && selection?.isOtherColumn && !wording.isKey(string.text)) {
      cell.isLeftOut = true;
      continue;
    }
    if (string?.isRead && selection) useCellString(string, wording);
    const area = areaOf(index, row, column);
    const context = string && headings.contextOf(area, string.text);
    if (!formula && (!string || string.isRead)) continue;
    // Joined, since a string that is added together keeps its pieces.
    const place = [name, cellName(row, column)].join("!");
    if (string && !string.isRead) addCellString(string, wording, place, context);
    if (!formula) continue;
    const scope = { sheet: index, copies: { row, column, area }, reason: "" };
    const { text } = formula;
    const last = above.get(column);
    const pieces =
      last?.text === text && last.row === row - 1
        ? last.pieces
        : rewriteFormula({ text, place, scope }, wording);
    above.set(column, { text, row, pieces });
    spliceContent(part, formula, pieces);
  }
}

/** Gives cached results their translations, and says whether any may be left out of date. */
export function addResults({ name, part, cells }: Sheet, { wording }: Site): boolean {
  let isOutdated = false;
  for (const { result, column } of cells) {
    if (!result) continue;
    wording.selection?.enter(name, column);
    const text = decodeXstring(result.text);
    spliceContent(part, result, wording.result(text), { escape: "xstring-text" });
    isOutdated ||= !wording.isNeeded(text) && isCellProse(text);
  }
  return isOutdated;
}
