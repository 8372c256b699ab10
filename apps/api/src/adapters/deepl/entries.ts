import { IsoglotError } from "@isoglot/model";
import type { Dictionary, LanguagePair } from "@isoglot/queue/glossaries";
import { parseTable } from "@isoglot/text/table";
import { z } from "zod";
import { MOST_GLOSSARY_MB } from "../../schemas.js";
import { baseLanguage } from "./options.js";

export const Pair = z.object({ source_lang: z.string(), target_lang: z.string() });

export const GivenDictionary = Pair.extend({
  entries: z.string(),
  entries_format: z.enum(["tsv", "csv"]).default("tsv"),
});

const invalid = (why: string) => new IsoglotError("invalid-glossary", `Invalid glossary entries: ${why}.`);

export function pairOf({ source_lang, target_lang }: z.infer<typeof Pair>): LanguagePair {
  const pair = { from: baseLanguage(source_lang), to: baseLanguage(target_lang) };
  if (pair.from === pair.to) throw new IsoglotError("usage", "A glossary needs two different languages.");
  return pair;
}

export function readDictionary(given: z.infer<typeof GivenDictionary>): Dictionary {
  const pair = pairOf(given);
  if (Buffer.byteLength(given.entries) > MOST_GLOSSARY_MB * 2 ** 20)
    throw new IsoglotError(
      "limit-exceeded",
      `The glossary is larger than the limit of ${MOST_GLOSSARY_MB} MB.`,
    );
  const text = given.entries.replace(/^\ufeff/, "");
  const isCsv = given.entries_format === "csv";
  const rows = isCsv
    ? parseTable(text, ",").rows.map((row) => row.map(({ value }) => value))
    : text.split(/\r\n?|\n/).map((line) => line.split("\t"));
  const entries = new Map<string, string>();
  for (const [index, row] of rows.entries()) {
    const [source = "", target = "", ...rest] = row.map((cell) => cell.trim());
    if (!source && !target) continue;
    if (!source || !target || (!isCsv && rest.some(Boolean)))
      throw invalid(`row ${index + 1} must hold a term and its translation`);
    if (/\p{Cc}/u.test(source + target)) throw invalid(`row ${index + 1} holds a control character`);
    // A row of CSV may name its two languages, and is left out where they are others.
    const [from, to] = rest.map((code) => code.toLowerCase().split("-")[0]);
    if ((from && from !== pair.from) || (to && to !== pair.to)) continue;
    if ((entries.get(source) ?? target) !== target)
      throw invalid(`row ${index + 1} gives a term a second translation`);
    entries.set(source, target);
  }
  if (entries.size === 0) throw invalid("there are none");
  return { ...pair, entries: [...entries] };
}

export const toTsv = ({ entries }: Dictionary) => entries.map((entry) => entry.join("\t")).join("\n");

/** A form spells a list of dictionaries as `dictionaries[0].entries` and so on. */
export function nestDictionaries(body: unknown): unknown {
  if (typeof body !== "object" || body === null) return body;
  const dictionaries = new Map<string, Record<string, unknown>>();
  const others = Object.entries(body).filter(([name, value]) => {
    const [, index, field] = /^dictionaries\[(\d+)\]\.(\w+)$/.exec(name) ?? [];
    if (index && field) dictionaries.set(index, { ...dictionaries.get(index), [field]: value });
    return !index;
  });
  return {
    ...Object.fromEntries(others),
    ...(dictionaries.size > 0 && { dictionaries: [...dictionaries.values()] }),
  };
}
