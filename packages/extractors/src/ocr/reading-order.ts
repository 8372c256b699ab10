import {
  boxAround,
  boxWidth,
  overlapAcross,
  overlapDown,
  type PixelBox,
  padBox,
  type TextRegion,
  turnBox,
} from "@isoglot/model";
import { endsSentence } from "@isoglot/platform/sentences";
import { best, median, near, shareOf, sum } from "../page/statistics.js";

interface Placed extends PixelBox {
  region: TextRegion;
}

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
  const shareRow = (a: Placed, b: Placed) =>
    a.region.lines.length === 1 && b.region.lines.length === 1 && overlapDown(a, b) > 0;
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
  const middles = items.map((item) => ({ ...item, ...padBox(item, -0.4 * boxWidth(item), 0) }));
  const start = best(cut(middles, "left", "right").slice(1), ({ gap }) => gap)?.items[0]?.left;
  if (start === undefined) return undefined;
  const isBefore = (_: Placed, index: number) => (middles[index]?.left ?? 0) < start;
  const halves = [items.filter(isBefore), items.filter((item, index) => !isBefore(item, index))];
  const [first, second] = halves.map(boxAround) as [PixelBox, PixelBox];
  const sideBySide =
    overlapAcross(first, second) < 0.25 * boxWidth(boxAround(items)) && overlapDown(first, second) > 0;
  return sideBySide ? halves : undefined;
}

/** The recursive XY cut: columns of running text one after another, and labels and tables row by row. */
function order(items: Placed[]): Placed[] {
  if (items.length < 2) return items;
  const columns = withTablesWhole(cut(items, "left", "right").map((column) => column.items));
  if (columns.length > 1) return columns.flatMap(order);

  const rows = cut(items, "top", "bottom");
  const widest = Math.max(0, ...rows.slice(1).map(({ gap }) => gap));
  const isRunningText = shareOf(items, ({ region }) => region.lines.length > 2) > 0.3;
  const isUnbroken = widest < median(items.map(({ region }) => region.size));
  const halves = isRunningText && isUnbroken ? cutByMiddles(items) : undefined;
  if (halves) return halves.flatMap(order);
  if (rows.length === 1)
    return items.toSorted((a, b) => (overlapAcross(a, b) > 0 ? a.top - b.top : a.left - b.left));
  const bands: Placed[][] = [];
  for (const row of rows) {
    if (row.gap >= 0.9 * widest) bands.push([]);
    bands.at(-1)?.push(...row.items);
  }
  return bands.flatMap(order);
}

function runsOn(before: TextRegion, region: TextRegion): boolean {
  const isCut = before.text.length > 20 && !endsSentence(before.text) && /^\p{Ll}/u.test(region.text);
  const isRunning = before.lines.length > 1 || region.lines.length > 1;
  const isOneColumnOn = region.box.top < before.box.bottom || before.text.endsWith("-");
  return isCut && isRunning && isOneColumnOn;
}

/** Orders regions as seen the way up that most of their text is, and marks those that run on. */
export function inReadingOrder(regions: readonly TextRegion[], rightToLeft: boolean): TextRegion[] {
  const amountAt = (angle: number) => sum(regions.map((one) => (one.angle === angle ? one.text.length : 0)));
  const main = best([...new Set(regions.map(({ angle }) => angle))], amountAt) ?? 0;
  const placed = regions.map((region): Placed => {
    const box = padBox(turnBox(region.box, region.angle - main), 0, -0.2 * region.size);
    return rightToLeft ? { ...box, left: -box.right, right: -box.left, region } : { ...box, region };
  });
  const ordered: TextRegion[] = [];
  for (const { region } of order(placed)) {
    // A caption or a pull quote may stand between the two parts of a paragraph.
    const at = ordered.findLastIndex(({ size }) => near(size, region.size, 0.15 * region.size));
    const before = ordered[at];
    if (before && runsOn(before, region)) ordered.splice(at + 1, 0, { ...region, runsOn: true });
    else ordered.push(region);
  }
  return ordered;
}
