import { ANY_HEIGHT, type FrameCell, type FrameParagraph, type TextFrame } from "@isoglot/model";
import { attributeOf, childElements, findChild, type XmlElement } from "@isoglot/platform/xml";
import { fromTwips } from "./measured-paragraph.js";

/** In points, on each side of a cell that states no margin. */
const CELL_MARGIN = 5.4;
/** In points: what a letter of a source may come to, in bold type of 12 points and a word half as long again. */
const TRANSLATED_LETTER = 10;

export interface ReadCell {
  element: XmlElement;
  /** Without any, it only takes up its columns. */
  paragraphs: FrameParagraph[];
}

const valueAt = (parent: XmlElement | undefined, ...path: string[]) =>
  attributeOf(findChild(parent, ...path), "val");

/** The element that fixes a row's height, where one does. */
export function exactHeight(row: XmlElement): XmlElement | undefined {
  const height = findChild(row, "trPr", "trHeight");
  return attributeOf(height, "hRule") === "exact" ? height : undefined;
}

function marginsOf(
  cell: XmlElement,
  table: XmlElement | undefined,
  sides: string[][],
  usual: number,
): number {
  const lists = [findChild(cell, "tcPr", "tcMar"), findChild(table, "tblPr", "tblCellMar")];
  const stated = (names: string[]) =>
    lists.flatMap((list) => names.flatMap((name) => findChild(list, name) ?? []))[0];
  return sides.reduce((sum, names) => sum + fromTwips(attributeOf(stated(names), "w"), usual), 0);
}

function tableOf(row: XmlElement): XmlElement | undefined {
  let table = row.parent;
  while (table && table.local !== "tbl") table = table.parent;
  return table;
}

/** Whether the columns of its table keep their widths, whatever they hold. */
export const hasFixedWidths = (row: XmlElement) =>
  attributeOf(findChild(tableOf(row), "tblPr", "tblLayout"), "type") === "fixed";

/** A guess that needs no styles: whether a translation of the text could have a word that is wider than its cell. */
export function mayBreakWords(cell: XmlElement, text: string): boolean {
  const stated = findChild(cell, "tcPr", "tcW");
  const width = attributeOf(stated, "type") === "dxa" ? fromTwips(attributeOf(stated, "w")) : 0;
  const letters = (width - 2 * CELL_MARGIN) / TRANSLATED_LETTER;
  return text.length > letters && (text.match(/\p{L}+/gu) ?? []).some(({ length }) => length > letters);
}

/** A row of exact height, or one whose cells have lines or tabs that line up. `cells` are all of its own. */
export function rowFrame(place: string, row: XmlElement, cells: ReadCell[]): TextFrame {
  const table = tableOf(row);
  const grid = childElements(findChild(table, "tblGrid") ?? row, "gridCol").map((column) =>
    fromTwips(attributeOf(column, "w")),
  );
  let column = Number(valueAt(row, "trPr", "gridBefore") ?? 0);
  const isFixed = hasFixedWidths(row);
  let isElastic = false;
  const measured = cells.flatMap(({ element, paragraphs }): FrameCell[] => {
    const span = Number(valueAt(element, "tcPr", "gridSpan")) || 1;
    const stated = findChild(element, "tcPr", "tcW");
    const own = attributeOf(stated, "type") === "dxa" ? fromTwips(attributeOf(stated, "w")) : 0;
    const width = grid.slice(column, column + span).reduce((sum, each) => sum + each, 0) || own;
    column += span;
    isElastic ||= !isFixed && !Number.parseFloat(attributeOf(stated, "w") ?? "");
    // A cell that goes on below, or whose text is turned, is not bound by this row's height.
    const isFree =
      findChild(element, "tcPr", "vMerge") ||
      /^(tb|bt)/.test(valueAt(element, "tcPr", "textDirection") ?? "");
    if (!width || isFree || paragraphs.length === 0) return [];
    const sides = marginsOf(
      element,
      table,
      [
        ["left", "start"],
        ["right", "end"],
      ],
      CELL_MARGIN,
    );
    const padding = marginsOf(element, table, [["top"], ["bottom"]], 0);
    return [
      { paragraphs, width: width - sides, padding, columns: 1, wraps: true, rows: { start: 0, end: 1 } },
    ];
  });
  const height = exactHeight(row);
  const points = fromTwips(attributeOf(height, "val"));
  return {
    place,
    name: "a table row",
    dialect: "word",
    cells: measured,
    rows: [points],
    stops: [],
    isElastic,
    ...(height
      ? { room: { down: ANY_HEIGHT, resizing: { kind: "word-row", at: height.start, height: points } } }
      : {
          flows: true,
          ...(isFixed && { breaksWords: true, fault: "has a word that is broken over two lines" }),
        }),
  };
}
