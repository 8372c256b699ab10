import { boxHeight, type PixelBox, type Raster, type TextRegion, turning } from "@isoglot/model";
import { median, quantile } from "../page/statistics.js";
import { type LineCrop, levelBand } from "./crop-line.js";
import type { Candidate } from "./find-lines.js";
import type { Gray } from "./gray.js";
import type { ReadLine } from "./read-line.js";

/** A line with how it looks. Its box is in the frame of its angle. */
export interface TextLine
  extends PixelBox,
    Pick<TextRegion, "text" | "confidence" | "angle" | "vertical" | "size" | "baseline" | "color"> {
  /** The thickness of its stems, in ems. */
  weight: number;
  /** The thickness of its level strokes, as a share of its stems'. */
  evenness: number;
  /** The width of its first word. */
  opening: number;
  startsItem: boolean;
  initial?: PixelBox;
}

/** For scripts with no capitals: the height of a line's ink, and the part of it above the baseline, in ems. */
const INK_HEIGHTS: [letters: RegExp, height: number, ascent: number][] = [
  [/[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Hangul}]/u, 0.94, 0.84],
  [/\p{sc=Arabic}/u, 1.1, 0.78],
  [/\p{sc=Hebrew}/u, 1.05, 0.78],
  [/[^\P{L}\p{sc=Latin}\p{sc=Greek}\p{sc=Cyrillic}]/u, 1.15, 0.88],
];
const TALL_LETTER = /[\p{Lu}\dbdfhkltißбйфβδζθλξάέήίόύώ]/u;
const TALL_HEIGHT = 0.72;
const X_HEIGHT = 0.51;
const COLOR_SAMPLES = 4000;

function measureSize({ shape, text }: ReadLine): { size: number; baseline: number } {
  const { top, bottom, slope } = levelBand(shape);
  const middle = (slope * (shape.right - shape.left)) / 2;
  const [, height, ascent] = INK_HEIGHTS.find(([letters]) => letters.test(text)) ?? [];
  if (height && ascent) {
    const size = (bottom - top) / height;
    return { size, baseline: top + middle + ascent * size };
  }
  const letters = shape.blobs.filter((blob) => boxHeight(blob) > 0.35 * shape.height);
  const drop = (blob: PixelBox) => ((blob.left + blob.right) / 2 - shape.left) * slope;
  const baseline =
    letters.length > 0
      ? quantile(
          letters.map((blob) => blob.bottom - drop(blob)),
          0.3,
        )
      : bottom;
  // Accents above capitals are blobs of their own, and so do not count.
  const tops = letters.map((blob) => blob.top - drop(blob));
  const highest = /[bdfhkl\p{Lu}\d]/u.test(text) && tops.length > 0 ? quantile(tops, 0.04) : top;
  return {
    size: (baseline - highest) / (TALL_LETTER.test(text) ? TALL_HEIGHT : X_HEIGHT),
    baseline: baseline + middle,
  };
}

/** The thickness of each stroke that a row or a column crosses. Summing darkness undoes the blur of small text. */
function strokesAlong(
  { data }: LineCrop,
  start: number,
  step: number,
  length: number,
  found: number[],
): void {
  let thickness = 0;
  let darkest = 0;
  for (let index = 0; index < length; index++) {
    const darkness = 1 - (data[start + index * step] ?? 255) / 255;
    if (darkness > 0.25) {
      thickness += darkness;
      darkest = Math.max(darkest, darkness);
    } else if (thickness > 0) {
      if (darkest > 0.4) found.push(thickness);
      thickness = 0;
      darkest = 0;
    }
  }
}

function measureStrokes(crop: LineCrop, size: number): { weight: number; evenness: number } {
  const stems: number[] = [];
  const bars: number[] = [];
  for (let y = Math.round(crop.height * 0.4); y < crop.height * 0.6; y += 2) {
    strokesAlong(crop, y * crop.width, 1, crop.width, stems);
  }
  for (let x = 0; x < crop.width; x += 2) strokesAlong(crop, x, crop.width, crop.height, bars);
  const stem = quantile(stems, 0.45) || 1;
  return { weight: stem / crop.scale / size, evenness: quantile(bars, 0.3) / stem };
}

/** The colour at the heart of the strokes, where the background does not mix in. */
function measureColor(raster: Raster, gray: Gray, shape: Candidate): TextRegion["color"] {
  const turn = turning(shape.angle);
  const step = Math.max(
    1,
    Math.floor(Math.sqrt(((shape.right - shape.left) * boxHeight(shape)) / COLOR_SAMPLES)),
  );
  const pixels: number[] = [];
  for (let down = shape.top + 0.5; down < shape.bottom; down += step) {
    for (let along = shape.left + 0.5; along < shape.right; along += step) {
      const [x, y] = turn(along, down);
      if (x >= 0 && y >= 0 && x < gray.width && y < gray.height)
        pixels.push(Math.floor(y) * gray.width + Math.floor(x));
    }
  }
  const depth = (pixel: number) => (shape.light ? 255 - (gray.data[pixel] ?? 0) : (gray.data[pixel] ?? 0));
  const limit = quantile(pixels.map(depth), 0.04);
  const ink = pixels.filter((pixel) => depth(pixel) <= limit);
  const channel = (index: number) => median(ink.map((pixel) => raster.data[pixel * 4 + index] ?? 0));
  return [channel(0), channel(1), channel(2)];
}

export function measureLine(line: ReadLine, raster: Raster, gray: Gray): TextLine {
  const { shape, crop, text, confidence, words, model } = line;
  const { left, top, right, bottom, angle, initial, startsItem = false } = shape;
  const { size, baseline } = measureSize(line);
  return {
    ...{ left, top, right, bottom, angle, text, confidence, size, baseline, startsItem },
    ...measureStrokes(crop, size),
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
