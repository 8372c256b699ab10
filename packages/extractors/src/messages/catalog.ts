import {
  InlineBuilder,
  IsoglotError,
  lineFinder,
  type MessageSyntax,
  type Range,
  type Settings,
  type TagMarkup,
  type ValueStyle,
} from "@isoglot/model";
import type { DecodedText } from "@isoglot/platform/text-encoding";

/** Decoded text with inline tags, and what they stand for. */
export interface TaggedText {
  text: string;
  tags: TagMarkup[];
}

/** A string that may be translated. */
export interface StringValue extends Range, TaggedText {
  style: ValueStyle;
  syntax?: MessageSyntax;
}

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
  /** The children are known by their position. */
  list?: boolean;
  /** The children are plural forms, whatever they look like. */
  plural?: boolean;
  /** A leaf's content, for comparing. Empty where a bilingual file awaits a translation. */
  value?: string;
  /** In a bilingual file, what `value` translates. */
  source?: string;
  string?: StringValue;
  comment?: string;
  maxLength?: number;
  /** It has no place in a translation that overlays the source. */
  sourceOnly?: boolean;
}

/** A locale file as a tree of keys with their places. Extraction and merging both start from it. */
export interface Catalog extends DecodedText {
  root: Entry;
  /** The language that the file says its values are in. Empty where it should say so, and does not. */
  language?: string;
  /** Indentation is syntax or layout, never content, so an entry that is moved here is indented anew. */
  reindents?: boolean;
  /** Adapts the text of an entry that is moved here from another file. */
  fit?(entry: string, origin: Catalog): string;
}

export type CatalogReader = (bytes: Uint8Array, settings: Pick<Settings, "encoding">) => Catalog;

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

/** What stands before an offset on its line. */
export function linePrefix(text: string, offset: number): string {
  let start = offset;
  while (start > 0 && text[start - 1] !== "\n" && text[start - 1] !== "\r") start--;
  return text.slice(start, offset);
}

/** What parts an entry from a further one beside it: a new line with its indentation, or a space. */
export function gapBeside(text: string, entry: Range, group: Pick<Entry, "commas">, lineEnd: string): string {
  let start = entry.start;
  // In a YAML list, a mapping's first key follows the dash.
  while (text[start - 1] === " " || text[start - 1] === "\t" || text[start - 1] === "-") start--;
  const ownLine = start === 0 || text[start - 1] === "\n" || text[start - 1] === "\r";
  if (ownLine) return lineEnd + text.slice(start, entry.start).replaceAll("-", " ");
  return group.commas || text[entry.start] === "<" ? " " : lineEnd;
}

export function syntaxError(format: string, text: string, offset: number, cause: string): IsoglotError {
  const { line, column } = lineFinder(text)(offset);
  return new IsoglotError("syntax-error", `Malformed ${format} at line ${line}, column ${column}: ${cause}.`);
}
