import type { Range, TagMarkup } from "./splice.js";

/** The language of placeholders that a message is read in at run time. It decides what words must escape. */
export type MessageSyntax =
  | "icu"
  /** A branch of an ICU plural, where `#` is the count. */
  | "icu-plural"
  /** `java.text.MessageFormat`, where every apostrophe is doubled. */
  | "java"
  /** .NET and Python's `str.format`, where a brace is doubled. */
  | "braces"
  | "printf"
  /** A branch of MediaWiki's `{{PLURAL:…}}`, which a bar would end. */
  | "wiki"
  /** Python's `%` operator, which cannot number its arguments. */
  | "python";

/**
 * A segment in a message, or tagged text without words that still needs escaping. Its tags stand for
 * pieces of the message, which may hold the slot's own tags.
 */
export type MessageText = ({ segment: string } | { text: string }) & {
  tags?: TagMarkup[];
  syntax?: MessageSyntax;
};

/** A string value, decoded: the pieces that stay, and the segments between them. */
export type Message = (string | MessageText)[];

/** How lines are broken at spaces: the first starts at `column`, the others after `indent`. */
export interface Folding {
  width: number;
  column: number;
  indent: string;
}

/** How a string is spelled in its file. The slot includes quotes where a style may have to change them. */
export type ValueStyle =
  | { type: "json"; ascii?: boolean; spellings?: Record<string, string> }
  | { type: "yaml"; quote: "" | "'" | '"'; inFlow?: boolean; fold?: Folding }
  /** The slot is the block's content, without the header and the white space around it. */
  | { type: "yaml-block"; indent: string; fold?: Folding }
  | { type: "toml"; quote: string }
  | { type: "properties"; ascii: boolean }
  /** Between the quotes of Apple's `.strings`. */
  | { type: "strings" }
  | { type: "po"; keyword: string }
  | { type: "xml"; cdata?: boolean }
  | { type: "android"; cdata?: boolean; quoted?: boolean };

/** Of several slots with one range, the first that applies is written. */
export interface SlotCondition {
  /** The targets that it applies to, where not all. */
  onlyFor?: string[];
  /** It applies once all of these segments are translated, even to the same words. */
  needs?: string[];
}

/** A string of a locale file. Without `needs`, it is rewritten only where a segment changed. */
export interface ValueSlot extends Range, SlotCondition {
  kind: "value";
  style: ValueStyle;
  message: Message;
  /** What the tags in the message stand for. */
  tags?: TagMarkup[];
  /** Markup around a value that the source lacks: a further plural form, an XLIFF target. */
  before?: string;
  after?: string;
}

/** A change to the markup around the strings: a dropped plural form, a state, a header field. */
export interface EditSlot extends Range, SlotCondition {
  kind: "edit";
  text: string;
}

export type LocaleSlot = ValueSlot | EditSlot;
