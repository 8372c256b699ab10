import { budgetsByShare, type Fit, isTight } from "@isoglot/model";
import type { Frame } from "./block.js";
import { type FittedStack, shareThatFits } from "./fit-page.js";
import type { PlacedBlock } from "./stack.js";

export interface Measuring {
  /** Counted from 0. */
  page: number;
  frames: readonly Frame[];
  placeOf(segment: string): string | undefined;
  /** Given where shorter wording can be asked for. */
  textOf?(segment: string): string;
  /** Smaller type cannot be read on this surface. */
  legible: { size: number; unit: string };
}

/** Print that was tiny already is not lost by shrinking to this share of its size. */
const HARDLY_SMALLER = 0.85;

/** Names a frame among those of its document. */
export const boxOf = (page: number, frame: number): string => `${page + 1}.${frame}`;

function faultOf({ block, lines, setting: { scale } }: PlacedBlock, { legible }: Measuring) {
  const size = block.size * scale;
  if (size < legible.size && scale < HARDLY_SMALLER)
    return `is too small to read at ${Math.round(size)} ${legible.unit}`;
  return lines.some(({ splitsWord }) => splitsWord) ? "has a word that is cut in two" : undefined;
}

/** What the engine is told of a fitted page: each block that shrinks or does not fit. */
export function measureStacks(stacks: readonly FittedStack[], measuring: Measuring): Fit[] {
  const { page, frames, placeOf, textOf } = measuring;
  // The engine names the first box of a group, which should be the one that made the others shrink.
  return stacks
    .toSorted((a, b) => a.largest - b.largest)
    .flatMap(({ stack, largest, placed }) => {
      const isCause = isTight({ scale: largest, fits: placed.every(({ fits }) => fits) });
      const share = isCause && textOf && shareThatFits(stack);
      return placed.flatMap((each): Fit | [] => {
        const [{ frame }, { scale }] = [each.block, each.setting];
        if (each.fits && scale === 1) return [];
        const fault = faultOf(each, measuring);
        return {
          box: boxOf(page, frames.indexOf(frame)),
          segments: [frame.segment],
          place: placeOf(frame.segment),
          scale,
          fits: each.fits && !fault,
          fault,
          group: `page ${page + 1} at ${scale}`,
          budgets: share ? budgetsByShare({ [frame.segment]: textOf(frame.segment) }, share) : undefined,
        };
      });
    });
}
