// A line ends at a rule that crosses it or a column that starts in it, and a tick box is no part of the words on either side.
import type { Box } from "@isoglot/model";
import { centreX, centreY, grow, heightOf, overlapX, overlapY, turning, widthOf } from "../geometry/box.js";
import { near, shareOf } from "../geometry/statistics.js";
import type { Blob } from "./blobs.js";
import { chainOf } from "./chain-blobs.js";
import { cutBlobs, gapsBetween } from "./detected-line.js";
import { assess, type Candidate } from "./find-lines.js";
import type { Gray } from "./gray.js";
import { levelAt } from "./strip.js";

/** In pixels. */
const SMALLEST_BOX = 8;
/** Of the height of its line. A blurred o is square too, and smaller. */
const SMALLEST_SHARE = 0.62;
/** In heights of the box: the least space beside a tick box, and beside a round one, which an O could pass for. */
const BOX_GAP = 0.28;
const RING_GAP = 0.5;
/** In heights of the line: less than a space, and more than lies between letters. */
const SPACE = 0.22;
/** The share of a box's side, from its middle, that is straight where the corners are round. */
const STRAIGHT_SIDE = 0.75;
/** In heights of the line. */
const TALLEST_HIGHLIGHT = 1.8;
const CELL_PADDING = 0.6;
const NARROWEST_LETTER = 0.4;
const [NARROWEST_GUTTER, FLUSH, COLUMN_REACH] = [0.8, 0.2, 8];
/** What is shorter, before a gap, is the number of an item. */
const SHORTEST_ENTRY = 3;
/** Times a line's narrowest space. Those of a justified line are all wide. */
const GUTTER_TO_SPACE = 2;
const FEWEST_OF_A_COLUMN = 2;
const STOPS = [-1, -0.66, -0.33, 0, 0.33, 0.66, 1];

/** An empty or ticked square, or an empty ring, that stands apart from the letters around it. */
function isTickBox(blob: Blob, line: Candidate, gray: Gray): boolean {
  const [width, height] = [widthOf(blob), heightOf(blob)];
  const isSquare = Math.abs(width - height) <= Math.max(1, 0.08 * height);
  if (!isSquare || height < Math.max(SMALLEST_BOX, SMALLEST_SHARE * line.height)) return false;
  const others = line.blobs.filter((other) => overlapX(other, blob) < 0.5 * widthOf(other));
  const gap = Math.min(...others.map((other) => -overlapX(other, blob))) / height;
  if (gap < Math.max(BOX_GAP, (SPACE * line.height) / height) || blob.stroke > 0.17 * height) return false;

  const turn = turning(line.angle);
  const darkness = (right: number, down: number) => {
    const level = levelAt(gray, ...turn(centreX(blob) + right, centreY(blob) + down));
    return line.light ? level : 255 - level;
  };
  const [x, y] = [(width - blob.stroke) / 2, (height - blob.stroke) / 2];
  const ground = darkness(0, -y - blob.stroke / 2 - 2);
  const ink = Math.max(darkness(x, 0), darkness(-x, 0), darkness(0, y), darkness(0, -y));
  const isInk = ([right, down]: number[]) => darkness(right ?? 0, down ?? 0) > ground + 0.35 * (ink - ground);
  const sides = STOPS.map((stop) => stop * STRAIGHT_SIDE).flatMap((at) => [
    [at * x, -y],
    [at * x, y],
    [-x, at * y],
    [x, at * y],
  ]);
  const inside = STOPS.flatMap((across) => STOPS.map((down) => [(across * x) / 2, (down * y) / 2]));
  const isEmpty = shareOf(inside, isInk) < 0.05;
  // Many ideographs are boxes with something in them, and stand close to the next.
  if (shareOf(sides, isInk) > 0.95) return isEmpty || (gap >= 2 * BOX_GAP && others.length > 0);
  const ring = STOPS.flatMap((stop) =>
    [1, -1].map((side) => [stop * x, side * y * Math.sqrt(1 - stop ** 2)]),
  );
  return isEmpty && gap >= RING_GAP && others.length > 1 && shareOf(ring, isInk) > 0.9;
}

