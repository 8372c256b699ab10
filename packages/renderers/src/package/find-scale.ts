import { shownScale, type TextFrame } from "@isoglot/model";
import { sum } from "@isoglot/page/geometry";
import type { FrameSize, MeasureFrame } from "./measure-frame.js";

/** The readable floor: a share of the original size, and a size in points. */
const LEAST_SHARE = 0.5;
const LEAST_POINTS = 8;
/** Less than this shows to nobody: points of height, and a share of the width. */
const UNSEEN_HEIGHT = 1;
const UNSEEN_OVERHANG = 0.02;
/** Text that has to shrink anyway leaves a margin for the differences between programs. */
const CAUTION = 0.98;
/** How much narrower the real font may be than its stand-in. */
const WIDENINGS = [1, 1.02, 1.05];
/** An original that is this much too tall was made so, and has not just gained a line. */
const SNUG = 1.05;
/** A shape that starts beyond this share of the original's height is under it, not behind it. */
const GRAZING = 0.85;

export interface Scale {
  /** Relative to the size that the original was shown at. */
  share: number;
  fits: boolean;
  /** Whether a program that shrinks text to the shape's height by itself would come to the same result. */
  byHeight: boolean;
  /** Whether the text was too tall for a shape that held the original, whatever else was wrong. */
  outgrewShape?: boolean;
  /** The name of a neighbour that the text cannot be kept clear of. */
  runsInto?: string;
}

export const UNTOUCHED: Scale = { share: 1, fits: true, byHeight: true };

/** The size of most of a frame's words. */
export function mainSize({ cells }: TextFrame): number {
  const lengths = new Map<number, number>();
  for (const { segment, style, start, end } of cells.flatMap(({ paragraphs }) => paragraphs)) {
    if (segment) lengths.set(style.size, (lengths.get(style.size) ?? 0) + end - start);
  }
  return [...lengths].sort((a, b) => b[1] - a[1])[0]?.[0] ?? LEAST_POINTS;
}

/** Shares that give whole points, which is what PowerPoint rounds a scaled size to. Largest first. */
export function smallerShares(size: number): number[] {
  const shares: number[] = [];
  const floor = Math.max(LEAST_POINTS, size * LEAST_SHARE);
  for (let points = Math.ceil(size) - 1; points >= floor; points--) shares.push(points / size);
  return shares;
}

const filledHeight = (frame: TextFrame, size: FrameSize) => (frame.grows ? size.height : size.textHeight);

/** As far down as the text may reach: to the end of its frame or the first thing that the original stayed clear of. */
function heightLimit(frame: TextFrame, original: FrameSize): number {
  const used = filledHeight(frame, original);
  const ahead = frame.stops.filter((stop) => stop >= used * GRAZING).map((stop) => Math.max(stop, used));
  // A table with something drawn over it must keep its rows where they are.
  const isFree = frame.grows && ahead.length > 0 && ahead.length === frame.stops.length;
  return Math.min(isFree ? Number.POSITIVE_INFINITY : original.height, ...ahead);
}

/** The largest scale at which a translation fits as well as the original did, or else the floor. */
export function findScale(frame: TextFrame, measureSource: MeasureFrame, measure: MeasureFrame): Scale {
  const shown = shownScale(frame);
  const box = sum(frame.rows) + UNSEEN_HEIGHT;
  const whole = measure(shown, 1);
  const isClear = filledHeight(frame, whole) <= Math.min(box, ...frame.stops);
  if (isClear && !frame.keepsLines && whole.splitWords === 0 && whole.overhang <= 1) return UNTOUCHED;

  // An original that just misses its box, or just breaks a word, most likely fitted in its own font.
  const holds = (factor: number, mostSplit: number) => {
    const { height, splitWords } = measureSource(shown, factor);
    return height <= box * SNUG && splitWords <= mostSplit;
  };
  const widen =
    WIDENINGS.find((factor) => holds(factor, 0)) ??
    WIDENINGS.find((factor) => holds(factor, Number.POSITIVE_INFINITY)) ??
    1;
  const original = measureSource(shown, widen);
  const limit = heightLimit(frame, original) + UNSEEN_HEIGHT;
  const fitsAcross = (size: FrameSize) =>
    size.splitWords <= original.splitWords &&
    (!frame.keepsLines || size.lineCount <= original.lineCount) &&
    size.overhang <= Math.max(1, original.overhang) + UNSEEN_OVERHANG;
  const fits = (size: FrameSize) => fitsAcross(size) && filledHeight(frame, size) <= limit;

  let size = widen === 1 ? whole : measure(shown, widen);
  if (fits(size)) return UNTOUCHED;
  if (frame.keepsSize) return { ...UNTOUCHED, fits: false };
  let found = UNTOUCHED;
  for (const share of smallerShares(mainSize(frame) * shown)) {
    const outgrewShape = size.height > box && (original.height <= box || Boolean(frame.autofit?.shrinks));
    const byHeight = outgrewShape && fitsAcross(size);
    size = measure(shown * share, CAUTION);
    found = { share, fits: true, byHeight, outgrewShape };
    if (fits(size)) return found;
  }
  return { ...found, fits: fits(measure(shown * found.share, widen)) };
}
