import { lineEndOf, type Range } from "@isoglot/model";
import type { Edit } from "../messages/catalog.js";
import { clearFuzzy } from "./edit-entry.js";
import type { PoEntry } from "./parse-po.js";
import type { PoCatalog } from "./read-po.js";

function edited(text: string, range: Range, edits: readonly Edit[]): string {
  let written = "";
  let position = range.start;
  for (const edit of edits) {
    written += text.slice(position, edit.start) + edit.text;
    position = edit.end;
  }
  return written + text.slice(position, range.end);
}

/**
 * An entry of a freshly filled template, for a file that has a history: the file's own comments, header
 * fields and finished forms stay, and the forms follow its plural rule.
 */
export function fitEntry(entry: PoEntry, origin: PoCatalog, into: PoCatalog, replaced?: PoEntry): string {
  const target = origin.filledIn ?? "en";
  if (replaced && replaced === into.header) return edited(into.text, replaced, into.relabel?.(target) ?? []);
  const own = replaced?.plural === entry.plural ? replaced : undefined;
  const [text, shown] = own ? [into.text, own] : [origin.text, entry];
  const head = edited(
    text,
    { start: shown.start, end: shown.translations[0]?.start ?? shown.end },
    clearFuzzy(text, shown),
  );
  const numbers = entry.plural === undefined ? [[]] : into.ruleFor(target).forms;
  const fields = numbers.map(([number], index) => {
    const finished = own?.flags.includes("fuzzy") ? undefined : own?.translations[index];
    if (finished?.value) return into.text.slice(finished.start, finished.end);
    const form = number === undefined ? undefined : entry.translations[origin.ruleFor(target).select(number)];
    const field = form ?? entry.translations.at(-1);
    return origin.text.slice(field?.start, field?.end).replace(/^msgstr\[\d+\]/, `msgstr[${index}]`);
  });
  return head + fields.join(lineEndOf(into.text));
}
