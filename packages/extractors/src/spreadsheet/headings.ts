import type { SegmentContext } from "@isoglot/model";
import type { Area } from "./area.js";

const MAX_HEADING_LENGTH = 80;

/** Takes the first text of each unbroken run down a column for the heading of the cells below it. */
export class Headings {
  private readonly columns = new Map<string, { heading: string; row: number }>();

  /** Give it the text cells in order. */
  contextOf({ sheet, left, top, bottom }: Area, text: string): SegmentContext | undefined {
    const column = `${sheet}:${left}`;
    const above = this.columns.get(column);
    if (above?.row !== top - 1) {
      this.columns.set(column, { heading: text.trim().slice(0, MAX_HEADING_LENGTH), row: bottom });
      return undefined;
    }
    above.row = bottom;
    return { heading: above.heading };
  }
}
