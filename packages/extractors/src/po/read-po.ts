import { isSameLanguage, lineEndOf, parseLanguageCode } from "@isoglot/model";
import { type Catalog, type Edit, type Entry, rootEntry } from "../messages/catalog.js";
import { clearFuzzy, headerField, quoteLines, setHeaderFields } from "./edit-entry.js";
import { fitEntry } from "./fit-entry.js";
import { type PoEntry, parsePo } from "./parse-po.js";
import { type PluralRule, pluralRuleFor, readPluralRule } from "./plural-header.js";

export interface PoCatalog extends Catalog {
  header?: PoEntry;
  messages: PoEntry[];
  /** Every entry by where it starts. */
  byStart: Map<number, PoEntry>;
  /** The plural rule that the file has once it is filled in a language. */
  ruleFor(target: string): PluralRule;
}

export const isFuzzy = ({ flags }: PoEntry) => flags.includes("fuzzy");

export const isFilled = (entry: PoEntry) =>
  !isFuzzy(entry) && entry.translations.every(({ value }) => value !== "");

export const keyOf = ({ context, id }: PoEntry) => (context ? `${context}.${id}` : id);

function headerEdits(catalog: PoCatalog, target: string): Edit[] {
  const { text, header, filledIn } = catalog;
  const fields: Record<string, string> = {};
  if (!/charset=(?!CHARSET)\w/.test(headerField(header, "Content-Type") ?? "")) {
    fields["Content-Type"] = "text/plain; charset=UTF-8";
  }
  if (filledIn !== target) fields.Language = target.replaceAll("-", "_");
  const rule = catalog.ruleFor(target).header;
  if (rule !== headerField(header, "Plural-Forms")) fields["Plural-Forms"] = rule;
  if (header) return [...clearFuzzy(text, header), ...setHeaderFields(text, header, fields)];
  const lineEnd = lineEndOf(text);
  const lines = Object.entries(fields).map(([name, value]) => `${name}: ${value}\n`);
  const written = ['msgid ""', 'msgstr ""', quoteLines(lines.join(""), lineEnd), "", ""].join(lineEnd);
  return [{ start: 0, end: 0, text: written }];
}

function entryOf(message: PoEntry): Entry {
  const { start, end, context, id, plural, translations } = message;
  const value = isFilled(message) ? translations.map((field) => field.value).join("\0") : "";
  return {
    name: JSON.stringify([context, id]),
    key: keyOf(message),
    start,
    end,
    value,
    source: `${id}\0${plural ?? ""}`,
  };
}

export function readPo(text: string): PoCatalog {
  const entries = parsePo(text);
  const header = entries.find(({ id, context }) => id === "" && context === undefined);
  const messages = entries.filter((entry) => entry !== header);
  const filledIn = parseLanguageCode(headerField(header, "Language")?.replace(/[@.].*/, "") ?? "");
  const ownRule = readPluralRule(headerField(header, "Plural-Forms"));
  const isRuleUsed = messages.some((message) => message.plural !== undefined && isFilled(message));
  // To a merge, a header without a plural rule is one more entry that awaits filling.
  const members = entries.map((entry) =>
    entry === header ? { ...entryOf(entry), value: ownRule ? "header" : "" } : entryOf(entry),
  );
  const catalog: PoCatalog = {
    text,
    header,
    messages,
    byStart: new Map(entries.map((entry) => [entry.start, entry])),
    bilingual: true,
    filledIn,
    root: { ...rootEntry(text, members), spaced: true },
    comments: entries.flatMap(({ comments }) => comments.filter(({ line }) => /^#(?:\.|\s)/.test(line))),
    // A team's own rule stands, since its translations were written for it.
    ruleFor: (target) =>
      ((filledIn ? isSameLanguage(filledIn, target) : isRuleUsed) && ownRule) || pluralRuleFor(target),
    relabel: (target) => headerEdits(catalog, target),
    fit({ start, end }, origin: PoCatalog, replaced) {
      const entry = origin.byStart.get(start);
      const own = replaced && catalog.byStart.get(replaced.start);
      return entry ? fitEntry(entry, origin, catalog, own) : origin.text.slice(start, end);
    },
  };
  return catalog;
}
