import { boxWidth, type PixelBox, padBox, type TextRegion, turnBox } from "@isoglot/model";
import { endsSentence } from "@isoglot/platform/sentences";
import { best, near, shareOf, sum } from "../page/statistics.js";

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

/** The recursive XY cut: columns of running text one after another, and labels and tables row by row. */
function order(items: Placed[], narrowed = false): Placed[] {
  if (items.length < 2) return items;
  const [columns, rows] = [cut(items, "left", "right"), cut(items, "top", "bottom")];
  const isTabular = shareOf(items, ({ region }) => region.lines.length === 1) > 0.75;
  if (isTabular && rows.length > 1) return rows.flatMap((row) => order(row.items));
  if (columns.length > 1) return columns.flatMap((column) => order(column.items));
  const widest = best(rows.slice(1), ({ gap }) => gap);
  if (widest) {
    const halves = [rows.slice(0, rows.indexOf(widest)), rows.slice(rows.indexOf(widest))];
    return halves.flatMap((half) => order(half.flatMap((row) => row.items)));
  }
  if (narrowed) return items.toSorted((a, b) => a.top - b.top);
  // Something such as a pull quote reaches into both columns: their middles still stand apart.
  return order(
    items.map((item) => ({ ...item, ...padBox(item, -0.4 * boxWidth(item), 0) })),
    true,
  );
}

function runsOn(before: TextRegion, region: TextRegion): boolean {
  const isCut = before.text.length > 20 && !endsSentence(before.text) && /^\p{Ll}/u.test(region.text);
  const isRunning = before.lines.length > 1 || region.lines.length > 1;
  const isOneColumnOn = region.box.top < before.box.bottom || before.text.endsWith("-");
  return isCut && isRunning && isOneColumnOn && near(before.size, region.size, 0.15 * region.size);
}

/** Orders regions as seen the way up that most of their text is, and marks those that run on. */
export function inReadingOrder(regions: readonly TextRegion[], rightToLeft: boolean): TextRegion[] {
  const amountAt = (angle: number) => sum(regions.map((one) => (one.angle === angle ? one.text.length : 0)));
  const main = best([...new Set(regions.map(({ angle }) => angle))], amountAt) ?? 0;
  const placed = regions.map((region): Placed => {
    const box = padBox(turnBox(region.box, region.angle - main), 0, -0.2 * region.size);
    return rightToLeft ? { ...box, left: -box.right, right: -box.left, region } : { ...box, region };
  });
  return order(placed).map(({ region }, index, ordered) => {
    const before = ordered[index - 1]?.region;
    return before && runsOn(before, region) ? { ...region, runsOn: true } : region;
  });
}
