import type { Box, PdfFrame } from "@isoglot/model";
import { markBefore, PROSE_WIDTH } from "@isoglot/page/blocks";
import type { BoxIndex } from "@isoglot/page/geometry";
import { centreX, centreY, grow, heightOf, near, overlapX, shareOf, widthOf } from "@isoglot/page/geometry";
import { isBodyText, type Passage } from "./passage.js";

type Alignment = PdfFrame["align"];

/** All that stands on a page, in the space of one angle. */
export interface Scene {
  page: Box;
  /** Around all its text. */
  extent: Box;
  lines: BoxIndex<Box>;
  walls: BoxIndex<Box>;
}

// In ems.
const FLUSH = 0.2;
const NEIGHBOURHOOD = 9;
const DEEPEST_INDENT = 2.5;

const EDGES = { left: (box: Box) => box.left, center: centreX, right: (box: Box) => box.right };

/** An indented line over a full one can look centred, but the full one starts where its column does. */
function isIndentedPair({ lines, size, frame }: Passage, scene: Scene): boolean {
  const [first, second] = lines;
  if (lines.length > 2 || !first || !second || widthOf(second) < size * PROSE_WIDTH) return false;
  const startOf = EDGES[frame.rightToLeft ? "right" : "left"];
  const column = scene.lines
    .touching(grow(second, 0, size * 6))
    .filter((line) => near(startOf(line), startOf(second), 0.3));
  return (
    widthOf(first) < widthOf(second) &&
    near(startOf(first), startOf(second), size * DEEPEST_INDENT) &&
    column.length > 2
  );
}

/** From the shape of a paragraph, where that tells. */
function alignmentOfLines(passage: Passage, scene: Scene): Alignment | undefined {
  const { lines, size, frame } = passage;
  const flush = (side: keyof typeof EDGES, some: Box[], tolerance = FLUSH) =>
    some.some(
      (model) => shareOf(some, (line) => near(EDGES[side](line), EDGES[side](model), size * tolerance)) > 0.7,
    );
  const [start, end] = frame.rightToLeft ? (["right", "left"] as const) : (["left", "right"] as const);
  const full = lines.slice(0, -1);
  if (flush("center", lines) && !flush(start, lines) && !isIndentedPair(passage, scene)) return "center";
  if (lines.length > 2 && !flush(start, lines.slice(1)) && flush(end, lines)) return end;
  if (widthOf(frame.box) < size * 10)
    return flush(start, lines) ? (flush(end, lines) ? undefined : start) : flush(end, lines) ? end : start;
  if (full.length > 1) return flush(end, full, FLUSH / 2) ? "justify" : start;
  // One full line proves nothing, unless others end exactly where it does.
  const [first] = lines as [Box];
  const nearby = scene.lines.touching({
    ...first,
    top: first.top - size * 25,
    bottom: first.bottom + size * 25,
  });
  const sameEnd = nearby.filter(
    (line) => near(EDGES[end](line), EDGES[end](first), size * 0.04) && widthOf(line) > size * 10,
  );
  const inSuccession = sameEnd.some((a) => sameEnd.some((b) => b.top > a.top && b.top < a.top + size * 1.8));
  if (
    (sameEnd.length > 4 || inSuccession) &&
    (flush(start, lines) || widthOf(first) > widthOf(frame.box) - size * 4)
  )
    return "justify";
  return flush(end, lines) && !flush(start, lines) && !isBodyText(passage) ? end : start;
}

/** The gaps to the rules on either side, where there are both and no other text stands between them. */
export function cellPadding(
  box: Box,
  { walls, page, lines }: Scene,
): [left: number, right: number] | undefined {
  const level = walls
    .touching({ ...page, top: centreY(box), bottom: centreY(box) })
    .filter((wall) => heightOf(wall) > heightOf(box) * 0.8);
  const left = Math.min(...level.map((wall) => box.left - wall.right).filter((gap) => gap > -1));
  const right = Math.min(...level.map((wall) => wall.left - box.right).filter((gap) => gap > -1));
  if (!Number.isFinite(left + right)) return undefined;
  const between = {
    left: box.left - left,
    right: box.right + right,
    top: centreY(box),
    bottom: centreY(box),
  };
  const isShared = lines
    .touching(between)
    .some((line) => overlapX(line, box) <= 0 && overlapX(line, between) > heightOf(box));
  return isShared ? undefined : [left, right];
}

