import type { Range } from "@isoglot/model";
import { syntaxError } from "../messages/catalog.js";

/** One quoted string, with its quotes. */
export interface PoString extends Range {
  value: string;
}

/** A keyword and the strings that follow it. */
export interface PoField extends PoString {
  keyword: string;
  strings: PoString[];
}

export interface PoComment extends Range {
  /** With its marker. */
  line: string;
}

/** From its first comment to its last string. */
export interface PoEntry extends Range {
  comments: PoComment[];
  context?: string;
  id: string;
  plural?: string;
  translations: PoField[];
  flags: string[];
}

const TOKEN =
  /\s*(?:(#[^\r\n]*)|(msgctxt|msgid_plural|msgid|msgstr(?:\[\d+\])?|domain)(?![\w[])|"((?:[^"\\\r\n]|\\.)*)"|(\S))/y;
const ESCAPES: Record<string, string> = { n: "\n", t: "\t", r: "\r", a: "\x07", b: "\b", f: "\f", v: "\v" };

function decode(written: string): string {
  return written.replace(
    /\\(?:([0-7]{1,3})|x([\da-fA-F]{1,2})|(.))/g,
    (_, octal?: string, hex?: string, other = "") =>
      other
        ? (ESCAPES[other] ?? other)
        : String.fromCharCode(Number.parseInt(octal ?? hex ?? "", octal ? 8 : 16)),
  );
}

function entryOf(text: string, comments: PoComment[], fields: PoField[]): PoEntry {
  const order = fields.map(({ keyword }) => keyword.replace(/\d+/, "")).join(" ");
  const start = fields[0]?.start ?? 0;
  const bare = fields.find(({ strings }) => strings.length === 0);
  if (bare) throw syntaxError("PO", text, bare.start, `${bare.keyword} has no string`);
  if (!/^(?:msgctxt )?msgid (?:msgstr|msgid_plural(?: msgstr\[\])+)$/.test(order)) {
    throw syntaxError(
      "PO",
      text,
      start,
      "an entry needs msgid and msgstr, or msgid, msgid_plural and msgstr[0]",
    );
  }
  const textOf = (name: string) => fields.find(({ keyword }) => keyword === name)?.value;
  return {
    start: comments[0]?.start ?? start,
    end: fields.at(-1)?.end ?? start,
    comments,
    context: textOf("msgctxt"),
    id: textOf("msgid") ?? "",
    plural: textOf("msgid_plural"),
    translations: fields.filter(({ keyword }) => keyword.startsWith("msgstr")),
    flags: comments
      .flatMap(({ line }) => (line.startsWith("#,") ? line.slice(2).split(",") : []))
      .map((flag) => flag.trim()),
  };
}

/** The live entries of a PO file. The parsers on npm give no positions. */
export function parsePo(text: string): PoEntry[] {
  const entries: PoEntry[] = [];
  let comments: PoComment[] = [];
  let fields: PoField[] = [];
  const close = () => {
    if (fields.length === 0) return;
    if (fields[0]?.keyword !== "domain") entries.push(entryOf(text, comments, fields));
    [comments, fields] = [[], []];
  };
  const token = new RegExp(TOKEN);
  for (let match = token.exec(text); match; match = token.exec(text)) {
    const [whole, line, keyword, quoted, stray] = match;
    const range = { start: token.lastIndex - whole.trimStart().length, end: token.lastIndex };
    const field = fields.at(-1);
    if (line !== undefined) {
      close();
      // The comments above an obsolete entry are its own.
      if (line.startsWith("#~")) comments = [];
      else comments.push({ ...range, line });
    } else if (keyword) {
      if (/^msg(?:ctxt|id)$|^domain$/.test(keyword) && field?.keyword !== "msgctxt") close();
      fields.push({ ...range, keyword, value: "", strings: [] });
    } else if (quoted !== undefined && field) {
      const value = decode(quoted);
      field.strings.push({ ...range, value });
      Object.assign(field, { value: field.value + value, end: range.end });
    } else {
      const cause =
        stray === '"' ? "a string is not closed on its line" : "a keyword such as msgid is expected";
      throw syntaxError("PO", text, range.start, cause);
    }
  }
  close();
  return entries;
}
