import { isSameLanguage } from "@isoglot/model";
import { ANY_LANGUAGE, entryFor, type Term } from "@isoglot/translator/glossary";

export interface Coverage {
  language: string;
  total: number;
  translated: number;
  /** The terms that have no translation. */
  missing: string[];
}

export const nameOf = ({ term, translations }: Term) => term ?? Object.values(translations)[0] ?? "";

const needsTranslations = ({ keep, inactive }: Term) => !keep && !inactive;

/** The languages that the glossary has translations in, and those that are wanted, apart from the terms' own. */
export function languagesOf(terms: readonly Term[], wanted: readonly string[], from?: string): string[] {
  const own = terms
    .flatMap(({ translations }) => Object.keys(translations))
    .filter((key) => key !== ANY_LANGUAGE);
  const further = wanted.filter((language) => !from || !isSameLanguage(language, from));
  return [...new Set([...own, ...further])];
}

export function coverageOf(terms: readonly Term[], language: string): Coverage {
  const needed = terms.filter(needsTranslations);
  const missing = needed
    .filter(({ translations }) => !entryFor(translations, language) && !translations[ANY_LANGUAGE])
    .map(nameOf);
  return { language, total: needed.length, translated: needed.length - missing.length, missing };
}
