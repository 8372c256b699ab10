import type { Piece } from "@isoglot/model";
import { attributeRange, childElements, descendants, textOf, type XmlElement } from "@isoglot/platform/xml";
import { isCellProse } from "@isoglot/text";
import { type Area, cellName } from "../spreadsheet/area.js";
import { Headings } from "../spreadsheet/headings.js";
import { tokenizeAddresses } from "../spreadsheet/open-formula-dialect.js";
import { rewriteFormula } from "../spreadsheet/rewrite-formula.js";
import { spliceAttribute, spliceContent } from "../spreadsheet/slots.js";
import { Wording } from "../spreadsheet/wording.js";
import { keyRulesOf, readCalculation, withoutPreamble } from "./calculation.js";
import { cellsOf, isPlainCell, textOfCell } from "./cells.js";
import type { OdfPart } from "./part.js";
import type { Intercept, Position } from "./read-text.js";

const ADDRESS =
  /address(es)?$|:(print-ranges|cell-range|data-range|buttons|linked-cell|source-cell-range|notify-on-update-of-ranges)$/;
const FORMULA = /:(formula|expression|condition)$|^calcext:value$/;

export function readWording(
  content: OdfPart,
  spreadsheet: XmlElement,
  styles: OdfPart[],
  hasMacros: boolean,
): Wording {
  const { pattern, ...rules } = keyRulesOf(spreadsheet);
  const groups = styles.flatMap(({ root }) =>
    childElements(root).filter(({ local }) => local.endsWith("styles")),
  );
  const maps = groups
    .flatMap((group) => descendants(group, "map"))
    .filter(({ parent }) => parent?.local === "style");
  const calculation = readCalculation(spreadsheet, maps, pattern);
  if (hasMacros) calculation.keepNames({ sheets: true }, "a macro");
  const wording = new Wording(calculation, rules, content.addSegment);
  for (const [sheet, table] of childElements(spreadsheet, "table").entries()) {
    for (const [cell] of cellsOf(table, sheet)) {
      const text = isPlainCell(cell) ? undefined : textOfCell(cell);
      if (text && wording.isKey(text)) wording.keep(text, "a comparison with a cell of mixed formatting");
    }
  }
  return wording;
}

function rewriteAddresses(text: string, place: string, wording: Wording): Piece[] | undefined {
  return rewriteFormula({ text, place, tokens: tokenizeAddresses(text) }, wording);
}

/** `#Sales.B2`, or `#Sales` alone. */
function rewriteLink(link: string, place: string, wording: Wording): Piece[] | undefined {
  const target = link.slice(1).replaceAll("%20", " ");
  const [, name = target, cell = ""] = /^\$?'?(.*?)'?(\.\$?[A-Z]+\$?\d+.*)$/.exec(target) ?? [];
  const sheet = wording.sheet(name);
  if (!sheet) return rewriteAddresses(target, place, wording)?.toSpliced(0, 0, "#");
  return [
    "#",
    cell ? { quote: "sheet", pieces: [sheet], source: target.slice(0, -cell.length) } : sheet,
    cell,
  ];
}

function rewriteAttribute(
  element: XmlElement,
  name: string,
  place: string,
  wording: Wording,
): Piece[] | undefined {
  const text = element.attributes[name] ?? "";
  if (ADDRESS.test(name)) return rewriteAddresses(text, place, wording);
  if (FORMULA.test(name)) {
    const tokens = wording.workbook.dialect.tokenize(withoutPreamble(text));
    return rewriteFormula({ text, place, tokens }, wording);
  }
  if (name === "xlink:href" && text.startsWith("#")) return rewriteLink(text, place, wording);
  const isFilter = name === "table:value" && element.local.startsWith("filter-");
  return isFilter && wording.isNeeded(text) ? wording.text(text, place) : undefined;
}

function spliceCell(part: OdfPart, cell: XmlElement, pieces: Piece[] | undefined): void {
  const paragraphs = childElements(cell, "p").filter(({ contentEnd, end }) => contentEnd < end);
  const [first, last] = [paragraphs[0], paragraphs.at(-1)];
  if (!pieces) return;
  spliceAttribute(part, cell, "office:string-value", pieces);
  if (!first || !last) return;
  // An empty line at either end is an element of its own, outside the slot.
  const inner = pieces.map((piece) => (typeof piece === "string" ? piece.replace(/^\n+|\n+$/g, "") : piece));
  part.slots.push({
    kind: "pieces",
    escape: "odf-cell",
    pieces: inner,
    start: first.contentStart,
    end: last.contentEnd,
  });
}

