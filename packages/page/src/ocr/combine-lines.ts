// The detector sees lettering of any look and slant, and shapes show small print, gutters and drop capitals better.
import type { Box } from "@isoglot/model";
import {
  aspectOf,
  centreX,
  centreY,
  grow,
  heightOf,
  holdsCentre,
  overlapX,
  overlapY,
  turnBox,
  turning,
  union,
  widthOf,
} from "../geometry/box.js";
import { indexBoxes } from "../geometry/box-index.js";
import { best, median, near, sum } from "../geometry/statistics.js";
import type { Blob } from "./blobs.js";
import { candidatesIn, inFrame, isGuess, partedByGround } from "./detected-line.js";
import { type Candidate, isConvincing } from "./find-lines.js";
import type { Gray } from "./gray.js";
import type { Detection } from "./neural/detect.js";

/** A line takes another's angle where that moves its ends by less than this many of its heights, */
const UNNOTICED_DRIFT = 0.3;
/** or where the two differ by less than this many degrees, as on a page that curls. */
const UNNOTICED_TURN = 1.2;
/** Shapes stand for a detection where they miss no more of its ink than this many heights. */
const MOST_MISSED = 0.25;
/** In heights. Scraps that stand closer are one line in wide letter-spacing. */
const LEAST_GAP_BETWEEN_LINES = 1.2;
/** In heights of a detection. A wider blob in a ruled line is the rule, with the letters that touch it. */
const WIDEST_LETTERS = 2.5;
/** In heights of its line. */
const WIDEST_IDEOGRAPH = 1.2;
/** In heights of the line that it lies in. */
const TALLEST_STRAY = 0.5;
/** In heights of a detection: the margin that it leaves before and after its ink, at most. */
const FILLED_TO = 0.3;
/** So many short scraps that the detector did not see are still read: it can overlook a lone digit. */
const MOST_UNSEEN_SCRAPS = 30;

interface Match {
  line: Detection;
  own: Candidate[];
  shapes: Candidate[];
}

/** Lines that run alike get exactly one angle, so that they can form paragraphs. */
function withSharedAngles(detections: readonly Detection[], slant: number): Detection[] {
  const angles = [slant, slant + 90];
  const byLength = detections.toSorted((a, b) => aspectOf(b) - aspectOf(a));
  return byLength.map((line) => {
    const nearest = best(angles, (angle) => -Math.abs(angle - line.angle)) ?? slant;
    const drift = (Math.atan((2 * UNNOTICED_DRIFT * heightOf(line)) / widthOf(line)) * 180) / Math.PI;
    if (!line.hasDirection || near(nearest, line.angle, Math.max(drift, UNNOTICED_TURN)))
      return inFrame(line, nearest);
    const angle = Math.round(line.angle * 10) / 10;
    angles.push(angle);
    return inFrame(line, angle);
  });
}

/** Whether the middle of either line lies in the other, or they run along each other. */
function isSameText(a: Box & { angle: number }, b: Box & { angle: number }): boolean {
  if (a.angle === b.angle) {
    const [low, narrow] = [Math.min(heightOf(a), heightOf(b)), Math.min(widthOf(a), widthOf(b))];
    return overlapY(a, b) > 0.6 * low && overlapX(a, b) > Math.min(0.5 * narrow, low);
  }
  const holdsMiddle = (outer: typeof a, inner: typeof a) => {
    const [x, y] = turning(inner.angle - outer.angle)(centreX(inner), centreY(inner));
    return x > outer.left && x < outer.right && y > outer.top && y < outer.bottom;
  };
  return holdsMiddle(a, b) || holdsMiddle(b, a);
}

/** Noise chains pale letters to those of the next line. */
function spansLines(shape: Candidate, detections: readonly Detection[]): boolean {
  const inside = detections.filter(
    (line) =>
      line.angle === shape.angle &&
      line.hasDirection &&
      holdsCentre({ ...shape, left: -Infinity, right: Infinity }, line),
  );
  return inside.some((a) => inside.some((b) => centreY(b) > a.bottom && overlapX(a, b) > heightOf(a)));
}

/** One shape of clean letters that reaches both ends of a detection. A second look at its ink would find no more. */
function fills([shape, ...others]: readonly Candidate[], line: Detection): boolean {
  if (!shape || others.length > 0 || !isConvincing(shape)) return false;
  const reach = FILLED_TO * heightOf(line);
  return (
    near(shape.left, line.left, reach) &&
    near(shape.right, line.right, reach) &&
    shape.blobs.every((blob) => widthOf(blob) <= WIDEST_LETTERS * heightOf(line))
  );
}