/** A lone line lines up with the lines above and below it, with its cell, or with the page. */
function alignmentInScene({ frame: { box, rightToLeft }, size }: Passage, scene: Scene): Alignment {
  const [start, end] = rightToLeft ? (["right", "left"] as const) : (["left", "right"] as const);
  const mark = markBefore(box, size, rightToLeft, scene.walls);
  // The label of a tick box stays against it.
  if (mark && near(widthOf(mark), heightOf(mark), size * FLUSH)) return start;
  const votes = { left: 0, center: 0, right: 0 };
  votes[start] = 0.3;
  const reach = Math.max(size, 10) * NEIGHBOURHOOD;
  for (const other of scene.lines.touching({ ...box, top: box.top - reach, bottom: box.bottom + reach })) {
    if (overlapX(box, other) <= 0 || near(widthOf(other), widthOf(box), size * FLUSH * 2)) continue;
    // A full line that is indented ends with its neighbours without being aligned to that side.
    const mayBeIndented =
      widthOf(box) > size * PROSE_WIDTH && near(widthOf(other), widthOf(box), size * DEEPEST_INDENT);
    if (mayBeIndented && near(box[end], other[end], size * FLUSH)) votes[start] = Math.max(votes[start], 1.3);
    for (const side of ["left", "center", "right"] as const) {
      if (mayBeIndented && side !== start && side !== "center") continue;
      if (near(EDGES[side](box), EDGES[side](other), Math.min(size * FLUSH, side === "center" ? 2 : 0.8)))
        votes[side] = Math.min(votes[side] + 1, side === start ? 3.3 : 3);
    }
  }
  const padding = cellPadding(box, scene);
  if (padding) {
    const [left, right] = padding;
    if (near(left, right, size * 0.3)) votes.center += left > size * 0.8 ? 4 : 1;
    else if (Math.min(left, right) < size * 1.2) votes[left < right ? "left" : "right"] += 1.5;
  }
  const inset = box.left - scene.extent.left > size * 2 && scene.extent.right - box.right > size * 2;
  if ([scene.page, scene.extent].some((whole) => near(centreX(box), centreX(whole), size * 0.3)))
    votes.center += inset ? 2 : 0.5 * Number(size >= 14);
  // A running head at the right margin, perhaps before a page number.
  const inRightHalf = centreX(box) > scene.extent.left + widthOf(scene.extent) * 0.65;
  if (inRightHalf && scene.extent.right - box.right < size * 4) votes.right += 0.8;
  if (widthOf(box) > size * 20 && votes[start] > 1) return start;
  return (["left", "center", "right"] as const).reduce(
    (best, side) => (votes[side] > votes[best] ? side : best),
    start,
  );
}

export function alignPassage(passage: Passage, scene: Scene): void {
  const { frame, lines, size } = passage;
  const fromLines = lines.length > 1 ? alignmentOfLines(passage, scene) : undefined;
  if (fromLines || !(frame.marker || frame.leader))
    frame.align = fromLines ?? alignmentInScene(passage, scene);
  const [first, ...rest] = lines as [Box, ...Box[]];
  if (rest.length === 0 || ![frame.rightToLeft ? "right" : "left", "justify"].includes(frame.align)) return;
  const indent = frame.rightToLeft
    ? Math.max(...rest.map(({ right }) => right)) - first.right
    : first.left - Math.min(...rest.map(({ left }) => left));
  frame.indent = Math.abs(indent) > size * FLUSH ? indent : 0;
}
