import type { Box } from "@isoglot/model";
import {
  centreX,
  centreY,
  grow,
  heightOf,
  overlapX,
  overlapY,
  turnBox,
  turning,
  union,
  widthOf,
} from "../geometry/box.js";
import { best, histogramQuantile, median, quantile, shareOf, sum } from "../geometry/statistics.js";
import { type Blob, faintestMarkOf, findInk, isAsStrong } from "./blobs.js";
import { chainOf } from "./chain-blobs.js";
import { withoutRules } from "./erase-rules.js";
import { assess, type Candidate, isConvincing } from "./find-lines.js";
import type { Gray } from "./gray.js";
import { type Contrast, measureContrast, rangeQuantile } from "./ink-runs.js";
import type { Detection } from "./neural/detect.js";
import { cutStrip, levelAt } from "./strip.js";

/** Larger lettering is shrunk to this many pixels to find its strokes. */
const TALLEST_STRIP = 64;
/** Shares of a detection's height: how far to look around it, and how far inside it the ink starts. */
const SURROUND = 0.15;
const USUAL_INSET = 0.17;
/** Shares of it too. */
const [SMALLEST_VOWEL_SIGN, VOWEL_SIGN_GAP] = [0.12, 0.07];
/** Ink has to stand on this share of a line's length, and reach this near its ends, to be taken for its letters. */
const LEAST_COVER = 0.3;
const FARTHEST_END = 0.9;
/** In heights of the ink. A wider gap is one between columns. */
const COLUMN_GAP = 1.5;
/** In heights of the ink. What stands this far off is left out again where nothing is read in it. */
const END_GAP = 0.3;
/** The share of a line through the middle of letters that is ink. */
const STROKES = { least: 0.17, most: 0.8 };

/** Shares of a line's contrast: less at its end is blank paper, and less beside a stroke is noise. */
const [FAINTEST_END, PALEST_INK] = [0.3, 0.65];
/** In levels: from a dark fill to a light one. */
const CHANGE_OF_GROUND = 35;
const STOPS_TO_A_HEIGHT = 8;

/** The same line in the frame of an angle near its own. */
export function inFrame(line: Detection, angle: number): Detection {
  if (!line.hasDirection && Math.abs(line.angle - angle) > 45)
    return { ...line, ...turnBox(line, line.angle - angle), angle };
  const [x, y] = turning(line.angle - angle)(centreX(line), centreY(line));
  const middle = { left: x, top: y, right: x, bottom: y };
  return { ...line, ...grow(middle, widthOf(line) / 2, heightOf(line) / 2), angle };
}

/** Whether the middle of a strip is lighter than its upper and lower edges. */
function isLightOnDark({ data, width, height }: Gray): boolean {
  const rows = (from: number, to: number) =>
    data.subarray(Math.round(from * height) * width, Math.round(to * height) * width);
  const counts = new Uint32Array(256);
  for (const edge of [rows(0.08, 0.22), rows(0.78, 0.92)])
    for (const level of edge) counts[level] = (counts[level] ?? 0) + 1;
  const middle = rows(0.35, 0.65);
  return middle.reduce((total, level) => total + level, 0) / middle.length > histogramQuantile(counts, 0.5);
}

function stripAround(gray: Gray, line: Detection) {
  const area = grow(line, SURROUND * heightOf(line));
  const [left, top] = [Math.floor(area.left), Math.floor(area.top)];
  const scale = Math.min(1, TALLEST_STRIP / heightOf(area));
  const [width, height] = [Math.ceil(widthOf(area) * scale) + 1, Math.ceil(heightOf(area) * scale) + 1];
  return { left, top, scale, strip: cutStrip(gray, { angle: line.angle, left, top, scale, width, height }) };
}

/** A detection that runs from a dark cell into a light one, as one for each. */
export function partedByGround(gray: Gray, line: Detection): Detection[] {
  const reach = heightOf(line);
  const turn = turning(line.angle);
  const step = reach / STOPS_TO_A_HEIGHT;
  const grounds = Array.from({ length: Math.floor(widthOf(line) / step) }, (_, index) =>
    median(
      [0.05, 0.15, 0.85, 0.95, 0.5].map((down) =>
        levelAt(gray, ...turn(line.left + index * step, line.top + down * reach)),
      ),
    ),
  );
  const changeAt = (index: number) =>
    Math.abs(
      sum(grounds.slice(index - STOPS_TO_A_HEIGHT, index)) -
        sum(grounds.slice(index, index + STOPS_TO_A_HEIGHT)),
    ) / STOPS_TO_A_HEIGHT;
  const inner = [...grounds.keys()].slice(2 * STOPS_TO_A_HEIGHT, -2 * STOPS_TO_A_HEIGHT);
  const sharpest = best(inner, changeAt);
  if (sharpest === undefined || changeAt(sharpest) < CHANGE_OF_GROUND) return [line];
  const at = line.left + (sharpest - 0.5) * step;
  const parts = [
    { ...line, right: at - step },
    { ...line, left: at + step },
  ];
  const [first, second] = parts.map((part) => isLightOnDark(stripAround(gray, part).strip));
  return first === second ? [line] : parts.flatMap((part) => partedByGround(gray, part));
}

