// A bullet, a dash, an arrow, a tick box or a number may stand too far before its line to be found with it.
import { type Box, groupBy } from "@isoglot/model";
import { hasRightToLeftLetter } from "@isoglot/text";
import { markerOf, startsLower } from "../blocks/words.js";
import {
  areaOf,
  centreX,
  centreY,
  grow,
  heightOf,
  overlapX,
  turnBox,
  union,
  widthOf,
} from "../geometry/box.js";
import { indexBoxes } from "../geometry/box-index.js";
import { best, near } from "../geometry/statistics.js";
import { findInk } from "./blobs.js";
import type { Gray } from "./gray.js";
import { measureContrast } from "./ink-runs.js";
import type { TextLine } from "./measure-line.js";
import { cutStrip } from "./strip.js";

// In ems.
/** How far before its line a marker stands. Anything nearer may be a letter that was missed. */
const [NEAREST, FARTHEST] = [0.4, 3];
const [NARROWEST, LARGEST] = [0.18, 1.3];
/** The middle of a line above its baseline, and how far from that a marker's may be. */
const [MIDDLE, OFF_CENTRE] = [0.33, 0.3];
const SMALLEST_TICK_BOX = 0.55;
/** How far up and down the next item may be. */
const LIST_REACH = 12;

const PIXELS_TO_AN_EM = 20;
/** Of a marker's contrast. */
const FAINTEST_NEIGHBOUR = 0.35;
/** The share of its box that the inside of a square fills. */
const SQUARE = 0.85;

function gutterOf({ left, right, baseline, size, text }: TextLine): Box {
  const middle = baseline - MIDDLE * size;
  const sides = hasRightToLeftLetter(text)
    ? { left: right + 1, right: right + (FARTHEST + 1) * size }
    : { left: left - (FARTHEST + 1) * size, right: left - 1 };
  return grow({ ...sides, top: middle, bottom: middle }, 0, (LARGEST / 2 + OFF_CENTRE / 2) * size);
}

/** The hatching of a drawing beside the text is full of marks. A marker has only paper, or a border, around it. */
function standsAlone({ data, width, height }: Gray, mark: Box): boolean {
  const reach = OFF_CENTRE * PIXELS_TO_AN_EM;
  const levelsAt = (x: number) =>
    Array.from(
      { length: 2 * reach },
      (_, step) => data[(Math.floor(height / 2 - reach) + step) * width + x] ?? 0,
    );
  const columns = Array.from({ length: width }, (_, x) => levelsAt(x));
  const around = grow(mark, reach);
  const within = columns.filter((_, x) => x >= around.left && x < around.right).flat();
  const contrast = Math.max(...within) - Math.min(...within);
  const busy = columns.filter(
    (levels, x) =>
      (x < around.left || x >= around.right) &&
      Math.max(...levels) - Math.min(...levels) > FAINTEST_NEIGHBOUR * contrast,
  );
  return busy.length <= NARROWEST * PIXELS_TO_AN_EM;
}

/** What is drawn in a line's gutter, level with it and free of everything else. */
function markIn(gray: Gray, gutter: Box, line: TextLine): Box | undefined {
  const { size, angle, light } = line;
  const scale = PIXELS_TO_AN_EM / size;
  const [width, height] = [Math.ceil(widthOf(gutter) * scale), Math.ceil(heightOf(gutter) * scale)];
  const strip = cutStrip(gray, { angle, left: gutter.left, top: gutter.top, scale, width, height });
  const contrast = measureContrast(strip);
  const freeBlobs = (isLight: boolean) =>
    findInk(strip, contrast, isLight).blobs.filter(
      (blob) =>
        blob.top > 0 &&
        blob.bottom < height &&
        blob.left > 0 &&
        blob.right < width &&
        widthOf(blob) >= NARROWEST * PIXELS_TO_AN_EM &&
        near(centreY(blob), height / 2, OFF_CENTRE * PIXELS_TO_AN_EM),
    );
  // Tick boxes may touch those of the next lines, and are then known by their insides.
  const insides = freeBlobs(!light).filter(
    (blob) =>
      blob.area > SQUARE * areaOf(blob) &&
      Math.min(widthOf(blob), heightOf(blob)) > SMALLEST_TICK_BOX * PIXELS_TO_AN_EM,
  );
  const blobs = [...freeBlobs(light), ...insides];
  if (blobs.length === 0) return undefined;
  const found = union(blobs);
  if (!standsAlone(strip, found)) return undefined;
  const mark = {
    left: gutter.left + found.left / scale,
    top: gutter.top + found.top / scale,
    right: gutter.left + found.right / scale,
    bottom: gutter.top + found.bottom / scale,
  };
  return Math.max(widthOf(mark), heightOf(mark)) <= LARGEST * size ? mark : undefined;
}

/** `crosswise` is text at other angles, whose letters are no markers. */
function markLevel(lines: readonly TextLine[], crosswise: readonly Box[], gray: Gray): TextLine[] {
  const find = indexBoxes(lines);
  const findCrosswise = indexBoxes(crosswise);
  const markBefore = (line: TextLine): Box | undefined => {
    if (line.vertical || line.initial || line.size < PIXELS_TO_AN_EM / 3 || !/\p{L}/u.test(line.text))
      return undefined;
    const gutter = gutterOf(line);
    if (findCrosswise(gutter).length > 0) return undefined;
    const beside = find(grow(gutter, 0, -heightOf(gutter) / 3)).filter((other) => other !== line);
    const nearest = best(beside, (other) => overlapX(other, line));
    const isNumber =
      nearest &&
      !/\s/.test(nearest.text) &&
      widthOf(nearest) < FARTHEST * line.size &&
      markerOf(`${nearest.text} A`);
    const mark = nearest ? (isNumber ? nearest : undefined) : markIn(gray, gutter, line);
    const gap = mark ? -overlapX(mark, line) / line.size : 0;
    return gap >= NEAREST && gap <= FARTHEST ? mark : undefined;
  };
  const marks = new Map(lines.map((line) => [line, markBefore(line)]));
  return lines.map((line) => {
    const mark = marks.get(line);
    if (!mark) return line;
    // An icon may stand beside the middle line of a paragraph.
    const isInList = find(grow(line, 0, LIST_REACH * line.size)).some((other) => {
      const otherMark = other !== line && marks.get(other);
      return otherMark && near(centreX(otherMark), centreX(mark), NEAREST * line.size);
    });
    return isInList || !startsLower(line.text) ? { ...line, startsItem: true } : line;
  });
}

/** Marks the lines that have a marker before them. */
export function withMarkers(lines: readonly TextLine[], gray: Gray): TextLine[] {
  return [...groupBy(lines, ({ angle }) => angle)].flatMap(([angle, level]) => {
    const others = lines.filter((line) => line.angle !== angle);
    return markLevel(
      level,
      others.map((line) => turnBox(line, line.angle - angle)),
      gray,
    );
  });
}
