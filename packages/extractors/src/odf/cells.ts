import { childElements, textOf, type XmlElement, type XmlNode } from "@isoglot/platform/xml";
import type { Area } from "../spreadsheet/area.js";
import { spacesOf } from "./paragraph.js";

const ROW_GROUPS = new Set(["table-header-rows", "table-rows", "table-row-group"]);
const COLUMN_GROUPS = new Set(["table-header-columns", "table-columns", "table-column-group"]);
export const WHITE_SPACE: Record<string, string> = { "text:tab": "\t", "text:line-break": "\n" };

/** Each column element with the columns that it stands for. */
export function columnsOf(table: XmlElement): { element: XmlElement; first: number; count: number }[] {
  const within = (parent: XmlElement): XmlElement[] =>
    childElements(parent).flatMap((child) => {
      if (COLUMN_GROUPS.has(child.local)) return within(child);
      return child.local === "table-column" ? child : [];
    });
  let next = 1;
  return within(table).map((element) => {
    const [first, count] = [next, Number(element.attributes["table:number-columns-repeated"]) || 1];
    next += count;
    return { element, first, count };
  });
}

export function rowsOf(parent: XmlElement): XmlElement[] {
  return childElements(parent).flatMap((child) => {
    if (ROW_GROUPS.has(child.local)) return rowsOf(child);
    return child.local === "table-row" ? child : [];
  });
}

/** Each cell element with the cells that it stands for: one can be repeated across and down. */
export function* cellsOf(table: XmlElement, sheet: number): Generator<[XmlElement, Area]> {
  let top = 1;
  for (const row of rowsOf(table)) {
    const bottom = top + (Number(row.attributes["table:number-rows-repeated"]) || 1) - 1;
    let left = 1;
    for (const cell of childElements(row)) {
      const right = left + (Number(cell.attributes["table:number-columns-repeated"]) || 1) - 1;
      yield [cell, { sheet, top, bottom, left, right }];
      left = right + 1;
    }
    top = bottom + 1;
  }
}

function shownText(node: XmlNode): string {
  if (node.kind !== "element") return textOf(node);
  if (node.name === "text:s") return spacesOf(node);
  return WHITE_SPACE[node.name] ?? node.children.map(shownText).join("");
}

/** The text that a cell holds or has computed; nothing for a number or an empty cell. */
export function textOfCell(cell: XmlElement): string | undefined {
  if ((cell.attributes["office:value-type"] ?? "string") !== "string") return undefined;
  return (
    cell.attributes["office:string-value"] || childElements(cell, "p").map(shownText).join("\n") || undefined
  );
}

/** Whether it has no spans, links or fields. */
export function isPlainCell(cell: XmlElement): boolean {
  const inner = childElements(cell, "p").flatMap((paragraph) => childElements(paragraph));
  return inner.every(({ name }) => name === "text:s" || name in WHITE_SPACE);
}
