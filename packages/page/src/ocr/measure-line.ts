import type { Box, Raster, TextRegion } from "@isoglot/model";
import { IDEOGRAPHIC } from "@isoglot/text";
import { heightOf, turning, widthOf } from "../geometry/box.js";
import { best, median, near, quantile, shareOf } from "../geometry/statistics.js";
import { levelBand } from "./crop-line.js";
import { gapsBetween } from "./detected-line.js";
import type { Candidate } from "./find-lines.js";
import type { Gray } from "./gray.js";
import { measureStrokes, type Strokes } from "./measure-strokes.js";
import type { ReadLine } from "./read-line.js";

/** A line with how it looks. Its box is in the frame of its angle. */
export interface TextLine
  extends Box,
    Strokes,
    Pick<TextRegion, "text" | "confidence" | "angle" | "vertical" | "size" | "baseline" | "color"> {
  /** The width of its first word. */
  opening: number;
  startsItem: boolean;
  underlined: boolean;
  /** Lighter than its background. */
  light: boolean;
  initial?: Box;
}

const SQUARE_LETTERS = /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Hangul}]/u;
/** Of so many blobs, this share may stand out above the rest, and as many below. */
const [MANY_BLOBS, ODD_BLOBS] = [25, 0.06];
/** For scripts with no capitals: the height of a line's ink, and the part of it above the baseline, in ems. */
const INK_HEIGHTS: [letters: RegExp, height: number, ascent: number][] = [
  [SQUARE_LETTERS, 0.94, 0.84],
  [/\p{sc=Arabic}/u, 1.1, 0.78],
  [/\p{sc=Hebrew}/u, 1.05, 0.78],
  [/[^\P{L}\p{sc=Latin}\p{sc=Greek}\p{sc=Cyrillic}]/u, 1.15, 0.88],
];
/** A dot or an accent is a blob of its own, and makes no letter tall. */
const TALL_LETTER = /[\p{Lu}\dbdfhklßłбфβδζθλξ]/u;
const TALL_HEIGHT = 0.72;
/** The share of the tall letters that may be too tall. */
const ODDLY_TALL = 0.25;
const X_HEIGHT = 0.51;
const RULE_CONTRAST = 50;
const COLOR_SAMPLES = 400;
const COLOR_STRETCHES = 5;
/** In levels. */
const ONE_COLOR = 60;
/** In ems: what a letter keeps free on either side. */
const SIDE_BEARING = 0.05;

function measureSize({ shape, text }: ReadLine): { size: number; baseline: number } {
  const { top, bottom, slope } = levelBand(shape);
  const middle = (slope * widthOf(shape)) / 2;
  const [, height, ascent] = INK_HEIGHTS.find(([letters]) => letters.test(text)) ?? [];
  const level = (blob: Box) => {
    const drop = ((blob.left + blob.right) / 2 - shape.left) * slope;
    return { top: blob.top - drop, bottom: blob.bottom - drop };
  };
  if (height && ascent) {
    // Where every letter fills its square, what stands out is a bracket, a footnote's mark or a speck.
    const odd = SQUARE_LETTERS.test(text) && shape.blobs.length >= MANY_BLOBS ? ODD_BLOBS : 0;
    const levelled = shape.blobs.map(level);
    const highest = quantile(
      levelled.map((blob) => blob.top),
      odd,
    );
    const size =
      (quantile(
        levelled.map((blob) => blob.bottom),
        1 - odd,
      ) -
        highest) /
      height;
    return { size, baseline: highest + middle + ascent * size };
  }
  // Accents, quotes and commas are blobs of their own, and are left out.
  const letters = shape.blobs
    .map(level)
    .filter((blob) => blob.bottom - blob.top > 0.35 * shape.height && blob.bottom > (top + bottom) / 2);
  if (letters.length === 0) return { size: (bottom - top) / TALL_HEIGHT, baseline: bottom + middle };
  const baseline = quantile(
    letters.map((blob) => blob.bottom),
    0.3,
  );
  const rises = letters.map((blob) => baseline - blob.top);
  // A raised initial stands far above the other letters.
  const usual = rises.filter((rise) => rise <= 1.8 * median(rises)).sort((a, b) => b - a);
  // So do brackets, and a capital whose accent has run into it, so the very tallest are passed over.
  const tall = shareOf(text.match(/[\p{L}\p{N}]/gu) ?? [], (letter) => TALL_LETTER.test(letter));
  const tallest = usual[Math.floor(ODDLY_TALL * tall * usual.length)] ?? 0;
  return { size: tall > 0 ? tallest / TALL_HEIGHT : median(rises) / X_HEIGHT, baseline: baseline + middle };
}

