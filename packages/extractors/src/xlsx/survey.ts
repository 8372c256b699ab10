import { IsoglotError } from "@isoglot/model";
import {
  attributeOf,
  childElements,
  descendants,
  findChild,
  textOf,
  type XmlElement,
} from "@isoglot/platform/xml";
import { type OfficePackage, type Part, parsePart } from "../ooxml/office-package.js";
import { Calculation } from "../spreadsheet/calculation.js";
import { EXCEL_DIALECT } from "../spreadsheet/excel-dialect.js";
import { surveyRules } from "./cell-rules.js";
import { type Sheet, surveyCells } from "./cells.js";
import { findPivots, type Pivot, surveyPivot } from "./pivots.js";
import { stringAttribute } from "./site.js";
import { readSharedStrings } from "./strings.js";
import { readTables, type TablePart, traceTable } from "./tables.js";

/** A criterion or a lookup does not take these literally. */
const PATTERN = /^[=<>]|[*?~]/;
export const MACROS = ["vbaProject", "xlMacrosheet", "xlIntlMacrosheet"];

/** All of a workbook that has to be known before any of its text is given a segment. */
export interface Survey {
  part: Part;
  root: XmlElement;
  sheets: Sheet[];
  tables: TablePart[];
  pivots: Pivot[];
  calculation: Calculation;
}

function surveyNames(root: XmlElement, calculation: Calculation): void {
  const names = descendants(findChild(root, "definedNames") ?? root, "definedName").map((element) => {
    const { name = "", localSheetId, hidden } = element.attributes;
    const tokens = EXCEL_DIALECT.tokenize(textOf(element));
    const scope = calculation.defineName(name, tokens, localSheetId ? Number(localSheetId) : undefined);
    return { name, tokens, scope, isHidden: hidden === "1" || hidden === "true" };
  });
  const hasAdvancedFilter = names.some(({ name }) => name === "_xlnm.Criteria");
  for (const { name, tokens, scope, isHidden } of names) {
    // Add-ins keep their settings in hidden names.
    const strings = isHidden ? tokens.flatMap((token) => (token.kind === "string" ? token.value : [])) : [];
    for (const text of strings)
      calculation.dependencies.inspect(calculation.dependencies.literal(text), scope.reason);
    if (hasAdvancedFilter && /^_xlnm\.(Criteria|_FilterDatabase)$/.test(name)) {
      calculation.dependencies.inspect(calculation.trace(tokens, scope), "an advanced filter");
    }
  }
}

/** Macros, Power Query and the data model find sheets and columns by name, in code that we do not read. */
function surveyCode(office: OfficePackage, main: string, calculation: Calculation): void {
  if (office.related(main, ...MACROS).length > 0) calculation.keepNames({ sheets: true }, "a macro");
  const connections = office.related(main, "connections").map((path) => office.part(path).source);
  if (connections.some((source) => /Microsoft\.Mashup|ThisWorkbookDataModel/.test(source))) {
    calculation.keepNames({ sheets: false }, "a query or the data model");
  }
}

/** `withValues` also gives a `result` to each cell that holds a number or a truth value. `byColumn` is for `--columns`. */
export function surveyWorkbook(office: OfficePackage, { withValues = false, byColumn = false } = {}): Survey {
  const part = office.part(office.mainPath());
  if (!/<(\w+:)?workbook[\s>]/.test(part.source)) {
    throw new IsoglotError("wrong-format", "It is an Office file, but not an Excel workbook.");
  }
  const root = parsePart(part);
  const listed = childElements(findChild(root, "sheets") ?? root, "sheet");
  const calculation = new Calculation(
    EXCEL_DIALECT,
    listed.map((sheet) => stringAttribute(sheet, "name")),
    PATTERN,
  );
  const strings = office
    .related(part.path, "sharedStrings")
    .flatMap((path) => readSharedStrings(office.part(path), byColumn));
  const sheets = listed.flatMap((sheet, index) => {
    const [name, id] = [stringAttribute(sheet, "name"), attributeOf(sheet, "id")];
    const path = office.target(part.path, id);
    // A module of Excel 95 is listed as a sheet with no part.
    if (id && !path)
      throw new IsoglotError("corrupt-file", `The part that holds the sheet ${name} is missing.`);
    const isHidden = (sheet.attributes.state ?? "visible") !== "visible";
    return path && office.claim(path)
      ? surveyCells({ index, name, part: office.part(path), isHidden }, strings, calculation, withValues)
      : [];
  });
  const tables = sheets.flatMap((sheet) => readTables(office, sheet, calculation));
  surveyNames(root, calculation);
  for (const sheet of sheets) surveyRules(sheet.root, sheet.index, calculation);
  for (const table of tables) {
    traceTable(table, calculation);
    const queries = office.related(table.part.path, "queryTable").map((path) => office.part(path).source);
    // Its text is fetched again on opening, untranslated.
    if (queries.some((source) => /refreshOnLoad="(1|true)"/.test(source))) {
      calculation.dependencies.fill(table.area, { inputs: [], computed: true });
    }
    surveyRules(table.root, table.area.sheet, calculation);
  }
  const pivots = findPivots(office, part.path, sheets);
  for (const pivot of pivots) surveyPivot(pivot, calculation);
  surveyCode(office, part.path, calculation);
  return { part, root, sheets, tables, pivots, calculation };
}
