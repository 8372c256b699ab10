// A cell's few words mean little without its column's header and its row's label.
import { type Segment, type SegmentContext, stripTags } from "@isoglot/model";

/** In characters. A longer text is a paragraph in a table that only lays out the page. */
const LONGEST_LABEL = 60;
/** In columns, whatever a file states. */
export const WIDEST_SPAN = 100;

export interface TableCell {
  table: TableLabels;
  /** Equal for the cells of one row. */
  row: number;
  column: number;
  /** How many columns it covers. */
  span?: number;
  isHeader: boolean;
  /** It names its row, as the first cell does unless the table says otherwise. */
  namesRow?: boolean;
}

/** The labels that one table has shown so far. Of several header rows, the lowest tells most. */
export class TableLabels {
  readonly columns = new Map<number, { row: number; label: string }>();
  row?: { row: number; label: string };
}

/** Give it a table's texts in order. It notes those that are labels, and gives the labels of the others. */
export function labelsOfCell(
  cell: TableCell,
  text: string,
): Pick<SegmentContext, "column" | "row"> | undefined {
  const { table, row, column, span = 1, isHeader, namesRow = column === 0 } = cell;
  const label = stripTags(text).trim();
  if (label.length > LONGEST_LABEL) return undefined;
  if (isHeader) {
    for (let index = column; index < column + Math.min(span, WIDEST_SPAN); index++)
      if (table.columns.get(index)?.row !== row) table.columns.set(index, { row, label });
    return undefined;
  }
  if (namesRow && table.row?.row !== row) table.row = { row, label };
  const header = table.columns.get(column)?.label;
  const name = !namesRow && table.row?.row === row ? table.row.label : undefined;
  return header || name ? { ...(header && { column: header }), ...(name && { row: name }) } : undefined;
}

export function labelSegment(
  segment: Pick<Segment, "text" | "context"> | undefined,
  cell: TableCell | undefined,
): void {
  const labels = segment && cell && labelsOfCell(cell, segment.text);
  if (segment && labels) segment.context = { ...segment.context, ...labels };
}
