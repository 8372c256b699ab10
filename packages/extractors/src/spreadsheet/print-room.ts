import type { PrintedColumns } from "@isoglot/model";

/** A sheet that is scaled to its page may get this much wider, and so that much smaller in print. */
const SCALED_GROWTH = 0.1;
/** Programs and printers disagree on a column's width by about this share. */
const PRINT_DOUBT = 0.07;
/** A report may spill onto a second page across. More than that is a table for the screen. */
const MOST_PAGES_ACROSS = 2;

export interface PrintSetUp {
  /** In points on the sheet: the paper less its margins, at the scale of the print. */
  width: number;
  /** The sheet is scaled to a number of pages across. */
  isScaled: boolean;
  /** A drawing lies past the first page, so a smaller print could move the end of a page into it. */
  keepsScale?: boolean;
  /** Somebody has chosen what is printed, or where pages break. */
  isChosen: boolean;
  first: number;
  last: number;
  /** The columns after which a page is made to end. */
  breaks: number[];
}

/** How much the columns of each printed page may widen before one of them moves to the next. */
export function printedColumns(widthOf: (column: number) => number, setUp: PrintSetUp): PrintedColumns[] {
  const { width, isScaled, keepsScale, first, last } = setUp;
  const breaks = new Set(setUp.breaks);
  const pages: PrintedColumns[] = [];
  const close = (column: number, used: number) => {
    const spare = width - used * (1 + PRINT_DOUBT);
    pages.push({
      last: column,
      spare: isScaled && keepsScale ? 0 : Math.max(spare, isScaled ? used * SCALED_GROWTH : 0),
      hasEdge: !isScaled,
    });
  };
  let used = 0;
  for (let column = first; column <= last; column++) {
    if (!isScaled && used > 0 && (used + widthOf(column) > width || breaks.has(column - 1))) {
      close(column - 1, used);
      used = 0;
    }
    used += widthOf(column);
  }
  close(last, used);
  return pages.length > MOST_PAGES_ACROSS && !setUp.isChosen ? [] : pages;
}