interface LineInk {
  blobs: Blob[];
  light: boolean;
  isRuled: boolean;
}

/** There is known to be text in it, so what would be noise on a whole page may be its pale ink. */
function contrastOfText(strip: Gray): Contrast {
  const contrast = measureContrast(strip);
  return { ...contrast, least: Math.min(contrast.least, PALEST_INK * rangeQuantile(contrast, 0.8)) };
}

function inkOf(
  { left, top, scale, strip: whole }: ReturnType<typeof stripAround>,
  line: Detection,
  light: boolean,
): LineInk {
  const strip = withoutRules(whole, light);
  const { width, height } = strip;
  const blobs = findInk(strip, contrastOfText(strip), light)
    // What leaves the strip is a rule, a border or a letter of the next line.
    .blobs.filter((blob) => blob.top > 0 && blob.bottom < height && blob.left > 0 && blob.right < width)
    .map((blob) => ({
      ...blob,
      left: left + blob.left / scale,
      top: top + blob.top / scale,
      right: left + blob.right / scale,
      bottom: top + blob.bottom / scale,
      area: blob.area / scale ** 2,
      stroke: blob.stroke / scale,
    }));
  const core = grow(line, 0, -0.3 * heightOf(line));
  const isMark = (blob: Blob) =>
    heightOf(blob) < 0.3 * heightOf(line) &&
    widthOf(blob) < heightOf(line) &&
    blob.area > (0.04 * heightOf(line)) ** 2 &&
    overlapY(blob, grow(line, 0, -0.1 * heightOf(line))) > 0.5 * heightOf(blob);
  // A vowel sign may hang below the detection, from its letter.
  const letters = blobs.filter((blob) => overlapY(blob, core) > 0);
  const hangs = (blob: Blob) =>
    heightOf(blob) > SMALLEST_VOWEL_SIGN * heightOf(line) &&
    widthOf(blob) < heightOf(line) &&
    blob.top > core.bottom &&
    letters.some(
      (letter) => overlapX(letter, blob) > 0 && blob.top - letter.bottom < VOWEL_SIGN_GAP * heightOf(line),
    );
  const isWithin = (blob: Blob) => centreX(blob) > line.left && centreX(blob) < line.right;
  const faintest = faintestMarkOf(letters);
  const isOwnMark = (blob: Blob) => (isMark(blob) || hangs(blob)) && isAsStrong(blob, faintest);
  return {
    blobs: blobs.filter((blob) => isWithin(blob) && (overlapY(blob, core) > 0 || isOwnMark(blob))),
    light,
    isRuled: strip !== whole,
  };
}

/** The blobs of a line in groups, from left to right, with a new group wherever `isCut` says so of the gap. */
export function cutBlobs(blobs: readonly Blob[], isCut: (from: number, to: number) => boolean): Blob[][] {
  const groups: Blob[][] = [];
  let reached = -Infinity;
  for (const blob of blobs.toSorted((a, b) => a.left - b.left)) {
    if (groups.length === 0 || (blob.left > reached && isCut(reached, blob.left))) groups.push([]);
    groups.at(-1)?.push(blob);
    reached = Math.max(reached, blob.right);
  }
  return groups;
}

export function gapsBetween(blobs: readonly Blob[]): { at: number; width: number }[] {
  const parts = cutBlobs(blobs, () => true).map(union);
  return parts.slice(1).map(({ left }, index) => {
    const from = parts[index]?.right ?? left;
    return { at: (from + left) / 2, width: left - from };
  });
}

/** Stands for lettering whose strokes cannot be told from their ground. */
function asOneBlob({ left, top, right, bottom }: Box): Blob {
  const box = { left, top, right, bottom };
  return { ...box, id: -1, area: 0.3 * widthOf(box) * heightOf(box), stroke: 0.12 * heightOf(box) };
}

/** How dark each pixel is along a stretch of a line, at some level of it. */
type Probe = (stretch: Box, down: number) => number[];

function probeOf(gray: Gray, { angle }: Detection, light: boolean): Probe {
  const turn = turning(angle);
  return ({ left, right }, down) =>
    Array.from({ length: Math.max(0, Math.floor(right - left)) }, (_, step) => {
      const level = levelAt(gray, ...turn(left + step + 0.5, down));
      return light ? level : 255 - level;
    });
}

