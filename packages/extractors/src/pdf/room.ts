import type { Box } from "@isoglot/model";
import { markBefore, PROSE_WIDTH } from "@isoglot/page/blocks";
import type { BoxIndex } from "@isoglot/page/geometry";
import {
  best,
  centreX,
  centreY,
  emptyCellsBeside,
  grow,
  heightOf,
  intersection,
  near,
  overlaps,
  overlapX,
  overlapY,
  union,
  widthOf,
} from "@isoglot/page/geometry";
import { cellPadding, type Scene } from "./alignment.js";
import { findFarEdges } from "./far-edge.js";
import { isBodyText, type Passage } from "./passage.js";
import { hasRowMate, startRows } from "./row-mates.js";
import { THICKEST_RULE } from "./walls.js";

/** What a paragraph must keep clear of. */
export interface Obstacle extends Box {
  owner?: Passage;
  /** A rule or the edge of a shape, which text may come close to. */
  isWall?: boolean;
  /** The whole of a paragraph or picture, rather than one line or edge of it. */
  isWhole?: boolean;
}

// In ems.
const TEXT_CLEARANCE = 0.7;
const WALL_CLEARANCE = 0.3;
/** A paragraph on a card keeps this much of its margin, if it had it. */
const CARD_PADDING = 0.8;
/** How far above and below a cell its rules are looked for. */
const RULE_REACH = 8;
/** A cell with more lines holds running text. */
const MOST_CELL_LINES = 6;
/** Boxes are nominal, so that lines set tight overlap a little without touching. */
const GRAZE = 0.18;
/** How far above and below itself a paragraph still makes a column. */
const COLUMN_REACH = 4;
const WIDEST_PAGE_NUMBER = 3;
const NEXT_COLUMN_REACH = 1.5;
/** In points. */
const WIDEST_MARGIN = 72;

const growsLeft = ({ frame }: Passage) =>
  frame.align === "center" || (frame.align === "justify" ? frame.rightToLeft : frame.align === "right");
const growsRight = (passage: Passage) => passage.frame.align === "center" || !growsLeft(passage);
const distanceToEnd = ({ left, right }: Box, x: number) => Math.min(Math.abs(x - left), Math.abs(x - right));
const isOwn = (obstacle: Obstacle, passage: Passage) => obstacle.owner === passage;

/** The paragraphs whose column this one stands in. Far from them, or ruled off, it may be as wide as the page's text. */
function columnOf(passage: Passage, prose: readonly Passage[], scene: Scene): Box | undefined {
  const { box } = passage.frame;
  const slack = passage.size * 2.5;
  const distance = (other: Box) => -overlapY(other, box);
  const around = prose
    .flatMap((other) => (other === passage ? [] : other.frame.box))
    .filter((other) => other.left < box.left + slack && other.right > box.right - slack)
    .sort((a, b) => distance(a) - distance(b));
  const [nearest] = around;
  if (!nearest) return undefined;
  const [top, bottom] = nearest.top > box.top ? [box.bottom, nearest.top] : [nearest.bottom, box.top];
  const ruledOff = scene.walls
    .touching({ ...box, top, bottom })
    .some((wall) => overlapX(wall, box) > widthOf(box) * 0.9);
  if (!isBodyText(passage) && (ruledOff || distance(nearest) > passage.size * COLUMN_REACH))
    return scene.extent;
  return union([box, ...around.filter((other) => widthOf(other) < widthOf(nearest) * 1.3)]);
}

/** Inside the page's margins, which its text shows, and above its number. */
function typeArea({ page, extent }: Scene, obstacles: BoxIndex<Obstacle>): Box {
  const side = Math.min(extent.left - page.left, page.right - extent.right, WIDEST_MARGIN);
  const end = Math.min(extent.top - page.top, page.bottom - extent.bottom, WIDEST_MARGIN);
  const area = grow(page, -side, -end);
  const foot = obstacles
    .touching({ ...page, top: extent.bottom - 1, bottom: extent.bottom })
    .filter(({ isWall }) => !isWall);
  const [number] = foot;
  if (!number || foot.length > 1 || number.isWhole || widthOf(number) > heightOf(number) * WIDEST_PAGE_NUMBER)
    return area;
  return { ...area, bottom: number.top - heightOf(number) / 2 };
}

