// What keeps a paragraph at its height. One that slid along its column could end beside another row.
import type { Box } from "@isoglot/model";
import { PROSE_WIDTH } from "@isoglot/page/blocks";
import {
  areLevel,
  type BoxIndex,
  grow,
  near,
  overlapX,
  overlapY,
  shareOf,
  widthOf,
} from "@isoglot/page/geometry";
import type { Passage } from "./passage.js";
import type { Obstacle } from "./room.js";

// In ems.
const LEVEL = 0.2;
const GRAZE = 0.3;
/** A label this close is one's own even where it stands in another column of text. */
const CLOSE = 6;
const WIDEST_LABEL = PROSE_WIDTH * 0.6;
/** Of the paragraphs of a column. In two columns of prose, some start level by chance. */
const LEVEL_IN_A_TABLE = 0.8;

/** Beside a cell, a page number or a field, which it must stay level with. */
export function hasRowMate(
  passage: Passage,
  lane: Box,
  obstacles: BoxIndex<Obstacle>,
  prose: readonly Passage[],
): boolean {
  const { frame, size } = passage;
  const { box } = frame;
  const firstLine = { ...box, top: box.top + size * GRAZE, bottom: box.top + size * 2 * GRAZE };
  const isInOtherColumn = (other: Box) =>
    prose.some(({ frame: column }) => overlapX(column.box, other) > 0 && overlapX(column.box, box) <= 0);
  return obstacles.touching(grow(box, Infinity, -size * GRAZE)).some((other) => {
    if (other.isWall || other.owner === passage) return false;
    if (overlapX(other, lane) > 0) return overlapY(other, firstLine) >= 0;
    if (other.isWhole || other.owner?.frame.running) return false;
    const isShort = widthOf(other) < size * WIDEST_LABEL;
    if (isShort && near(other.top, box.top, size * LEVEL) && -overlapX(other, lane) < size * CLOSE)
      return true;
    // Of what stays as it is, only single lines are known, and any line of a long text may be level by chance.
    const cell = other.owner?.frame.box ?? (isShort ? other : undefined);
    return cell !== undefined && areLevel(cell, box, size) && !isInOtherColumn(other);
  });
}

/** Paragraphs are the cells of a table, however long they are, where nearly all of their column start level with others. */
export function startRows(upper: Passage, lower: Passage, passages: readonly Passage[]): boolean {
  const startsLevel = ({ frame, size }: Passage) =>
    passages.some(
      (other) =>
        near(other.frame.baseline, frame.baseline, size * LEVEL) && overlapX(other.frame.box, frame.box) <= 0,
    );
  if (lower.frame.indent !== 0 || !startsLevel(lower) || !startsLevel(upper)) return false;
  const { box } = lower.frame;
  const column = passages.filter(
    ({ frame, size }) =>
      near(size, lower.size, size * LEVEL) &&
      near(frame.box.left, box.left, size) &&
      frame.box.right < lower.frame.room.right + size,
  );
  return column.length > 1 && shareOf(column, startsLevel) >= LEVEL_IN_A_TABLE;
}
