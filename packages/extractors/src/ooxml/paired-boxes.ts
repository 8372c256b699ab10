import { type FrameBox, isFigure, shownTexts, type TextFrame } from "@isoglot/model";

type TextOf = (segment: string) => string;

/** In points: boxes whose tops are this near start on one line. */
const LEVEL = 8;
const LEAST_LINES = 2;

export interface PlacedFrame {
  frame: TextFrame;
  box: FrameBox;
}

function linesOf({ cells }: TextFrame, textOf: TextOf): string[] {
  const paragraphs = cells.length === 1 ? (cells[0]?.paragraphs ?? []) : [];
  const texts = paragraphs.map((paragraph) =>
    shownTexts(paragraph, textOf)
      .map(({ text }) => text)
      .join(""),
  );
  return texts
    .join("\n")
    .split("\n")
    .map((line) => line.trim())
    .filter(Boolean);
}

/** A box of labels beside a box of as many figures: no label may wrap, and the two shrink together. */
export function pairBoxes(placed: PlacedFrame[], textOf: TextOf): void {
  const lists = placed
    .map((each) => ({ ...each, lines: linesOf(each.frame, textOf) }))
    .filter(({ lines }) => lines.length >= LEAST_LINES);
  for (const [index, figures] of lists.entries()) {
    if (!figures.lines.slice(1).every(isFigure)) continue;
    const beside = lists.filter(
      ({ box, lines }) =>
        lines.length === figures.lines.length && Math.abs(box.top - figures.box.top) < LEVEL,
    );
    if (beside.length < 2) continue;
    for (const { frame } of beside) {
      frame.group ??= `lines ${index}`;
      frame.keepsLines = true;
      frame.fault = "no longer lines up with the figures beside it";
    }
  }
}
