import { groupBy, PDF_DESCENT } from "@isoglot/model";
import { heightOf } from "../geometry/box.js";
import { type Hyphenator, hasLongWord } from "../typesetting/hyphenate.js";
import { markHyphens, type ShapedParagraph } from "../typesetting/shape-paragraph.js";
import { type Block, type Frame, withClusters } from "./block.js";
import { isNarrow, setBlock } from "./set-block.js";
import type { PlacedBlock } from "./stack.js";

interface Flow<B extends Block> {
  frames: B["frame"][];
  settled: Set<Frame>;
  /** The whole translation. It is held only until its last frame is settled. */
  whole?: B;
  /** The first cluster of each frame. */
  cuts: number[];
}

/** A frame with room to spare leaves this many lines to the next, which would otherwise stand empty. */
const LINES_LEFT = 2;
/** In ems: how far below the old last line the new one may stand. */
const OVERSHOOT = 0.1;

/** Whether a long word stands in a narrow frame with room for two lines, so that hyphenation is worth fetching. */
export const mayDivideWords = (frame: Frame, size: number, text: string): boolean =>
  isNarrow(frame, size) && heightOf(frame.room) > size * 2 && hasLongWord(text);

/** The index of the first cluster that can start a line, from a share of the paragraph's width onward. */
function cutAt({ clusters }: ShapedParagraph, share: number): number {
  if (share <= 0) return 0;
  let remaining = clusters.reduce((sum, { advance }) => sum + advance, 0) * share;
  const index = clusters.findIndex(({ advance, canStartLine }) => {
    const reached = remaining <= 0 && canStartLine;
    remaining -= advance;
    return reached;
  });
  return index < 0 ? clusters.length : index;
}

/** Deals each translation out over its frames, at first in the shares that the source had in them. */
export class Flows<B extends Block> {
  private readonly flows = new Map<string, Flow<B>>();
  private readonly compose: (frame: B["frame"]) => B | undefined;
  private readonly hyphenator: Hyphenator | undefined;

  /** `compose` shapes the whole translation of a frame's segment, if it has one. */
  constructor(
    frames: readonly B["frame"][],
    compose: (frame: B["frame"]) => B | undefined,
    hyphenator?: Hyphenator,
  ) {
    this.compose = compose;
    this.hyphenator = hyphenator;
    for (const [id, own] of groupBy(frames, ({ segment }) => segment))
      this.flows.set(id, { frames: own, settled: new Set(), cuts: [] });
  }

  blockFor(frame: B["frame"]): B | undefined {
    const flow = this.flows.get(frame.segment);
    const whole = flow && (flow.whole ?? this.open(flow, frame));
    if (!whole) return undefined;
    if (flow.frames.length === 1) return whole;
    const at = flow.frames.indexOf(frame);
    return withClusters({ ...whole, frame }, flow.cuts[at], flow.cuts[at + 1]);
  }

  private open(flow: Flow<B>, frame: B["frame"]): B | undefined {
    flow.whole = this.compose(frame);
    if (!flow.whole) return undefined;
    const { shaped, size } = flow.whole;
    if (this.hyphenator && flow.frames.some((each) => isNarrow(each, size)))
      markHyphens(shaped, this.hyphenator);
    const lengthOf = (frames: Frame[]) => frames.reduce((sum, { length }) => sum + length, 0);
    flow.cuts = flow.frames.map((_, at) =>
      cutAt(shaped, lengthOf(flow.frames.slice(0, at)) / lengthOf(flow.frames)),
    );
    return flow.whole;
  }

  /** Fixes what a frame holds. One that runs on fills its last line, and at a column's end its old depth, from what follows. */
  settle(placed: PlacedBlock<B>, endsColumn: boolean): PlacedBlock<B> {
    const { frame, size } = placed.block;
    const flow = this.flows.get(frame.segment);
    if (!flow?.whole) return placed;
    const { whole, frames, cuts, settled } = flow;
    settled.add(frame);
    if (settled.size === frames.length) flow.whole = undefined;
    const at = frames.indexOf(frame);
    const sequel = frames[at + 1];
    if (!sequel || settled.has(sequel)) return placed;

    const rest = setBlock(withClusters({ ...whole, frame }, cuts[at], cuts[at + 2]), placed.setting);
    const lowest = frame.box.bottom - size * (PDF_DESCENT - OVERSHOOT) - placed.baseline;
    const fitting = endsColumn ? rest.baselines.filter((baseline) => baseline <= lowest).length : 0;
    const count = Math.max(placed.lines.length, Math.min(fitting, rest.lines.length - LINES_LEFT));
    const resumesAt = Math.min(...(rest.lines[count]?.clusters ?? []).map(({ start }) => start));
    const cut = whole.shaped.clusters.findIndex(({ start }) => start >= resumesAt);
    if (cut < 0) return placed;
    cuts[at + 1] = cut;
    return { ...placed, lines: rest.lines.slice(0, count), baselines: rest.baselines };
  }
}
