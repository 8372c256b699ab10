// Braces, ticks and panels that were drawn beside certain words, and stay where they are when those move.
import { type FrameBox, sharedArea, sharedWidth, shownScale, type TextFrame } from "@isoglot/model";
import { placeLines } from "./avoid-neighbours.js";
import { mainSize } from "./find-scale.js";
import type { Texts } from "./line-up-rows.js";
import { frameMeasurer, type LineBox } from "./measure-frame.js";

/** In ems: text that has moved by less is still at its mark. */
const UNSEEN_SHIFT = 1;
/** In ems: a mark is next to a line up to the first distance, and has lost it beyond the second. */
const GAP = { near: 2, far: 8 };

const levelWith = (lines: LineBox[], mark: FrameBox) =>
  lines.filter(
    ({ top, height }) =>
      height > 0 && top + height / 2 >= mark.top && top + height / 2 <= mark.top + mark.height,
  );

const paragraphsBeside = (lines: LineBox[], mark: FrameBox) =>
  new Set(levelWith(lines, mark).map(({ paragraph }) => paragraph));

/** Text that changes its direction goes to the other side of its box, and leaves its ticks behind. */
function hasCrossed(before: LineBox[], after: LineBox[], mark: FrameBox, em: number): boolean {
  const [was = 0, is = 0] = [before, after].map((lines) =>
    Math.min(...levelWith(lines, mark).map((line) => -sharedWidth(line, mark))),
  );
  return was <= GAP.near * em && Number.isFinite(is) && is > GAP.far * em;
}

const liesOn = (mark: FrameBox, line: LineBox) =>
  sharedArea(mark, line) > 0 && mark.left > line.left && mark.left + mark.width < line.left + line.width;

/** The name of a mark that is beside other paragraphs than it was, or on other words. */
export function markLeftBehind(
  frame: TextFrame,
  texts: Texts,
  share: number,
  rightToLeft: boolean,
): string | undefined {
  const { marks = [] } = frame.surroundings ?? {};
  if (marks.length === 0) return undefined;
  const shown = shownScale(frame);
  const before = placeLines(frame, frameMeasurer(frame, texts.source)(shown, 1));
  const after = placeLines(frame, frameMeasurer(frame, texts.translation)(shown * share, 1), rightToLeft);
  const worded = new Set(before.filter(({ height }) => height > 0).map(({ paragraph }) => paragraph));
  const unseen = UNSEEN_SHIFT * mainSize(frame) * shown;
  const stays = (line: LineBox) =>
    after.some((other) =>
      (["left", "top", "width"] as const).every((key) => Math.abs(other[key] - line[key]) < unseen),
    );
  const topOf = (lines: LineBox[], paragraph: number) =>
    lines.find((line) => line.paragraph === paragraph)?.top ?? 0;
  const hasMoved = (paragraph: number) =>
    Math.abs(topOf(after, paragraph) - topOf(before, paragraph)) >= unseen;
  return marks.find((mark) => {
    if (before.some((line) => liesOn(mark, line) && !stays(line))) return true;
    if (hasCrossed(before, after, mark, mainSize(frame) * shown)) return true;
    const [was, is] = [paragraphsBeside(before, mark), paragraphsBeside(after, mark)];
    // What stands beside all of the text, or none, singles nothing out.
    if (was.size === 0 || was.size === worded.size) return false;
    return [...was, ...is].some(
      (paragraph) => was.has(paragraph) !== is.has(paragraph) && hasMoved(paragraph),
    );
  })?.name;
}