/** Whether the middle of a gap in a line is crossed by strokes: neither blank, nor filled, nor cut by one rule. */
function holdsStrokes(gap: Box, darknessAlong: Probe): boolean {
  const around = darknessAlong(grow(gap, 2 * heightOf(gap)), centreY(gap));
  const halfway = (quantile(around, 0.2) + quantile(around, 0.97)) / 2;
  return [centreY(gap), centreY(gap) + 0.12 * heightOf(gap)].every((down) => {
    const inked = shareOf(darknessAlong(grow(gap, -1), down), (level) => level > halfway);
    return inked > STROKES.least && inked < STROKES.most;
  });
}

/** The ink inside a detection, as one line or as one for each column that it runs across. */
export function candidatesIn(gray: Gray, line: Detection): Candidate[] {
  const strip = stripAround(gray, line);
  const light = isLightOnDark(strip.strip);
  const likelier = candidatesOf(gray, line, inkOf(strip, line, light));
  if (likelier.some(({ letters }) => letters > 1)) return likelier;
  // On a narrow band, it is the paper around the band that was taken for the ground.
  const other = candidatesOf(gray, line, inkOf(strip, line, !light));
  if (other.some(isConvincing)) return other;
  if (!likelier.every(isGuess)) return likelier;
  const middle = probeOf(gray, line, true)(line, centreY(line));
  const isLight = quantile(middle, 0.95) + quantile(middle, 0.05) > 2 * median(middle);
  return isLight === light ? likelier : likelier.map((guess) => ({ ...guess, light: isLight }));
}

/** None of its strokes could be told from their ground. */
export const isGuess = ({ blobs }: Candidate): boolean => blobs.every(({ id }) => id === -1);

function candidatesOf(gray: Gray, line: Detection, { blobs, light, isRuled }: LineInk): Candidate[] {
  const probe = probeOf(gray, line, light);
  const toCandidate = (some: Blob[]) => ({
    ...assess(chainOf(some), line.angle, light),
    detected: line.score,
    isRuled,
  });
  let { left, top, right, bottom } = grow(line, -USUAL_INSET * Math.min(heightOf(line), widthOf(line)));
  // The detector runs on along a blank that is to be filled in, and to the edge of a cell.
  const found = union(blobs);
  const contrastIn = (stretch: Box) => {
    const levels = probe(stretch, centreY(line));
    return quantile(levels, 0.97) - quantile(levels, 0.2);
  };
  const least = blobs.length > 0 ? FAINTEST_END * contrastIn(found) : 0;
  const isBlank = (end: Box) => widthOf(end) > FARTHEST_END * heightOf(line) && contrastIn(end) < least;
  if (widthOf(found) > heightOf(line)) {
    if (isBlank({ left, top, right: found.left, bottom })) left = found.left;
    if (isBlank({ left: found.right, top, right, bottom })) right = found.right;
  }
  const expected = { left, top, right, bottom };
  const letters = blobs.filter((blob) => heightOf(blob) > 0.3 * heightOf(expected));
  const ink = chainOf(letters);
  const isClear =
    sum(letters.map(widthOf)) > LEAST_COVER * widthOf(expected) &&
    heightOf(ink) > 0.5 * heightOf(expected) &&
    Math.max(chainOf(blobs).left - left, right - chainOf(blobs).right) < FARTHEST_END * heightOf(line);
  if (!isClear) return [toCandidate([asOneBlob(expected)])];
  // A letter that touches a border or the edge of the paper is no blob of its own, and the detector still sees it.
  const ends = [
    { ...ink, left, right: found.left - END_GAP * ink.height },
    { ...ink, left: found.right + END_GAP * ink.height, right },
  ]
    .filter(
      (end) =>
        widthOf(end) > END_GAP * ink.height ||
        (widthOf(end) > 0 && contrastIn(grow(end, (END_GAP * ink.height) / 2)) > 2 * least),
    )
    .map(asOneBlob);
  // So is one whose tail touches an underline or a rule.
  const inGaps = gapsBetween(blobs)
    .map(({ at, width }) => ({ ...ink, left: at - width / 2, right: at + width / 2 }))
    .filter((gap) => widthOf(gap) > END_GAP * ink.height && holdsStrokes(gap, probe))
    .map(asOneBlob);
  return cutBlobs([...blobs, ...ends, ...inGaps], (from, to) => to - from > COLUMN_GAP * ink.height)
    .filter((group) => group.some((blob) => letters.includes(blob)))
    .map(toCandidate);
}
