// Measuring every cell of a very large sheet would double the memory that it takes.
import type { Warning } from "@isoglot/model";

const MOST_CELLS = 20_000;
/** Beyond those, so many of each column: a column that holds its longest texts holds the others. */
const LONGEST_OF_COLUMN = 20;

/** The text cells of a sheet that are measured. Where that is not all, a warning says so. */
export function measuredCells<Cell extends { column: number }>(
  sheet: string,
  cells: Cell[],
  lengthOf: (cell: Cell) => number,
  warnings: Warning[],
): Cell[] {
  if (cells.length <= MOST_CELLS) return cells;
  const longest = new Map<number, Cell[]>();
  for (const cell of cells.slice(MOST_CELLS)) {
    const own = longest.get(cell.column) ?? [];
    const shorter = own.findIndex((other) => lengthOf(other) < lengthOf(cell));
    own.splice(shorter < 0 ? own.length : shorter, 0, cell);
    own.length = Math.min(own.length, LONGEST_OF_COLUMN);
    longest.set(cell.column, own);
  }
  const message = `Only the first ${MOST_CELLS.toLocaleString("en")} cells of text, and the longest of each column, were measured. Others may be cut off.`;
  warnings.push({ code: "text-overflow", message, place: `sheet ${sheet}` });
  return cells.slice(0, MOST_CELLS).concat(...longest.values());
}
