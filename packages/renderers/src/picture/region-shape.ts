import type { Box, TextRegion } from "@isoglot/model";
import { CUTOUT_CLEARANCE } from "@isoglot/page/fitting";

/** A side that is this many ems short is making way for something. */
const STEP = 3;

/** Without the drop capital, which is listed after them. */
export function linesOf({ lines }: TextRegion): Box[] {
  return lines.filter((line, index) => line.top > (lines[index - 1]?.top ?? -Infinity));
}

function reachOf(rows: Box[], side: "left" | "right", { box, size, align }: TextRegion): number[] {
  const isStraight = align === "justify" || align === side;
  const isShort = (row: Box) => Math.abs(row[side] - box[side]) > STEP * size;
  const reaches: number[] = [];
  for (const [index, row] of rows.entries()) {
    const givesWay = isStraight && isShort(row) && rows.length > 2;
    // A last line is short anyway, and has the room of the one before it.
    const inherited = index === rows.length - 1 && isShort(row) ? reaches.at(-1) : undefined;
    reaches.push(inherited ?? (givesWay ? row[side] : box[side]));
  }
  // A first line's indent is part of its room.
  const [first = 0, second = first] = reaches;
  if (Math.abs(first - second) < STEP * size) reaches[0] = second;
  return reaches;
}

/** The room of each of a region's lines: its box's width, less where the text goes round a picture. */
export function rowsOf(region: TextRegion): Box[] {
  const { box } = region;
  const rows = linesOf(region);
  const [lefts, rights] = [reachOf(rows, "left", region), reachOf(rows, "right", region)];
  const between = (index: number) => ((rows[index - 1]?.bottom ?? 0) + (rows[index]?.top ?? 0)) / 2;
  return rows.map((row, index) => ({
    left: Math.min(lefts[index] ?? box.left, row.left),
    right: Math.max(rights[index] ?? box.right, row.right),
    top: index === 0 ? box.top : between(index),
    bottom: index === rows.length - 1 ? box.bottom : between(index + 1),
  }));
}

/** What the rows leave of a room. Lines that are added below have the width of the last. */
export function cutoutsOf({ box, size }: TextRegion, rows: readonly Box[], room: Box): Box[] {
  const clearance = size * CUTOUT_CLEARANCE;
  return rows.flatMap((row) => {
    const band = { ...room, top: row.top, bottom: row === rows.at(-1) ? room.bottom : row.bottom };
    const sides = [
      { ...band, right: row.left - clearance },
      { ...band, left: row.right + clearance },
    ];
    return sides.filter((side) => side.right > box.left && side.left < box.right);
  });
}
