import { PDF_DESCENT, type PdfFrame, type PdfLayout } from "@isoglot/model";
import type { FontSet } from "@isoglot/platform/fonts/font-set";
import { type Composition, compose, cutAt } from "./compose.js";
import { type Block, setBlock } from "./set-frame.js";
import type { PlacedBlock } from "./stack.js";

interface Flow {
  text: string;
  frames: PdfFrame[];
  settled: Set<PdfFrame>;
  /** Held only until its last frame is settled. */
  composition?: Composition;
  /** The first cluster of each frame. */
  cuts: number[];
}

/** A frame with room to spare leaves this many lines to the next, which would otherwise stand empty. */
const LINES_LEFT = 2;

function slice(composition: Composition, frame: PdfFrame, from?: number, to?: number): Block {
  const { shaped } = composition;
  return { ...composition, frame, shaped: { ...shaped, clusters: shaped.clusters.slice(from, to) } };
}

/** Deals each translation out over its frames, at first in the shares that the source had in them. */
export class Flows {
  private readonly flows = new Map<string, Flow>();
  private readonly paragraphs: PdfLayout["paragraphs"];
  private readonly fonts: FontSet;

  constructor(layout: PdfLayout, texts: ReadonlyMap<string, string>, fonts: FontSet) {
    this.paragraphs = layout.paragraphs;
    this.fonts = fonts;
    for (const [id, text] of texts) this.flows.set(id, { text, frames: [], settled: new Set(), cuts: [] });
    for (const frame of layout.pages.flatMap(({ frames }) => frames))
      this.flows.get(frame.segment)?.frames.push(frame);
  }

  blockFor(frame: PdfFrame): Block | undefined {
    const flow = this.flows.get(frame.segment);
    const paragraph = this.paragraphs[frame.segment];
    if (!flow || !paragraph) return undefined;
    if (!flow.composition) {
      flow.composition = compose(flow.text, paragraph, this.fonts);
      const { shaped } = flow.composition;
      const lengthOf = (frames: PdfFrame[]) => frames.reduce((sum, { length }) => sum + length, 0);
      flow.cuts = flow.frames.map((_, at) =>
        cutAt(shaped, lengthOf(flow.frames.slice(0, at)) / lengthOf(flow.frames)),
      );
    }
    if (flow.frames.length === 1) return { ...flow.composition, frame };
    const at = flow.frames.indexOf(frame);
    return slice(flow.composition, frame, flow.cuts[at], flow.cuts[at + 1]);
  }

  /** Fixes what a frame holds. One that runs on fills its last line, and at a column's end its old depth, from what follows. */
  settle(placed: PlacedBlock, endsColumn: boolean): PlacedBlock {
    const { frame, style } = placed.block;
    const flow = this.flows.get(frame.segment);
    if (!flow?.composition) return placed;
    const { composition, frames, cuts, settled } = flow;
    settled.add(frame);
    if (settled.size === frames.length) flow.composition = undefined;
    const at = frames.indexOf(frame);
    const sequel = frames[at + 1];
    if (!sequel || settled.has(sequel)) return placed;

    const rest = setBlock(slice(composition, frame, cuts[at], cuts[at + 2]), placed.setting);
    const lowest = frame.box.bottom - style.size * (PDF_DESCENT - 0.1) - placed.baseline;
    const fitting = endsColumn ? rest.baselines.filter((baseline) => baseline <= lowest).length : 0;
    const count = Math.max(placed.lines.length, Math.min(fitting, rest.lines.length - LINES_LEFT));
    const resumesAt = Math.min(...(rest.lines[count]?.clusters ?? []).map(({ start }) => start));
    const cut = composition.shaped.clusters.findIndex(({ start }) => start >= resumesAt);
    if (cut < 0) return placed;
    cuts[at + 1] = cut;
    return { ...placed, lines: rest.lines.slice(0, count), baselines: rest.baselines };
  }
}
