import type { PdfFrame } from "@isoglot/model";
import type { Flows } from "./flows.js";
import type { Block } from "./set-frame.js";
import { type PlacedBlock, placeStack, SMALLEST_USUAL_SCALE, type Stack, toStacks } from "./stack.js";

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

const allFit = (placed: readonly PlacedBlock[]) => placed.every(({ fits }) => fits);

function largestScale(stack: Stack): number {
  const fitsAt = (index: number) =>
    allFit(placeStack(stack, () => ({ ...TIGHTEST, scale: SCALES[index] ?? 1 })));
  if (fitsAt(0)) return 1;
  let [tooLarge, enough] = [0, SCALES.length - 1];
  while (enough - tooLarge > 1) {
    const middle = (tooLarge + enough) >> 1;
    if (fitsAt(middle)) enough = middle;
    else tooLarge = middle;
  }
  return SCALES[enough] ?? 1;
}

/** Cells and labels shrink with running text of their style, but one narrow cell does not shrink a page of prose. */
function styleKey(
  { style: { family, size, bold, italic, paint }, frame }: Block,
  running = frame.running,
): string {
  return [family, Math.round(size * 2), bold, italic, paint.values, running, frame.angle].join();
}

function placeLoosely(stack: Stack, scaleOf: (block: Block) => number): PlacedBlock[] {
  let placed: PlacedBlock[] = [];
  for (const spacing of SPACINGS) {
    placed = placeStack(stack, (block) => ({ ...spacing, scale: scaleOf(block) }));
    const grewNeedlessly =
      !spacing.wide &&
      placed.some(({ lines, block }) => lines.length > block.frame.lines && !block.frame.running);
    if (allFit(placed) && !grewNeedlessly) break;
  }
  return placed;
}

/** Sets a page's paragraphs as large as their free space allows, those of one style at one size. */
export function fitPage(frames: readonly PdfFrame[], flows: Flows): PlacedBlock[] {
  const blocksOf = (some: readonly PdfFrame[]) => some.flatMap((frame) => flows.blockFor(frame) ?? []);
  const stacks = toStacks(blocksOf(frames), frames).map((stack) => ({ stack, largest: largestScale(stack) }));
  const shared = new Map<string, number>();
  for (const { stack, largest } of stacks) {
    if (largest < SMALLEST_USUAL_SCALE) continue;
    for (const key of stack.blocks.map((block) => styleKey(block)))
      shared.set(key, Math.min(shared.get(key) ?? 1, largest));
  }
  return stacks.flatMap(({ stack, largest }) => {
    // The column before may have taken more of a paragraph that runs on into this one.
    const blocks = blocksOf(stack.blocks.map(({ frame }) => frame));
    const scaleOf = (block: Block) =>
      Math.min(shared.get(styleKey(block)) ?? 1, shared.get(styleKey(block, true)) ?? 1, largest);
    const placed = placeLoosely({ ...stack, blocks }, scaleOf);
    return placed.map((each) => flows.settle(each, each === placed.at(-1)));
  });
}
