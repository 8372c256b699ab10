import { quantile, shareOf } from "../page/statistics.js";
import type { LineCrop } from "./crop-line.js";

export interface Strokes {
  /** The thickness of stems, in ems. */
  weight: number;
  serif: boolean;
}

interface Crossing {
  from: number;
  to: number;
  thickness: number;
}

/** Level strokes thinner than this share of the stems show a serif face. */
const SERIF_CONTRAST = 0.6;
/** So does this share of stems with a foot, where heavy inking or a small size hides the contrast. */
const SERIF_FEET = 0.06;

/** The strokes that a row or a column crosses. Summing their darkness undoes the blur of small text. */
function crossings({ data }: LineCrop, start: number, step: number, length: number): Crossing[] {
  const found: Crossing[] = [];
  let [from, thickness, darkest] = [0, 0, 0];
  for (let index = 0; index < length; index++) {
    const darkness = 1 - (data[start + index * step] ?? 255) / 255;
    if (darkness > 0.25) {
      thickness += darkness;
      darkest = Math.max(darkest, darkness);
      continue;
    }
    if (darkest > 0.4) found.push({ from, to: index, thickness });
    from = index + 1;
    thickness = 0;
    darkest = 0;
  }
  return found;
}

/** `baseline` is at the line's left end, in its frame. */
export function measureStrokes(crop: LineCrop, size: number, baseline: number): Strokes {
  const em = size * crop.scale;
  const rowAt = (emsAbove: number) => {
    const y = Math.round((baseline - crop.top) * crop.scale - emsAbove * em);
    return crossings(crop, y * crop.width, 1, crop.width);
  };
  const thicknesses = (found: Crossing[]) => found.map(({ thickness }) => thickness);
  const stem = quantile(thicknesses([0.2, 0.27, 0.34, 0.41].flatMap(rowAt)), 0.45) || 1;
  const columns = Array.from({ length: crop.width >> 2 }, (_, index) =>
    crossings(crop, 4 * index, crop.width, crop.height),
  );
  const contrast = quantile(thicknesses(columns.flat()), 0.3) / stem;

  const feet = [0.02, 0.05].flatMap(rowAt).filter(({ from, to }) => to - from < 0.42 * em);
  const stems = rowAt(0.17).filter(({ thickness }) => thickness < 1.5 * stem);
  const overhang = 0.035 * em;
  const footed = shareOf(stems, ({ from, to }) =>
    feet.some((foot) => foot.from < from - overhang && foot.to > to + overhang),
  );

  return { weight: stem / em, serif: contrast < SERIF_CONTRAST || footed > SERIF_FEET };
}
