import { appleCode, IsoglotError, parseLanguageCode } from "@isoglot/model";
import { readJson } from "../json/read-json.js";
import {
  type Catalog,
  childOf,
  type Entry,
  leavesOf,
  type ReadOptions,
  rootEntry,
} from "../messages/catalog.js";

/** A string catalogue holds every language. Its `root` is what a merge sees: each string in one language. */
export interface StringCatalog extends Catalog {
  /** The JSON member of each string. */
  strings: Entry[];
  /** As the file spells it. */
  sourceCode: string;
}

export const localizationOf = (string: Entry, code: string) =>
  childOf(childOf(string, "localizations"), code);

/** The leaves with this name below a localization: its `value`s, or their `state`s. */
export const fieldsOf = (localization: Entry | undefined, name: string) =>
  localization
    ? leavesOf(localization).filter(
        (leaf) => leaf.name === name || (name === "value" && /\.values\.\d+$/.test(leaf.key)),
      )
    : [];

export function isFilled(localization: Entry | undefined): boolean {
  return (
    fieldsOf(localization, "value").some(({ value }) => value) &&
    !fieldsOf(localization, "state").every(({ value }) => value === "new")
  );
}

export function readStringCatalog(text: string, { from }: ReadOptions): StringCatalog {
  const [top] = readJson(text).root.children ?? [];
  const [list, sourceCode] = [childOf(top, "strings"), childOf(top, "sourceLanguage")?.value];
  const strings = list?.children;
  if (!list || !strings || list.list || !sourceCode)
    throw new IsoglotError(
      "wrong-format",
      'This is JSON, but not a string catalogue: it needs "sourceLanguage" and "strings".',
    );
  const textsOf = (localization: Entry | undefined) =>
    fieldsOf(localization, "value")
      .map(({ value }) => value)
      .join("\0");
  const leaves = strings.map((string): Entry => {
    const { name, start, end } = string;
    const own = from === undefined ? undefined : localizationOf(string, appleCode(from));
    const source = textsOf(localizationOf(string, sourceCode)) || name;
    return { name, key: name, start, end, source, value: isFilled(own) ? textsOf(own) : "" };
  });
  const root = rootEntry(text, [{ ...list, key: "", children: leaves }]);
  return {
    text,
    root,
    strings,
    sourceCode,
    bilingual: true,
    reindents: true,
    language: parseLanguageCode(sourceCode),
  };
}
