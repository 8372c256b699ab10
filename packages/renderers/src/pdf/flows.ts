import type { PdfFrame, PdfLayout } from "@isoglot/model";
import type { FontSet } from "@isoglot/platform/fonts/font-set";
import { type Composition, compose, cutAt } from "./compose.js";
import type { PlacedBlock } from "./fit.js";
import { type Block, setBlock } from "./set-frame.js";

interface Flow {
  text: string;
  frames: PdfFrame[];
  /** Held only from the first of its frames to the last. */
  composition?: Composition;
  /** How many clusters earlier frames have taken. */
  taken: number;
}

/** Deals each translation out over its frames, in the shares that the source had in them. */
export class Flows {
  private readonly flows = new Map<string, Flow>();
  private readonly paragraphs: PdfLayout["paragraphs"];
  private readonly fonts: FontSet;

  constructor(layout: PdfLayout, texts: ReadonlyMap<string, string>, fonts: FontSet) {
    this.paragraphs = layout.paragraphs;
    this.fonts = fonts;
    for (const [id, text] of texts) this.flows.set(id, { text, frames: [], taken: 0 });
    for (const { frames } of layout.pages)
      for (const frame of frames) this.flows.get(frame.segment)?.frames.push(frame);
  }

  blockFor(frame: PdfFrame): Block | undefined {
    const flow = this.flows.get(frame.segment);
    const paragraph = this.paragraphs[frame.segment];
    if (!flow || !paragraph) return undefined;
    flow.composition ??= compose(flow.text, paragraph, this.fonts);
    const { shaped } = flow.composition;
    if (flow.frames.length === 1) return { ...flow.composition, frame };
    const lengthOf = (frames: PdfFrame[]) => frames.reduce((sum, { length }) => sum + length, 0);
    const [from, to] = [0, 1].map((step) => {
      const before = flow.frames.slice(0, flow.frames.indexOf(frame) + step);
      return cutAt(shaped, lengthOf(before) / lengthOf(flow.frames));
    });
    return { ...flow.composition, frame, shaped: { ...shaped, clusters: shaped.clusters.slice(from, to) } };
  }

  /** Call in the order of reading. A frame that is not the last fills its last line from what follows. */
  fill(placed: PlacedBlock): PlacedBlock {
    const { block, setting } = placed;
    const flow = this.flows.get(block.frame.segment);
    if (!flow?.composition) return placed;
    const { shaped } = flow.composition;
    const isLast = flow.frames.at(-1) === block.frame;
    if (isLast) flow.composition = undefined;
    if (flow.frames.length === 1) return placed;
    const rest = setBlock(
      { ...block, shaped: { ...shaped, clusters: shaped.clusters.slice(flow.taken) } },
      setting,
    );
    const lines = isLast ? rest.lines : rest.lines.slice(0, placed.lines.length);
    const left = rest.lines.slice(lines.length).flatMap(({ clusters }) => clusters.map(({ start }) => start));
    const resumesAt = Math.min(...left.slice(0, 1000));
    flow.taken = shaped.clusters.filter(({ start }) => start < resumesAt).length;
    return { ...placed, lines, baselines: rest.baselines };
  }
}
