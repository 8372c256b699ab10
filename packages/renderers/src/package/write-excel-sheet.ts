import type { SheetGrid } from "@isoglot/model";
import { childElements, findChild, parseXml, type XmlElement } from "@isoglot/platform/xml";
import { attributesOf, openProperties, printProperties, setChild } from "../splice/office/edit-element.js";
import { type PartEdits, rounded, withAttributes } from "./part-edits.js";
import type { CellChange, SheetChanges } from "./sheet-changes.js";

/** ECMA-376 §18.8.22 in the order that Excel writes, as far as the size. */
const FONT_ORDER = "b i strike condense extend outline shadow u vertAlign sz".split(" ");

/** One `col` can stand for many columns, so it is cut around those that widen. */
function widenedColumns(old: string[], prefix: string, widths: Map<number, string>): string {
  const columns: [first: number, markup: string][] = [];
  const add = (markup: string, min: number, max: number, more = {}) => {
    if (min <= max)
      columns.push([min, withAttributes(markup, { min: String(min), max: String(max), ...more })]);
  };
  const left = new Map([...widths].sort(([a], [b]) => a - b));
  for (const markup of old) {
    const { min, max } = parseXml(markup).attributes;
    let first = Number(min);
    for (const [column, width] of left) {
      if (column < first || column > Number(max)) continue;
      add(markup, first, column - 1);
      add(markup, column, column, { width, customWidth: "1" });
      left.delete(column);
      first = column + 1;
    }
    add(markup, first, Number(max));
  }
  for (const [column, width] of left) add(`<${prefix}col/>`, column, column, { width, customWidth: "1" });
  const listed = columns.sort(([a], [b]) => a - b).map(([, markup]) => markup);
  return `<${prefix}cols>${listed.join("")}</${prefix}cols>`;
}

function writeColumns(edits: PartEdits, { part, excel }: SheetGrid, points: Map<number, number>): void {
  const source = edits.source(part);
  const data = /<([\w.-]+:)?sheetData[\s/>]/.exec(source);
  if (!data || !excel || points.size === 0) return;
  const widths = new Map([...points].map(([column, width]) => [column, rounded(width / excel.unit)]));
  const lists = /<([\w.-]+:)?cols[\s/>].*(<\/\1cols>|(?<=cols\s*\/>))/s.exec(source.slice(0, data.index));
  const [old = "", start = data.index] = [lists?.[0], lists?.index];
  const listed = childElements(parseXml(`<all>${old}</all>`)).flatMap((list) => childElements(list));
  const markups = listed.map(({ start, end }) => `<all>${old}`.slice(start, end));
  const text = widenedColumns(markups, data[1] ?? "", widths);
  edits.add(part, { kind: "fixed", start, end: start + old.length, text });
}

/** The cell formats and fonts that fitting adds to a workbook's styles. */
export class ExcelLooks {
  private readonly edits: PartEdits;
  private readonly path: string;
  private readonly lists: Record<
    "fonts" | "cellXfs",
    { element?: XmlElement; old: XmlElement[]; added: string[] }
  >;
  private readonly known = new Map<string, string>();

  constructor(edits: PartEdits, path: string) {
    this.edits = edits;
    this.path = path;
    const root = parseXml(edits.source(path));
    const open = (local: string) => {
      const element = findChild(root, local);
      return { element, old: element ? childElements(element) : [], added: [] };
    };
    this.lists = { fonts: open("fonts"), cellXfs: open("cellXfs") };
  }

  private copyOf(list: "fonts" | "cellXfs", index: string | undefined) {
    const element = this.lists[list].old[Number(index ?? 0)];
    return element && openProperties(this.edits.source(this.path).slice(element.start, element.end), "");
  }

  private append(list: "fonts" | "cellXfs", markup: string): string {
    const { old, added } = this.lists[list];
    if (!added.includes(markup)) added.push(markup);
    return String(old.length + added.indexOf(markup));
  }

  /** The index of a format that is the cell's own but for the change. */
  formatFor({ look, wraps, size }: CellChange): string {
    const key = [look.id, wraps, size].join();
    const format = this.known.has(key) ? undefined : this.copyOf("cellXfs", look.id);
    if (!format) return this.known.get(key) ?? look.id;
    if (wraps) {
      setChild(format, ["alignment"], "alignment", { ...attributesOf(format, "alignment"), wrapText: "1" });
      format.attributes.applyAlignment = "1";
    }
    const font = size && this.copyOf("fonts", format.attributes.fontId);
    if (font) {
      setChild(font, FONT_ORDER, "sz", { val: String(size) });
      Object.assign(format.attributes, {
        fontId: this.append("fonts", printProperties(font)),
        applyFont: "1",
      });
    }
    const index = this.append("cellXfs", printProperties(format));
    this.known.set(key, index);
    return index;
  }

  finish(): void {
    for (const { element, old, added } of Object.values(this.lists)) {
      if (!element || added.length === 0) continue;
      this.edits.setAttributes(this.path, element.start, { count: String(old.length + added.length) });
      this.edits.insert(this.path, element.contentEnd, added.join(""));
    }
  }
}

export function writeExcelSheet(
  edits: PartEdits,
  grid: SheetGrid,
  changes: SheetChanges,
  looks?: ExcelLooks,
): void {
  writeColumns(edits, grid, changes.widths);
  for (const { at, height, isFixed } of changes.heights)
    edits.setAttributes(grid.part, at, { ht: rounded(height), ...(isFixed && { customHeight: "1" }) });
  if (!looks) return;
  for (const change of changes.cells)
    edits.setAttributes(grid.part, change.cell.at, { s: looks.formatFor(change) });
}
