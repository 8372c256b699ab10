import { groupBy } from "@isoglot/model";
import { markBefore } from "@isoglot/page/blocks";
import { centreY, heightOf, union } from "@isoglot/page/geometry";
import type { Scene } from "./alignment.js";
import type { Passage } from "./passage.js";

/** In ems. A lower wall is a tick box or an icon, which its label must stay beside. */
const LOWEST_CELL = 1.02;
const WIDEST_PADDING = 3;

/**
 * Where a paragraph's lines start when they run the other way. Running text changes sides in its column,
 * and a cell within its padding. A label keeps to what it stands beside, and so has no such edge.
 */
function farEdgeOf({ frame, size }: Passage, stack: readonly Passage[], scene: Scene): number | undefined {
  const { rightToLeft, align, leader, marker, room } = frame;
  if (leader || (align !== "justify" && align !== (rightToLeft ? "right" : "left"))) return undefined;
  const [start, end, sign] = rightToLeft ? (["right", "left", -1] as const) : (["left", "right", 1] as const);
  const box = union([frame.box, marker?.box ?? frame.box]);
  // A drawn tick box or bullet cannot change sides, and without its label it would seem to belong to another.
  if (markBefore({ ...box, bottom: Math.min(box.bottom, box.top + size) }, size, rightToLeft, scene.walls))
    return undefined;
  const sides = scene.walls
    .touching({ ...scene.page, top: centreY(box), bottom: centreY(box) })
    .filter((wall) => heightOf(wall) > size * LOWEST_CELL);
  const nearest = (gaps: number[]) => Math.min(...gaps.filter((gap) => gap > -1));
  const before = nearest(sides.map((wall) => (box[start] - wall[end]) * sign));
  const after = nearest(sides.map((wall) => (wall[start] - box[end]) * sign));
  const free = (room[end] - box[end]) * sign;
  const inCell = before < size * WIDEST_PADDING && after < free + size * WIDEST_PADDING;
  if (!inCell && !frame.running && frame.lines === 1) return undefined;
  const shared = Math.min(...stack.map((other) => (other.frame.room[end] - box[end]) * sign));
  return box[end] + sign * Math.max(Math.min(shared, inCell ? after - before : Infinity), 0);
}

/** Takes each passage with its stack. The cells of a table's column change sides together or not at all. */
export function findFarEdges(stacks: ReadonlyMap<Passage, Passage[]>, scene: Scene): void {
  for (const [passage, stack] of stacks) passage.frame.farEdge = farEdgeOf(passage, stack, scene);
  const cells = [...stacks.keys()]
    .map(({ frame }) => frame)
    .filter(({ running, align }) => !running && align !== "center");
  const columns = groupBy(cells, ({ box, rightToLeft }) => Math.round(rightToLeft ? box.right : box.left));
  for (const column of columns.values()) {
    if (column.some(({ farEdge }) => farEdge === undefined))
      for (const frame of column) frame.farEdge = undefined;
  }
}
