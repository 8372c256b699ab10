import type { PdfFrame } from "@isoglot/model";
import { centreY } from "@isoglot/platform/pdf/geometry";
import { type Block, type SetBlock, type Setting, setBlock } from "./set-frame.js";

/** Paragraphs under one another that may trade space. */
export interface Stack {
  blocks: Block[];
  /** Those that start level with something beside them, and so do not move up. */
  anchored: Set<PdfFrame>;
}

export interface PlacedBlock extends SetBlock {
  /** Of the first line. */
  baseline: number;
  fits: boolean;
}

/** Smaller than this is reported, and does not drag the rest of its style down with it. */
export const SMALLEST_USUAL_SCALE = 0.6;
/** A word is cut in two rather than set smaller than this. */
const SMALLEST_WHOLE_WORD = 0.4;
// In ems.
const ROUNDING = 0.06;
const LINE_HEIGHT = 0.97;
const USUAL_LEADING = 1.18;

/** The source's gap between two paragraphs, beyond that between two lines. */
function extraSpace({ frame, style }: Block, lower: Block): number {
  const betweenLines = (frame.leading ?? style.size * USUAL_LEADING) - style.size * LINE_HEIGHT;
  return Math.max(lower.frame.box.top - frame.box.bottom - betweenLines, 0);
}

function toStack(blocks: Block[], frames: readonly PdfFrame[]): Stack {
  const isAnchored = (block: Block, index: number) => {
    const [upper, { frame }] = [blocks[index - 1], block];
    if (!upper || extraSpace(upper, block) < block.style.size * 0.4) return false;
    return frames.some(
      (other) =>
        other !== frame && other.angle === frame.angle && Math.abs(other.baseline - frame.baseline) < 0.3,
    );
  };
  return { blocks, anchored: new Set(blocks.filter(isAnchored).map(({ frame }) => frame)) };
}

/** In the order of reading. A paragraph that is not being replaced stands between two stacks. */
export function toStacks(blocks: readonly Block[], frames: readonly PdfFrame[]): Stack[] {
  const byFrame = new Map<PdfFrame | undefined, Block>(blocks.map((block) => [block.frame, block]));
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
  const betweenLines = upper.pitch - upper.block.style.size * scale * LINE_HEIGHT;
  return Math.min(source, betweenLines + extraSpace(upper.block, lower.block) * (1 - tightness * 0.35));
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

export function placeStack(stack: Stack, settingOf: (block: Block) => Setting): PlacedBlock[] {
  const placed: PlacedBlock[] = stack.blocks.map((block) => ({
    ...setBlock(block, settingOf(block)),
    baseline: block.frame.baseline,
    fits: true,
  }));
  const [first] = placed as [PlacedBlock];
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
  if (staysOneLine) first.baseline = baseline;
  const inside =
    staysOneLine || first.baseline >= Math.min(highest, baseline) - first.block.style.size * ROUNDING;
  for (const each of placed) {
    const cutsWord =
      each.setting.scale >= SMALLEST_WHOLE_WORD && each.lines.some(({ splitsWord }) => splitsWord);
    each.fits = inside && !each.sticksOut && !cutsWord;
  }
  return placed;
}
