import type { Range } from "@isoglot/model";
import { type Catalog, type CatalogFormat, type Entry, rootEntry, syntaxError } from "../messages/catalog.js";
import { catalogExtractor } from "../messages/catalog-extractor.js";
import { readFormatString } from "./format-string.js";

const SPACE_OR_COMMENT = /\s+|\/\/[^\r\n]*|\/\*[\s\S]*?\*\//y;
const STRING = /"(?:[^"\\]|\\[\s\S])*"|[\w$/:.-]+/y;
const ESCAPES: Record<string, string> = { n: "\n", r: "\r", t: "\t", f: "\f", b: "\b", a: "\x07", v: "\v" };
/** What Xcode writes where a developer gave no comment. */
const NO_COMMENT = /^No comment provided by engineer\.$/;

function unquoted(written: string): string {
  if (!written.startsWith('"')) return written;
  return written
    .slice(1, -1)
    .replace(
      /\\(?:[Uu]([\da-fA-F]{1,4})|([0-7]{1,3})|([\s\S]))/g,
      (_, hex?: string, octal?: string, other = "") =>
        hex || octal
          ? String.fromCharCode(hex ? Number.parseInt(hex, 16) : Number.parseInt(octal ?? "", 8))
          : (ESCAPES[other] ?? other),
    );
}

/** `"key" = "value";`, with C's comments. An entry begins at the comment just above it, which moves with it. */
function readStrings(text: string): Catalog {
  let at = 0;
  const take = (pattern: RegExp): Range | undefined => {
    pattern.lastIndex = at;
    if (!pattern.test(text)) return undefined;
    const range = { start: at, end: pattern.lastIndex };
    at = range.end;
    return range;
  };
  const written = ({ start, end }: Range) => text.slice(start, end);
  /** Returns the comment that what follows stands directly under. */
  function skip(): Range | undefined {
    let comment: Range | undefined;
    let startsLine = at === 0;
    for (let range = take(SPACE_OR_COMMENT); range; range = take(SPACE_OR_COMMENT)) {
      const lineEnds =
        text[range.start] === "/" ? undefined : (written(range).match(/\r\n?|\n/g)?.length ?? 0);
      if (lineEnds === undefined) comment = startsLine ? range : undefined;
      else if (lineEnds > 1) comment = undefined;
      startsLine ||= Boolean(lineEnds);
    }
    return comment;
  }
  function expect(pattern: RegExp, what: string): Range {
    skip();
    const range = take(pattern);
    if (range) return range;
    throw syntaxError(
      "strings file",
      text,
      at,
      text.startsWith("/*", at) ? "a comment is never closed" : `${what} was expected`,
    );
  }

  const entries: Entry[] = [];
  for (let note = skip(); at < text.length; note = skip()) {
    const name = expect(STRING, "a key in quotes");
    const key = unquoted(written(name));
    skip();
    // `"key";` is short for a value that equals its key.
    const given = take(/=/y) && expect(STRING, "a value with both its quotes");
    const { end } = expect(/;/y, "a semicolon");
    const value = given ? unquoted(written(given)) : key;
    const words =
      note &&
      written(note)
        .replace(/^\/[/*]|\*\/$/g, "")
        .trim();
    const inQuotes = given && text[given.start] === '"' && { start: given.start + 1, end: given.end - 1 };
    const string = inQuotes
      ? { ...inQuotes, style: { type: "strings" } as const, ...readFormatString(value) }
      : undefined;
    const comment = words && !NO_COMMENT.test(words) ? words : undefined;
    entries.push({ name: key, key, start: note?.start ?? name.start, end, value, string, comment });
  }
  const spaced = /;[ \t]*(?:\r?\n){2}\s*\S/.test(text);
  return { text, root: { ...rootEntry(text, entries), spaced } };
}

export const catalogFormat: CatalogFormat = { read: readStrings };

export const extractor = catalogExtractor(catalogFormat);
