import { centreY } from "../geometry/box.js";
import type { Block, Frame } from "./block.js";
import { type SetBlock, type Setting, setBlock } from "./set-block.js";

/** Paragraphs under one another that may trade space. */
export interface Stack<B extends Block = Block> {
  blocks: B[];
  /** Those that start level with something beside them, and so do not move up. */
  anchored: Set<Frame>;
}

export interface PlacedBlock<B extends Block = Block> extends SetBlock<B> {
  /** Of the first line. */
  baseline: number;
  fits: boolean;
}

/** A word is cut in two rather than set smaller than this. */
const SMALLEST_WHOLE_WORD = 0.4;
/** Of the space between two paragraphs, at the tightest. */
const SPACE_GIVEN_UP = 0.35;
// In ems.
const PARAGRAPH_SPACE = 0.4;
const ROUNDING = 0.06;
const LEVEL = 0.03;
/** How far the middle of a line is above its baseline. */
const MIDDLE = 0.27;
const LINE_HEIGHT = 0.97;
const USUAL_LEADING = 1.18;

/** The source's gap between two paragraphs, beyond that between two lines. */
function extraSpace({ frame, size }: Block, lower: Block): number {
  const betweenLines = (frame.leading ?? size * USUAL_LEADING) - size * LINE_HEIGHT;
  return Math.max(lower.frame.box.top - frame.box.bottom - betweenLines, 0);
}

function toStack<B extends Block>(blocks: B[], frames: readonly Frame[]): Stack<B> {
  const isAnchored = (block: Block, index: number) => {
    const [upper, { frame }] = [blocks[index - 1], block];
    if (!upper || extraSpace(upper, block) < block.size * PARAGRAPH_SPACE) return false;
    return frames.some(
      (other) =>
        other !== frame &&
        other.angle === frame.angle &&
        Math.abs(other.baseline - frame.baseline) < block.size * LEVEL,
    );
  };
  return { blocks, anchored: new Set(blocks.filter(isAnchored).map(({ frame }) => frame)) };
}

/** In the order of reading. A paragraph that is not being replaced stands between two stacks. */
export function toStacks<B extends Block>(blocks: readonly B[], frames: readonly Frame[]): Stack<B>[] {
  const byFrame = new Map<Frame | undefined, B>(blocks.map((block) => [block.frame, block]));
  const nextOf = ({ frame }: Block) =>
    frame.next === undefined ? undefined : byFrame.get(frames[frame.next]);
  const followers = new Set(blocks.map(nextOf));
  return blocks
    .filter((block) => !followers.has(block))
    .map((first) => {
      const chain = [first];
      for (let next = nextOf(first); next && !chain.includes(next); next = nextOf(next)) chain.push(next);
      return toStack(chain, frames);
    });
}

function gapBetween(upper: SetBlock, lower: SetBlock): number {
  const source = lower.block.frame.box.top - upper.block.frame.box.bottom;
  const { scale, tightness } = upper.setting;
  const betweenLines = upper.pitch - upper.block.size * scale * LINE_HEIGHT;
  return Math.min(
    source,
    betweenLines + extraSpace(upper.block, lower.block) * (1 - tightness * SPACE_GIVEN_UP),
  );
}

/** The first paragraph starts where it did, and each other follows at the source's distance. */
function flowDown(placed: PlacedBlock[], { anchored }: Stack): void {
  for (const [index, lower] of placed.entries()) {
    const upper = placed[index - 1];
    if (!upper) continue;
    const following = upper.baseline + upper.below + gapBetween(upper, lower) + lower.above;
    lower.baseline = anchored.has(lower.block.frame) ? Math.max(lower.baseline, following) : following;
  }
}

function pushUp(placed: PlacedBlock[]): void {
  for (const [index, upper] of [...placed.entries()].reverse()) {
    const lower = placed[index + 1];
    const floor = lower
      ? lower.baseline - lower.above - gapBetween(upper, lower)
      : upper.block.frame.room.bottom;
    upper.baseline = Math.min(upper.baseline, floor - upper.below);
  }
}

export function placeStack<B extends Block>(
  stack: Stack<B>,
  settingOf: (block: B) => Setting,
): PlacedBlock<B>[] {
  const placed: PlacedBlock<B>[] = stack.blocks.map((block) => ({
    ...setBlock(block, settingOf(block)),
    baseline: block.frame.baseline,
    fits: true,
  }));
  const [first] = placed as [PlacedBlock<B>];
  const { room, box, cutouts, baseline, middle, lines } = first.block.frame;
  const alone = placed.length === 1;
  // Lines that go round something were measured from the frame's own baseline.
  const highest = cutouts.length > 0 ? baseline : room.top + first.above;
  const staysOneLine = alone && first.lines.length === 1 && !(middle && lines > 1);
  if (alone && middle && cutouts.length === 0) {
    first.baseline = Math.max(centreY(box) + (first.above - first.below) / 2, highest);
  }
  flowDown(placed, stack);
  pushUp(placed);
  if (staysOneLine)
    first.baseline = baseline - (middle ? first.block.size * (1 - first.setting.scale) * MIDDLE : 0);
  const inside = staysOneLine || first.baseline >= Math.min(highest, baseline) - first.block.size * ROUNDING;
  for (const each of placed) {
    const cutsWord =
      each.setting.scale >= SMALLEST_WHOLE_WORD && each.lines.some(({ splitsWord }) => splitsWord);
    each.fits = inside && !each.sticksOut && !cutsWord;
  }
  return placed;
}
