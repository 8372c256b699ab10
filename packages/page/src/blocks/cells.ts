import type { Box } from "@isoglot/model";
import { centreX, centreY, grow, heightOf, overlapX, widthOf } from "../geometry/box.js";
import { best } from "../geometry/statistics.js";
import type { Scene } from "./scene.js";

// In ems.
/** How far a cell's borders may be from its text: a neighbour may make the row tall. */
const TALLEST_PADDING = 14;
/** Borders that come this close meet. */
const CORNER = 0.6;
/** Text may hang over its cell's border by this much. */
const OVERHANG = 0.4;
/** Borders that are further apart belong to two boxes. */
const LEAST_BOX_GAP = 0.2;
const TABLE_REACH = 20;
const TALLEST_ROW = 6;
/** Three rules frame a header and a body of many rows. More stand between the rows. */
const FEWEST_ROW_RULES = 4;

/** No cell of text stands on top of this one. */
export function isInFirstRow(cell: Box, size: number, scene: Scene): boolean {
  const over = {
    ...grow(cell, -size * CORNER, 0),
    top: cell.top - size * TALLEST_ROW,
    bottom: cell.top - size * CORNER,
  };
  const nearest = best(scene.lines.touching(over), ({ bottom }) => bottom);
  const other = nearest && cellAround(nearest, nearest.size, scene);
  return !other || cell.top - other.bottom > size * CORNER;
}

/** A box of a diagram shares no rows with its neighbours. In a table, the rule above a cell goes on beside it. */
export function standsAlone(cell: Box, size: number, { walls }: Scene): boolean {
  const goesOnAt = (x: number) =>
    walls
      .touching(grow({ left: x, right: x, top: cell.top, bottom: cell.top }, 0, size * CORNER))
      .some((wall) => widthOf(wall) > size && overlapX(wall, cell) > -size * LEAST_BOX_GAP);
  const hasSideAt = (x: number) =>
    walls.touching(
      grow({ left: x, right: x, top: centreY(cell), bottom: centreY(cell) }, size * LEAST_BOX_GAP),
    ).length > 0;
  return (
    [cell.left, cell.right].every(hasSideAt) &&
    ![cell.left - size * CORNER, cell.right + size * CORNER].some(goesOnAt)
  );
}

/** The ruled cell, card or button that some text stands in: a border above and below, and a side or more such rows. */
export function cellAround(box: Box, size: number, { walls, lines, extent }: Scene): Box | undefined {
  const [x, y] = [centreX(box), centreY(box)];
  const inner = grow(box, -size * OVERHANG);
  const flat = (top: number, bottom: number) =>
    walls
      .touching({ left: x - size, right: x + size, top, bottom })
      .filter((wall) => heightOf(wall) < size && widthOf(wall) > size);
  const top = best(flat(box.top - size * TALLEST_PADDING, inner.top), centreY);
  const bottom =
    top && best(flat(inner.bottom, box.bottom + size * TALLEST_PADDING), (wall) => -centreY(wall));
  if (!top || !bottom) return undefined;

  const corner = size * CORNER;
  const isUpright = (wall: Box) => widthOf(wall) < size && heightOf(wall) > widthOf(wall);
  const reaches = (side: Box, level: number) =>
    walls.touching(grow({ ...side, top: level, bottom: level }, corner / 2, 0)).some(isUpright);
  /** The nearest upright that spans the cell. A wide table has many, so the others are not tried. */
  const side = (left: number, right: number) =>
    walls
      .touching({ left, right, top: y, bottom: y })
      .filter(isUpright)
      .sort((a, b) => Math.abs(centreX(a) - x) - Math.abs(centreX(b) - x))
      .find((wall) => reaches(wall, top.bottom + corner) && reaches(wall, bottom.top - corner));
  const left = side(Math.min(extent.left, top.left) - size, inner.left);
  const right = side(inner.right, Math.max(extent.right, top.right) + size);
  if (!left && !right) {
    const rules = new Set(
      flat(box.top - size * TABLE_REACH, box.bottom + size * TABLE_REACH).map((wall) =>
        Math.round(centreY(wall) / size),
      ),
    );
    const beside = lines
      .touching({ ...extent, top: top.bottom + corner, bottom: bottom.top - corner })
      .filter((line) => overlapX(line, box) < 0);
    const isRow =
      rules.size >= FEWEST_ROW_RULES && bottom.top - top.bottom < size * TALLEST_ROW && beside.length > 0;
    if (!isRow) return undefined;
  }
  return {
    left: left?.right ?? Math.min(top.left, box.left),
    right: right?.left ?? Math.max(top.right, box.right),
    top: top.bottom,
    bottom: bottom.top,
  };
}
