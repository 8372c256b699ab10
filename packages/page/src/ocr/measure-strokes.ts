import { groupBy } from "@isoglot/model";
import { quantile, shareOf } from "../geometry/statistics.js";
import type { LineCrop } from "./crop-line.js";

export interface Strokes {
  /** The thickness of stems, in ems. */
  weight: number;
  serif: boolean;
  /** A part of the line is bold, or has a colour of its own. */
  isMixed: boolean;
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

/** Of the darkness of the stroke before it. */
const VALLEY = 0.7;
/** Where stems rank among all that a row crosses, thinnest first. Ideographs have many level strokes, which seem thick. */
const STEM_RANK = { letters: 0.45, ideographs: 0.25 };
/** Their strokes are so many times thinner than those of letters that look as heavy. */
const IDEOGRAPH_WEIGHT = 1.3;
/** In pixels of the picture: a stem this thick has the full colour of its ink. */
const SOLID_STEM = 4;
/** The share of that colour which a thinner one keeps. Anything paler is grey ink. */
const PALEST_STEM = 0.72;
/** A line's weight is compared between so many stretches, of at least so many ems. */
const [MOST_STRETCHES, SHORTEST_STRETCH] = [5, 5];
/** As a ratio of stems. */
const MIXED_WEIGHTS = 1.4;

/** The strokes that a row or a column crosses. Summing their darkness undoes the blur of small text. */
function crossings({ data }: LineCrop, start: number, step: number, length: number): Crossing[] {
  const found: Crossing[] = [];
  let from = 0;
  let thickness = 0;
  let darkest = 0;
  for (let index = 0; index < length; index++) {
    const darkness = 1 - (data[start + index * step] ?? 255) / 255;
    // Blur runs neighbouring strokes together, and leaves a valley between them.
    const next = 1 - (data[start + (index + 1) * step] ?? 255) / 255;
    const isValley = darkness < VALLEY * darkest && next > darkness;
    if (darkness > 0.25 && !isValley) {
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
export function measureStrokes(
  crop: LineCrop,
  size: number,
  baseline: number,
  { isIdeographic, isBlurred }: { isIdeographic: boolean; isBlurred: boolean },
): Strokes {
  const em = size * crop.scale;
  const rowAt = (emsAbove: number) => {
    const y = Math.round((baseline - crop.top) * crop.scale - emsAbove * em);
    return crossings(crop, y * crop.width, 1, crop.width);
  };
  const thicknesses = (found: Crossing[]) => found.map(({ thickness }) => thickness);
  const stemOf = (found: Crossing[]) =>
    quantile(thicknesses(found), isIdeographic ? STEM_RANK.ideographs : STEM_RANK.letters) || 1;
  const strokes = [0.2, 0.27, 0.34, 0.41].flatMap(rowAt);
  const stem = stemOf(strokes);
  const count = Math.min(Math.floor(crop.width / (SHORTEST_STRETCH * em)), MOST_STRETCHES);
  const stretches = [...groupBy(strokes, ({ from }) => Math.floor((from * count) / crop.width)).values()].map(
    stemOf,
  );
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

  // Blur makes a thin stroke pale, and so it grew when the crop was made black.
  const palest = Math.min(Math.max(stem / crop.scale / SOLID_STEM, PALEST_STEM), 1);
  return {
    weight:
      (stem * (isBlurred ? Math.max(crop.depth, palest) : 1) * (isIdeographic ? IDEOGRAPH_WEIGHT : 1)) / em,
    serif: contrast < SERIF_CONTRAST || footed > SERIF_FEET,
    isMixed: Math.max(...stretches) > MIXED_WEIGHTS * Math.min(...stretches),
  };
}
