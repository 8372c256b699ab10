import { foldKey } from "@isoglot/model";
import { type Area, cellName } from "./area.js";
import { type Comparison, Dependencies, type Flow, type Needs } from "./dependencies.js";
import { parseFormula } from "./parse-formula.js";
import type { Dialect, Token } from "./tokens.js";
import { type FixedNames, Tracer } from "./tracer.js";
import type { Scope, Workbook } from "./workbook.js";

/** A formula, and the cell that its relative references were written for. */
export interface Formula {
  tokens: Token[];
  row: number;
  column: number;
}

interface Run {
  formula: Formula;
  shape: string | Formula;
  area: Area;
}

/** The same for each copy of a formula down a column. */
function shapeOf(text: string, tokens: Token[], row: number): string {
  let shape = "";
  let position = 0;
  for (const token of tokens) {
    if (token.kind !== "reference") continue;
    const { top, bottom, left, right, moves } = token.reference;
    const sheets = token.external ? "[]" : token.sheets?.map(({ names }) => names);
    const rows = `${moves.top ? `r${top - row}` : top}:${moves.bottom ? `r${bottom - row}` : bottom}`;
    shape += `${text.slice(position, token.start)}{${sheets}!${left}:${right},${rows}}`;
    position = token.end;
  }
  return shape + text.slice(position);
}

/** Gathers all that a workbook computes, and then tells which texts and names that depends on. */
export class Calculation {
  readonly workbook: Workbook;
  readonly dependencies: Dependencies;
  private readonly tracer: Tracer;
  /** Copies of a formula are traced once, so the cost follows the formulas that differ. */
  private readonly runs: Run[] = [];
  private readonly lastRuns = new Map<string, Run>();
  private readonly lastFormulas = new Map<number, { text: string; tokens: Token[] }>();

  constructor(dialect: Dialect, sheets: string[], pattern: RegExp) {
    this.workbook = { dialect, sheets, tables: new Map(), names: new Map() };
    this.dependencies = new Dependencies(pattern);
    this.tracer = new Tracer(this.workbook, this.dependencies);
  }

  placeOf({ sheet, top, left }: Area): string {
    return `${this.workbook.sheets[sheet]}!${cellName(top, left)}`;
  }

  /** The scope of a formula that is written for an area's first cell and applies to all of it. */
  scopeOf(area: Area, what: string): Scope {
    const copies = { row: area.top, column: area.left, area };
    return { sheet: area.sheet, copies, reason: `${what} ${this.placeOf(area)}` };
  }

  defineName(name: string, tokens: Token[], sheet?: number): Scope {
    const { names } = this.workbook;
    const definition = { expression: parseFormula(tokens), sheet, reason: `the name ${name}` };
    names.set(foldKey(name), [...(names.get(foldKey(name)) ?? []), definition]);
    return definition;
  }

  /** `cells` is one cell, or all that an array formula fills. */
  addFormula(cells: Area, text: string): Formula {
    const above = this.lastFormulas.get(cells.left);
    const tokens = above?.text === text ? above.tokens : this.workbook.dialect.tokenize(text);
    this.lastFormulas.set(cells.left, { text, tokens });
    const formula = { row: cells.top, column: cells.left, tokens };
    this.addCopy(cells, formula, shapeOf(text, formula.tokens, cells.top));
    return formula;
  }

  addCopy(cells: Area, formula: Formula, shape: Run["shape"] = formula): void {
    const columns = `${cells.sheet}:${cells.left}:${cells.right}`;
    const last = this.lastRuns.get(columns);
    if (last?.shape === shape && last.area.bottom === cells.top - 1) {
      last.area.bottom = cells.bottom;
      return;
    }
    const run = { formula, shape, area: { ...cells } };
    this.runs.push(run);
    this.lastRuns.set(columns, run);
  }

  cellsOf(areas: Area[]): Flow {
    return this.tracer.cellsOf(areas);
  }

  /** Tables and names must all be known by now. */
  trace(formula: string | Token[], scope: Scope): Flow {
    const tokens = typeof formula === "string" ? this.workbook.dialect.tokenize(formula) : formula;
    return this.tracer.trace(parseFormula(tokens), scope);
  }

  /** Says that the cells of these areas are compared with a value. */
  compareCells(value: Flow, areas: Area[], how: Comparison, reason: string): void {
    this.dependencies.compare(value, this.cellsOf(areas), how, reason);
  }

  /** Says that these cells are picked from a list, so whatever needs their text needs the list's too. */
  offerList(list: Flow, areas: Area[], reason: string): void {
    this.compareCells(list, areas, "equal", reason);
    for (const area of areas) this.dependencies.fill(area, list);
  }

  keepCells(areas: Area[], reason: string): void {
    this.dependencies.inspect(this.cellsOf(areas), reason);
  }

  /** For code that we cannot read, and that finds sheets and columns by name. */
  keepNames(which: { sheets: boolean }, reason: string): void {
    if (which.sheets) this.tracer.keepSheetNames(reason);
    this.tracer.fixed.columns ??= reason;
  }

  hideSheetNames(): void {
    this.tracer.fixed.hidden = true;
  }

  solve(): Needs & { fixed: FixedNames } {
    for (const { formula, area } of this.runs) {
      const scope = { ...this.scopeOf(area, "the formula in"), copies: { ...formula, area } };
      this.dependencies.fill(area, this.trace(formula.tokens, scope));
    }
    this.tracer.finish();
    return { ...this.dependencies.solve(), fixed: this.tracer.fixed };
  }
}
