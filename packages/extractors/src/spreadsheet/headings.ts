import type { SegmentContext } from "@isoglot/model";
import type { Area } from "./area.js";

const MAX_HEADING_LENGTH = 80;

/**
 * Takes the first text of each unbroken run down a column for the header of the cells below it, and the first
 * text of a row for the label of those beside it.
 */
export class Headings {
  private readonly columns = new Map<string, { heading: string; row: number }>();
  private label?: { text: string; sheet: number; row: number };

  /** Give it the text cells in order. */
  contextOf({ sheet, left, top, bottom }: Area, text: string): SegmentContext | undefined {
    const own = text.trim().slice(0, MAX_HEADING_LENGTH);
    const row = this.label?.sheet === sheet && this.label.row === top ? this.label.text : undefined;
    if (row === undefined) this.label = { text: own, sheet, row: top };
    const column = `${sheet}:${left}`;
    const above = this.columns.get(column);
    // The cells of a row of headers do not label each other.
    if (above?.row !== top - 1) {
      this.columns.set(column, { heading: own, row: bottom });
      return undefined;
    }
    above.row = bottom;
    return { column: above.heading, ...(row && { row }) };
  }
}
