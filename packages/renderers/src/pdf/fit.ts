import type { PdfFrame } from "@isoglot/model";
import { type Block, type SetBlock, type Setting, setBlock } from "./set-frame.js";

export interface PlacedBlock extends SetBlock {
  /** Of the first line. */
  baseline: number;
  fits: boolean;
}

/** Smaller than this is reported, and does not drag the rest of its style down with it. */
export const SMALLEST_USUAL_SCALE = 0.6;
const SCALES = [
  ...Array.from({ length: 21 }, (_, step) => (100 - step * 2) / 100),
  ...Array.from({ length: 24 }, (_, step) => SMALLEST_USUAL_SCALE * 0.9 ** (step + 1)),
];
/** In order of preference: free space first, then line spacing. */
const SPACINGS = [
  { wide: false, tightness: 0 },
  ...[0, 0.25, 0.5, 0.75, 1].map((tightness) => ({ wide: true, tightness })),
];
const TIGHTEST = { wide: true, tightness: 1 };
const ROUNDING = 0.06;

/** Paragraphs under one another that may trade space. One that is not being replaced stands between two stacks. */
function toStacks(blocks: readonly Block[], frames: readonly PdfFrame[]): Block[][] {
  const byFrame = new Map<PdfFrame | undefined, Block>(blocks.map((block) => [block.frame, block]));
  const nextOf = ({ frame }: Block) =>
    frame.next === undefined ? undefined : byFrame.get(frames[frame.next]);
  const followers = new Set(blocks.map(nextOf));
  return blocks
    .filter((block) => !followers.has(block))
    .map((first) => {
      const stack = [first];
      for (let next = nextOf(first); next && !stack.includes(next); next = nextOf(next)) stack.push(next);
      return stack;
    });
}

function gapBetween(upper: SetBlock, lower: SetBlock): number {
  const source = lower.block.frame.box.top - upper.block.frame.box.bottom;
  const { scale, tightness } = upper.setting;
  const betweenLines = upper.pitch - upper.block.style.size * scale * 0.97;
  const extra = Math.max(
    source - ((upper.block.frame.leading ?? upper.block.style.size * 1.18) - upper.block.style.size * 0.97),
    0,
  );
  return Math.min(source, betweenLines + extra * (1 - tightness * 0.35));
}

/** Each paragraph stays where it was unless the one above pushes it down, or the floor pushes it up. */
function place(stack: readonly Block[], settingOf: (block: Block) => Setting): PlacedBlock[] {
  const placed: PlacedBlock[] = stack.map((block) => ({
    ...setBlock(block, settingOf(block)),
    baseline: block.frame.baseline,
    fits: true,
  }));
  for (const [index, lower] of placed.entries()) {
    const upper = placed[index - 1];
    if (upper)
      lower.baseline = Math.max(
        lower.baseline,
        upper.baseline + upper.below + gapBetween(upper, lower) + lower.above,
      );
  }
  for (const [index, upper] of [...placed.entries()].reverse()) {
    const lower = placed[index + 1];
    const floor = lower
      ? lower.baseline - lower.above - gapBetween(upper, lower)
      : upper.block.frame.room.bottom;
    upper.baseline = Math.min(upper.baseline, floor - upper.below);
  }
  const [first] = placed as [PlacedBlock];
  const { room, cutouts, baseline } = first.block.frame;
  // Lines that go round something were measured from the frame's own baseline.
  const highest = cutouts.length > 0 ? baseline : room.top + first.above;
  const lone = placed.length === 1 && first.lines.length === 1;
  if (lone) first.baseline = baseline;
  const inside = lone || first.baseline >= highest - first.block.style.size * ROUNDING;
  for (const each of placed) {
    const cutsWord =
      each.setting.scale >= SMALLEST_USUAL_SCALE && each.lines.some(({ splitsWord }) => splitsWord);
    each.fits = inside && !each.sticksOut && !cutsWord;
  }
  return placed;
}

const allFit = (placed: readonly PlacedBlock[]) => placed.every(({ fits }) => fits);

function largestScale(stack: readonly Block[]): number {
  const fitsAt = (index: number) => allFit(place(stack, () => ({ ...TIGHTEST, scale: SCALES[index] ?? 1 })));
  if (fitsAt(0)) return 1;
  let [tooLarge, enough] = [0, SCALES.length - 1];
  while (enough - tooLarge > 1) {
    const middle = (tooLarge + enough) >> 1;
    if (fitsAt(middle)) enough = middle;
    else tooLarge = middle;
  }
  return SCALES[enough] ?? 1;
}

function styleKey({ style: { family, size, bold, italic, paint }, frame }: Block): string {
  return [family, Math.round(size * 2), bold, italic, paint.values, frame.running, frame.angle].join();
}

/** Sets a page's paragraphs as large as their free space allows, those of one style at one size. */
export function fitPage(blocks: readonly Block[], frames: readonly PdfFrame[]): PlacedBlock[] {
  const stacks = toStacks(blocks, frames).map((stack) => ({ stack, largest: largestScale(stack) }));
  const shared = new Map<string, number>();
  for (const { stack, largest } of stacks) {
    if (largest < SMALLEST_USUAL_SCALE) continue;
    for (const key of stack.map(styleKey)) shared.set(key, Math.min(shared.get(key) ?? 1, largest));
  }
  return stacks.flatMap(({ stack, largest }) => {
    const scaleOf = (block: Block) => Math.min(shared.get(styleKey(block)) ?? 1, largest);
    let placed: PlacedBlock[] = [];
    for (const spacing of SPACINGS) {
      placed = place(stack, (block) => ({ ...spacing, scale: scaleOf(block) }));
      const grewNeedlessly =
        !spacing.wide &&
        placed.some(({ lines, block }) => lines.length > block.frame.lines && !block.frame.running);
      if (allFit(placed) && !grewNeedlessly) break;
    }
    return placed;
  });
}
