import { heightOf, widthOf } from "../geometry/box.js";
import { histogramQuantile, median } from "../geometry/statistics.js";
import type { Candidate } from "./find-lines.js";
import type { Gray } from "./gray.js";
import { cutStrip } from "./strip.js";

/** A line as Tesseract wants it: level, black on white, of one height, with a margin. */
export interface LineCrop extends Gray {
  /** Pixels of the crop to a pixel of the picture. */
  scale: number;
  /** Where its top left corner is in the line's frame. */
  left: number;
  top: number;
  /** From 0 to 1: how much of the paper's light the darkest ink took, before it was made black. */
  depth: number;
}

export const TEXT_HEIGHT = 40;
/** Any wider, and Tesseract reads an opening quote into it. */
const MARGIN_ACROSS = 3;
/** Tesseract refuses anything wider. */
const MOST_WIDTH = 30_000;
export const FEWEST_BLOBS_FOR_SLOPE = 15;

/** A line's own slope, as on a page that curls: between the feet of its first and its last third. */
function slopeOf({ blobs, height }: Candidate): number {
  const letters = blobs.filter((blob) => heightOf(blob) > 0.4 * height).sort((a, b) => a.left - b.left);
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

function histogramOf({ data, width, height }: Gray, from: number, to: number): Uint32Array {
  const counts = new Uint32Array(256);
  for (let y = 0; y < height; y++) {
    for (let at = y * width + Math.max(0, from), end = y * width + Math.min(width, to); at < end; at++) {
      const level = data[at] ?? 0;
      counts[level] = (counts[level] ?? 0) + 1;
    }
  }
  return counts;
}

/** Stretches the levels of some columns in place, so that `ink` is black and `paper` white. */
function stretch({ data, width, height }: Gray, from: number, to: number, ink: number, paper: number): void {
  const gain = 255 / Math.max(16, paper - ink);
  for (let y = 0; y < height; y++) {
    for (let at = y * width + from, end = y * width + Math.min(width, to); at < end; at++)
      data[at] = Math.min(255, Math.max(0, 255 - (paper - (data[at] ?? 0)) * gain));
  }
}

/** Adds the margin, and makes ink black and the ground white even along a gradient. */
function whiten(strip: Gray, marginDown: number): Gray & { depth: number } {
  const ink = histogramQuantile(histogramOf(strip, 0, strip.width), 0.02);
  const papers = Array.from({ length: Math.ceil(strip.width / TEXT_HEIGHT) }, (_, part) =>
    histogramQuantile(histogramOf(strip, (part - 0.5) * TEXT_HEIGHT, (part + 1.5) * TEXT_HEIGHT), 0.7),
  );
  for (const [part, paper] of papers.entries())
    stretch(strip, part * TEXT_HEIGHT, (part + 1) * TEXT_HEIGHT, ink, paper);
  const width = strip.width + 2 * MARGIN_ACROSS;
  const height = strip.height + 2 * marginDown;
  const data = new Uint8Array(width * height).fill(255);
  for (let y = 0; y < strip.height; y++)
    data.set(
      strip.data.subarray(y * strip.width, (y + 1) * strip.width),
      (y + marginDown) * width + MARGIN_ACROSS,
    );
  return { data, width, height, depth: 1 - ink / (median(papers) || 1) };
}

export function cropLine(gray: Gray, line: Candidate, marginDown: number): LineCrop {
  const band = levelBand(line);
  const [left, top] = [line.left - 1, band.top - 1];
  const scale = Math.min(TEXT_HEIGHT / (band.bottom + 1 - top), MOST_WIDTH / (widthOf(line) + 2));

  const width = Math.ceil((widthOf(line) + 2) * scale);
  const height = Math.ceil((band.bottom + 1 - top) * scale - 0.01);
  const strip = cutStrip(gray, { angle: line.angle, left, top, slope: band.slope, scale, width, height });
  const data = line.light ? strip.data.map((level) => 255 - level) : strip.data;
  return {
    ...whiten({ data, width, height }, marginDown),
    scale,
    left: left - MARGIN_ACROSS / scale,
    top: top - marginDown / scale,
  };
}