/** A table with no upright rules at its sides ends where the rules above and below a cell end together. */
function withinRules({ frame: { box }, size }: Passage, bounds: Box, { walls }: Scene): Box {
  const rules = walls
    .touching(grow(box, 0, size * RULE_REACH))
    .filter((wall) => heightOf(wall) < THICKEST_RULE && overlapX(wall, box) > widthOf(box) - size * GRAZE);
  const above = best(rules, (rule) => (rule.top < centreY(box) ? rule.top : -Infinity));
  const below = best(rules, (rule) => (rule.top > centreY(box) ? -rule.top : -Infinity));
  if (!above || !below) return bounds;
  const end = (side: "left" | "right", sign: number) => {
    // A rule is often drawn cell by cell.
    const beyond = above[side] + sign * size;
    const goesOn =
      walls.touching(grow({ ...above, left: beyond, right: beyond }, 0, size * GRAZE)).length > 0;
    return !goesOn && near(above[side], below[side], size * GRAZE) ? above[side] : bounds[side];
  };
  return intersection(bounds, { ...bounds, left: end("left", -1), right: end("right", 1) });
}

function widen(
  passage: Passage,
  bounds: Box,
  prose: readonly Passage[],
  obstacles: BoxIndex<Obstacle>,
  emptyCells: readonly Obstacle[],
): void {
  const { frame, size } = passage;
  const { box, room, leader } = frame;
  let [left, right] = [Math.max(box.left - bounds.left, 0), Math.max(bounds.right - box.right, 0)];
  const level = { ...box, left: bounds.left - size, right: bounds.right + size };
  // The gap between two paragraphs of the next column is no free space.
  const inLine = prose.map((other) => other.frame.box).filter((other) => overlapX(other, box) > 0);
  const ownColumn = best(inLine, (other) => overlapY(other, box)) ?? box;
  const columns = obstacles
    .touching(grow(level, 0, size * NEXT_COLUMN_REACH))
    .filter(
      ({ owner, isWhole }) => isWhole && owner && isBodyText(owner) && near(owner.size, size, size * 0.4),
    )
    .filter((other) => overlapX(other, ownColumn) <= 0);
  const beside = obstacles.touching(grow(level, 0, -size * GRAZE));
  const dividers = beside
    .filter((other) => other.isWall && overlapY(other, box) > heightOf(box) * 0.8)
    .map(centreX);
  for (const other of [...beside, ...columns, ...emptyCells]) {
    const gap = -overlapX(other, box);
    // Text that already touches the side of its cell stays within it.
    const overrun = other.isWall && heightOf(other) > size && distanceToEnd(box, centreX(other)) < size;
    if (isOwn(other, passage) || (gap < -size * GRAZE && !overrun)) continue;
    const onLeft = centreX(other) < centreX(box);
    const contested =
      other.owner &&
      (onLeft ? growsRight(other.owner) : growsLeft(other.owner)) &&
      !dividers.some((x) => (onLeft ? x > other.right && x < box.left : x > box.right && x < other.left));
    const padding = passage.kind !== "cell" && isBodyText(passage) ? CARD_PADDING : WALL_CLEARANCE;
    const free = Math.max(gap - size * (other.isWall ? padding : TEXT_CLEARANCE), 0) / (contested ? 2 : 1);
    if (onLeft) left = Math.min(left, free);
    else right = Math.min(right, free);
  }
  if (frame.align === "center") [left, right] = [Math.min(left, right), Math.min(left, right)];
  if (growsLeft(passage)) room.left -= left;
  if (growsRight(passage)) room.right += right;
  if (leader && frame.rightToLeft) room.left = leader.dot.box.left;
  else if (leader) room.right = leader.dot.box.right;
}