function shapesSuffice({ line, own, shapes }: Match): boolean {
  if (shapes.length === 0) return false;
  const height = Math.max(...own.map((part) => part.height));
  const widest = WIDEST_LETTERS * heightOf(line);
  const isRuled = own.some((part) => part.isRuled);
  const runsPast = (blob: Blob) => overlapX(blob, line) > 0 && widthOf(blob) - overlapX(blob, line) > widest;
  if (shapes.some(({ blobs }) => blobs.some((blob) => (isRuled && widthOf(blob) > widest) || runsPast(blob))))
    return false;
  const parts = shapes.flatMap((shape) => (shape.initial ? [shape, shape.initial] : shape));
  // A dash, or the ideograph for one. That for two has a stroke on either side of the middle.
  const level = own.flatMap(({ blobs }) => blobs).filter((blob) => widthOf(blob) > 0.6 * height);
  const isStroke = (blob: Blob) =>
    level.includes(blob) &&
    (near(centreY(blob), centreY(line), 0.25 * height) ||
      level.some((other) => other !== blob && widthOf(union([blob, other])) < WIDEST_IDEOGRAPH * height));
  const missed = own
    .flatMap(({ blobs }) => blobs)
    .filter((blob) => heightOf(blob) > 0.35 * height || isStroke(blob))
    .map((blob) => Math.max(0, widthOf(blob) - sum(parts.map((part) => Math.max(0, overlapX(part, blob))))));
  // A letter at either end that has run into a border is known only by a sliver.
  const reach = union(parts);
  const isCutOff = (blob: Blob) => blob.id === -1 && overlapX(blob, reach) < -MOST_MISSED * height;
  if (own.some(({ blobs }) => blobs.some(isCutOff))) return false;
  if (sum(missed) > (own.some(isGuess) ? heightOf(line) : MOST_MISSED * height)) return false;
  if (shapes.every(isConvincing)) return true;
  const sorted = shapes.toSorted((a, b) => a.left - b.left);
  return sorted.every((shape, index) => {
    const gap = shape.left - (sorted[index - 1]?.right ?? -Infinity);
    const isAsTall = near(heightOf(shape), height, 0.35 * height) && shape.light === own[0]?.light;
    return isAsTall && gap > LEAST_GAP_BETWEEN_LINES * height;
  });
}

/** Of the shapes in which the detector sees no text, those that may be text all the same. */
function worthReading(unseen: readonly Candidate[], seen: readonly Candidate[]): Candidate[] {
  const usual = median(seen.map(({ height }) => height));
  const scraps = unseen
    .filter((shape) => !isConvincing(shape) && shape.letters > 0 && near(shape.height, usual, 0.4 * usual))
    .filter((shape) => seen.some(({ angle, light }) => angle === shape.angle && light === shape.light))
    .sort((a, b) => b.likeness - a.likeness);
  return [...unseen.filter(isConvincing), ...scraps.slice(0, MOST_UNSEEN_SCRAPS)].map((shape) => ({
    ...shape,
    detected: 0,
  }));
}

/** Each piece of text once: as its shapes where they show all of it, and otherwise as the detector sees it. */
export function combineLines(
  gray: Gray,
  { lines: shapes, slant }: { lines: Candidate[]; slant: number },
  detections: readonly Detection[],
): Candidate[] {
  const find = indexBoxes(shapes.map((shape) => ({ ...turnBox(shape, shape.angle), shape })));
  const shapesAt = (line: Box & { angle: number }) =>
    find(turnBox(line, line.angle))
      .map(({ shape }) => shape)
      .filter((shape) => isSameText(line, shape));
  const seen = withSharedAngles(detections, slant).flatMap((line) => partedByGround(gray, line));
  const findSeen = indexBoxes(seen);
  const matches = seen.map((line): Match => {
    const along = shapesAt(line).filter(
      (shape) => shape.angle === line.angle && !spansLines(shape, findSeen(shape)),
    );
    const convincing = along.filter(isConvincing);
    // The holes and the gaps of letters are shapes too, and so are the loose strokes of ideographs.
    const isStray = (shape: Candidate) =>
      convincing.some(
        (other) =>
          isSameText(other, shape) && (!isConvincing(shape) || shape.height < TALLEST_STRAY * other.height),
      );
    const kept = along.filter((shape) => !isStray(shape));
    const own = fills(kept, line)
      ? kept.map((shape) => ({ ...shape, detected: line.score }))
      : candidatesIn(gray, line);
    return { line, own, shapes: kept };
  });

  const isInitial = ({ line }: Match) =>
    shapes.some(({ initial }) => initial && widthOf(line) < 2 * heightOf(line) && isSameText(line, initial));
  const byShapes = new Set(matches.filter(shapesSuffice));
  const replaced = new Set<Candidate>();
  const lines: Candidate[] = [];
  // A shape may span two detections, and cannot stand for one of them alone.
  const waiting = matches.filter((match) => !byShapes.has(match) && !isInitial(match));
  for (const match of waiting) {
    const own = match.own.filter((part) => !lines.some((other) => isSameText(part, other)));
    lines.push(...own);
    for (const shape of own.flatMap(shapesAt)) replaced.add(shape);
    for (const other of byShapes) {
      if (other.shapes.some((shape) => replaced.has(shape)) && byShapes.delete(other)) waiting.push(other);
    }
  }
  const scores = new Map([...byShapes].flatMap(({ line, shapes }) => shapes.map((one) => [one, line.score])));
  for (const [shape, detected] of scores) lines.push({ ...shape, detected });
  const covered = new Set(lines.flatMap((line) => shapesAt({ ...line, ...grow(line, 1) })));
  const unseen = shapes.filter((shape) => !covered.has(shape));
  return [...lines, ...worthReading(unseen, lines)];
}
