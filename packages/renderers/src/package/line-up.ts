import { type FrameParagraph, groupBy, shownScale, type TabStop, type TextFrame } from "@isoglot/model";
import { type Padding, padRow, type Texts } from "./line-up-rows.js";
import { moveTabs } from "./line-up-tabs.js";

/** What keeps the labels and figures of a frame beside each other. */
export interface LinedUp extends Padding {
  stops: Map<FrameParagraph, TabStop[]>;
  /** Whether the columns that are made with tabs line up with these stops. */
  holds: boolean;
  /** The cells widen with their text, so where a line wraps is not known, and nothing was added. */
  isUnsure: boolean;
}

export function lineUp(frame: TextFrame, texts: Texts, share: number): LinedUp {
  const shown = shownScale(frame);
  const stops: LinedUp["stops"] = new Map();
  const holds = frame.cells
    .map((cell) => moveTabs(cell, texts, [shown, shown * share], stops))
    .every(Boolean);
  const padding: Padding = { breaks: new Map(), indents: new Map() };
  // PowerPoint ignores a paragraph's far indent.
  const canIndent = frame.dialect !== undefined && !frame.isElastic;
  const rows =
    frame.cells.length > 1 && frame.dialect !== "chart" ? groupBy(frame.cells, ({ rows }) => rows.start) : [];
  for (const [, row] of rows) padRow(row, texts, shown * share, canIndent, padding);
  const isUnsure = Boolean(frame.isElastic) && padding.breaks.size > 0;
  if (isUnsure) padding.breaks.clear();
  return { stops, holds, isUnsure, ...padding };
}

export const changesLines = ({ breaks, indents, stops }: LinedUp) =>
  breaks.size + indents.size + stops.size > 0;
