import type { Box } from "@isoglot/model";
import { grow, overlapX, overlapY, union, widthOf } from "../geometry/box.js";
import { best, median, shareOf } from "../geometry/statistics.js";

/** Where a block stands, in the space in which most of the page is level. */
export interface Place {
  box: Box;
  size: number;
  /** How many lines it has. */
  lines: number;
}

interface Placed extends Box, Omit<Place, "box"> {
  index: number;
}

/** In ems: the boxes of lines that are set tight overlap by up to twice this. */
const GRAZE = 0.2;
/** Of a block's width, on each side. */
const OUTSKIRTS = 0.4;
/** Of the width of two columns: how far they may reach into each other. */
const DEEPEST_OVERLAP = 0.25;
/** Of the widest gap: one nearly as wide parts bands too. */
const LIKE_GAP = 0.9;
/** Of the blocks: so many long ones make running text. */
const PROSE_SHARE = 0.3;

/** Cuts at every gap that runs right through, and says how wide the gap before each part is. */
function cut(items: Placed[], start: "left" | "top", end: "right" | "bottom") {
  const parts: { gap: number; items: Placed[] }[] = [];
  let reached = -Infinity;
  for (const item of items.toSorted((a, b) => a[start] - b[start])) {
    if (item[start] >= reached) parts.push({ gap: item[start] - reached, items: [] });
    parts.at(-1)?.items.push(item);
    reached = Math.max(reached, item[end]);
  }
  return parts;
}

/** Joins a column to the one before it where each of its lines carries on a row of that one. */
function withTablesWhole(columns: Placed[][]): Placed[][] {
  const shareRow = (a: Placed, b: Placed) => a.lines === 1 && b.lines === 1 && overlapY(a, b) > 0;
  const joined: Placed[][] = [];
  for (const column of columns) {
    const before = joined.at(-1);
    if (before && column.every((cell) => before.some((other) => shareRow(cell, other))))
      before.push(...column);
    else joined.push(column);
  }
  return joined;
}

/** Where something such as a pull quote reaches into two columns, their middles still stand apart. */
function cutByMiddles(items: Placed[]): Placed[][] | undefined {
  const middles = items.map((item) => ({ ...item, ...grow(item, -OUTSKIRTS * widthOf(item), 0) }));
  const start = best(cut(middles, "left", "right").slice(1), ({ gap }) => gap)?.items[0]?.left;
  if (start === undefined) return undefined;
  const isBefore = (_: Placed, index: number) => (middles[index]?.left ?? 0) < start;
  const halves = [items.filter(isBefore), items.filter((item, index) => !isBefore(item, index))];
  const [first, second] = halves.map(union) as [Box, Box];
  const sideBySide =
    overlapX(first, second) < DEEPEST_OVERLAP * widthOf(union(items)) && overlapY(first, second) > 0;
  return sideBySide ? halves : undefined;
}

/** The recursive XY cut: columns of running text one after another, and labels and tables row by row. */
function order(items: Placed[]): Placed[] {
  if (items.length < 2) return items;
  const columns = withTablesWhole(cut(items, "left", "right").map((column) => column.items));
  if (columns.length > 1) return columns.flatMap(order);

  const rows = cut(items, "top", "bottom");
  const widest = Math.max(0, ...rows.slice(1).map(({ gap }) => gap));
  const isRunningText = shareOf(items, ({ lines }) => lines > 2) > PROSE_SHARE;
  const isUnbroken = widest < median(items.map(({ size }) => size));
  const halves = isRunningText && isUnbroken ? cutByMiddles(items) : undefined;
  if (halves) return halves.flatMap(order);
  if (rows.length === 1)
    return items.toSorted((a, b) => (overlapX(a, b) > 0 ? a.top - b.top : a.left - b.left));
  const bands: Placed[][] = [];
  for (const row of rows) {
    if (row.gap >= LIKE_GAP * widest) bands.push([]);
    bands.at(-1)?.push(...row.items);
  }
  return bands.flatMap(order);
}

/** Orders blocks, or anything else that stands on a page, as a reader takes them. */
export function inReadingOrder<Item>(
  items: readonly Item[],
  placeOf: (item: Item) => Place,
  rightToLeft: boolean,
): Item[] {
  const placed = items.map((item, index): Placed => {
    const { box, size, lines } = placeOf(item);
    const { left, top, right, bottom } = grow(box, 0, -GRAZE * size);
    const sides = rightToLeft ? { left: -right, right: -left } : { left, right };
    return { ...sides, top, bottom, size, lines, index };
  });
  return order(placed).map(({ index }) => items[index] as Item);
}
