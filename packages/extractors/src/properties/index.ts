import type { MessageSyntax, Range } from "@isoglot/model";
import { type Pair, parseLines } from "dot-properties";
import {
  type Catalog,
  type CatalogFormat,
  type Entry,
  plainText,
  rootEntry,
  syntaxError,
  withLineFeeds,
} from "../messages/catalog.js";
import { catalogExtractor } from "../messages/catalog-extractor.js";

/** Java doubles apostrophes only in a text that has arguments. A lone one shows that this is no such text. */
function readValue(value: string): { text: string; syntax?: MessageSyntax } {
  const isFormat = /\{\d+[,}]/.test(value) && !value.replaceAll("''", "").includes("'");
  return isFormat ? { text: value.replaceAll("''", "'"), syntax: "java" } : { text: value };
}

function readProperties(text: string): Catalog {
  // Escapes are read alike as Latin-1 and as UTF-8, so a file that is all ASCII stays so.
  const style = { type: "properties", ascii: !/\P{ASCII}/u.test(text) } as const;
  const entries: Entry[] = [];
  const comments: Range[] = [];
  for (const node of parseLines(withLineFeeds(text), true)) {
    const [start, nameEnd, valueStart = 0, end = 0] = node.range;
    if (node.type === "COMMENT") comments.push({ start, end: nameEnd });
    if (node.type !== "PAIR") continue;
    const broken = /(?<!\\)(?:\\\\)*\\u(?![\da-fA-F]{4})/.exec(text.slice(start, end));
    if (broken) throw syntaxError("properties", text, start + broken.index, "\\u needs four hex digits");
    const { key, value } = node as Pair;
    const { text: decoded, syntax } = readValue(value);
    const range = { start: valueStart, end: Math.min(end, text.length) };
    const string = { ...range, style, syntax, ...plainText(decoded) };
    entries.push({ name: key, key, start, end: range.end, nameEnd, value, string });
  }
  return { text, root: rootEntry(text, entries), comments };
}

export const catalogFormat: CatalogFormat = { read: readProperties };

export const extractor = catalogExtractor(catalogFormat);
