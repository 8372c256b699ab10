import { type FrameBox, sharedArea, shownScale, type TextFrame } from "@isoglot/model";
import { sum } from "@isoglot/page/geometry";
import { mainSize, type Scale, smallerShares } from "./find-scale.js";
import type { FrameSize, LineBox, MeasureFrame } from "./measure-frame.js";

/** Text is not made smaller than this share of what its own shape allows. A person moves the neighbour instead. */
const LEAST_SHARE = 0.7;
/** An overlap of about half a letter, in square ems, is within the error of the measure. */
const UNSEEN_OVERLAP = 0.2;
/** Text that already lay on a neighbour may do so this much more, as longer text will. */
const GROWTH = 1.5;
/** A neighbour with this much of the original on it was meant to lie behind it. */
const BEHIND = 0.5;
/** In points. A program that fits the text to its shape again may come to a size this much larger. */
const REFITTED = [0.5, 1];

/** A paragraph that changes its direction changes its side too. */
export function placeLines(
  frame: TextFrame,
  { lines = [], textHeight }: FrameSize,
  rightToLeft?: boolean,
): LineBox[] {
  const drop = (sum(frame.rows) - textHeight) * (frame.surroundings?.anchor ?? 0);
  const room = frame.cells[0]?.width ?? 0;
  return lines.map(({ left, top, width, height, ...line }) => {
    const turns = rightToLeft !== undefined && rightToLeft !== line.rightToLeft;
    return { ...line, left: turns ? room - left - width : left, top: top + drop, width, height };
  });
}

const overlap = (lines: FrameBox[], box: FrameBox) => sum(lines.map((line) => sharedArea(line, box)));

/** Shrinks text that fits its shape further, until it is as clear of its neighbours as the original was. */
export function avoidNeighbours(
  frame: TextFrame,
  scale: Scale,
  measureSource: MeasureFrame,
  measure: MeasureFrame,
  rightToLeft: boolean,
): Scale {
  if (!frame.surroundings || !scale.fits) return scale;
  const shown = shownScale(frame);
  const points = mainSize(frame) * shown;
  const { neighbours } = frame.surroundings;
  const placed = (share: number) => placeLines(frame, measure(shown * share, 1), rightToLeft);
  const own = placed(scale.share);
  // Most text touches nothing at its full size, and then the source need not be set at all.
  if (scale.share === 1 && neighbours.every((neighbour) => overlap(own, neighbour) === 0)) return scale;
  const original = placeLines(frame, measureSource(shown, 1));
  const ink = sum(original.map(({ width, height }) => width * height));
  const limits = neighbours
    .map((neighbour) => ({ neighbour, before: overlap(original, neighbour) }))
    .filter(({ before }) => before < ink * BEHIND);

  function firstHit(share: number): string | undefined {
    const lines = share === scale.share ? own : placed(share);
    const unseen = UNSEEN_OVERLAP * (points * share) ** 2;
    const hit = limits.find(({ neighbour, before }) => overlap(lines, neighbour) > before * GROWTH + unseen);
    return hit?.neighbour.name;
  }

  const runsInto = firstHit(scale.share);
  if (!runsInto) {
    const hitsIfRefitted = () => REFITTED.some((more) => firstHit(Math.min(1, scale.share + more / points)));
    return scale.share < 1 && scale.byHeight && hitsIfRefitted() ? { ...scale, byHeight: false } : scale;
  }
  const share = smallerShares(points).find(
    (share) => share < scale.share && share >= scale.share * LEAST_SHARE && !firstHit(share),
  );
  return share ? { ...scale, share, byHeight: false } : { ...scale, fits: false, runsInto };
}
