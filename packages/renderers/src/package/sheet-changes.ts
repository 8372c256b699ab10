import type { CellLook, Fit, GridCell, SheetGrid } from "@isoglot/model";
import { sheetBox } from "./fit-sheet.js";

export interface CellChange {
  cell: GridCell;
  look: CellLook;
  wraps: boolean;
  /** In points, where it shrinks. */
  size?: number;
}

/** What was settled for one sheet. Lengths are in points. */
export interface SheetChanges {
  widths: Map<number, number>;
  /** `isFixed` is false where the application would come to that height by itself. */
  heights: { at: number; height: number; isFixed: boolean }[];
  cells: CellChange[];
}

export function sheetChanges(grid: SheetGrid, sheet: number, fits: ReadonlyMap<string, Fit>): SheetChanges {
  const changes: SheetChanges = { widths: new Map(), heights: [], cells: [] };
  const prefix = (kind: "column" | "row" | "cell") => sheetBox(sheet, kind, 0).slice(0, -1);
  const [columns, rows, cells] = [prefix("column"), prefix("row"), prefix("cell")];
  for (const { box, scale, notes = {} } of fits.values()) {
    const index = Number(box.slice(box.lastIndexOf(" ")));
    const [row, cell] = [grid.rows[index], grid.cells[index]];
    const look = cell && grid.looks[cell.look];
    if (box.startsWith(columns)) changes.widths.set(index, Number(notes.width));
    else if (box.startsWith(rows) && row)
      changes.heights.push({ at: row.at, height: Number(notes.height), isFixed: Boolean(notes.isFixed) });
    else if (box.startsWith(cells) && cell && look && !notes.byItself && (notes.wraps || scale < 1)) {
      const size = scale < 1 ? Math.round(look.style.size * scale * 2) / 2 : undefined;
      changes.cells.push({ cell, look, wraps: Boolean(notes.wraps), size });
    }
  }
  return changes;
}
