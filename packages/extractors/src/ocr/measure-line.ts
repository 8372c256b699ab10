import { boxHeight, boxWidth, type PixelBox, type Raster, type TextRegion, turning } from "@isoglot/model";
import { median, quantile, shareOf } from "../page/statistics.js";
import { levelBand } from "./crop-line.js";
import type { Candidate } from "./find-lines.js";
import type { Gray } from "./gray.js";
import { measureStrokes, type Strokes } from "./measure-strokes.js";
import type { ReadLine } from "./read-line.js";

/** A line with how it looks. Its box is in the frame of its angle. */
export interface TextLine
  extends PixelBox,
    Strokes,
    Pick<TextRegion, "text" | "confidence" | "angle" | "vertical" | "size" | "baseline" | "color"> {
  /** The width of its first word. */
  opening: number;
  startsItem: boolean;
  underlined: boolean;
  initial?: PixelBox;
}

/** For scripts with no capitals: the height of a line's ink, and the part of it above the baseline, in ems. */
const INK_HEIGHTS: [letters: RegExp, height: number, ascent: number][] = [
  [/[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Hangul}]/u, 0.94, 0.84],
  [/\p{sc=Arabic}/u, 1.1, 0.78],
  [/\p{sc=Hebrew}/u, 1.05, 0.78],
  [/[^\P{L}\p{sc=Latin}\p{sc=Greek}\p{sc=Cyrillic}]/u, 1.15, 0.88],
];
const TALL_LETTER = /[\p{Lu}\dbdfhklißбйфβδζθλξάέήίόύώ]/u;
const TALL_HEIGHT = 0.72;
const T_HEIGHT = 0.62;
const X_HEIGHT = 0.51;
const RULE_CONTRAST = 50;
const COLOR_SAMPLES = 400;
const COLOR_STRETCHES = 5;

function measureSize({ shape, text }: ReadLine): { size: number; baseline: number } {
  const { top, bottom, slope } = levelBand(shape);
  const middle = (slope * boxWidth(shape)) / 2;
  const [, height, ascent] = INK_HEIGHTS.find(([letters]) => letters.test(text)) ?? [];
  if (height && ascent) {
    const size = (bottom - top) / height;
    return { size, baseline: top + middle + ascent * size };
  }
  const level = (blob: PixelBox) => {
    const drop = ((blob.left + blob.right) / 2 - shape.left) * slope;
    return { top: blob.top - drop, bottom: blob.bottom - drop };
  };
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
  const tallest = Math.max(...rises.filter((rise) => rise <= 1.8 * median(rises)));
  const ratio = TALL_LETTER.test(text) ? TALL_HEIGHT : text.includes("t") ? T_HEIGHT : X_HEIGHT;
  return { size: tallest / ratio, baseline: baseline + middle };
}

/** The y below a rule that runs under the whole line and no further, as under a link. */
function findUnderline(gray: Gray, shape: Candidate, size: number, baseline: number): number | undefined {
  const turn = turning(shape.angle);
  const levelAt = (along: number, down: number) => {
    const [x, y] = turn(along, down);
    const level = gray.data[Math.floor(y) * gray.width + Math.floor(x)] ?? 0;
    return shape.light ? 255 - level : level;
  };
  const stops = Array.from({ length: 20 }, (_, index) => shape.left + ((index + 0.5) * boxWidth(shape)) / 20);
  const ground = median(stops.map((along) => levelAt(along, shape.top - 2)));
  const isInk = (along: number, down: number) => levelAt(along, down) < ground - RULE_CONTRAST;
  const isRule = (down: number) => shareOf(stops, (along) => isInk(along, down)) > 0.8;
  let down = baseline + 1;
  while (down < baseline + 0.3 * size && !isRule(down)) down++;
  if (!isRule(down) || isInk(shape.left - size, down) || isInk(shape.right + size, down)) return undefined;
  while (down < baseline + 0.4 * size && isRule(down)) down++;
  return isRule(down) ? undefined : down;
}

/** The colour at the heart of the strokes, where the background does not mix in. */
function colorIn(
  box: PixelBox,
  { angle, light }: Candidate,
  raster: Raster,
  gray: Gray,
): TextRegion["color"] {
  const turn = turning(angle);
  const step = Math.max(1, Math.floor(Math.sqrt((boxWidth(box) * boxHeight(box)) / COLOR_SAMPLES)));
  const pixels: number[] = [];
  for (let down = box.top + 0.5; down < box.bottom; down += step) {
    for (let along = box.left + 0.5; along < box.right; along += step) {
      const [x, y] = turn(along, down);
      const isInside = x >= 0 && y >= 0 && x < gray.width && y < gray.height;
      if (isInside) pixels.push(Math.floor(y) * gray.width + Math.floor(x));
    }
  }
  const depth = (pixel: number) => (light ? 255 - (gray.data[pixel] ?? 0) : (gray.data[pixel] ?? 0));
  const limit = quantile(pixels.map(depth), 0.03);
  const ink = pixels.filter((pixel) => depth(pixel) <= limit);
  const channel = (index: number) => median(ink.map((pixel) => raster.data[pixel * 4 + index] ?? 0));
  return [channel(0), channel(1), channel(2)];
}

/** The colour of most of a line, whatever that of a link in it. */
function measureColor(raster: Raster, gray: Gray, shape: Candidate): TextRegion["color"] {
  const count = boxWidth(shape) > 2 * COLOR_STRETCHES * shape.height ? COLOR_STRETCHES : 1;
  const length = boxWidth(shape) / count;
  const colors = Array.from({ length: count }, (_, index) => {
    const left = shape.left + index * length;
    return colorIn({ ...shape, left, right: left + length }, shape, raster, gray);
  });
  const channel = (index: 0 | 1 | 2) => median(colors.map((color) => color[index]));
  return [channel(0), channel(1), channel(2)];
}

export function measureLine(line: ReadLine, raster: Raster, gray: Gray): TextLine {
  const { shape, crop, text, confidence, words, model } = line;
  const { left, top, right, bottom, angle, initial, startsItem = false } = shape;
  const { size, baseline } = measureSize(line);
  const underline = findUnderline(gray, shape, size, baseline);
  return {
    ...{ left, top, right, angle, text, confidence, size, baseline, startsItem },
    bottom: Math.max(bottom, underline ?? bottom),
    underlined: underline !== undefined,
    ...measureStrokes(crop, size, baseline - (levelBand(shape).slope * boxWidth(shape)) / 2),
    vertical: model.name.endsWith("_vert"),
    color: measureColor(raster, gray, shape),
    opening: ((right - left) * (words[0]?.text.length ?? 0)) / (text.length || 1),
    initial: initial && {
      left: initial.left,
      top: initial.top,
      right: initial.right,
      bottom: initial.bottom,
    },
  };
}
