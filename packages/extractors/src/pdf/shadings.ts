import { encloses, grow, heightOf, near, overlaps, union, widthOf } from "@isoglot/page/geometry";
import type { Graphic } from "@isoglot/page/pdf";

/** Of a channel's range: colours this close are steps of one shading. */
const COLOUR_STEP = 0.06;
const FEWEST_COLOURS = 4;
// In points.
/** A fill that is any wider could hold a line of text, as the cells of a heat map do. */
const WIDEST_STRIP = 8;
const SEAM = 0.6;

function isNextStep(before: Graphic, { kind, box, state }: Graphic): boolean {
  if (before.kind !== "fill" || kind !== "fill") return false;
  const around = grow(before.box, SEAM);
  const isStrip = Math.min(widthOf(box), heightOf(box)) < WIDEST_STRIP && overlaps(around, box);
  return (
    (isStrip || encloses(around, box)) &&
    state.fill.values.every((value, at) => near(value, before.state.fill.values[at] ?? -1, COLOUR_STEP))
  );
}

/** Office programs print a shading as many fills, nested or side by side. Their edges part nothing, so they become one. */
export function mergeShadings(graphics: readonly Graphic[]): Graphic[] {
  const series: Graphic[][] = [];
  for (const [index, graphic] of graphics.entries()) {
    const before = graphics[index - 1];
    if (before && isNextStep(before, graphic)) series.at(-1)?.push(graphic);
    else series.push([graphic]);
  }
  return series.flatMap((steps) => {
    const isShading =
      steps.length >= FEWEST_COLOURS &&
      new Set(steps.map(({ state }) => `${state.fill.values}`)).size >= FEWEST_COLOURS;
    const box = union(steps.map((step) => step.box));
    return isShading ? { ...(steps[0] as Graphic), box, parts: [], slants: [] } : steps;
  });
}
