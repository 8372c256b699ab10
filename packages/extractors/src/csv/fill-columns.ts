import type { Field } from "@isoglot/text/table";
import { addSlot, type Scope } from "../text/scope.js";
import { readField } from "./fields.js";
import { type LanguageTable, nameFor } from "./languages.js";

export const NOTE_COLUMN = /^(?:comments?|description|context|notes?|shared comments)$/i;

export interface Rows {
  header: readonly Field[];
  body: readonly Field[][];
  separator: string;
}

/** Where a row ends, with any space after its last quote. */
function endOf(text: string, row: readonly Field[]): number {
  const end = row.at(-1)?.end ?? 0;
  return end + (/^ */.exec(text.slice(end, end + 100))?.[0].length ?? 0);
}

/** Fills the empty cells of each target's column from the source's. A target that has no column gets one. */
export function fillColumns(
  scope: Scope,
  table: LanguageTable,
  { header, body, separator }: Rows,
  { targets, merges }: { targets: readonly string[]; merges: boolean },
): void {
  const { text } = scope;
  const nameAt = (index: number) => header[index]?.value.trim() ?? "";
  const noteIndex = table.others.find((index) => NOTE_COLUMN.test(nameAt(index)));
  const width = body.reduce((widest, { length }) => Math.max(widest, length), header.length);
  const insert = (offset: number, inserted: string, target: string) =>
    addSlot(scope, { kind: "edit", start: offset, end: offset, text: inserted, onlyFor: [target] });
  const read = (row: readonly Field[], index: number) => {
    const [rowLabel, comment] = [table.others[0], noteIndex].map((at) => row[at ?? -1]?.value.trim());
    const field = row[index];
    return field && readField(scope, field, separator, { row: rowLabel, comment });
  };
  if (targets.length === 0) for (const row of body) for (const { index } of table.sources) read(row, index);

  for (const target of targets) {
    let added = 0;
    const pairs = table.sources.map((source) => ({
      source,
      to: table.columnFor(source, target) ?? width + added++,
    }));
    pairs.sort((a, b) => a.to - b.to);
    for (const row of [header, ...body]) {
      let length = row.length;
      for (const { source, to } of pairs) {
        const [from, cell] = [row[source.index], row[to]];
        if (cell?.value.trim() && (merges || row === header)) continue;
        const { start, end } = cell ?? { start: endOf(text, row), end: endOf(text, row) };
        // A short row gets its separators whether or not the translation comes.
        if (!cell) insert(start, separator.repeat(to + 1 - length), target);
        length = Math.max(length, to + 1);
        const found = row === header ? undefined : read(row, source.index);
        if (found) {
          found.segment.onlyFor = [target];
          addSlot(scope, { ...found.slot, start, end, fills: target });
        } else if (row === header) {
          const name = nameFor(source, nameAt(source.index), target);
          insert(
            start,
            from?.quoted || name.includes(separator) ? `"${name.replaceAll('"', '""')}"` : name,
            target,
          );
        } else if (from) {
          // A number or a placeholder is the same in every language.
          addSlot(scope, {
            kind: "edit",
            start,
            end,
            text: text.slice(from.start, from.end),
            onlyFor: [target],
          });
        }
      }
    }
  }
}
