import { ANY_HEIGHT, type FrameCell, type FrameParagraph, type TextFrame } from "@isoglot/model";
import { attributeOf, childElements, findChild, type XmlElement } from "@isoglot/platform/xml";
import { fromTwips } from "./measured-paragraph.js";

/** In points, on each side of a cell that states no margin. */
const CELL_MARGIN = 5.4;

export interface ReadCell {
  element: XmlElement;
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

/** A row of exact height, or one whose cells have lines or tabs that line up. `cells` are all of its own. */
export function rowFrame(place: string, row: XmlElement, cells: ReadCell[]): TextFrame {
  let table = row.parent;
  while (table && table.local !== "tbl") table = table.parent;
  const grid = childElements(findChild(table, "tblGrid") ?? row, "gridCol").map((column) =>
    fromTwips(attributeOf(column, "w")),
  );
  let column = Number(valueAt(row, "trPr", "gridBefore") ?? 0);
  const isFixed = attributeOf(findChild(table, "tblPr", "tblLayout"), "type") === "fixed";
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
    if (!width || isFree) return [];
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
      : { flows: true }),
  };
}
