import { groupBy, SLIGHT_SHRINKING } from "@isoglot/model";
import { median } from "../geometry/statistics.js";
import { type Block, type Frame, withClusters } from "./block.js";
import type { Flows } from "./flows.js";
import { largestScale } from "./largest-scale.js";
import { type PlacedBlock, placeStack, type Stack, toStacks } from "./stack.js";

export interface FittedStack<B extends Block = Block> {
  stack: Stack<B>;
  /** The scale that it would have by itself. */
  largest: number;
  placed: PlacedBlock<B>[];
}

interface Need {
  block: Block;
  largest: number;
  isProse: boolean;
}

/** Text that needs less than this share of its size does not drag the rest of its style down with it. */
const SMALLEST_SHARED_SCALE = 0.6;
/** Nor does a paragraph that needs less than this share of what most others do. */
const FAR_TIGHTER = 0.8;
/** Where so many cells or labels of one style shrink, and they are the most, the others follow. */
const FEWEST_TO_FOLLOW = 3;
/** In ems. Cells or labels with more height between them are not compared by a reader. */
const WIDEST_GAP_IN_A_BAND = 3;
/** In order of preference: free space first, then line spacing. */
const SPACINGS = [
  { wide: false, tightness: 0 },
  ...[0, 0.25, 0.5, 0.75, 1].map((tightness) => ({ wide: true, tightness })),
];
const TIGHTEST = { wide: true, tightness: 1 };

const allFit = (placed: readonly PlacedBlock[]) => placed.every(({ fits }) => fits);
const placeTightly = (stack: Stack, scale: number) => placeStack(stack, () => ({ ...TIGHTEST, scale }));

/** The share of their length at which the texts of a stack would fit at full size. */
export function shareThatFits(stack: Stack): number {
  const cut = (block: Block, share: number) =>
    withClusters(block, 0, Math.max(Math.floor(block.shaped.clusters.length * share), 1));
  return largestScale((share) =>
    allFit(placeTightly({ ...stack, blocks: stack.blocks.map((block) => cut(block, share)) }, 1)),
  );
}

/** A cell or label of one line stays so, where a second line would make it hardly any larger. */
function scaleAlone(stack: Stack): number {
  const largest = largestScale((scale) => allFit(placeTightly(stack, scale)));
  if (stack.blocks.some(({ frame }) => frame.running || frame.lines > 1)) return largest;
  const isOneLine = (scale: number) =>
    scale <= largest && placeTightly(stack, scale).every(({ lines, fits }) => fits && lines.length === 1);
  return isOneLine(largest) || !isOneLine(largest * SLIGHT_SHRINKING) ? largest : largestScale(isOneLine);
}

function placeLoosely<B extends Block>(stack: Stack<B>, scaleOf: (block: B) => number): PlacedBlock<B>[] {
  let placed: PlacedBlock<B>[] = [];
  for (const spacing of SPACINGS) {
    placed = placeStack(stack, (block) => ({ ...spacing, scale: scaleOf(block) }));
    const grewNeedlessly =
      !spacing.wide &&
      placed.some(({ lines, block }) => lines.length > block.frame.lines && !block.frame.running);
    if (allFit(placed) && !grewNeedlessly) break;
  }
  return placed;
}

/** Those that stand close under one another, like the rows of a table. */
function toBands(needs: readonly Need[]): Need[][] {
  const bands: Need[][] = [];
  let bottom = -Infinity;
  for (const need of needs.toSorted((a, b) => a.block.frame.box.top - b.block.frame.box.top)) {
    const { frame, size } = need.block;
    if (frame.box.top - bottom > size * WIDEST_GAP_IN_A_BAND) bands.push([]);
    bands.at(-1)?.push(need);
    bottom = Math.max(bottom, frame.box.bottom);
  }
  return bands;
}

/** Text of one style shares the size of its tightest paragraph. A tight cell, label or lone line shrinks alone. */
function sharedScales(stacks: readonly Omit<FittedStack, "placed">[]): Map<Frame, number> {
  const needs = stacks.flatMap(({ stack: { blocks }, largest }) =>
    blocks.map((block) => ({
      block,
      largest,
      isProse: block.frame.running && (blocks.length > 1 || block.frame.lines > 1),
    })),
  );
  const scalesOf = (some: Need[]) =>
    some.flatMap(({ largest }) => (largest >= SMALLEST_SHARED_SCALE ? largest : []));
  const shared = new Map<Frame, number>();
  for (const alike of groupBy(needs, ({ block }) => `${block.look} ${block.frame.angle}`).values()) {
    const prose = scalesOf(alike.filter(({ isProse }) => isProse));
    const least = median(prose) * FAR_TIGHTER;
    const ofProse = Math.min(1, ...prose.filter((scale) => scale >= least));
    for (const band of [...groupBy(alike, ({ block }) => block.frame.running).values()].flatMap(toBands)) {
      const scales = scalesOf(band);
      const ofMost = scales.filter((scale) => scale < 1).length >= FEWEST_TO_FOLLOW ? median(scales) : 1;
      for (const { block, largest } of band) shared.set(block.frame, Math.min(ofProse, ofMost, largest));
    }
  }
  return shared;
}

/** How a block would be set with no regard for the others. */
export function fitAlone<B extends Block>(block: B): PlacedBlock<B> {
  const stack = { blocks: [block], anchored: new Set<Frame>() };
  const scale = scaleAlone(stack);
  return placeLoosely(stack, () => scale)[0] as PlacedBlock<B>;
}

/** Sets a page's paragraphs as large as their free space allows, or at the scales that were measured before. */
export function fitPage<B extends Block>(
  frames: readonly B["frame"][],
  flows: Flows<B>,
  measured?: ReadonlyMap<Frame, number>,
): FittedStack<B>[] {
  const blocksOf = (some: readonly B["frame"][]) => some.flatMap((frame) => flows.blockFor(frame) ?? []);
  const stacks = toStacks(blocksOf(frames), frames).map((stack) => ({
    stack,
    largest: measured ? 1 : scaleAlone(stack),
  }));
  const scales = measured ?? sharedScales(stacks);
  return stacks.map(({ stack, largest }) => {
    // The column before may have taken more of a paragraph that runs on into this one.
    const blocks = blocksOf(stack.blocks.map(({ frame }) => frame));
    const placed = placeLoosely({ ...stack, blocks }, ({ frame }) => scales.get(frame) ?? 1);
    return { stack, largest, placed: placed.map((each) => flows.settle(each, each === placed.at(-1))) };
  });
}
