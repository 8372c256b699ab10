import { buildTerm, type Field, readField } from "./fields.js";
import type { Term } from "./term.js";

const isMap = (value: unknown): value is Record<string, unknown> =>
  typeof value === "object" && value !== null && !Array.isArray(value);

/** Every value below a key, with the field that the keys on the way name: `do_not_use: { de: [...] }`. */
function cellsOf(value: unknown, field: Field | undefined): [Field | undefined, string][] {
  if (Array.isArray(value)) return value.flatMap((item) => cellsOf(item, field));
  if (typeof value === "boolean" && field?.name === "doNotUse")
    return [[{ ...field, name: "forbiddenMark" }, String(value)]];
  if (!isMap(value)) return value === null || value === undefined ? [] : [[field, String(value)]];
  return Object.entries(value).flatMap(([key, inner]) => {
    const named = readField(key);
    if (!named || (!field && key === "id" && /\d/.test(String(inner)))) return [];
    if (named.language)
      return cellsOf(inner, { ...named, name: field?.name === "doNotUse" ? field.name : named.name });
    const name = field?.language && named.name === "term" ? "translation" : named.name;
    return cellsOf(inner, { name, language: field?.language });
  });
}

function entryOf(value: unknown, term?: string): Term[] {
  const named: [Field, string][] = term === undefined ? [] : [[{ name: "term" }, term]];
  const entry = buildTerm([...named, ...cellsOf(value, isMap(value) ? undefined : { name: "translation" })]);
  return entry ? [{ ...entry, keep: entry.keep || value === null }] : [];
}

function listedEntry(item: unknown): Term[] {
  if (Array.isArray(item)) return entryOf(item[1] ?? null, String(item[0]));
  return isMap(item) ? entryOf(item) : entryOf(null, String(item ?? ""));
}

/** `{ de: { cart: Warenkorb } }`, as opposed to `{ cart: { de: Warenkorb } }`. */
function isByLanguage(tree: Record<string, unknown>): boolean {
  const isLanguage = (key: string) => readField(key)?.language !== undefined && !/^[a-z]{3}$/i.test(key);
  const isTerm = (key: string) => !readField(key) || /^[a-z]{3}$/i.test(key);
  const holdsTerms = (value: unknown) => isMap(value) && Object.keys(value).some(isTerm);
  return Object.keys(tree).every(isLanguage) && Object.values(tree).some(holdsTerms);
}

function termsByLanguage(tree: Record<string, unknown>): Term[] {
  const byTerm = new Map<string, Record<string, unknown>>();
  for (const [language, terms] of Object.entries(tree)) {
    for (const [term, value] of Object.entries(terms ?? {}))
      byTerm.set(term, { ...byTerm.get(term), [language]: value });
  }
  return [...byTerm].flatMap(([term, value]) => entryOf(value, term));
}

/** The terms of parsed JSON or YAML: a list of entries, or a map from each term, alone or under `terms`. */
export function termsFromTree(tree: unknown): Term[] {
  if (Array.isArray(tree)) return tree.flatMap(listedEntry);
  if (!isMap(tree)) return [];
  const inner = [tree.terms, tree.entries, tree.glossary].find(
    (value) => Array.isArray(value) || isMap(value),
  );
  const isWrapper = Array.isArray(inner) || (isMap(inner) && !Object.keys(inner).every(readField));
  if (isWrapper) return termsFromTree(inner);
  if (isByLanguage(tree)) return termsByLanguage(tree);
  return Object.entries(tree).flatMap(([term, value]) => entryOf(value, term));
}
