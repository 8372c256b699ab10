import { lineEndOf, type Range } from "@isoglot/model";
import { type Catalog, type Edit, type Entry, linePrefix } from "./catalog.js";

const COMMA = /\s*,/y;
const REST_OF_LINE = /[ \t]*,?[ \t]*(?:(?:#|\/\/)[^\r\n]*|<!--[^\r\n]*?-->[ \t]*)?(?=[\r\n]|$)/y;
const LINE_END = /\r\n?|\n/y;
const BLANK_LINE = /[ \t]*(?:\r\n?|\n)/y;

function endOfMatch(pattern: RegExp, text: string, offset: number): number | undefined {
  pattern.lastIndex = offset;
  return pattern.test(text) ? pattern.lastIndex : undefined;
}

/** The indentation of an entry that starts its line. In a YAML list, a mapping's first key follows the dash. */
function indentOf(text: string, entry: Range): string | undefined {
  let start = entry.start;
  while (text[start - 1] === " " || text[start - 1] === "\t" || text[start - 1] === "-") start--;
  const ownLine = start === 0 || text[start - 1] === "\n" || text[start - 1] === "\r";
  return ownLine ? text.slice(start, entry.start).replaceAll("-", " ") : undefined;
}

/** What parts an entry from a further one beside it: a new line with its indentation, or a space. */
export function gapBeside(text: string, entry: Range, group: Pick<Entry, "commas" | "spaced">): string {
  const indent = indentOf(text, entry);
  if (indent === undefined) return group.commas || text[entry.start] === "<" ? " " : lineEndOf(text);
  return lineEndOf(text).repeat(group.spaced ? 2 : 1) + indent;
}

/** An entry with its comma, and with its lines where it has them to itself. */
function removal(text: string, entry: Entry, group: Entry): Edit {
  const afterComma = (group.commas && endOfMatch(COMMA, text, entry.end)) || entry.end;
  const lineEnd = endOfMatch(REST_OF_LINE, text, afterComma);
  const prefix = lineEnd === undefined ? undefined : linePrefix(text, entry.start);
  if (lineEnd === undefined || prefix === undefined || prefix.trim() !== "") {
    return { start: entry.start, end: endOfMatch(/[ \t]*/y, text, afterComma) ?? afterComma, text: "" };
  }
  const nextLine = endOfMatch(LINE_END, text, lineEnd) ?? lineEnd;
  const end = (group.spaced && endOfMatch(BLANK_LINE, text, nextLine)) || nextLine;
  return { start: entry.start - prefix.length, end, text: "" };
}

export interface GroupChanges {
  removed: ReadonlySet<Entry>;
  /** New entries, by the child that they follow. Those under `undefined` come first. */
  added?: ReadonlyMap<Entry | undefined, string[]>;
}

/** Removes and adds members of a group, of which at least one stays, and keeps its commas right. */
export function editGroup(text: string, group: Entry, { removed, added }: GroupChanges): Edit[] {
  const children = group.children ?? [];
  const kept = children.filter((child) => !removed.has(child));
  const comma = group.commas ? "," : "";
  const commaAfter = (entry?: Entry) => (entry && comma ? endOfMatch(COMMA, text, entry.end) : undefined);
  const endsInComma = commaAfter(children.at(-1)) !== undefined;
  const edits = [...removed].map((entry) => removal(text, entry, group));
  const insert = (offset: number, inserted: string) =>
    edits.push({ start: offset, end: offset, text: inserted });

  for (const [index, entry] of kept.entries()) {
    const leading = (index === 0 && added?.get(undefined)) || [];
    for (const item of leading) insert(entry.start, item + comma + gapBeside(text, entry, group));

    const following = added?.get(entry) ?? [];
    const isClosing = index === kept.length - 1 && !endsInComma;
    const commaEnd = commaAfter(entry);
    const wantsComma = !isClosing || following.length > 0;
    if (comma && wantsComma && commaEnd === undefined) insert(entry.end, comma);
    if (!wantsComma && commaEnd !== undefined) edits.push({ start: commaEnd - 1, end: commaEnd, text: "" });
    if (following.length === 0) continue;

    const gap = gapBeside(text, entry, group);
    const end = commaEnd ?? entry.end;
    const offset = gap === " " ? end : (endOfMatch(REST_OF_LINE, text, end) ?? end);
    insert(offset, gap + following.join(comma + gap) + (isClosing ? "" : comma));
  }
  return edits;
}

/** The text of another file's entry, as it must read at the place of `beside` in this one. */
export function moveEntry(
  entry: Entry,
  origin: Catalog,
  into: Catalog,
  beside: Entry,
  replaces: boolean,
): string {
  const written =
    into.fit?.(entry, origin, replaces ? beside : undefined) ?? origin.text.slice(entry.start, entry.end);
  const [first = "", ...rest] = written.split(/\r\n?|\n/);
  if (rest.length === 0) return first;
  const [from, to] = [indentOf(origin.text, entry), indentOf(into.text, beside)];
  const shifts = into.reindents && from !== undefined && to !== undefined;
  const shift = (line: string) =>
    shifts && line !== "" && line.startsWith(from) ? to + line.slice(from.length) : line;
  return [first, ...rest.map(shift)].join(lineEndOf(into.text));
}
