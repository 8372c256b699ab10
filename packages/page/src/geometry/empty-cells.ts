import type { Box } from "@isoglot/model";
import { centreX, centreY, grow, heightOf, overlapX } from "./box.js";
import type { BoxIndex } from "./box-index.js";
import { near } from "./statistics.js";

// In ems.
const TABLE_HEIGHT = 20;
const TABLE_WIDTH = 80;
/** Lines that are set tight overlap by this much, and are still of two rows. */
const GRAZE = 0.3;
const FLUSH = 0.4;
const LEVEL = 0.25;
/** One line between two columns may stand there by chance. */
const FEWEST_ENTRIES = 2;

const EDGES = [(box: Box) => box.left, centreX, (box: Box) => box.right];

/** As the cells of a row are: at their tops, their middles or their bottoms. */
export function areLevel(a: Box, b: Box, size: number): boolean {
  const offsets = [a.top - b.top, centreY(a) - centreY(b), a.bottom - b.bottom];
  return offsets.some((offset) => Math.abs(offset) <= size * LEVEL);
}

/**
 * The empty cells in the row of a text, in a table without rules. Their blank is no free space: words that
 * ran into it would seem to belong to that column. Other rows of the table show where the columns are.
 */
export function emptyCellsBeside(box: Box, size: number, lines: BoxIndex<Box>): Box[] {
  const rowOf = (line: Box) =>
    lines
      .touching(grow(line, size * TABLE_WIDTH, -Math.min(size * GRAZE, heightOf(line) / 2)))
      .filter((other) => overlapX(other, line) <= 0);
  const mates = rowOf(box);
  if (!mates.some((mate) => areLevel(mate, box, size))) return [];
  const isUnder = (some: readonly Box[]) => (line: Box) => some.some((other) => overlapX(other, line) > 0);
  const linesUpWith = (some: readonly Box[]) => (line: Box) =>
    some.some((other) => EDGES.some((edge) => near(edge(line), edge(other), size * FLUSH)));
  const column = lines.touching(grow(box, 0, size * TABLE_HEIGHT));
  const otherRows = column
    .filter(linesUpWith([box]))
    .map(rowOf)
    .filter((row) => row.some(linesUpWith(mates)));
  // A line that runs across the columns ends the table.
  const isCutOff = (entry: Box) =>
    column.some((line) => overlapX(line, entry) > 0 && (line.top - box.top) * (entry.top - line.top) > 0);
  const entries = [...new Set(otherRows.flat())].filter(
    (line) => !isUnder([box, ...mates])(line) && !isCutOff(line),
  );
  return entries
    .filter((entry) => entries.filter(isUnder([entry])).length >= FEWEST_ENTRIES)
    .map(({ left, right }) => ({ ...box, left, right }));
}