export function findTickBoxes(line: Candidate, gray: Gray): Blob[] {
  return line.blobs.filter((blob) => isTickBox(blob, line, gray));
}

/** A blurred rule is a pixel or two off the wall that was found for it. */
const isPartOf = (blob: Blob, mark: Box) =>
  widthOf(blob) <= widthOf(mark) + 2 && centreX(blob) >= mark.left && centreX(blob) <= mark.right;

/** The upright walls that run right through a line. */
export function rulesThrough(line: Candidate, walls: readonly Box[]): Box[] {
  const { top, bottom } = grow(line, 0, 0.05 * line.height);
  const crosses = (level: Box, wall: Box) =>
    overlapY(level, wall) > -SPACE * line.height &&
    Math.min(wall.left - level.left, level.right - wall.right) > line.height;
  // A highlight is as tall as a tight cell. It ends closer to the next word, and in no grid.
  const isHighlight = (wall: Box) =>
    heightOf(wall) < TALLEST_HIGHLIGHT * line.height &&
    !walls.some((other) => crosses(other, wall)) &&
    !gapsBetween(line.blobs.filter((blob) => !isPartOf(blob, wall))).some(
      ({ at, width }) => width > CELL_PADDING * line.height && near(at, centreX(wall), width / 2),
    );
  return walls
    .filter((wall) => heightOf(wall) > widthOf(wall) && wall.top < top && wall.bottom > bottom)
    .filter((wall) => overlapX(wall, line) > 0 && !isHighlight(wall));
}

/** The gaps of a line after which other lines start too, be they in another colour or under a rule. */
export function guttersIn(line: Candidate, find: (area: Box) => Box[]): Box[] {
  const { height } = line;
  const spaces = gapsBetween(line.blobs).filter(({ width }) => width > SPACE * height);
  const least = Math.max(
    NARROWEST_GUTTER * height,
    GUTTER_TO_SPACE * Math.min(...spaces.map(({ width }) => width)),
  );
  return spaces.flatMap(({ at, width }) => {
    const [from, to] = [at - width / 2, at + width / 2];
    if (width < least || from - line.left < SHORTEST_ENTRY * height) return [];
    const gutter = { left: at, right: at, top: line.top, bottom: line.bottom };
    const column = find(grow(gutter, width, COLUMN_REACH * height)).filter(({ left }) =>
      near(left, to, FLUSH * height),
    );
    return column.length >= FEWEST_OF_A_COLUMN ? gutter : [];
  });
}

/** What stands for letters that could not be told apart may take in a rule. */
function besideMark(blob: Blob, mark: Box): Blob[] {
  if (blob.id !== -1 || overlapX(blob, mark) <= 0) return [blob];
  return [
    { ...blob, right: mark.left },
    { ...blob, left: mark.right },
  ].filter((part) => widthOf(part) > NARROWEST_LETTER * heightOf(blob));
}

/** A line in the parts that some marks leave of it. With `startsItem`, each mark is a bullet to the part after it. */
export function cutLine(line: Candidate, marks: readonly Box[], startsItem = false): Candidate[] {
  if (marks.length === 0) return [line];
  const letters = marks
    .reduce((blobs, mark) => blobs.flatMap((blob) => besideMark(blob, mark)), line.blobs)
    .filter((blob) => !marks.some((mark) => isPartOf(blob, mark)));
  const groups = cutBlobs(letters, (from, to) =>
    marks.some((mark) => centreX(mark) > from && centreX(mark) < to),
  );
  return groups
    .filter((blobs) => blobs.some((blob) => heightOf(blob) > 0.3 * line.height))
    .map((blobs) => {
      const part = { ...assess(chainOf(blobs), line.angle, line.light), detected: line.detected };
      const isFirst = marks.every((mark) => centreX(mark) > part.left);
      return isFirst
        ? { ...part, initial: line.initial, startsItem: line.startsItem }
        : { ...part, startsItem };
    });
}
