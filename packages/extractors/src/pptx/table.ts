import type { FrameCell, TextFrame } from "@isoglot/model";
import { childElements, findChild, type XmlElement } from "@isoglot/platform/xml";
import { isOn, type ParagraphOptions } from "../ooxml/drawing-text.js";
import type { Reading } from "../ooxml/plain-text.js";
import { isUpright, readTextBody, USUAL_INSETS } from "../ooxml/text-frame.js";
import { type TextStyles, toPoints } from "../ooxml/text-styles.js";

/** Reads an `a:tbl`. Its cells shrink together, since a table in several sizes looks broken. */
export function readTable(
  reading: Reading,
  table: XmlElement,
  inherited: TextStyles,
  options: ParagraphOptions,
): TextFrame {
  const grid = childElements(findChild(table, "tblGrid") ?? table, "gridCol");
  const widths = grid.map(({ attributes }) => toPoints(attributes.w));
  const rows = childElements(table, "tr");
  const { firstRow, firstCol } = findChild(table, "tblPr")?.attributes ?? {};
  const cells: FrameCell[] = [];
  for (const [row, element] of rows.entries()) {
    for (const [column, cell] of childElements(element, "tc").entries()) {
      const body = findChild(cell, "txBody");
      if (!body) continue;
      const bold = (row === 0 && isOn(firstRow)) || (column === 0 && isOn(firstCol));
      const styles = { ...inherited, lists: [findChild(body, "lstStyle"), ...inherited.lists], bold };
      const paragraphs = readTextBody(reading, body, styles, options);
      const { gridSpan, rowSpan, hMerge, vMerge } = cell.attributes;
      const { marL, marR, marT, marB, vert } = findChild(cell, "tcPr")?.attributes ?? {};
      if (isOn(hMerge) || isOn(vMerge) || !isUpright(vert)) continue;
      const width = widths.slice(column, column + (Number(gridSpan) || 1)).reduce((sum, own) => sum + own, 0);
      cells.push({
        paragraphs,
        width: width - toPoints(marL, USUAL_INSETS.side) - toPoints(marR, USUAL_INSETS.side),
        padding: toPoints(marT, USUAL_INSETS.end) + toPoints(marB, USUAL_INSETS.end),
        columns: 1,
        wraps: true,
        rows: { start: row, end: Math.min(rows.length, row + Math.max(1, Number(rowSpan) || 1)) },
      });
    }
  }
  const heights = rows.map(({ attributes }) => toPoints(attributes.h));
  return { place: reading.place, cells, rows: heights, stops: [], grows: true };
}
