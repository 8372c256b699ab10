import { IsoglotError, lineFinder, type Range } from "@isoglot/model";

/** A field, with any quotes. The parsers on npm give no offsets for these. */
export interface Field extends Range {
  value: string;
  quoted: boolean;
}

export interface Table {
  separator: string;
  rows: Field[][];
}

const SEPARATORS = [",", ";", "\t", "|"];
const SAMPLED_ROWS = 50;
/** Excel's way to name the separator. */
const SEPARATOR_LINE = /^"?sep=(.)"?(?:\r\n?|\n)/i;

function closingQuote(source: string, opening: number): number {
  let quote = source.indexOf('"', opening + 1);
  while (quote >= 0 && source[quote + 1] === '"') quote = source.indexOf('"', quote + 2);
  return quote;
}

/** Reads rows as RFC 4180 has them, with space allowed around quotes. `fault` is where a quote was left open. */
function scanRows(source: string, from: number, separator: string, limit = Infinity) {
  const rows: Field[][] = [];
  const delimiter = new RegExp(`[\\r\\n\\u{${separator.charCodeAt(0).toString(16)}}]|$`, "gu");
  const endFrom = (offset: number) => {
    delimiter.lastIndex = offset;
    return delimiter.exec(source)?.index ?? source.length;
  };
  let row: Field[] = [];
  for (let start = from; rows.length < limit && (start < source.length || row.length > 0); ) {
    let end = endFrom(start);
    let field: Field = { start, end, value: source.slice(start, end), quoted: false };
    if (/^ *"/.test(field.value)) {
      const opening = source.indexOf('"', start);
      const closing = closingQuote(source, opening);
      const after = endFrom(closing + 1);
      if (closing >= 0 && source.slice(closing + 1, after).trim() === "") {
        const value = source.slice(opening + 1, closing).replaceAll('""', '"');
        field = { start: opening, end: closing + 1, value, quoted: true };
        end = after;
      } else if (separator !== "\t" && (closing < 0 || closing >= end)) return { rows, fault: opening };
    }
    row.push(field);
    start = end + (source.startsWith("\r\n", end) ? 2 : 1);
    if (source[end] === separator) continue;
    if (row.some(({ value }) => value.trim() !== "")) rows.push(row);
    row = [];
  }
  return { rows };
}

/** The number of fields that most rows have, and the share of rows that have it. */
export function usualWidth(rows: readonly Field[][]): { width: number; share: number } {
  const counts = new Map<number, number>();
  for (const { length } of rows) counts.set(length, (counts.get(length) ?? 0) + 1);
  const [width = 0, count = 0] = [...counts].sort((a, b) => b[1] - a[1] || b[0] - a[0])[0] ?? [];
  return { width, share: count / Math.max(rows.length, 1) };
}

/** The separator that gives rows of one width. Among equals, punctuation that is followed by a space loses. */
function detectSeparator(source: string, usual: string): string {
  const scoreOf = (separator: string) => {
    const { rows, fault } = scanRows(source, 0, separator, SAMPLED_ROWS);
    const { width, share } = usualWidth(rows);
    if (width < 2) return 0;
    const later = rows.flatMap((row) => row.slice(1));
    const spaced =
      later.filter(({ value, quoted }) => !quoted && value.startsWith(" ")).length / later.length;
    const cutQuotes = rows.flat().some(({ value, quoted }) => !quoted && value.split('"').length % 2 === 0);
    const doubts = spaced + Number(cutQuotes || fault !== undefined);
    return (
      share - doubts / 5 + Math.min(width, 20) / 200 + (separator === usual || separator === "\t" ? 0.05 : 0)
    );
  };
  const [best] = SEPARATORS.map((separator) => ({ separator, score: scoreOf(separator) })).sort(
    (a, b) => b.score - a.score,
  );
  return best && best.score > 0.4 ? best.separator : usual;
}

export function parseTable(source: string, usual: string): Table {
  const [named = "", given] = SEPARATOR_LINE.exec(source) ?? [];
  const separator = given ?? detectSeparator(source, usual);
  const { rows, fault } = scanRows(source, named.length, separator);
  if (fault === undefined) return { separator, rows };
  const { line, column } = lineFinder(source)(fault);
  const cause = "this quote is not closed at the end of its field";
  throw new IsoglotError("syntax-error", `Malformed CSV at line ${line}, column ${column}: ${cause}.`);
}
