import { hasWords } from "@isoglot/model";
import { childElements, descendants, findChild, textOf, type XmlElement } from "@isoglot/platform/xml";
import { type Area, columnOf, enclose, parseAreas } from "../spreadsheet/area.js";
import type { Calculation } from "../spreadsheet/calculation.js";
import { either } from "../spreadsheet/function-rules.js";
import type { Scope } from "../spreadsheet/workbook.js";
import { stringAttribute } from "./site.js";

const EQUALITIES = ["equal", "notEqual"];

/** The items of a validation's list, where they are spelt out in one string. */
export function listedItems(formula: XmlElement): string[] | undefined {
  let owner = formula.parent;
  while (owner && owner.local !== "dataValidation") owner = owner.parent;
  if (owner?.attributes.type !== "list") return undefined;
  return /^"((?:[^"]|"")*)"$/.exec(textOf(formula).trim())?.[1]?.replaceAll('""', '"').split(",");
}

/** The extensions of Excel 2010 hold the cells in an element, and the older rules in an attribute. */
function targetOf(rule: XmlElement, sheet: number, what: string, calculation: Calculation) {
  const listed = findChild(rule, "sqref");
  const areas = parseAreas(listed ? textOf(listed) : rule.attributes.sqref, sheet);
  const [first] = areas;
  return first && { areas, scope: calculation.scopeOf(areas.reduce(enclose, first), what) };
}

function surveyValidation(
  validation: XmlElement,
  areas: Area[],
  scope: Scope,
  calculation: Calculation,
): void {
  const { dependencies } = calculation;
  // A list whose items hold commas is stated twice, in a syntax of its own and as a fallback.
  const isStatedTwice = descendants(validation, "list").length > 0;
  for (const formula of descendants(validation).filter(({ local }) => /^formula[12]$/.test(local))) {
    const items = listedItems(formula)?.map((item) => dependencies.literal(item));
    const value = items ? either(items) : calculation.trace(textOf(formula), scope);
    if (isStatedTwice) dependencies.inspect(either([value, calculation.cellsOf(areas)]), scope.reason);
    else if (validation.attributes.type === "list") calculation.offerList(value, areas, scope.reason);
  }
}

function surveyFormat(rule: XmlElement, areas: Area[], scope: Scope, calculation: Calculation): void {
  const { type, operator = "" } = rule.attributes;
  if (type === "duplicateValues" || type === "uniqueValues") {
    calculation.compareCells(calculation.cellsOf(areas), areas, "equal", scope.reason);
  }
  for (const formula of descendants(rule).filter(({ local }) => local === "formula" || local === "f")) {
    const text = textOf(formula);
    const value = calculation.trace(text, scope);
    const how = EQUALITIES.includes(operator) ? "equal" : "order";
    if (type === "cellIs" && hasWords(text)) calculation.compareCells(value, areas, how, scope.reason);
  }
}

function surveyFilter(filter: XmlElement, sheet: number, calculation: Calculation): void {
  const [area] = parseAreas(filter.attributes.ref, sheet);
  if (!area) return;
  for (const column of childElements(filter, "filterColumn")) {
    const cells = { ...columnOf(area, Number(column.attributes.colId)), top: area.top + 1 };
    const { reason } = calculation.scopeOf(cells, "the filter of");
    for (const test of descendants(column).filter((each) => hasWords(each.attributes.val ?? ""))) {
      const isEquality = EQUALITIES.includes(test.attributes.operator ?? "equal");
      const how = test.local === "filter" ? "equal" : isEquality ? "match" : "order";
      calculation.compareCells(
        calculation.dependencies.literal(stringAttribute(test, "val")),
        [cells],
        how,
        reason,
      );
    }
  }
}

/** Tells the calculation about the validations, conditional formats and filters of a sheet or a table. */
export function surveyRules(root: XmlElement, sheet: number, calculation: Calculation): void {
  for (const element of descendants(root)) {
    if (element.local === "autoFilter") surveyFilter(element, sheet, calculation);
    if (element.local === "dataValidation") {
      const target = targetOf(element, sheet, "the validation of", calculation);
      if (target) surveyValidation(element, target.areas, target.scope, calculation);
    }
    if (element.local === "cfRule" && element.parent) {
      const target = targetOf(element.parent, sheet, "the conditional format of", calculation);
      if (target) surveyFormat(element, target.areas, target.scope, calculation);
    }
  }
}
