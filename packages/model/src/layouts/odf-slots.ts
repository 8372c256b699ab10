import type { Range, TagMarkup } from "./splice.js";
import type { TypedLine } from "./typed-lines.js";

/** Running text in an OpenDocument paragraph. */
export interface OdfTextSlot extends Range {
  kind: "odf-text";
  segment: string;
  tags?: TagMarkup[];
  /** The start tag of the span that words outside every tag go into. */
  base?: string;
  /** Closes the spans that the slot begins in, and opens those that it ends in. */
  around?: [before: string, after: string];
  /** Where the segment is a sentence that was typed over several paragraphs. */
  line?: TypedLine;
}

/** The value of an attribute that follows the target language. */
export interface OdfLocaleSlot extends Range {
  kind: "odf-locale";
  value: "language" | "country" | "writing-mode";
  /** A style names a language for each of three kinds of script, and only the target's kind changes. */
  script?: "western" | "asian" | "complex";
}

/** A paragraph style's alignment, or the place for one. It is written only where the direction changes. */
export interface OdfMirrorSlot extends Range {
  kind: "odf-mirror";
  text: string;
}

export type OdfSlot = OdfTextSlot | OdfLocaleSlot | OdfMirrorSlot;
