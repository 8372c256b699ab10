import {
  ANY_HEIGHT,
  cutLines,
  type FrameCell,
  type FrameParagraph,
  segmentsOfParagraph,
  shownScale,
  spacingInPoints,
  stripTags,
  type TextFrame,
} from "@isoglot/model";
import type { DocumentText } from "./document-text.js";

/** With this much room beside the source, nearly any translation fits, and a budget would only cost tokens. */
const ROOMY = 1.6;
/** A line that wraps is seldom filled to its end. */
const LINE_FILL = 0.92;
/** In ems. A budget is in characters, and a source in ideographs says nothing about the width of letters. */
const WIDEST_LETTER = 0.65;

async function loadMeasure() {
  const [{ estimateWidth }, { widthFactor }] = await Promise.all([
    import("@isoglot/page/fonts"),
    import("@isoglot/page/font-widths"),
  ]);
  return (words: string, { style }: FrameParagraph) =>
    estimateWidth(style.caps ? words.toUpperCase() : words, style) *
    widthFactor(style.family, words, style.bold);
}

type Measure = Awaited<ReturnType<typeof loadMeasure>>;

function limitCell(text: DocumentText, frame: TextFrame, cell: FrameCell, measure: Measure): void {
  const paragraphs = cell.paragraphs.map((paragraph) => {
    const { segment, line } = paragraph;
    const tagged = segment ? text.textOf(segment) : "";
    const words = stripTags(line ? (cutLines(tagged, line.ends)[line.index] ?? "") : tagged);
    // One line says nothing of the room of its sentence, nor one column of the room of its line.
    const isWhole = !line && segmentsOfParagraph(paragraph).length === 1;
    const size = paragraph.style.size * shownScale(frame);
    const ems = measure(words, paragraph);
    const room = Math.max(1, (cell.width - paragraph.margins) / size);
    const breaks = paragraph.tags.filter((tag) => tag.text.includes("\n")).length;
    const wrapped = cell.wraps && ems > room ? Math.ceil(ems / (room * LINE_FILL)) : 1;
    const lines = Math.max(wrapped, breaks + 1);
    const lineHeight = spacingInPoints(paragraph.lineHeight, size);
    const gaps = spacingInPoints(paragraph.above, size) + spacingInPoints(paragraph.below, size);
    const height = lines * lineHeight + (cell.paragraphs.length > 1 ? gaps : 0);
    return { segment: isWhole && segment, length: words.length, ems, room, lines, lineHeight, height };
  });
  const rows = frame.rows.slice(cell.rows.start, cell.rows.end).reduce((sum, height) => sum + height, 0);
  const spare = paragraphs.reduce((rest, { height }) => rest - height, (rows - cell.padding) * cell.columns);
  const allEms = paragraphs.reduce((sum, { ems }) => sum + ems, 0);

  for (const { segment, length, ems, room, lines, lineHeight } of paragraphs) {
    if (!segment || ems === 0) continue;
    const spareLines = cell.wraps ? Math.max(0, Math.floor(spare / lineHeight)) : 0;
    const allowed = lines + (spareLines * ems) / allEms;
    const capacity = Math.max(ems, allowed * room * (allowed > 1 ? LINE_FILL : 1));
    if (capacity < ems * ROOMY)
      text.limit(segment, Math.round(capacity / Math.min(ems / length, WIDEST_LETTER)));
  }
}

/** Gives a length budget to each paragraph that has little room to grow. The spare lines are shared out. */
export async function setBudgets(text: DocumentText, frames: TextFrame[]): Promise<void> {
  // These grow freely, or have sizes that are only estimates.
  const bounded = frames.filter(
    ({ flows, room, dialect }) => !flows && room?.down !== ANY_HEIGHT && dialect !== "chart",
  );
  if (bounded.length === 0) return;
  const measure = await loadMeasure();
  for (const frame of bounded) for (const cell of frame.cells) limitCell(text, frame, cell, measure);
}
