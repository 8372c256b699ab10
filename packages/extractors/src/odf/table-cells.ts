import { childElements, type XmlElement } from "@isoglot/platform/xml";
import { type TableCell, TableLabels } from "../text/table-labels.js";

const ROW_GROUP = /^table:table-(?:header-rows|rows|row-group)$/;

const rowsOf = (parent: XmlElement): XmlElement[] =>
  childElements(parent).flatMap((child) =>
    child.name === "table:table-row" ? [child] : ROW_GROUP.test(child.name) ? rowsOf(child) : [],
  );

/** Where each cell of a table in a text or on a slide stands. A cell that another covers has an element too. */
export function placeCells(element: XmlElement): Map<XmlElement, TableCell> {
  const table = new TableLabels();
  const placed = new Map<XmlElement, TableCell>();
  const stylesFirstRow = element.attributes["table:use-first-row-styles"] === "true";
  for (const [row, own] of rowsOf(element).entries()) {
    const isHeader = own.parent?.name === "table:table-header-rows" || (stylesFirstRow && row === 0);
    let column = 0;
    for (const cell of childElements(own)) {
      const span = Number(cell.attributes["table:number-columns-spanned"]) || 1;
      placed.set(cell, { table, row, column, span, isHeader });
      column += Number(cell.attributes["table:number-columns-repeated"]) || 1;
    }
  }
  return placed;
}