/** Reads the cells and references of a workbook's content, its styles, or one of its charts. */
export function interceptSpreadsheet(part: OdfPart, wording: Wording): Intercept {
  const { sheets } = wording.workbook;
  const areas = new Map<XmlElement, Area>();
  const headings = new Headings();

  function enterSheet(table: XmlElement): Position {
    const name = table.attributes["table:name"] ?? "";
    wording.selection?.enter(name);
    const piece = wording.sheet(name);
    spliceAttribute(part, table, "table:name", piece && [piece]);
    areas.clear();
    for (const [cell, area] of cellsOf(table, sheets.indexOf(name)))
      if (cell.children.length > 0) areas.set(cell, area);
    return { place: `sheet ${name}` };
  }

  function readCell(cell: XmlElement, place: string, area: Area | undefined): XmlElement[] {
    const text = textOfCell(cell);
    const isComputed = cell.attributes["table:formula"] !== undefined;
    // A key reads alike everywhere, or lookups would no longer find it.
    if (text && !isComputed && area && wording.selection?.isOtherColumn && !wording.isKey(text)) return [];
    const context = text && area && !isComputed ? headings.contextOf(area, text) : undefined;
    if (text && !isComputed && !isPlainCell(cell) && wording.admits(text, place)) return childElements(cell);
    if (text && !isComputed && isPlainCell(cell)) spliceCell(part, cell, wording.text(text, place, context));
    for (const link of childElements(cell, "p").flatMap((paragraph) => descendants(paragraph, "a")))
      rewriteAttributes(link, place);
    return childElements(cell).filter(({ name }) => name !== "text:p");
  }

  function rewriteAttributes(element: XmlElement, place: string): void {
    for (const name in element.attributes)
      spliceAttribute(part, element, name, rewriteAttribute(element, name, place, wording));
  }

  return (element, position) => {
    const area = areas.get(element);
    const place = area
      ? `${sheets[area.sheet]}!${cellName(area.top, area.left)}`
      : (position.place ?? "workbook");
    if (area) wording.selection?.enter(sheets[area.sheet], area.left);
    else if (element.parent?.local === "spreadsheet") wording.selection?.enter();
    rewriteAttributes(element, place);
    if (element.local.endsWith("table-cell")) return [readCell(element, place, area), { place }];
    if (element.local === "table" && element.parent?.local === "spreadsheet")
      return [childElements(element), enterSheet(element)];
    // A chart's own table notes where each of its values comes from.
    if (
      element.name !== "svg:desc" ||
      element.parent?.parent?.local !== "table-cell" ||
      element.parent.local !== "g"
    )
      return undefined;
    spliceContent(part, element, rewriteAddresses(textOf(element), place, wording));
    return [[], position];
  };
}

/**
 * Gives the cached results of formulas their translations, once every cell has been read. A result that
 * may have changed in another way is emptied, which makes LibreOffice compute it on opening.
 */
export function addResults(part: OdfPart, spreadsheet: XmlElement, wording: Wording): void {
  for (const [sheet, table] of childElements(spreadsheet, "table").entries()) {
    for (const [cell, { left }] of cellsOf(table, sheet)) {
      const text = cell.attributes["table:formula"] && textOfCell(cell);
      if (!text) continue;
      wording.selection?.enter(table.attributes["table:name"], left);
      const pieces = wording.result(text);
      if (pieces) spliceCell(part, cell, pieces);
      if (pieces || wording.isNeeded(text) || !isCellProse(text)) continue;
      const value = attributeRange(part.source, cell, "office:string-value");
      for (const { start, end } of [...(value ? [value] : []), ...childElements(cell, "p")]) {
        part.slots.push({ kind: "language", template: "", start, end });
      }
    }
  }
}

/** Frozen panes, zoom and the active sheet are stored by the sheet's name. */
export function renameInSettings(part: OdfPart, wording: Wording): void {
  const renamed = (name = "") => [wording.sheet(name) ?? []].flat();
  for (const element of descendants(part.root)) {
    const name = element.attributes["config:name"];
    if (element.local === "config-item-map-entry" && name)
      spliceAttribute(part, element, "config:name", renamed(name));
    if (name === "ActiveTable") spliceContent(part, element, renamed(textOf(element)));
  }
}
