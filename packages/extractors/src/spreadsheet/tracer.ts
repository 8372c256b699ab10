import { foldKey } from "@isoglot/model";
import { type Area, columnNumber, WHOLE_SHEET } from "./area.js";
import { type Dependencies, type Flow, NO_TEXT } from "./dependencies.js";
import { either, inspects, RULES, type Tracing } from "./function-rules.js";
import { type Expression, parseFormula } from "./parse-formula.js";
import { areasOf, type DefinedName, definitionOf, type Scope, type Workbook } from "./workbook.js";

/** Names that are spelt out in text or read as text, and so cannot follow a renaming. The values are reasons. */
export interface FixedNames {
  sheets: Map<string, string>;
  columns?: string;
  /** No reader sees the sheets' names, so they stay without a word. */
  hidden?: boolean;
}

interface Address {
  expression: Expression;
  text: Flow;
  cells: Flow;
  scope: Scope;
}

/** Stands for a computed part of an address. */
const GAP = "\0";
/** The columns of an address such as `"B"&ROW()` or `A1&"!B2:C9"`. */
const KNOWN_COLUMNS = /(?:^|[!.])\$?([a-z]{1,3})\$?[\d\0]*(?::\$?([a-z]{1,3})\$?[\d\0]*)?$/i;

function outline(expression: Expression): string {
  if (expression.kind === "string") return expression.value;
  const joins = expression.kind === "call" && ["&", "(", "CONCATENATE", "CONCAT"].includes(expression.name);
  return joins ? expression.args.map(outline).join("") : GAP;
}

/** Walks formulas, and tells the dependencies what they do with text. */
export class Tracer {
  readonly fixed: FixedNames = { sheets: new Map() };
  private readonly workbook: Workbook;
  private readonly dependencies: Dependencies;
  private readonly definitions = new Map<DefinedName, Flow>();
  private readonly addresses: Address[] = [];

  constructor(workbook: Workbook, dependencies: Dependencies) {
    this.workbook = workbook;
    this.dependencies = dependencies;
  }

  trace(expression: Expression | undefined, scope: Scope): Flow {
    if (!expression || expression.kind === "constant") return NO_TEXT;
    if (expression.kind === "string") return this.dependencies.literal(expression.value);
    if (expression.kind === "call")
      return (RULES.get(expression.name) ?? inspects)(expression.args, this.tracing(scope));
    const areas = areasOf(expression, scope, this.workbook);
    if (areas) return this.cellsOf(areas);
    const definition = expression.kind === "name" && definitionOf(expression, scope, this.workbook);
    return definition ? this.traceName(definition) : { inputs: [], computed: true };
  }

  keepSheetNames(reason: string, names = this.workbook.sheets): void {
    for (const name of names) if (!this.fixed.sheets.has(name)) this.fixed.sheets.set(name, reason);
  }

  /** Call it after every other formula has been traced: an address can lie in any cell. */
  finish(): void {
    const named = either([...this.workbook.names.values()].flat().map((name) => this.traceName(name)));
    for (const address of this.addresses) {
      const texts = this.dependencies.textsOf([address.text]);
      this.keepNamesIn(texts, address.scope.reason);
      address.cells.inputs.push(this.follow(address, texts, named));
    }
  }

  cellsOf(areas: Area[]): Flow {
    return either(areas.map((area) => this.dependencies.area(area)));
  }

  private everywhere(box = WHOLE_SHEET): Flow {
    return this.cellsOf(this.workbook.sheets.map((_, sheet) => ({ ...box, sheet })));
  }

  private traceName(definition: DefinedName): Flow {
    const known = this.definitions.get(definition);
    if (known) return known;
    const flow: Flow = { inputs: [] };
    this.definitions.set(definition, flow);
    flow.inputs.push(this.trace(definition.expression, definition));
    return flow;
  }

  private tracing(scope: Scope): Tracing {
    return {
      dependencies: this.dependencies,
      reason: scope.reason,
      flow: (expression) => this.trace(expression, scope),
      areas: (expression) => expression && areasOf(expression, scope, this.workbook),
      readsSheetNames: () => this.keepSheetNames(scope.reason),
      addressed: (expression) => {
        if (!expression) return this.everywhere();
        const address = { expression, scope, text: this.trace(expression, scope), cells: { inputs: [] } };
        this.dependencies.inspect(address.text, scope.reason);
        this.addresses.push(address);
        return address.cells;
      },
    };
  }

  private keepNamesIn(texts: string[], reason: string): void {
    const { sheets, tables, dialect } = this.workbook;
    for (const text of texts.map(foldKey).filter((each) => !/^\w{2,}:/.test(each) || each.includes("!"))) {
      if (text.includes("[") && tables.size > 0) this.fixed.columns ??= reason;
      if (!dialect.sheetEnd.test(text)) continue;
      const isSpeltOut = (name: string) =>
        text.replaceAll("'", "").includes(foldKey(name).replaceAll("'", ""));
      this.keepSheetNames(reason, sheets.some(isSpeltOut) ? sheets.filter(isSpeltOut) : sheets);
    }
  }

  /** The cells that an address can name, as narrowly as can be told without computing it. */
  private follow({ expression, scope }: Address, texts: string[], named: Flow): Flow {
    const shape = outline(expression);
    const [, first, last = first] = KNOWN_COLUMNS.exec(shape) ?? [];
    if (first && last && shape.includes(GAP)) {
      const columns = { ...WHOLE_SHEET, left: columnNumber(first), right: columnNumber(last) };
      const isLocal = scope.sheet !== undefined && !/[!.]/.test(shape);
      return either([
        isLocal ? this.cellsOf([{ ...columns, sheet: scope.sheet ?? 0 }]) : this.everywhere(columns),
        this.namesLike(shape),
      ]);
    }
    const isBuilt = expression.kind === "call" && expression.name !== "SUBSTITUTE";
    if (isBuilt) return either([this.everywhere(), named]);
    const spellings = texts.flatMap((text) => [text, text.replaceAll(" ", "_"), text.replaceAll(" ", "")]);
    return either([...new Set(spellings)].map((text) => this.traceAddress(text, scope)));
  }

  /** `"Tax"&A1` reads like a column and a row, but can be a name too. */
  private namesLike(shape: string): Flow {
    const start = foldKey(shape.split(GAP)[0] ?? "");
    const names = [...this.workbook.names].filter(([name]) => start !== "" && name.startsWith(start));
    return either(names.flatMap(([, definitions]) => definitions.map((each) => this.traceName(each))));
  }

  private traceAddress(text: string, scope: Scope): Flow {
    const expression = parseFormula(this.workbook.dialect.tokenizeAddress(text));
    if (expression.kind === "call") return NO_TEXT;
    // An address in a text stays where it is when its formula is copied.
    const area = { sheet: scope.sheet ?? 0, top: 1, left: 1, bottom: 1, right: 1 };
    const fixed = { ...scope, copies: { row: 1, column: 1, area } };
    const isKnown =
      areasOf(expression, fixed, this.workbook) ??
      (expression.kind === "name" && definitionOf(expression, fixed, this.workbook));
    return isKnown ? this.trace(expression, fixed) : NO_TEXT;
  }
}