/** The room with the marker before it. */
export const laneOf = ({ frame }: Passage) =>
  union([frame.room, ...(frame.marker ? [frame.marker.box] : [])]);

function nearestAlong(passage: Passage, direction: 1 | -1, limit: number, obstacles: BoxIndex<Obstacle>) {
  const { box } = passage.frame;
  const lane = grow(laneOf(passage), -0.5, 0);
  const gapTo = (other: Box) => (direction > 0 ? other.top - box.bottom : box.top - other.bottom);
  const area =
    direction > 0 ? { ...lane, top: box.bottom, bottom: limit } : { ...lane, top: limit, bottom: box.top };
  const isAhead = (other: Obstacle) =>
    !isOwn(other, passage) && gapTo(other) > -passage.size * (other.isWall ? 0.3 : 0.6);
  // Something is nearly always close by, and a drawing further on may have thousands of sides.
  const close = obstacles.touching(intersection(area, grow(lane, 0, passage.size * 3))).filter(isAhead);
  const other = best(
    close.length > 0 ? close : obstacles.touching(area).filter(isAhead),
    (each) => -gapTo(each),
  );
  return other && { other, gap: gapTo(other) };
}

const paddingKept = (gap: number, size: number) => Math.min(Math.max(gap * 0.2, size * 0.1), size * 0.4);

/** Text in a cell or on a shape may also grow upward, and stays in the middle if it was there. */
function raise(passage: Passage, obstacles: BoxIndex<Obstacle>): void {
  const { frame, size } = passage;
  const above = nearestAlong(passage, -1, frame.box.top - size * 6, obstacles);
  const below = nearestAlong(passage, 1, frame.box.bottom + size * 6, obstacles);
  if (!above?.other.isWall || !below?.other.isWall) return;
  frame.room.top = Math.min(frame.box.top, above.other.bottom + paddingKept(above.gap, size));
  if (near(above.gap, below.gap, size * 0.3 + above.gap * 0.15)) frame.middle = true;
}

/** Takes the space below, less some of the gap before what comes next. Gives that, if it is a passage close by. */
function deepen(passage: Passage, area: Box, obstacles: BoxIndex<Obstacle>): Passage | undefined {
  const { frame, size } = passage;
  const nearest = nearestAlong(passage, 1, area.bottom + size, obstacles);
  const { other, gap } = nearest ?? { other: undefined, gap: 0 };
  const isPadding = other?.isWall && !passage.frame.running;
  const clearance = isPadding ? paddingKept(gap, size) : Math.min(Math.max(gap * 0.6, size * 0.15), size);
  frame.room.bottom = Math.max(frame.box.bottom, Math.min((other?.top ?? Infinity) - clearance, area.bottom));
  return gap < size * 4 ? other?.owner : undefined;
}

