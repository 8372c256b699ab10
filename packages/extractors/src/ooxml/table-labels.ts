// Where a paragraph stands in its table. Word and DrawingML name the parts alike.
import type { SegmentContext } from "@isoglot/model";
import { attributeOf, childElements, findChild, type XmlElement } from "@isoglot/platform/xml";
import { labelsOfCell, TableLabels } from "../text/table-labels.js";

/** ECMA-376 §17.4.55: the bit of the older `tblLook` that marks a header row. */
const FIRST_ROW_BIT = 0x20;

/** `headerRow` is the offset of the first row that has words, if the table has a header. */
const tables = new WeakMap<XmlElement, { labels: TableLabels; headerRow: number }>();

function hasHeader(table: XmlElement, row: XmlElement): boolean {
  const look = findChild(table, "tblPr", "tblLook");
  const flag = attributeOf(look ?? findChild(table, "tblPr"), "firstRow");
  if (findChild(row, "trPr", "tblHeader")) return true;
  return flag
    ? /^(1|true|on)$/.test(flag)
    : (Number.parseInt(attributeOf(look, "val") ?? "0", 16) & FIRST_ROW_BIT) > 0;
}

const spanOf = (cell: XmlElement) => Number(attributeOf(findChild(cell, "tcPr", "gridSpan"), "val")) || 1;

/** Give it a table's paragraphs in order. It notes those that are labels, and gives the labels of the others. */
export function labelsOf(
  paragraph: XmlElement,
  text: string,
): Pick<SegmentContext, "column" | "row"> | undefined {
  const cell = paragraph.parent?.local === "txBody" ? paragraph.parent.parent : paragraph.parent;
  const [row, table] = [cell?.parent, cell?.parent?.parent];
  if (cell?.local !== "tc" || !row || table?.local !== "tbl") return undefined;
  const known = tables.get(table) ?? {
    labels: new TableLabels(),
    headerRow: hasHeader(table, row) ? row.start : -1,
  };
  tables.set(table, known);
  const earlier = childElements(row, "tc").filter(({ start }) => start < cell.start);
  const column = earlier.reduce((sum, each) => sum + spanOf(each), 0);
  const isHeader = row.start === known.headerRow;
  return labelsOfCell({ table: known.labels, row: row.start, column, span: spanOf(cell), isHeader }, text);
}
