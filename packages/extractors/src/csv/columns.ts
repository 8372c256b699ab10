import { didYouMean, IsoglotError, parseLanguageCode } from "@isoglot/model";
import { type Field, usualWidth } from "@isoglot/platform/parse-table";
import { isProse } from "../text/is-prose.js";
import { lastWordOf } from "../text/property-names.js";

const MACHINE_COLUMN =
  /^(?:id|key|code|sku|slug|handle|uuid|guid|url|uri|email|username|login|password|path)$/;
/** Abbreviations, part numbers, lists of codes, dates and amounts, and formulas. */
const CODE =
  /^(?:[A-Z]{1,4}|(?!no|ok)[a-z]{1,2}|TRUE|FALSE|N\/A|NaN|(?=.*\d)[\w:+,./#-]+|[\w-]+(?:,[\w-]*)+)$|^[=@]|^[+-]\S/;
const SAMPLED_CELLS = 500;
const SEARCHED_ROWS = 10;

export const isProseCell = (value: string) => !CODE.test(value.trim()) && isProse(value);

const filled = (row: readonly Field[]) => row.map(({ value }) => value.trim()).filter(Boolean);

/** The index of the row that names the columns, below any title. It is -1 where the data starts at once. */
export function findHeader(rows: readonly Field[][]): number {
  const least = Math.floor(usualWidth(rows).width / 2) + 1;
  const index = rows.slice(0, SEARCHED_ROWS).findIndex((row) => filled(row).length >= least);
  const names = filled(rows[index] ?? []);
  return rows.length > 1 && !names.some((name) => /^[-+]?\d*[.,]?\d{1,3}$|[.!]$/.test(name)) ? index : -1;
}

/** Whether a header is for people. Programs look columns up by names such as `unit_price`, `title` and `en`. */
export function isReadHeader(header: readonly Field[]): boolean {
  return !filled(header).some((name) => /^[a-z][\w.-]*$|\w_\w/.test(name));
}

/** The indexes of the columns that the user named. */
export function namedColumns(wanted: readonly string[], names: readonly string[], width: number): number[] {
  return wanted.flatMap((name) => {
    const found = names.flatMap((given, index) =>
      given.toLowerCase() === name.trim().toLowerCase() ? index : [],
    );
    if (found.length > 0) return found;
    if (/^[1-9]\d*$/.test(name) && Number(name) <= width) return Number(name) - 1;
    throw new IsoglotError("usage", `There is no column "${name}".${didYouMean(name, [...names])}`);
  });
}

/** In a table with a column for each language, those that are not in the source language. */
export function foreignColumns(names: readonly string[], from = "en"): number[] {
  const languageOf = (name: string) => /^([a-z]{2})(?:[-_][a-z]{2,4})?$/i.exec(name)?.[1]?.toLowerCase();
  const source = from.split("-")[0];
  if (!names.some((name) => languageOf(name) === source)) return [];
  return names.flatMap((name, index) => {
    const language = languageOf(name);
    return language && language !== source && language !== "id" && parseLanguageCode(name) ? index : [];
  });
}

/** A word among codes is a code too, so a column is judged as a whole. */
export function holdsProse(name: string, rows: readonly Field[][], index: number): boolean {
  if (MACHINE_COLUMN.test(lastWordOf(name))) return false;
  const cells = filled(rows.slice(0, SAMPLED_CELLS).flatMap((row) => row[index] ?? []));
  const worded = cells.filter((cell) => /\p{L}/u.test(cell));
  const prose = worded.filter(isProseCell);
  return prose.length * 2 >= worded.length || prose.some((cell) => /\p{L} \p{L}/u.test(cell));
}
