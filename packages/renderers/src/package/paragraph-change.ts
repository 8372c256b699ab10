import type { TabStop } from "@isoglot/model";

/** A row of spaces that makes a column: how many it has, and how many it should. */
export interface GapChange {
  spaces: number;
  wanted: number;
}

/** What fitting changes in one paragraph. Lengths are in points. */
export interface ParagraphChange {
  /** Absent where it keeps its size. */
  scale?: number;
  /** After each of its typed lines, the empty lines to add. */
  breaks?: number[];
  /** Its new far indent. */
  indent?: number;
  stops?: TabStop[];
  gaps?: GapChange[];
}

/**
 * Adds empty lines to a paragraph's markup: `breaks` finds its own line breaks, which are repeated, and `atEnd`
 * makes one for after its last line.
 */
export function addBreaks(markup: string, counts: number[], breaks: RegExp, atEnd: string): string {
  let line = 0;
  const repeated = markup.replace(breaks, (own) => own.repeat(1 + (counts[line++] ?? 0)));
  const added = atEnd.repeat(counts[line] ?? 0);
  if (!added) return repeated;
  const opened = repeated.replace(/^<([^\s>/]+)([^>]*)\/>$/, "<$1$2></$1>");
  // In DrawingML the properties of the paragraph's mark come last.
  const end = /<(?:[\w.-]+:)?endParaRPr\b/.exec(opened)?.index ?? opened.lastIndexOf("</");
  return opened.slice(0, end) + added + opened.slice(end);
}
