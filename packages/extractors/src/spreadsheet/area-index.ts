import { type Area, overlaps } from "./area.js";

interface Column<Item> {
  items: Item[];
  /** The lowest row that the items up to each one reach. Made on the first search. */
  reach?: number[];
}

interface Sheet<Item> {
  columns: Map<number, Column<Item>>;
  wide: Item[];
}

function firstReaching<Item extends Area>(column: Column<Item>, row: number): number {
  if (!column.reach) {
    let lowest = 0;
    column.reach = column.items
      .sort((a, b) => a.top - b.top)
      .map(({ bottom }) => {
        lowest = Math.max(lowest, bottom);
        return lowest;
      });
  }
  let [low, high] = [0, column.reach.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if ((column.reach[middle] ?? row) < row) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** Finds what lies in an area of a workbook. It is quick for things one column wide, as most are. */
export class AreaIndex<Item extends Area> {
  private readonly sheets = new Map<number, Sheet<Item>>();

  add(item: Item): void {
    const sheet: Sheet<Item> = this.sheets.get(item.sheet) ?? { columns: new Map(), wide: [] };
    this.sheets.set(item.sheet, sheet);
    if (item.left !== item.right) {
      sheet.wide.push(item);
      return;
    }
    const column = sheet.columns.get(item.left) ?? { items: [] };
    sheet.columns.set(item.left, column);
    column.items.push(item);
    column.reach = undefined;
  }

  /** What touches any of the areas. However much they overlap, each column is walked once. */
  find(areas: readonly Area[]): Item[] {
    const found: Item[] = [];
    const walked = new Map<Column<Item>, number>();
    for (const area of areas.toSorted((a, b) => a.top - b.top)) {
      for (const item of this.sheets.get(area.sheet)?.wide ?? []) if (overlaps(item, area)) found.push(item);
      for (const column of this.columnsIn(area)) {
        let index = Math.max(firstReaching(column, area.top), walked.get(column) ?? 0);
        for (let item = column.items[index]; item && item.top <= area.bottom; item = column.items[++index]) {
          if (item.bottom >= area.top) found.push(item);
        }
        walked.set(column, index);
      }
    }
    return found;
  }

  private columnsIn({ sheet, left, right }: Area): Column<Item>[] {
    const columns = this.sheets.get(sheet)?.columns;
    if (!columns) return [];
    if (left === right) return [columns.get(left) ?? { items: [] }];
    return [...columns].filter(([number]) => number >= left && number <= right).map(([, column]) => column);
  }
}
