import { messageOf } from "@isoglot/model";
import { buildTerm, type Field, readField } from "./fields.js";
import { readYesOrNo } from "./marks.js";
import type { Term } from "./term.js";

/** A title and a few words of explanation may stand above the header. */
const ROWS_ABOVE_HEADER = 6;

/** A three-letter word is often some language's code, so a header needs more than those. */
function isHeader(row: readonly string[]): boolean {
  const fields = row.map(readField);
  const known = fields.filter(
    (field, index) => field && (!field.language || !/^[a-z]{3}$/i.test(row[index]?.trim() ?? "")),
  );
  const holdsTerms = fields.some((field) => field?.name === "term" || field?.name === "translation");
  return holdsTerms && known.length >= Math.min(2, filled(row));
}

const filled = (row: readonly string[]) => row.filter((cell) => cell.trim()).length;
const widthOf = (rows: readonly string[][]) => rows.reduce((most, row) => Math.max(most, filled(row)), 0);

/** The index of the row that names the columns, or -1. */
export function findHeader(rows: readonly string[][]): number {
  const least = Math.min(2, widthOf(rows));
  const candidates = rows.slice(0, least > 1 ? ROWS_ABOVE_HEADER : 1);
  return candidates.findIndex((row) => filled(row) >= least && isHeader(row));
}

function columnsOf(header: readonly string[], body: readonly string[][]): (Field | undefined)[] {
  const isNumbering = (column: number) =>
    body.every((row) => !/\p{L}{2}/u.test(row[column] ?? "") || /\d/.test(row[column] ?? ""));
  const columns = header.map((cell, column) =>
    /^(id|no)$/i.test(cell.trim()) && isNumbering(column) ? undefined : readField(cell),
  );
  // Under a header in another language, the first column is still the term's.
  const hasTerm = columns.some((field) => field?.name === "term");
  if (!hasTerm && !columns[0] && header[0]?.trim() && !isNumbering(0)) columns[0] = { name: "term" };
  const holdsMarks = (column: number) =>
    body.every((row) => !row[column]?.trim() || readYesOrNo(row[column].trim()) !== undefined);
  const marked = columns.map((field, column): Field | undefined => {
    if (field?.name === "doNotUse" && holdsMarks(column)) return { ...field, name: "forbiddenMark" };
    return /^preferred$/i.test(header[column]?.trim() ?? "") && holdsMarks(column) ? undefined : field;
  });
  return withOwnStatuses(marked);
}

/** A termbase repeats its status columns after each language. */
function withOwnStatuses(columns: (Field | undefined)[]): (Field | undefined)[] {
  return columns.map((field, column) => {
    const isStatus = field && !field.language && ["status", "forbiddenMark"].includes(field.name);
    if (!isStatus || columns.filter((other) => other?.name === field.name).length < 2) return field;
    const language = columns.slice(0, column).findLast((other) => other?.name === "translation")?.language;
    return { ...field, language };
  });
}

/** The terms of a table. Without a header, it has a term and its translation in each row, or only names to keep. */
export function termsFromTable(rows: readonly string[][]): Term[] {
  const [widest, headerAt] = [widthOf(rows), findHeader(rows)];
  const body = rows.slice(headerAt + 1);
  if (headerAt < 0 && widest > 2) {
    throw new Error(
      "its first row does not name the columns. Use term, language codes such as de, do_not_use and severity",
    );
  }
  const columns: (Field | undefined)[] =
    headerAt < 0 ? [{ name: "term" }, { name: "translation" }] : columnsOf(rows[headerAt] ?? [], body);
  return body.flatMap((row) => {
    try {
      const term = buildTerm(row.map((cell, column) => [columns[column], cell]));
      return term ? { ...term, keep: term.keep || widest === 1 } : [];
    } catch (error) {
      throw new Error(`for "${row.find(Boolean)}", ${messageOf(error)}`);
    }
  });
}
