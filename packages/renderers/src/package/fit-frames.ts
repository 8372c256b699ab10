// One policy for every box: take free room, keep labels beside their figures, and only then shrink.
import {
  budgetsByTrial,
  describeLanguage,
  type Fit,
  isTight,
  type RenderContext,
  segmentsOfParagraph,
  shownScale,
  type TextFrame,
} from "@isoglot/model";
import type { SpliceTexts } from "../splice/index.js";
import { mainSize, smallerShares, UNTOUCHED } from "./find-scale.js";
import { changesLines, lineUp } from "./line-up.js";
import type { Texts } from "./line-up-rows.js";
import { markLeftBehind } from "./marks.js";
import { enlarged, type Fitted, fitInRoom } from "./use-room.js";

/** Columns of tabs or spaces are not made smaller than this share: a person lays such lines out anew instead. */
const LEAST_TABBED = 0.7;
/** Other words of the same length run wider or wrap sooner, so a budget is this share of what was measured. */
const OTHER_WORDS = 0.93;

export const paragraphsOf = ({ cells }: TextFrame) => cells.flatMap(({ paragraphs }) => paragraphs);
const segmentsOf = (frame: TextFrame) => [...new Set(paragraphsOf(frame).flatMap(segmentsOfParagraph))];

export function textsOf({ segments, translations }: SpliceTexts): Texts {
  const source = (id: string) => segments.get(id)?.text ?? "";
  return { source, translation: (id) => translations[id]?.text ?? source(id) };
}

export type Measuring = Pick<RenderContext, "target" | "settings">;

type Outcome = Fitted & { fault?: string; movesLines?: boolean };

function fitFrame(frame: TextFrame, texts: Texts, rightToLeft: boolean): Outcome {
  const fitted = fitInRoom(frame, texts, rightToLeft);
  if (!fitted.fits) return { ...fitted, fault: fitted.runsInto ? undefined : frame.fault, movesLines: true };
  const outcome = keepColumns(frame, fitted, texts);
  const left =
    outcome.fits &&
    markLeftBehind(enlarged(frame, 0, { wider: 0, ...fitted }), texts, outcome.share, rightToLeft);
  return left ? { ...outcome, fits: false, fault: `no longer lines up with ${left}` } : outcome;
}

function keepColumns(frame: TextFrame, fitted: Fitted, texts: Texts): Outcome {
  const grown = enlarged(frame, 0, { wider: 0, ...fitted });
  const lined = lineUp(grown, texts, fitted.share);
  if (lined.isUnsure)
    return { ...fitted, fits: false, fault: "may no longer line up with the cells beside it" };
  if (lined.holds) return { ...fitted, movesLines: changesLines(lined) };
  const share = smallerShares(mainSize(frame) * shownScale(frame)).find(
    (smaller) => smaller < fitted.share && smaller >= LEAST_TABBED && lineUp(grown, texts, smaller).holds,
  );
  return share && !frame.keepsSize
    ? { ...fitted, share, byHeight: false, movesLines: true }
    : {
        ...fitted,
        fits: false,
        fault: "no longer lines up in the columns that its tabs or spaces make",
        movesLines: true,
      };
}

/** Budgets at which the frame keeps its size. Only what its translation lengthened is to blame, where any is. */
function budgetsOf(frame: TextFrame, texts: Texts, rightToLeft: boolean): Fit["budgets"] {
  const changed = segmentsOf(frame).filter((id) => texts.translation(id) !== texts.source(id));
  const longer = changed.filter((id) => texts.translation(id).length > texts.source(id).length);
  const blamed = longer.length > 0 ? longer : changed;
  // A trial asks only whether the text fits, and need not search for a smaller size.
  const unshrunk = { ...frame, keepsSize: true };
  const budgets = budgetsByTrial(
    Object.fromEntries(blamed.map((id) => [id, texts.translation(id)])),
    (cut) => {
      const trial = { ...texts, translation: (id: string) => cut[id] ?? texts.translation(id) };
      const { fits, share } = fitFrame(unshrunk, trial, rightToLeft);
      return fits && share === 1;
    },
  );
  return Object.fromEntries(Object.entries(budgets).map(([id, most]) => [id, Math.ceil(most * OTHER_WORDS)]));
}

export const boxOf = (part: string, index: number) => `${part}#${index}`;

/** How the text of one part's frames fits. A frame that needs no change counts only as one of a group. */
export function measureFrames(
  part: string,
  frames: TextFrame[],
  spliced: SpliceTexts,
  { target, settings }: Measuring,
): Fit[] {
  const rightToLeft = describeLanguage(target).direction === "rtl";
  const texts = textsOf(spliced);
  return frames.flatMap((frame, index): Fit[] => {
    const segments = segmentsOf(frame);
    const isChanged = segments.some((id) => texts.translation(id) !== texts.source(id));
    const outcome: Outcome = isChanged ? fitFrame(frame, texts, rightToLeft) : UNTOUCHED;
    const { share: scale, fits, runsInto, fault, ...notes } = outcome;
    const { place, name, keepsSize } = frame;
    // A box that fits at no size does not take the others down with it. Of a column, only cells that shrink do.
    const isOfGroup = frame.breaksWords ? fits && scale < 1 : fits || frame.keepsLines;
    const group = frame.group && isOfGroup ? `${part}#${frame.group}` : undefined;
    const isAdjusted = notes.taller || notes.wider || notes.startsWrapping || notes.movesLines;
    if (scale === 1 && fits && !group && !isAdjusted) return [];
    const budgets =
      settings.shorten && isTight({ scale, fits }) ? budgetsOf(frame, texts, rightToLeft) : undefined;
    const box = boxOf(part, index);
    return [{ box, segments, place, name, scale, fits, runsInto, fault, keepsSize, group, budgets, notes }];
  });
}
