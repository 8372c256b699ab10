import { type TableCell, TableLabels, WIDEST_SPAN } from "../text/table-labels.js";
import type { HtmlElement } from "./parse-html.js";

const childrenNamed = ({ children }: HtmlElement, names: RegExp) =>
  children.filter((child): child is HtmlElement => child.kind === "element" && names.test(child.name));

const countOf = ({ attributes }: HtmlElement, name: string) =>
  Math.max(Number.parseInt(attributes.get(name)?.value ?? "", 10) || 1, 1);

/** Where each cell of a table stands, with the cells that reach down from earlier rows counted (HTML §4.9.12). */
export function placeCells(element: HtmlElement): Map<HtmlElement, TableCell> {
  const table = new TableLabels();
  const placed = new Map<HtmlElement, TableCell>();
  const rows = childrenNamed(element, /^(?:tr|thead|tbody|tfoot)$/).flatMap((part) =>
    (part.name === "tr" ? [part] : childrenNamed(part, /^tr$/)).map((own) => ({
      cells: childrenNamed(own, /^t[dh]$/),
      isInHead: part.name === "thead",
    })),
  );
  /** By column, the first row that is free again. */
  const freeFrom: number[] = [];
  let isAtTop = true;
  for (const [row, { cells, isInHead }] of rows.entries()) {
    const filled = cells.filter(({ children }) => children.length > 0);
    isAtTop &&= isInHead || filled.every(({ name }) => name === "th");
    const namer = cells.findLast(({ name }) => name === "th") ?? cells[0];
    let column = 0;
    for (const cell of cells) {
      while ((freeFrom[column] ?? 0) > row) column++;
      const span = Math.min(countOf(cell, "colspan"), WIDEST_SPAN);
      placed.set(cell, { table, row, column, span, isHeader: isAtTop, namesRow: cell === namer });
      for (const end = column + span; column < end; column++)
        freeFrom[column] = row + countOf(cell, "rowspan");
    }
  }
  return placed;
}
