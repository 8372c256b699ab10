import type { Box } from "@isoglot/model";
import { overlaps } from "./box.js";

export interface CellSize {
  width: number;
  height: number;
}

/** Whole rows, so that an item may widen after it is added. */
const ROWS: CellSize = { width: Infinity, height: 16 };
/** In cells. A stray coordinate can be anything. */
const FARTHEST = 1000;
const ROW_LENGTH = 4 * FARTHEST;

const cellAt = (position: number, size: number) =>
  Math.floor(Math.max(-FARTHEST, Math.min(position / size || 0, FARTHEST)));

/** Finds boxes by place, so that a dense table or a halftone does not compare everything with everything. */
export class BoxIndex<Item extends Box> {
  private readonly cells = new Map<number, Item[]>();
  private readonly cellSize: CellSize;

  constructor(items: Iterable<Item> = [], cellSize = ROWS) {
    this.cellSize = cellSize;
    for (const item of items) this.add(item);
  }

  add(item: Item): void {
    for (const cell of this.cellsOf(item)) {
      if (!this.cells.get(cell)?.push(item)) this.cells.set(cell, [item]);
    }
  }

  /** Those that overlap an area or share an edge with it. */
  touching(area: Box): Item[] {
    const { left, top, right, bottom } = area;
    const found = new Set<Item>();
    for (const cell of this.cellsOf(area)) {
      for (const item of this.cells.get(cell) ?? []) {
        if (item.left <= right && item.right >= left && item.top <= bottom && item.bottom >= top)
          found.add(item);
      }
    }
    return [...found];
  }

  private cellsOf({ left, top, right, bottom }: Box): number[] {
    const { width, height } = this.cellSize;
    const first = cellAt(left, width);
    const last = cellAt(right, width);
    const cells: number[] = [];
    for (let row = cellAt(top, height); row <= cellAt(bottom, height); row++) {
      for (let column = first; column <= last; column++) cells.push(row * ROW_LENGTH + column);
    }
    return cells;
  }
}

/** For a picture's pixels: gives a function that finds the boxes that overlap an area. */
export function indexBoxes<Item extends Box>(boxes: readonly Item[]): (area: Box) => Item[] {
  const index = new BoxIndex(boxes, { width: 64, height: 64 });
  return (area) => index.touching(area).filter((box) => overlaps(box, area));
}
