import {
  type Autofit,
  describeLanguage,
  type Slot,
  shownScale,
  type TextFrame,
  type Warning,
} from "@isoglot/model";
import type { SpliceTexts } from "../splice/index.js";
import { avoidNeighbours } from "./avoid-neighbours.js";
import { findScale, type Scale, UNTOUCHED } from "./find-scale.js";
import { frameMeasurer } from "./measure-frame.js";

const paragraphsOf = ({ cells }: TextFrame) => cells.flatMap(({ paragraphs }) => paragraphs);
const segmentsOf = (frame: TextFrame) => paragraphsOf(frame).flatMap(({ segment }) => segment ?? []);

function scaleOf(frame: TextFrame, { segments, translations }: SpliceTexts, rightToLeft: boolean): Scale {
  const source = (id: string) => segments.get(id)?.text ?? "";
  const translation = (id: string) => translations[id]?.text ?? source(id);
  if (segmentsOf(frame).every((id) => translation(id) === source(id))) return UNTOUCHED;
  const [before, after] = [frameMeasurer(frame, source), frameMeasurer(frame, translation)];
  return avoidNeighbours(frame, findScale(frame, before, after), before, after, rightToLeft);
}

function fontScaleSlot({ start, end, lineReduction }: Autofit, fontScale: number): Slot {
  return { kind: "font-scale", start, end, fontScale, lineReduction };
}

/**
 * PowerPoint shows a stored `fontScale` as it is, but works it out again from the height alone when the text
 * is edited, as LibreOffice does on opening. Text that shrinks for another reason gets sizes of its own.
 */
function slotsFor(frame: TextFrame, { share, byHeight, outgrewShape }: Scale): Slot[] {
  const shown = shownScale(frame);
  if (frame.autofit && byHeight) return [fontScaleSlot(frame.autofit, shown * share)];
  const sizes = paragraphsOf(frame).map(
    ({ start, end, inheritedSize }): Slot => ({
      kind: "text-size",
      start,
      end,
      scale: shown * share,
      inheritedSize,
    }),
  );
  // A scale that was there goes into the sizes, or fitting again would take it away.
  // Text that fills its shape stays free to shrink further, for a viewer whose font is wider.
  return frame.autofit && (shown < 1 || outgrewShape) ? [fontScaleSlot(frame.autofit, 1), ...sizes] : sizes;
}

function warningFor(frame: TextFrame, { share, fits, runsInto }: Scale): Warning {
  const subject = frame.name ? `The text of ${frame.name}` : "The text";
  const size = `${Math.round(share * 100)}% of its size`;
  const where = { place: frame.place, segment: segmentsOf(frame)[0] };
  if (runsInto) {
    const message = `${subject} runs into ${runsInto}${share < 1 ? `, even at ${size}` : ""}.`;
    return { code: "text-overflow", message, ...where };
  }
  if (fits) return { code: "text-shrunk", message: `${subject} was shrunk to ${size} to fit.`, ...where };
  const unshrunk = frame.keepsSize
    ? ". Make the box larger to see all of it"
    : ", and is too small to shrink";
  const reason = share < 1 ? `, even at ${size}` : unshrunk;
  return { code: "text-overflow", message: `${subject} does not fit${reason}.`, ...where };
}

/** The slots that shrink the text of one part's frames, and a warning for each that shrinks or overflows. */
export function fitFrames(
  frames: TextFrame[],
  texts: SpliceTexts,
  target: string,
): { slots: Slot[]; warnings: Warning[] } {
  const rightToLeft = describeLanguage(target).direction === "rtl";
  const fitted = frames.map((frame) => ({ frame, scale: scaleOf(frame, texts, rightToLeft) }));
  const groupShares = new Map<string | undefined, number>();
  for (const { frame, scale } of fitted) {
    if (frame.group) groupShares.set(frame.group, Math.min(scale.share, groupShares.get(frame.group) ?? 1));
  }
  const slots = fitted.flatMap(({ frame, scale }) => {
    const share = groupShares.get(frame.group) ?? scale.share;
    return share < 1 ? slotsFor(frame, { ...scale, share }) : [];
  });
  // A group's shrinking is reported once, by the frame that needed most.
  const warnings = fitted.flatMap(({ frame, scale }) => {
    const isSmallest = scale.share < 1 && (!frame.group || groupShares.get(frame.group) === scale.share);
    if (isSmallest) groupShares.delete(frame.group);
    return isSmallest || !scale.fits ? [warningFor(frame, scale)] : [];
  });
  return { slots, warnings };
}
