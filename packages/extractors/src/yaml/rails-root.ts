import { isSameLanguage, parseLanguageCode } from "@isoglot/model";
import type { Catalog, Entry } from "../messages/catalog.js";

const LOCALE = /^[a-z]{2}(?:[-_][A-Z][a-z]{3})?(?:[-_](?:[A-Z]{2}|419))?$/;
/** As the only key of a file, these are more often words than languages. */
const ORDINARY_KEY = /^(?:id|to|as|is|or|so|my|io|os|ts|am|be|sh|na|ha|ml|cv|lb|ps|eu)$/;

function languageOf(
  { name, children, list, value }: Entry,
  expected: string | undefined,
): string | undefined {
  // A translation that is yet to be made has nothing under its root.
  const tag = (children ? !list : value === "") ? parseLanguageCode(name) : undefined;
  if (!tag) return undefined;
  const isExpected = expected !== undefined && isSameLanguage(tag, expected);
  return isExpected || (LOCALE.test(name) && !ORDINARY_KEY.test(name)) ? tag : undefined;
}

function dropPrefix(entry: Entry, length: number): void {
  entry.key = entry.key.slice(length);
  for (const child of entry.children ?? []) dropPrefix(child, length);
}

/** A Rails file has one key, its language. It is no part of any key path, and it follows the target. */
export function withRailsRoot(catalog: Catalog, expected: string | undefined): Catalog {
  const tops = (catalog.root.children ?? []).flatMap((document) => document.children ?? []);
  const language = tops[0] && languageOf(tops[0], expected);
  if (!language || tops.some(({ name }) => name !== tops[0]?.name)) return catalog;
  for (const top of tops) {
    dropPrefix(top, top.name.length + 1);
    top.name = "";
  }
  const relabel = (target: string) =>
    tops.map(({ start, nameEnd = start }) => {
      // Unquoted, Norwegian is `false` to Ruby.
      const quote = /^["']/.exec(catalog.text.slice(start, nameEnd))?.[0] ?? (target === "no" ? '"' : "");
      return { start, end: nameEnd, text: quote + target + quote };
    });
  return { ...catalog, language, relabel };
}
