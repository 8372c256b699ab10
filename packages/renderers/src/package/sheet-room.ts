import type { CellLook, GridCell, SheetGrid } from "@isoglot/model";
import { sum } from "@isoglot/page/geometry";

/** A column may grow by this share of its width, or by so many points if that is more. */
const MOST_WIDENING = { share: 0.75, points: 60 };
/** Excel's limits, in points. */
const WIDEST_COLUMN = 1300;
const TALLEST_ROW = 409;

/** A sheet's columns as they widen. */
export class Columns {
  readonly widths: number[];
  /** The first cell that was given more room than its printed page had. */
  pushing?: GridCell;
  private readonly grid: SheetGrid;
  private readonly spare: number[];

  constructor(grid: SheetGrid) {
    this.grid = grid;
    this.widths = [...grid.columns];
    this.spare = grid.pages.map(({ spare }) => spare);
  }

  private between(first: number, last: number): number {
    const beyond = Math.max(0, last - Math.max(this.widths.length, first - 1));
    return sum(this.widths.slice(first - 1, last)) + beyond * this.grid.usualWidth;
  }

  own({ column, merged }: GridCell): number {
    return this.between(column, merged?.[1] ?? column);
  }

  private toPaperEdge(column: number): number {
    const page = this.grid.pages.findIndex(({ last }) => last >= column);
    const { last = 0, hasEdge = false } = this.grid.pages[page] ?? {};
    return hasEdge ? this.between(column + 1, last) + (this.spare[page] ?? 0) : Number.POSITIVE_INFINITY;
  }

  /** With the empty cells that a line runs on over. */
  room({ cell, look }: { cell: GridCell; look: CellLook }): number {
    const own = this.own(cell);
    if (cell.merged || cell.inPivot || look.wraps || look.shrinks) return own;
    const { column, previous = 0, next = Number.POSITIVE_INFINITY } = cell;
    const { printEdge = 0 } = this.grid;
    const last = Math.min(next - 1, printEdge >= column ? printEdge : next);
    const after = Number.isFinite(last) ? this.between(column + 1, last) : this.toPaperEdge(column);
    if (look.align === 0) return own + after;
    const before = this.between(previous + 1, column - 1);
    return own + (look.align === 1 ? before : 2 * Math.min(before, after));
  }

  /** By all of `points`, or not at all. */
  widen(cell: GridCell, { align, wraps, shrinks }: CellLook, points: number): void {
    const { column, next, merged, inPivot } = cell;
    // A line that already runs on to the edge of the paper gains nothing.
    if (!next && !merged && !inPivot && !wraps && !shrinks && align === 0 && !this.grid.printEdge) return;
    const [original = 0, width = 0] = [this.grid.columns[column - 1], this.widths[column - 1]];
    const most = original + Math.max(original * MOST_WIDENING.share, MOST_WIDENING.points);
    const page = this.grid.pages.findIndex(({ last }) => last >= column);
    const spare = this.spare[page] ?? Number.POSITIVE_INFINITY;
    // A refresh sizes a pivot table's columns to their text, whatever that does to the print.
    const isAllowed = inPivot || (width + points <= most && points <= spare);
    if (points <= 0 || original === 0 || width + points > WIDEST_COLUMN || !isAllowed) return;
    this.widths[column - 1] = width + points;
    if (points > spare && this.grid.pages[page]?.hasEdge) this.pushing ??= cell;
    if (page >= 0) this.spare[page] = Math.max(0, spare - points);
  }
}

/** A sheet's rows as they grow. */
export class Rows {
  readonly grown = new Map<number, { height: number; isFixed: boolean }>();
  private readonly grid: SheetGrid;

  constructor(grid: SheetGrid) {
    this.grid = grid;
  }

  heightOf(row: number): number {
    return this.grown.get(row)?.height ?? this.grid.rows[row]?.height ?? this.grid.usualHeight;
  }

  of({ row, merged }: GridCell): number {
    let height = 0;
    for (let each = row; each <= (merged?.[0] ?? row) && height <= TALLEST_ROW * 10; each++)
      height += this.heightOf(each);
    return height;
  }

  /** No application fits a row to a merged cell, or to any cell once the file gives the row's height. */
  growsAlone({ row, merged }: GridCell): boolean {
    return !merged && this.grid.rows[row]?.height === undefined;
  }

  /** Gives a cell so many points of height, and says whether its row could take them. */
  give(cell: GridCell, points: number): boolean {
    const wanted = this.heightOf(cell.row) + points - this.of(cell);
    if (wanted <= this.heightOf(cell.row)) return true;
    const isFixed = Boolean(cell.merged) || Boolean(this.grown.get(cell.row)?.isFixed);
    this.grown.set(cell.row, { height: Math.min(wanted, TALLEST_ROW), isFixed });
    return wanted <= TALLEST_ROW;
  }
}
