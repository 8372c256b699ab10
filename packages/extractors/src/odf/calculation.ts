import { childElements, descendants, findChild, type XmlElement } from "@isoglot/platform/xml";
import { type Area, columnOf, enclose, WHOLE_SHEET } from "../spreadsheet/area.js";
import { Calculation } from "../spreadsheet/calculation.js";
import { OPEN_FORMULA_DIALECT, tokenizeAddresses } from "../spreadsheet/open-formula-dialect.js";
import type { Token } from "../spreadsheet/tokens.js";
import type { KeyRules } from "../spreadsheet/wording.js";
import { PIVOT_REASON } from "../spreadsheet/wording.js";
import { areasOf, type Scope } from "../spreadsheet/workbook.js";
import { cellsOf, textOfCell } from "./cells.js";

/** The namespace and `=` of a formula, and the words of a condition that only say what its brackets hold. */
const PREAMBLE =
  /^(\w+:)?(=|(cell-content-is-in-list|is-true-formula|formula-is)(?=\()|(cell-content\(\))?(!?=))?/;

/** Blanks the preamble out, so that offsets still hold. */
export function withoutPreamble(formula: string): string {
  return formula.replace(PREAMBLE, (preamble) => " ".repeat(preamble.length));
}

const tokensOf = (formula = ""): Token[] => OPEN_FORMULA_DIALECT.tokenize(withoutPreamble(formula));

/** ODF 1.3 part 3 §9.4.1: a workbook says for itself how its lookups read text. */
export function keyRulesOf(spreadsheet: XmlElement): KeyRules & { pattern: RegExp } {
  const settings = findChild(spreadsheet, "calculation-settings")?.attributes ?? {};
  const isOff = (name: string) => settings[`table:${name}`] === "false";
  const usesWildcards = settings["table:use-wildcards"] === "true";
  const wildcards = usesWildcards ? "*?~" : isOff("use-regular-expressions") ? "" : ".*+?^$|\\()[]{}";
  const special = new RegExp(`^[=<>]|[${wildcards.replace(/./g, "\\$&")}]`);
  const pattern = isOff("search-criteria-must-apply-to-whole-cell") ? /./ : special;
  return { wildcards, pattern, caseSensitive: !isOff("case-sensitive") };
}

function addressed(address: string | undefined, { workbook }: Calculation): Area[] {
  const area = { sheet: 0, top: 1, left: 1, bottom: 1, right: 1 };
  const unmoved = { reason: "", copies: { row: 1, column: 1, area } };
  return tokenizeAddresses(address ?? "").flatMap(
    (token) => (token.kind === "reference" && areasOf(token, unmoved, workbook)) || [],
  );
}

function scopeOf(areas: Area[], base: string | undefined, what: string, calculation: Calculation): Scope {
  const [first = { sheet: 0, ...WHOLE_SHEET }] = areas;
  const area = areas.reduce(enclose, first);
  const [origin = area] = addressed(base, calculation);
  const isOnOneSheet = areas.every(({ sheet }) => sheet === area.sheet);
  const { reason } = calculation.scopeOf(area, what);
  return {
    reason,
    ...(isOnOneSheet && { sheet: area.sheet }),
    copies: { row: origin.top, column: origin.left, area },
  };
}

function addNames(parent: XmlElement, sheet: number | undefined, calculation: Calculation): void {
  for (const { attributes } of childElements(parent, "named-expressions").flatMap((names) =>
    childElements(names),
  )) {
    const address = attributes["table:cell-range-address"];
    const tokens = address ? tokenizeAddresses(address) : tokensOf(attributes["table:expression"]);
    calculation.defineName(attributes["table:name"] ?? "", tokens, sheet);
  }
}

function addCells(
  table: XmlElement,
  sheet: number,
  validated: Map<string, Area[]>,
  calculation: Calculation,
): void {
  for (const [cell, area] of cellsOf(table, sheet)) {
    const { "table:formula": formula, "table:content-validation-name": validation } = cell.attributes;
    if (validation) validated.get(validation)?.push(area);
    const text = formula ? undefined : textOfCell(cell);
    if (text) calculation.dependencies.addText(area, text);
    if (!formula) continue;
    const rows = Number(cell.attributes["table:number-matrix-rows-spanned"] ?? 1);
    const columns = Number(cell.attributes["table:number-matrix-columns-spanned"] ?? 1);
    const filled = { ...area, bottom: area.bottom + rows - 1, right: area.right + columns - 1 };
    const added = calculation.addFormula(filled, withoutPreamble(formula));
    // Part 4 §5.10: 'Sales' names the cells under or beside a cell with that text.
    const quotes = added.tokens.filter((token) => token.kind === "symbol" && token.symbol === "'");
    if (quotes.length > 0)
      calculation.keepCells([{ sheet, ...WHOLE_SHEET }], calculation.scopeOf(area, "a label in").reason);
  }
}

function addValidation({ attributes }: XmlElement, areas: Area[], calculation: Calculation): void {
  const condition = attributes["table:condition"] ?? "";
  const scope = scopeOf(areas, attributes["table:base-cell-address"], "the validation of", calculation);
  const value = calculation.trace(tokensOf(condition), scope);
  if (condition.includes("cell-content-is-in-list")) calculation.offerList(value, areas, scope.reason);
}

function addCondition(
  condition: string,
  base: string | undefined,
  areas: Area[],
  calculation: Calculation,
): void {
  const scope = scopeOf(areas, base, "the conditional format of", calculation);
  const value = calculation.trace(tokensOf(condition), scope);
  const compare = (how: "equal" | "order", flow = value) =>
    calculation.compareCells(flow, areas, how, scope.reason);
  if (/^(cell-content\(\))?!?=/.test(condition)) compare("equal");
  else if (/^(duplicate|unique)/.test(condition)) compare("equal", calculation.cellsOf(areas));
  else if (condition.includes('"') && !/formula/.test(condition.split("(")[0] ?? "")) compare("order");
}

function addFilters(range: XmlElement, calculation: Calculation): void {
  const areas = addressed(range.attributes["table:target-range-address"], calculation);
  const { reason } = scopeOf(areas, undefined, "the filter of", calculation);
  for (const condition of descendants(range, "filter-condition")) {
    const { "table:field-number": field, "table:operator": operator = "=" } = condition.attributes;
    const column = areas.map((area) => columnOf(area, Number(field)));
    for (const { attributes } of [condition, ...childElements(condition)]) {
      const value = attributes["table:value"] ?? "";
      const how = operator === "=" || operator === "!=" ? "match" : "order";
      if (/\p{L}/u.test(value))
        calculation.compareCells(calculation.dependencies.literal(value), column, how, reason);
    }
  }
  const criteria = addressed(
    findChild(range, "filter")?.attributes["table:condition-source-range-address"],
    calculation,
  );
  if (criteria.length > 0) calculation.keepCells([...areas, ...criteria], reason);
}

/** A pivot table is rebuilt on loading, in the alphabetical order of its items, so its numbers would move. */
function addPivot(pivot: XmlElement, calculation: Calculation): void {
  const addresses = [
    pivot.attributes["table:target-range-address"],
    findChild(pivot, "source-cell-range")?.attributes["table:cell-range-address"],
  ];
  const areas = addresses.flatMap((address) => addressed(address, calculation));
  calculation.keepCells(areas, `${PIVOT_REASON} ${pivot.attributes["table:name"]}`);
}

/** `maps` are the conditions that stand in styles, which is all that a file has unless LibreOffice wrote it. */
export function readCalculation(spreadsheet: XmlElement, maps: XmlElement[], pattern: RegExp): Calculation {
  const tables = childElements(spreadsheet, "table");
  const names = tables.map(({ attributes }) => attributes["table:name"] ?? "");
  const calculation = new Calculation(OPEN_FORMULA_DIALECT, names, pattern);
  const within = (parent: XmlElement, group: string) =>
    childElements(parent, group).flatMap((each) => childElements(each));
  const validations = within(spreadsheet, "content-validations");
  const validated = new Map(
    validations.map(({ attributes }): [string, Area[]] => [attributes["table:name"] ?? "", []]),
  );
  addNames(spreadsheet, undefined, calculation);
  for (const [sheet, table] of tables.entries()) {
    addNames(table, sheet, calculation);
    addCells(table, sheet, validated, calculation);
  }
  for (const each of validations)
    addValidation(each, validated.get(each.attributes["table:name"] ?? "") ?? [], calculation);
  const formats = tables.flatMap((table) => within(table, "conditional-formats"));
  for (const format of formats) {
    const areas = addressed(format.attributes["calcext:target-range-address"], calculation);
    for (const { attributes } of childElements(format, "condition")) {
      addCondition(
        attributes["calcext:value"] ?? "",
        attributes["calcext:base-cell-address"],
        areas,
        calculation,
      );
    }
  }
  const everywhere = names.map((_, sheet) => ({ sheet, ...WHOLE_SHEET }));
  for (const { attributes } of formats.length > 0 ? [] : maps) {
    addCondition(
      attributes["style:condition"] ?? "",
      attributes["style:base-cell-address"],
      everywhere,
      calculation,
    );
  }
  for (const range of within(spreadsheet, "database-ranges")) addFilters(range, calculation);
  for (const pivot of within(spreadsheet, "data-pilot-tables")) addPivot(pivot, calculation);
  return calculation;
}