/** The y below a rule that runs under the whole line and no further, as under a link. */
function findUnderline(gray: Gray, shape: Candidate, size: number, baseline: number): number | undefined {
  const turn = turning(shape.angle);
  const levelAt = (along: number, down: number) => {
    const [x, y] = turn(along, down);
    const level = gray.data[Math.floor(y) * gray.width + Math.floor(x)] ?? 0;
    return shape.light ? 255 - level : level;
  };
  const stops = Array.from({ length: 20 }, (_, index) => shape.left + ((index + 0.5) * widthOf(shape)) / 20);
  const ground = median(stops.map((along) => levelAt(along, shape.top - 2)));
  const isInk = (along: number, down: number) => levelAt(along, down) < ground - RULE_CONTRAST;
  const isRule = (down: number) => shareOf(stops, (along) => isInk(along, down)) > 0.8;
  let down = baseline + 1;
  while (down < baseline + 0.3 * size && !isRule(down)) down++;
  if (!isRule(down) || isInk(shape.left - size, down) || isInk(shape.right + size, down)) return undefined;
  while (down < baseline + 0.4 * size && isRule(down)) down++;
  return isRule(down) ? undefined : down;
}

/** Some hundred pixels from all over a box in the frame of `angle`, by their places in the picture. */
function samplePixels(box: Box, angle: number, { width, height }: Gray): number[] {
  const [cos, sin] = turning(angle)(1, 0);
  const step = Math.max(1, Math.floor(Math.sqrt((widthOf(box) * heightOf(box)) / COLOR_SAMPLES)));
  const pixels: number[] = [];
  for (let down = box.top + 0.5; down < box.bottom; down += step) {
    for (let along = box.left + 0.5; along < box.right; along += step) {
      const x = along * cos - down * sin;
      const y = along * sin + down * cos;
      if (x >= 0 && y >= 0 && x < width && y < height) pixels.push(Math.floor(y) * width + Math.floor(x));
    }
  }
  return pixels;
}

/** The colour at the heart of the strokes, where the background does not mix in. */
function colorIn(box: Box, { angle, light }: Candidate, raster: Raster, gray: Gray): TextRegion["color"] {
  const pixels = samplePixels(box, angle, gray);
  const depth = (pixel: number) => (light ? 255 - (gray.data[pixel] ?? 0) : (gray.data[pixel] ?? 0));
  const limit = quantile(pixels.map(depth), 0.03);
  const ink = pixels.filter((pixel) => depth(pixel) <= limit);
  const channel = (index: number) => median(ink.map((pixel) => raster.data[pixel * 4 + index] ?? 0));
  return [channel(0), channel(1), channel(2)];
}

/** The colour of most of a line, whatever that of a link in it. */
function measureColor(raster: Raster, gray: Gray, shape: Candidate) {
  const count = widthOf(shape) > 2 * COLOR_STRETCHES * shape.height ? COLOR_STRETCHES : 1;
  const length = widthOf(shape) / count;
  const colors = Array.from({ length: count }, (_, index) => {
    const left = shape.left + index * length;
    return colorIn({ left, top: shape.top, right: left + length, bottom: shape.bottom }, shape, raster, gray);
  });
  const channel = (index: 0 | 1 | 2) => median(colors.map((color) => color[index]));
  const color: TextRegion["color"] = [channel(0), channel(1), channel(2)];
  const isMixed = colors.some((other) =>
    other.some((level, index) => !near(level, color[index] ?? 0, ONE_COLOR)),
  );
  return { color, isMixed };
}

/** The width of the first word: up to the widest gap between it and the second. */
function measureOpening({ shape, words: [first, second], text }: ReadLine): number {
  const byLetters = (widthOf(shape) * (first?.text.length ?? 0)) / (text.length || 1);
  if (!first || !second?.spaced || second.left < first.left) return byLetters;
  const between = gapsBetween(shape.blobs).filter(
    ({ at }) => at > first.right - shape.height / 2 && at < second.left + shape.height / 2,
  );
  const space = best(between, ({ width }) => width);
  return space ? space.at - space.width / 2 - shape.left : byLetters;
}

/** `isBlurred` is for a photograph. In a sharp picture, a pale stroke is one in grey ink. */
export function measureLine(line: ReadLine, raster: Raster, gray: Gray, isBlurred = false): TextLine {
  const { shape, crop, text, confidence, vertical = false } = line;
  const { left, top, right, bottom, angle, light, initial, startsItem = false } = shape;
  const { size, baseline } = measureSize(line);
  const underline = findUnderline(gray, shape, size, baseline);
  const strokes = measureStrokes(crop, size, baseline - (levelBand(shape).slope * widthOf(shape)) / 2, {
    isIdeographic: IDEOGRAPHIC.test(text),
    isBlurred,
  });
  const { color, isMixed } = measureColor(raster, gray, shape);
  return {
    ...{ left, top, right, angle, light, color, text, confidence, size, baseline, startsItem },
    bottom: Math.max(bottom, underline ?? bottom),
    underlined: underline !== undefined,
    ...strokes,
    isMixed: isMixed || strokes.isMixed,
    vertical,
    opening: measureOpening(line) + 2 * SIDE_BEARING * size,
    initial: initial && {
      left: initial.left,
      top: initial.top,
      right: initial.right,
      bottom: initial.bottom,
    },
  };
}
