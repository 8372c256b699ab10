import type { LocaleSlot } from "./locale-slots.js";
import type { OfficeSlot } from "./office-slots.js";
import type { ProseSlot } from "./prose-slots.js";
import type { TwinSlot } from "./twin-slots.js";

/** UTF-16 offsets into the decoded text, without its byte-order mark. The end is exclusive. */
export interface Range {
  start: number;
  end: number;
}

/** Markup to write back: a string as it is, or a range of the source with the slots inside it filled. */
export type Markup = string | [start: number, end: number];

/** What the tag numbered N stands for, at index N − 1: an `<x/>`'s markup, or a span's two ends. */
export type TagMarkup = Markup | { open: Markup; close: Markup };

/** A segment whose text needs nothing but escaping. */
export interface InlineSlot extends Range {
  kind: "inline";
  segment: string;
  escape: "plain" | "xml-text" | "xml-attribute";
  tags?: TagMarkup[];
  /** The most characters that the format allows here. A longer translation is cut, with a warning. */
  longest?: number;
  /** Breaks lines at spaces: the first starts at `column`, the others after `indent`. */
  wrap?: { width: number; column: number; indent: string };
}

/**
 * Markup that names the document's language. In the template `{tag}` is the target's tag, `{locale}`
 * the same with underscores, and `{dir}` its direction. Left alone when source and target are one tag.
 */
export interface LanguageSlot extends Range {
  kind: "language";
  template: string;
}

/** A replacement that is the same for every target. */
export interface FixedSlot extends Range {
  kind: "fixed";
  text: string;
}

/** A range of the source that may be replaced. Slots nest or stand apart; they never cross. */
export type Slot = InlineSlot | LanguageSlot | FixedSlot | ProseSlot | LocaleSlot | OfficeSlot | TwinSlot;

export interface TextEncoding {
  /** A name that iconv-lite knows: "utf-8", "utf-16le", "shift_jis". */
  name: string;
  bom: boolean;
  /** Where the text names its own charset, so that the name can follow a change to UTF-8. */
  declaration?: Range;
}

export interface SpliceLayout {
  kind: "splice";
  encoding: TextEncoding;
  slots: Slot[];
}
