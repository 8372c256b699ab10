// Taller rows move the ends of printed pages, and so do wider columns on a sheet that is scaled to its page's width.
import { cellName, type Fit, type PrintedDrawings, type SheetGrid } from "@isoglot/model";
import { sum } from "@isoglot/page/geometry";
import { Columns, Rows } from "./sheet-room.js";

/** Programs and printers disagree on how much a page holds, so these shares of it are all tried. */
const DOUBTS = [0.97, 1, 1.03];
/** Excel's last. A damaged file can name any. */
const LAST_ROW = 1_048_576;

/** The rows after which a page ends, down to the last drawing. */
function pageEnds(printed: PrintedDrawings, { widths }: Columns, rows: Rows, doubt: number): number[] {
  const { width, height, scaledTo, firstRow, breaks, drawings } = printed;
  const used = scaledTo ? sum(widths.slice(scaledTo.first - 1, scaledTo.last)) : width;
  const room = height * Math.max(1, used / width) * doubt;
  const last = drawings.reduce((most, { bottom }) => Math.max(most, bottom), 0);
  const ends: number[] = [];
  for (let row = firstRow, filled = 0; row <= Math.min(last, LAST_ROW); row++) {
    if (filled + rows.heightOf(row) > room || breaks.includes(row - 1)) {
      ends.push(row - 1);
      filled = 0;
    }
    filled += rows.heightOf(row);
  }
  return ends;
}

/** Reports each drawing that was printed on one page and may now be cut in two. */
export function splitDrawings(grid: SheetGrid, sheet: number, columns: Columns, rows: Rows): Fit[] {
  const { printed, name } = grid;
  if (!printed) return [];
  const trials = DOUBTS.map((doubt) => ({
    before: pageEnds(printed, new Columns(grid), new Rows(grid), doubt),
    after: pageEnds(printed, columns, rows, doubt),
  }));
  return printed.drawings.flatMap(({ top, bottom, column }, index): Fit[] => {
    const cuts = (ends: number[]) => ends.some((end) => end >= top && end < bottom);
    if (!trials.some(({ before, after }) => cuts(after) && !cuts(before))) return [];
    return [
      {
        box: `sheet ${sheet} drawing ${index}`,
        segments: [],
        place: `${name}!${cellName(top, column)}`,
        scale: 1,
        fits: false,
        fault: "needs more room, so the end of a printed page may now cut through the drawing here",
      },
    ];
  });
}
