import { foldKey } from "@isoglot/model";
import { type Area, LAST_COLUMN, LAST_ROW, type Reference } from "./area.js";
import type { Expression } from "./parse-formula.js";
import type { Dialect, Operand, TableToken } from "./tokens.js";

export interface Table {
  name: string;
  /** With its header and totals rows. */
  area: Area;
  headerRows: number;
  totalsRows: number;
  columns: string[];
}

/** Where a formula applies. */
export interface Scope {
  /** Absent for a name of the whole workbook. */
  sheet?: number;
  /** The cell that it is written for and the cells that it is copied to. A name can be used from anywhere. */
  copies?: { row: number; column: number; area: Area };
  /** How a warning names it: "the formula in Sales!B2". */
  reason: string;
}

export interface DefinedName extends Scope {
  expression: Expression;
}

/** What references can point at. Tables and names are by folded name. */
export interface Workbook {
  dialect: Dialect;
  sheets: string[];
  tables: Map<string, Table>;
  names: Map<string, DefinedName[]>;
}

export function sheetIndex({ sheets }: Workbook, name: string): number {
  const wanted = name.toUpperCase();
  return sheets.findIndex((sheet) => sheet.toUpperCase() === wanted);
}

function sheetsOf(operand: Operand, scope: Scope, workbook: Workbook): number[] {
  const all = [...workbook.sheets.keys()];
  if (!operand.sheets) return scope.sheet === undefined ? all : [scope.sheet];
  const named = operand.sheets.flatMap(({ names }) => names.map((name) => sheetIndex(workbook, name)));
  return all.filter((index) => index >= Math.min(...named) && index <= Math.max(...named));
}

/** All the cells that a reference covers, over all the copies of its formula. */
function sweep(reference: Reference, sheet: number, { copies }: Scope): Area {
  const { moves } = reference;
  const rows = copies
    ? [copies.area.top - copies.row, copies.area.bottom - copies.row]
    : [-LAST_ROW, LAST_ROW];
  const columns = copies
    ? [copies.area.left - copies.column, copies.area.right - copies.column]
    : [-LAST_COLUMN, LAST_COLUMN];
  const reach = (edge: keyof typeof moves, shifts: number[]) =>
    shifts.map((shift) => reference[edge] + (moves[edge] ? shift : 0));
  const [tops, lefts] = [reach("top", rows), reach("left", columns)];
  const [allRows, allColumns] = [
    [...tops, ...reach("bottom", rows)],
    [...lefts, ...reach("right", columns)],
  ];
  const [top, left] = [Math.min(...allRows), Math.min(...allColumns)];
  const drift = { rows: Math.max(...tops) - top, columns: Math.max(...lefts) - left };
  return { sheet, top, left, bottom: Math.max(...allRows), right: Math.max(...allColumns), drift };
}

/** Inside a table, a formula may leave out the table's name. */
export function tableOf(token: TableToken, { copies }: Scope, { tables }: Workbook): Table | undefined {
  if (token.external) return undefined;
  if (token.table) return tables.get(foldKey(token.table));
  const hasColumns = (table: Table) => token.columns.every(({ name }) => columnIndex(table, name) >= 0);
  const candidates = [...tables.values()].filter(hasColumns);
  const holdsFormula = ({ area }: Table) =>
    area.sheet === copies?.area.sheet &&
    area.left <= copies.column &&
    copies.column <= area.right &&
    area.top <= copies.row &&
    copies.row <= area.bottom;
  return candidates.find(holdsFormula) ?? candidates[0];
}

export function columnIndex({ columns }: Table, name: string): number {
  const exact = columns.findIndex((column) => column.toUpperCase() === name.toUpperCase());
  return exact >= 0 ? exact : columns.findIndex((column) => foldKey(column) === foldKey(name));
}

function tableArea(table: Table, { columns, items }: Pick<TableToken, "columns" | "items">): Area {
  const { area, headerRows, totalsRows } = table;
  const has = (item: string) => items.includes(item) || items.includes("#all");
  const hasData = items.length === 0 || has("#data") || has("#this row");
  const [first, last] = [area.top + headerRows, area.bottom - totalsRows];
  const offsets = columns.map(({ name }) => columnIndex(table, name));
  return {
    sheet: area.sheet,
    top: has("#headers") ? area.top : hasData ? first : last + 1,
    bottom: has("#totals") ? area.bottom : hasData ? last : first - 1,
    left: offsets.length > 0 ? area.left + Math.min(...offsets) : area.left,
    right: offsets.length > 0 ? area.left + Math.max(...offsets) : area.right,
  };
}

/** A sheet's own name hides the workbook's. */
export function definitionOf(
  operand: Operand & { name: string },
  scope: Scope,
  workbook: Workbook,
): DefinedName | undefined {
  const definitions = operand.external ? [] : (workbook.names.get(foldKey(operand.name)) ?? []);
  const [sheet] = sheetsOf(operand, scope, workbook);
  const isQualified = operand.sheets !== undefined || scope.sheet !== undefined;
  const own = isQualified ? definitions.find((definition) => definition.sheet === sheet) : undefined;
  return own ?? definitions.find((definition) => definition.sheet === undefined) ?? definitions[0];
}

const MAX_NAME_DEPTH = 16;

/** The cells that an expression stands for, where it is a plain reference of any kind. */
export function areasOf(
  expression: Expression,
  scope: Scope,
  workbook: Workbook,
  depth = 0,
): Area[] | undefined {
  if (expression.kind === "call" || expression.external) return undefined;
  if (expression.kind === "reference") {
    return sheetsOf(expression, scope, workbook).map((sheet) => sweep(expression.reference, sheet, scope));
  }
  if (expression.kind === "table") {
    const table = tableOf(expression, scope, workbook);
    return table && [tableArea(table, expression)];
  }
  if (expression.kind !== "name" || depth > MAX_NAME_DEPTH) return undefined;
  const table = workbook.tables.get(foldKey(expression.name));
  if (table) return [tableArea(table, { columns: [], items: [] })];
  const definition = definitionOf(expression, scope, workbook);
  return definition && areasOf(definition.expression, definition, workbook, depth + 1);
}
