import { heightOf, turning, union, widthOf } from "../geometry/box.js";
import { best, median, near } from "../geometry/statistics.js";
import { type Blob, isLetterLike } from "./blobs.js";

const FEWEST_LETTERS = 10;
/** A few letters of uneven height can seem to lean by this many degrees. */
const SLIGHT_SLANT = 4;
const MANY_LETTERS = 25;
const MOST_SAMPLES = 2500;
/** A slant is believed only where it lines letters up this much better than no slant does. */
const LEAST_GAIN = 1.4;
const PLAIN_GAIN = 4;
/** In degrees. */
const SAME_SLANT = 0.25;

export interface Skew {
  /** In degrees, from −45 to 45, whether lines run across the page or down it. */
  slant: number;
  /** Which of the two they do, where that is plain. */
  runs?: "across" | "down";
}

/** `known` is the slant of whole lines. Columns whose lines are not level with each other can hide it from the letters. */
export function findSkew(blobs: readonly Blob[], known?: number): Skew {
  const candidates = blobs.filter(isLetterLike);
  const size = median(candidates.map((blob) => Math.max(widthOf(blob), heightOf(blob))));
  const sized = candidates.filter((blob) => Math.max(widthOf(blob), heightOf(blob)) > 0.7 * size);
  if (sized.length < FEWEST_LETTERS) return { slant: 0 };
  const letters = sized.filter((_, index) => index % Math.ceil(sized.length / MOST_SAMPLES) === 0);
  const around = union(letters);
  const extent = Math.hypot(widthOf(around), heightOf(around));
  const xs = letters.map(({ left, right }) => (left + right) / 2 - around.left);
  const ys = letters.map(({ top, bottom }) => (top + bottom) / 2 - around.top);
  const band = size / 4;
  const counts = new Float32Array(Math.ceil((2 * extent) / band) + 4);

  // Seen along its lines, text falls into full bands with empty ones between.
  const sharpness = (angle: number): number => {
    const [cos, sin] = turning(angle)(1, 0);
    counts.fill(0);
    for (let index = 0; index < xs.length; index++) {
      const place = ((ys[index] ?? 0) * cos - (xs[index] ?? 0) * sin + extent) / band + 2;
      const at = Math.floor(place);
      counts[at] = (counts[at] ?? 0) + 1 - (place - at);
      counts[at + 1] = (counts[at + 1] ?? 0) + (place - at);
    }
    let total = 0;
    for (let at = 3; at < counts.length; at++) total += ((counts[at] ?? 0) - (counts[at - 3] ?? 0)) ** 2;
    return total;
  };
  const sharpest = (from: number, to: number, step: number): number => {
    const angles = Array.from(
      { length: Math.ceil((to - from) / step) + 1 },
      (_, index) => from + index * step,
    );
    return best(angles, sharpness) ?? 0;
  };

  const step = Math.min(1, Math.max(0.1, ((2 * band) / extent) * (180 / Math.PI)));
  const rough = sharpest(-45, 135, step);
  const angle = sharpest(rough - step, rough + step, step / 8);
  const slant = angle > 45 ? angle - 90 : angle;
  const isChance = letters.length < MANY_LETTERS && Math.abs(slant) < SLIGHT_SLANT;
  const isLevel = isChance || sharpness(angle) < LEAST_GAIN * Math.max(sharpness(0), sharpness(90));
  const isPlain = letters.length >= MANY_LETTERS && sharpness(angle) > PLAIN_GAIN * sharpness(angle + 90);
  const found = isLevel ? 0 : slant;
  return {
    slant: Math.round((known === undefined || near(known, found, SAME_SLANT) ? found : known) * 100) / 100,
    runs: isPlain ? (angle > 45 ? "down" : "across") : undefined,
  };
}
