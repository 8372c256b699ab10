import type { PixelBox, TextRegion } from "@isoglot/model";

/** A side that is this many ems short on several lines is making way for something. */
const STEP = 3;

function reachOf(rows: PixelBox[], side: "left" | "right", { box, size, align }: TextRegion): number[] {
  const isStraight = align === "justify" || align === side;
  const isShort = (row: PixelBox | undefined) =>
    row !== undefined && Math.abs(row[side] - box[side]) > STEP * size;
  const isLevel = (row: PixelBox, other: PixelBox | undefined) =>
    other !== undefined && Math.abs(row[side] - other[side]) < size;
  const reaches: number[] = [];
  for (const [index, row] of rows.entries()) {
    const [above, below] = [rows[index - 1], rows[index + 1]];
    const givesWay =
      isStraight && isShort(row) && (isLevel(row, above) || isLevel(row, below) || below !== undefined);
    // A last line is short anyway, and has the room of the one before it.
    const inherited = !below && isShort(row) ? reaches.at(-1) : undefined;
    reaches.push(inherited ?? (givesWay && (index > 0 || isLevel(row, below)) ? row[side] : box[side]));
  }
  return reaches;
}

/** The room of each of a region's lines: its box's width, less where the text goes round a picture. */
export function rowsOf(region: TextRegion): PixelBox[] {
  const { box, lines } = region;
  // A drop capital comes after the lines, and is no row.
  const rows = lines.filter((line, index) => index === 0 || line.top > (lines[index - 1]?.top ?? 0));
  const [lefts, rights] = [reachOf(rows, "left", region), reachOf(rows, "right", region)];
  const between = (index: number) => ((rows[index - 1]?.bottom ?? 0) + (rows[index]?.top ?? 0)) / 2;
  return rows.map((row, index) => ({
    left: Math.min(lefts[index] ?? box.left, row.left),
    right: Math.max(rights[index] ?? box.right, row.right),
    top: index === 0 ? box.top : between(index),
    bottom: index === rows.length - 1 ? box.bottom : between(index + 1),
  }));
}
