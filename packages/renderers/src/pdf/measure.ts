import type { Fit, PdfFrame, PdfLayout, PdfPage, RenderContext } from "@isoglot/model";
import { boxOf, fitPage, measureStacks } from "@isoglot/page/fitting";
import { editPages } from "./edit-pages.js";
import { openFlows } from "./flows.js";

const LEGIBLE = { size: 4, unit: "points" };

/** The scale of each frame of a page, as it was measured. Nothing, if it was not. */
export function scalesOf(
  page: PdfPage,
  fits: ReadonlyMap<string, Fit> | undefined,
): Map<PdfFrame, number> | undefined {
  return (
    fits && new Map(page.frames.map((frame, at) => [frame, fits.get(boxOf(page.index, at))?.scale ?? 1]))
  );
}

/** How the translations fit their frames. It needs the layout and the fonts, and not the file. */
export async function measurePages(
  layout: PdfLayout,
  texts: ReadonlyMap<string, string>,
  context: RenderContext,
): Promise<Fit[]> {
  const { flows } = await openFlows(layout, texts, context);
  const fits: Fit[] = [];
  const textOf = context.settings.shorten ? (segment: string) => texts.get(segment) ?? "" : undefined;
  // A page that fails here fails again when it is written, and is reported then.
  await editPages(layout, { ...context, onProgress: undefined }, ({ index: page, frames }) => {
    const placeOf = () => `page ${page + 1}`;
    fits.push(...measureStacks(fitPage(frames, flows), { page, frames, placeOf, textOf, legible: LEGIBLE }));
    return [];
  });
  return fits;
}