/** Gives each passage the free space around it, and ties together those of a column that may share theirs. */
export function findRooms(passages: readonly Passage[], scene: Scene, obstacles: BoxIndex<Obstacle>): void {
  const prose = passages.filter(isBodyText);
  const area = typeArea(scene, obstacles);
  const columns = new Map(passages.map((passage) => [passage, columnOf(passage, prose, scene)]));
  for (const [passage, column] of columns) {
    const { frame, size } = passage;
    const isMeasured = frame.align === "justify" || frame.lines > 3;
    const bounds = (isMeasured ? column && frame.box : column) ?? area;
    const emptyCells =
      isBodyText(passage) || cellPadding(frame.box, scene)
        ? []
        : emptyCellsBeside(frame.box, size, scene.lines);
    widen(passage, withinRules(passage, bounds, scene), prose, obstacles, emptyCells);
    const side = frame.rightToLeft ? "right" : "left";
    const fullWidth = Math.max(widthOf(scene.extent) * 0.9, widthOf(scene.page) / 2);
    const isTitle =
      passages.length > 1 && near(frame.box[side], scene.extent[side], 1) && widthOf(frame.room) > fullWidth;
    frame.running =
      isBodyText(passage) || isTitle || widthOf(frame.room) > size * PROSE_WIDTH * (column ? 1 : 2);
  }
  const inRow = new Set(passages.filter((passage) => hasRowMate(passage, laneOf(passage), obstacles, prose)));
  for (const passage of inRow) passage.frame.running = isBodyText(passage);
  // A bullet or a tick box that is part of a scan or a drawing cannot follow its item.
  const standsAtMark = ({ frame, lines: [first], size }: Passage) =>
    first && markBefore(first, size, frame.rightToLeft, scene.walls);
  const free = new Set(
    passages.filter(
      (passage) => passage.frame.running && !passage.pinned && !inRow.has(passage) && !standsAtMark(passage),
    ),
  );
  const claim = (owner: Passage) => obstacles.add({ ...laneOf(owner), owner, isWhole: true });
  passages.forEach(claim);

  const neighbours = passages.map((passage) => [passage, deepen(passage, area, obstacles)] as const);
  const stacks = new Map(passages.map((passage) => [passage, [passage]]));
  for (const [passage, below] of neighbours) {
    if (!below || !free.has(passage) || !free.has(below) || stacks.get(below)?.[0] !== below) continue;
    if (startRows(passage, below, passages)) continue;
    const stack = [...(stacks.get(passage) ?? []), ...(stacks.get(below) ?? [])];
    // Each may slide into the place of another, so nothing else may stand in the lane of them all.
    const lane = grow(union(stack.map(laneOf)), -1, -passage.size * GRAZE);
    if (obstacles.touching(lane).some(({ owner }) => !owner || !stack.includes(owner))) continue;
    for (const member of stack) stacks.set(member, stack);
    passage.frame.next = passages.indexOf(below);
  }
  passages.forEach(claim);

  for (const passage of passages) {
    raise(passage, obstacles);
    if (passage.frame.lines > 1)
      passage.frame.cutouts = [...insetsOf(passage), ...cutoutsOf(passage, obstacles)];
  }
  findFarEdges(stacks, scene);
  // The paragraphs and items of a cell trade space like running text, but are no reason for other text to shrink.
  for (const [passage, stack] of stacks) {
    const { frame, kind } = passage;
    if (!frame.running || stack.reduce((sum, member) => sum + member.frame.lines, 0) > MOST_CELL_LINES)
      continue;
    if (kind === "cell" || (!isBodyText(passage) && cellPadding(frame.box, scene))) frame.running = false;
  }
}

/** The margin that lines keep from a figure at their start, whose own edge may be ragged. */
function insetsOf({ frame, lines, size }: Passage): Box[] {
  const { box, rightToLeft, align, indent } = frame;
  if (align === "center" || align === (rightToLeft ? "left" : "right")) return [];
  const insets = lines.map((line) => {
    const beside = rightToLeft
      ? { left: line.right, right: box.right }
      : { left: box.left, right: line.left };
    return grow({ ...line, ...beside }, -size * 0.4, size * 0.2);
  });
  const deep = insets.filter((inset) => widthOf(inset) > size * 3 + Math.max(-indent, 0));
  return deep.length > 1 ? deep : [];
}

/** What stands in a paragraph's box and clear of its lines: a figure that it goes round, a number at its end. */
function cutoutsOf(passage: Passage, obstacles: BoxIndex<Obstacle>): Box[] {
  const { frame, lines, size } = passage;
  const inner = lines.map((line) => grow(line, -size * GRAZE, -size * GRAZE * 1.5));
  return obstacles
    .touching(grow({ ...frame.box, left: frame.room.left, right: frame.room.right }, -size * GRAZE))
    .filter((other) => !isOwn(other, passage) && !inner.some((line) => overlaps(line, other)))
    .filter(
      (other) =>
        overlapY(other, frame.box) > size * 0.4 ||
        (heightOf(other) < size && widthOf(other) < widthOf(frame.box) / 2),
    )
    .map(({ left, top, right, bottom }) => ({ left, top, right, bottom }));
}
