import {
  budgetsByShare,
  cutLines,
  type DrawingLayout,
  type DrawnLine,
  type Fit,
  isTight,
  type Renderer,
  type Slot,
  stripTags,
} from "@isoglot/model";
import { estimateWidth } from "@isoglot/page/fonts";
import { indexTexts, spliceBytes } from "../splice/index.js";

/** Text is not set smaller than this share of its size. */
const LEAST_SCALE = 0.6;
/** An overhang of this share is within the error of measuring in another font. */
const UNSEEN_OVERHANG = 1.02;

/** The share of its width at which a line fits its room. */
function shareOf({ line, size, family, bold, room }: DrawnLine, text: string): number {
  const own = line ? (cutLines(text, line.ends)[line.index] ?? "") : text;
  const width = estimateWidth(stripTags(own), { family, bold }) * size;
  return width > room * UNSEEN_OVERHANG ? room / width : 1;
}

export const renderer: Renderer<DrawingLayout> = {
  async measure({ layout, segments, translations }) {
    return segments.flatMap(({ id, text: source, place }): Fit[] => {
      const [lines = [], text] = [layout.labels[id], translations[id]?.text];
      if (text === undefined || text === source) return [];
      const [tightest] = lines
        .map((line) => ({ ...line, share: shareOf(line, text) }))
        .sort((a, b) => a.share - b.share);
      if (!tightest || tightest.share === 1) return [];
      const fits = tightest.share >= LEAST_SCALE;
      const fit = {
        box: id,
        segments: [id],
        place,
        scale: Math.max(tightest.share, LEAST_SCALE),
        fits,
        runsInto: fits ? undefined : tightest.limit,
      };
      return [isTight(fit) ? { ...fit, budgets: budgetsByShare({ [id]: text }, tightest.share) } : fit];
    });
  },

  async render({ bytes, layout, segments, translations, fits = [] }, context) {
    const sizes = fits.flatMap(({ box, scale }) =>
      (layout.labels[box] ?? []).map(
        ({ size, resize: { template, ...range } }): Slot => ({
          kind: "fixed",
          ...range,
          text: template.replace("{size}", String(Number((size * scale).toPrecision(3)))),
        }),
      ),
    );
    return spliceBytes(
      bytes,
      { ...layout, slots: [...layout.slots, ...sizes] },
      indexTexts(segments, translations),
      context,
    );
  },
};
