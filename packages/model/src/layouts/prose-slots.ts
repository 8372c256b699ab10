import type { Markup, Range, TagMarkup } from "./splice.js";
import type { TypedLine } from "./typed-lines.js";

export type MarkdownSyntax = "markdown" | "markdown-heading" | "markdown-cell" | "markdown-label";

/** Where a text stands, which decides how its words are escaped. */
export type ProseSyntax =
  | MarkdownSyntax
  | "markdown-title"
  /** A value in a shortcode, a template tag or an option, whose escapes differ between generators. */
  | "template-string"
  | "markup"
  | "markup-attribute"
  | "markup-comment"
  | "cdata"
  | "jsx"
  | "js-string"
  | "block-comment"
  | "line-comment"
  | "mermaid-label"
  | "mermaid-line"
  | "mermaid-field";

/** A line end of the source: how far through the text it stood (0 to 1), and it with the next line's prefix. */
export type LineBreak = [share: number, markup: Markup];

/** How a text is written back, apart from what it holds. */
export interface ProseForm {
  syntax: ProseSyntax;
  /** The character that would end the string, attribute or title. */
  quote?: string;
  /** Written around a translation: quotes that the source could do without, say. */
  enclose?: [before: string, after: string];
  /** In MDX a brace or an angle bracket always starts code. */
  mdx?: boolean;
}

/** Running text in markup or code. */
export interface ProseTextSlot extends Range, ProseForm {
  kind: "prose";
  segment: string;
  tags?: TagMarkup[];
  breaks?: LineBreak[];
  /** How the source spelled characters that it did not write as themselves: `&nbsp;`, `\*`. */
  spellings?: Record<string, string>;
  /** The markup is itself text in an XML element, as a feed's HTML is. */
  within?: "xml" | "cdata";
}

/** The end of a Markdown heading, where its old anchors go if the translation changes them. */
export interface AnchorSlot extends Range {
  kind: "anchor";
  segment: string;
  ids: string[];
  /** `listed` is an id inside the attribute list that the heading has. */
  style: "html" | "attribute" | "listed";
}

/** Where an all-ASCII page that names no charset gets one, if these segments come back with other characters. */
export interface CharsetSlot extends Range {
  kind: "charset";
  segments: string[];
}

/** Markup that is added once any of these segments changes: the value of an `<option>` that had none. */
export interface AddedSlot extends Range {
  kind: "added";
  text: string;
  segments: string[];
}

/** The text of a subtitle cue, which is wrapped again, or a line of a drawing's text. */
export interface CueSlot extends Range {
  kind: "cue";
  segment: string;
  format: "srt" | "vtt" | "ass" | "xml";
  /** What ends a line, where that is not a line end: `\N`, `<br/>`. */
  lineBreak?: string;
  /** Where its segment runs over several cues. Each of them has all the tags. */
  line?: TypedLine;
  tags?: TagMarkup[];
  /** The longest line wanted, in columns. */
  width: number;
}

/** A CSV field, with its quotes. */
export interface FieldSlot extends Range {
  kind: "field";
  segment: string;
  separator: string;
  quoted: boolean;
  tags?: TagMarkup[];
  /** What stands around the words, inside any quotes. */
  padding?: [before: string, after: string];
  /** The field is in this target's own column, and gets the translation of another field. */
  fills?: string;
}

export type ProseSlot = ProseTextSlot | AnchorSlot | CharsetSlot | AddedSlot | CueSlot | FieldSlot;
