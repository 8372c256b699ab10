import { foldKey } from "@isoglot/model";
import { childElements, descendants, findChild, textOf, type XmlElement } from "@isoglot/platform/xml";
import { type OfficePackage, type Part, parsePart } from "../ooxml/office-package.js";
import { columnOf, parseAreas } from "../spreadsheet/area.js";
import type { Calculation } from "../spreadsheet/calculation.js";
import type { Table } from "../spreadsheet/workbook.js";
import type { Sheet } from "./cells.js";
import { stringAttribute } from "./site.js";

export interface TablePart extends Table {
  part: Part;
  root: XmlElement;
}

const columnsOf = (root: XmlElement) => childElements(findChild(root, "tableColumns") ?? root, "tableColumn");

export function readTables(office: OfficePackage, sheet: Sheet, { workbook }: Calculation): TablePart[] {
  return office.related(sheet.part.path, "table").flatMap((path) => {
    const part = office.part(path);
    const root = parsePart(part);
    const { displayName, name = "", ref, headerRowCount = "1", totalsRowCount = "0" } = root.attributes;
    const [area] = parseAreas(ref, sheet.index);
    if (!area || !office.claim(path)) return [];
    const columns = columnsOf(root).map((column) => stringAttribute(column, "name"));
    const rows = { headerRows: Number(headerRowCount), totalsRows: Number(totalsRowCount) };
    const table = { name: displayName ?? name, area, columns, ...rows, part, root };
    workbook.tables.set(foldKey(table.name), table);
    return table;
  });
}

/** The formulas that a table gives to the rows that are added to it. */
export function traceTable({ root, area, headerRows }: TablePart, calculation: Calculation): void {
  for (const [offset, column] of columnsOf(root).entries()) {
    const cells = { ...columnOf(area, offset), top: area.top + headerRows };
    for (const formula of descendants(column, "calculatedColumnFormula")) {
      const flow = calculation.trace(textOf(formula), calculation.scopeOf(cells, "the formula in"));
      calculation.dependencies.fill(cells, flow);
    }
  }
}
