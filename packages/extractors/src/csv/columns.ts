import { didYouMean, IsoglotError } from "@isoglot/model";
import { isFieldProse } from "@isoglot/text";
import { type Field, usualWidth } from "@isoglot/text/table";
import { lastWordOf } from "../text/property-names.js";

const MACHINE_COLUMN =
  /^(?:id|key|code|sku|slug|handle|uuid|guid|url|uri|email|username|login|password|path)$/;
const SAMPLED_CELLS = 500;
const SEARCHED_ROWS = 10;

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

/** Columns by which a shop, a tracker or a calendar knows the rows that it imports. */
const IMPORTER_COLUMN =
  /^(?:(?:url )?handle|slug|guid|uuid|(?:external|record) id|variant .+|.+ \(html\)|issue (?:key|type)|all day event|regular price|visibility in catalog|e-mail 1 - value)$/i;

/** Whether a header is one that an importer looks up, although it is written like one for people. */
export const isImporterHeader = (names: readonly string[]) =>
  names.some((name) => IMPORTER_COLUMN.test(name));

const CHOICE_COLUMN =
  /^(?:status|state|policy|visibility|priority|published|tracker|service|unit|condition)$/;
const KIND_COLUMN = /^(?:type|kind|role|mode|level|class|format)$/;

/**
 * - `prose`: its cells are words, unless they look like codes.
 * - `codes`: a word among codes is a code too, but a sentence is not.
 * - `keys`: a program looks its cells up, whatever they look like.
 */
export function kindOfColumn(
  name: string,
  rows: readonly Field[][],
  index: number,
  { isImported, isForProgram }: { isImported: boolean; isForProgram: boolean },
): "prose" | "codes" | "keys" {
  const word = lastWordOf(name);
  if (/^(?:key|keys|msgid|password)$/i.test(name)) return "keys";
  if (MACHINE_COLUMN.test(word)) return "codes";
  const cells = filled(rows.slice(0, SAMPLED_CELLS).flatMap((row) => row[index] ?? []));
  const worded = cells.filter((cell) => /\p{L}/u.test(cell));
  const areTokens = worded.every((cell) => /^[a-z][a-z_-]*$/.test(cell));
  const isChoice = CHOICE_COLUMN.test(word) || /^(?:issue type|visibility in catalog)$/i.test(name);
  if (isImported && isChoice) return "codes";
  if (isForProgram && areTokens && (isChoice || KIND_COLUMN.test(word))) return "codes";
  const prose = worded.filter(isFieldProse);
  return prose.length * 2 >= worded.length || prose.some((cell) => /\p{L} \p{L}/u.test(cell))
    ? "prose"
    : "codes";
}
