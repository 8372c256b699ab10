import { type FrameParagraph, groupBy, shownScale, type TabStop, type TextFrame } from "@isoglot/model";
import { moveGaps } from "./line-up-gaps.js";
import { type Padding, padRow, type Texts } from "./line-up-rows.js";
import { moveTabs } from "./line-up-tabs.js";
import type { GapChange } from "./paragraph-change.js";

/** What keeps the labels and figures of a frame beside each other. */
export interface LinedUp extends Padding {
  stops: Map<FrameParagraph, TabStop[]>;
  gaps: Map<FrameParagraph, GapChange[]>;
  /** Whether the columns that are made with tabs and spaces line up with these. */
  holds: boolean;
  /** The cells widen with their text, so where a line wraps is not known, and nothing was added. */
  isUnsure: boolean;
}

export function lineUp(frame: TextFrame, texts: Texts, share: number): LinedUp {
  const shown = shownScale(frame);
  const stops: LinedUp["stops"] = new Map();
  const gaps: LinedUp["gaps"] = new Map();
  const scales: [number, number] = [shown, shown * share];
  const holds = frame.cells
    .flatMap((cell) => [
      moveTabs(cell, texts, scales, stops),
      frame.dialect === "chart" || moveGaps(cell, texts, scales, gaps),
    ])
    .every(Boolean);
  const padding: Padding = { breaks: new Map(), indents: new Map() };
  // PowerPoint ignores a paragraph's far indent.
  const canIndent = frame.dialect !== undefined && !frame.isElastic;
  const rows =
    frame.cells.length > 1 && frame.dialect !== "chart" ? groupBy(frame.cells, ({ rows }) => rows.start) : [];
  for (const [, row] of rows) padRow(row, texts, shown * share, canIndent, padding);
  const isUnsure = Boolean(frame.isElastic) && padding.breaks.size > 0;
  if (isUnsure) padding.breaks.clear();
  return { stops, gaps, holds, isUnsure, ...padding };
}

export const changesLines = ({ breaks, indents, stops, gaps }: LinedUp) =>
  breaks.size + indents.size + stops.size + gaps.size > 0;
