import {
  InlineBuilder,
  IsoglotError,
  lineFinder,
  type MessageSyntax,
  type Range,
  type TagMarkup,
  type ValueStyle,
} from "@isoglot/model";
import type { AccessMark, StrictSyntax } from "@isoglot/text";

/** Decoded text with inline tags, and what they stand for. */
export interface TaggedText {
  text: string;
  tags: TagMarkup[];
}

/** A string that may be translated. */
export interface StringValue extends Range, TaggedText {
  style: ValueStyle;
  syntax?: MessageSyntax;
  /** Its placeholders, where the file names them more exactly than `syntax` does. */
  grammar?: StrictSyntax;
  /** The marks that an access key may have here. By default, ampersands. */
  accessMarks?: readonly AccessMark[];
}

/** Windows Forms and Qt mark an access key with an ampersand, WPF and GTK with an underscore. */
export const DESKTOP_MARKS: readonly AccessMark[] = ["&", "_"];

/** A member of a locale file, from the start of its key to the end of its value: a leaf, or a group. */
export interface Entry extends Range {
  /** What tells it from its siblings. */
  name: string;
  /** The dotted path that people and key filters know it by. */
  key: string;
  /** Where the name ends in the text. */
  nameEnd?: number;
  children?: Entry[];
  /** The children are separated by commas. */
  commas?: boolean;
  /** A blank line parts the children. */
  spaced?: boolean;
  /** The children are known by their position. */
  list?: boolean;
  /** The children are plural forms, whatever they look like. */
  plural?: boolean;
  /** Its form `zero` is used for 0 in every language. */
  keepsZero?: boolean;
  /** A leaf's content, for comparing. Empty where a bilingual file awaits a translation. */
  value?: string;
  /** In a bilingual file, what `value` translates. */
  source?: string;
  string?: StringValue;
  /** Its place in the file shows that a program reads it, whatever it looks like. */
  isCode?: boolean;
  comment?: string;
  maxLength?: number;
  /** It is never added to an existing translation, which overlays the source. */
  sourceOnly?: boolean;
}

/** A replacement of a range. An empty range is an insertion. */
export interface Edit extends Range {
  text: string;
}

/** A locale file as a tree of keys with their places. Extraction and merging both start from it. */
export interface Catalog {
  text: string;
  root: Entry;
  /** The language that the file says its source text is in. */
  language?: string;
  /** It holds translations beside their sources, */
  bilingual?: boolean;
  /** in this language, where it names one. */
  filledIn?: string;
  /** Makes the file say that it is in the target language. */
  relabel?(target: string): Edit[];
  /** Comments that run to the end of their line, each with its marker, and `<!-- -->` comments. */
  comments?: Range[];
  /** Indentation is syntax or layout, never content, so an entry that is moved here is indented anew. */
  reindents?: boolean;
  /** The text of an entry of another file, adapted to stand here, perhaps in place of one of this file's. */
  fit?(entry: Entry, origin: Catalog, replaced?: Entry): string;
}

export interface ReadOptions {
  mime: string;
  /** The language that the file is expected to be in. */
  from?: string;
}

export interface CatalogFormat<C extends Catalog = Catalog> {
  /** Finds where the format names its charset. */
  declaration?: RegExp;
  /** Throws where the text is not valid. */
  read(text: string, options: ReadOptions): C;
}

export function childKey(parent: string, name: string): string {
  return parent ? `${parent}.${name}` : name;
}

export function rootEntry(text: string, children: Entry[]): Entry {
  return { name: "", key: "", start: 0, end: text.length, children };
}

export function leavesOf(entry: Entry, found: Entry[] = []): Entry[] {
  if (!entry.children) found.push(entry);
  for (const child of entry.children ?? []) leavesOf(child, found);
  return found;
}

/** Text without markup, in which only what looks like an inline tag needs one. */
export function plainText(value: string): TaggedText {
  if (!value.includes("<")) return { text: value, tags: [] };
  const builder = new InlineBuilder<TagMarkup>((literal) => literal);
  builder.text(value);
  return builder.finish();
}

/** For parsers that do not know a lone carriage return as a line end. Every offset stays as it is. */
export function withLineFeeds(text: string): string {
  return text.replace(/\r(?!\n)/g, "\n");
}

/** What stands before an offset on its line. */
export function linePrefix(text: string, offset: number): string {
  let start = offset;
  while (start > 0 && text[start - 1] !== "\n" && text[start - 1] !== "\r") start--;
  return text.slice(start, offset);
}

export function syntaxError(format: string, text: string, offset: number, cause: string): IsoglotError {
  const { line, column } = lineFinder(text)(offset);
  return new IsoglotError("syntax-error", `Malformed ${format} at line ${line}, column ${column}: ${cause}.`);
}

export const childOf = (entry: Entry | undefined, name: string) =>
  entry?.children?.find((child) => child.name === name);

/** Where the value of a JSON member begins. */
export const valueStartOf = (text: string, { nameEnd = 0 }: Entry) =>
  nameEnd + (/^\s*:\s*/.exec(text.slice(nameEnd, nameEnd + 200))?.[0].length ?? 0);
