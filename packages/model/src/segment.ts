/** What helps to translate a segment. None of it is translated itself. */
export interface SegmentContext {
  /** The key path in a locale file. */
  key?: string;
  /** The nearest heading, slide title or column header. */
  heading?: string;
  /** The header of a cell's column. An LLM translates equal labels under different ones apart. */
  column?: string;
  /** The label of a cell's row: usually the text of its first cell. */
  row?: string;
  /** What each `<x/>` stands for, by its number: `{ 2: "page number" }`, `{ 1: "npm install" }`. */
  standsFor?: Record<number, string>;
  /** A note for translators. */
  comment?: string;
  /** Tells equal texts apart (`msgctxt`, a plural form). It is part of the memory key. */
  meaning?: string;
  /** What the text is: "heading", "alt text", "sheet name", "subtitle". */
  role?: string;
}

/** A whole paragraph, cell, message, cue or utterance. Segments are listed in document order. */
export interface Segment {
  /** Unique in its document, and the same each time that the same bytes are extracted. */
  id: string;
  /** Text with inline tags. */
  text: string;
  /** Where a person would look: "slide 4", "Sheet1!B7", "line 12". */
  place?: string;
  context?: SegmentContext;
  /** A budget in characters that the translation should keep to. It is a wish, not a check. */
  maxLength?: number;
  /** The targets that need this segment, where not all do (plural forms, entries already filled). */
  onlyFor?: string[];
  /** The text holds this mark before its access key, as "E&xit" does. An engine is given the whole word. */
  accessMark?: string;
  /** Read by OCR: an LLM corrects the slips while it translates. */
  fromOcr?: boolean;
  /** Asks an LLM for the source's reading in Latin script. */
  wantsReading?: boolean;
}

export interface Translation {
  /** Text with the same inline tags as the source, in any order. Spans may have been given up; an `<x/>` never. */
  text: string;
  origin: "provider" | "memory" | "approved" | "existing";
  /** The source with its OCR slips corrected. */
  corrected?: string;
  reading?: string;
}

/** By segment id. A segment with no entry stays as it is in the source. */
export type Translations = Record<string, Translation>;

export function segmentsFor(segments: readonly Segment[], target: string): Segment[] {
  return segments.filter((segment) => !segment.onlyFor || segment.onlyFor.includes(target));
}

const remaining = new WeakMap<readonly Segment[], readonly Segment[]>();

/** Without those that the user left out, which nothing may send. One list always gives the same list. */
export function withoutLeftOut(segments: readonly Segment[]): readonly Segment[] {
  const isLeftOut = ({ onlyFor }: Segment) => onlyFor?.length === 0;
  if (!segments.some(isLeftOut)) return segments;
  const rest = remaining.get(segments) ?? segments.filter((segment) => !isLeftOut(segment));
  remaining.set(segments, rest);
  return rest;
}
