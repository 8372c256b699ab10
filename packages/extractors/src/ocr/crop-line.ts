import { boxHeight, boxWidth, turning } from "@isoglot/model";
import { histogramQuantile, median } from "../page/statistics.js";
import type { Candidate } from "./find-lines.js";
import type { Gray } from "./gray.js";

/** A line as Tesseract wants it: level, black on white, of one height, with a margin. */
export interface LineCrop extends Gray {
  /** Pixels of the crop to a pixel of the picture. */
  scale: number;
  /** Where its top left corner is in the line's frame. */
  left: number;
  top: number;
}

export const TEXT_HEIGHT = 40;
/** Any wider, and Tesseract reads an opening quote into it. */
const MARGIN_ACROSS = 3;
/** Tesseract refuses anything wider. */
const MOST_WIDTH = 30_000;
const FEWEST_BLOBS_FOR_SLOPE = 15;

/** A line's own slope, as on a page that curls: between the feet of its first and its last third. */
function slopeOf({ blobs, height }: Candidate): number {
  const letters = blobs.filter((blob) => boxHeight(blob) > 0.4 * height).sort((a, b) => a.left - b.left);
  if (letters.length < FEWEST_BLOBS_FOR_SLOPE) return 0;
  const third = Math.floor(letters.length / 3);
  const [first, last] = [letters.slice(0, third), letters.slice(-third)];
  const rise = median(last.map(({ bottom }) => bottom)) - median(first.map(({ bottom }) => bottom));
  return rise / (median(last.map(({ left }) => left)) - median(first.map(({ left }) => left)) || Infinity);
}

/** Where a line's ink starts and ends once its slope is taken out, at its left end. */
export function levelBand(line: Candidate): { top: number; bottom: number; slope: number } {
  const bandAt = (slope: number) => {
    const drop = ({ left, right }: { left: number; right: number }) =>
      ((left + right) / 2 - line.left) * slope;
    const top = line.blobs.reduce((least, blob) => Math.min(least, blob.top - drop(blob)), Infinity);
    const bottom = line.blobs.reduce((most, blob) => Math.max(most, blob.bottom - drop(blob)), -Infinity);
    return { top, bottom, slope };
  };
  const [level, sloped] = [bandAt(0), bandAt(slopeOf(line))];
  return sloped.bottom - sloped.top < level.bottom - level.top ? sloped : level;
}

function levelAt({ data, width, height }: Gray, x: number, y: number): number {
  const across = Math.min(Math.max(x - 0.5, 0), width - 1.001);
  const down = Math.min(Math.max(y - 0.5, 0), height - 1.001);
  const at = Math.floor(down) * width + Math.floor(across);
  const rightShare = across - Math.floor(across);
  const upper = (data[at] ?? 0) * (1 - rightShare) + (data[at + 1] ?? 0) * rightShare;
  const lower = (data[at + width] ?? 0) * (1 - rightShare) + (data[at + width + 1] ?? 0) * rightShare;
  return upper + (lower - upper) * (down - Math.floor(down));
}

function histogramOf({ data, width, height }: Gray, from: number, to: number): Uint32Array {
  const counts = new Uint32Array(256);
  for (let y = 0; y < height; y++) {
    for (let x = Math.max(0, from); x < Math.min(width, to); x++) {
      const level = data[y * width + x] ?? 0;
      counts[level] = (counts[level] ?? 0) + 1;
    }
  }
  return counts;
}

/** Adds the margin, and stretches the levels so that ink is black and the ground white even along a gradient. */
function whiten(strip: Gray, marginDown: number): Gray {
  const width = strip.width + 2 * MARGIN_ACROSS;
  const height = strip.height + 2 * marginDown;
  const data = new Uint8Array(width * height).fill(255);
  const ink = histogramQuantile(histogramOf(strip, 0, strip.width), 0.02);
  for (let from = 0; from < strip.width; from += TEXT_HEIGHT) {
    const paper = histogramQuantile(
      histogramOf(strip, from - TEXT_HEIGHT / 2, from + 1.5 * TEXT_HEIGHT),
      0.7,
    );
    const gain = 255 / Math.max(16, paper - ink);
    for (let y = 0; y < strip.height; y++) {
      for (let x = from; x < Math.min(strip.width, from + TEXT_HEIGHT); x++) {
        const level = 255 - (paper - (strip.data[y * strip.width + x] ?? 0)) * gain;
        data[(y + marginDown) * width + x + MARGIN_ACROSS] = Math.min(255, Math.max(0, level));
      }
    }
  }
  return { data, width, height };
}

export function cropLine(gray: Gray, line: Candidate, marginDown: number): LineCrop {
  const band = levelBand(line);
  const [left, top] = [line.left - 1, band.top - 1];
  const scale = Math.min(TEXT_HEIGHT / (band.bottom + 1 - top), MOST_WIDTH / (boxWidth(line) + 2));

  const width = Math.ceil((boxWidth(line) + 2) * scale);
  const height = Math.ceil((band.bottom + 1 - top) * scale - 0.01);
  const data = new Uint8Array(width * height);
  const [cos, sin] = turning(line.angle)(1, 0);
  // Shrinking takes the mean of several points, or thin strokes would fall between them.
  const points = Math.min(4, Math.ceil(0.7 / scale));
  const flip = line.light ? 255 : 0;
  for (let row = 0; row < height; row++) {
    for (let column = 0; column < width; column++) {
      let total = 0;
      for (let v = 0.5; v < points; v++) {
        for (let u = 0.5; u < points; u++) {
          const along = (column + u / points) / scale;
          const x = left + along;
          const y = top + (row + v / points) / scale + along * band.slope;
          total += levelAt(gray, x * cos - y * sin, x * sin + y * cos);
        }
      }
      data[row * width + column] = (total / (points * points)) ^ flip;
    }
  }
  return {
    ...whiten({ data, width, height }, marginDown),
    scale,
    left: left - MARGIN_ACROSS / scale,
    top: top - marginDown / scale,
  };
}
