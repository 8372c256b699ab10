import { isSameLanguage, type Range } from "@isoglot/model";
import {
  ANY_LANGUAGE,
  createMatcher,
  entryFor,
  stemsOf,
  type Term,
  UNSPACED,
} from "@isoglot/translator/glossary";
import type { Severity } from "../quality/findings.js";

/** Words that must not be used. */
export interface Variant {
  text: string;
  /** What to use instead, where the glossary says. */
  preferred?: string;
  severity: Severity;
  note?: string;
}

export interface VariantMatch extends Range {
  variant: Variant;
  found: string;
  /** The preferred term in the case of what was found. Absent where a person has to word it. */
  replacement?: string;
}

/** Covers the markup of a span, which may stand between the words of a term. */
export const SPAN_FILLER = "\u2063";
/** Covers code and whatever else is not words. */
export const ATOM_FILLER = "\ufffc";

const SPACED_LETTER = String.raw`[^\P{L}${UNSPACED}]|[\p{M}\p{N}_]`;
const IS_SPACED = new RegExp(SPACED_LETTER, "u");
/** A line end in a block quote is followed by its marks. */
const GAP = String.raw`(?:[ \t\u00a0${SPAN_FILLER}]|\r?\n[> \t]*)+`;

export function severityOf({ severity, autoFix }: Term): Severity {
  return severity === "error" ? "block" : autoFix ? "auto-fix" : "warn";
}

/** `from` is the language of the canonical terms, and `language` the text's, where it is known. */
function preferredIn(language: string | undefined, from: string, { term, translations, keep }: Term) {
  const own = language && entryFor(translations, language);
  if (own || keep) return own || term;
  if (Object.keys(translations).length === 0) return term;
  return language && isSameLanguage(language, from) ? term : translations[ANY_LANGUAGE];
}

/** The variants that apply to a text in a language. Where that is unknown, those of every language do. */
export function variantsOf(terms: readonly Term[], language: string | undefined, from: string): Variant[] {
  return terms.flatMap((term) =>
    Object.entries(term.inactive ? {} : term.doNotUse).flatMap(([key, texts]) => {
      if (key !== ANY_LANGUAGE && language && texts !== entryFor(term.doNotUse, language)) return [];
      const preferred = preferredIn(language ?? (key === ANY_LANGUAGE ? undefined : key), from, term);
      return texts.map((text) => ({ text, preferred, severity: severityOf(term), note: term.note }));
    }),
  );
}

/** Whole words, with or without a plural's s. A name in a path, address or identifier is no use of the term. */
function patternOf(text: string, isExact: boolean): RegExp {
  const words = text
    .split(/\s+/)
    .map((word) => word.replace(/[$()*+./?[\\\]^{|}]/g, "\\$&").replace(/['’]/g, "['’]"));
  const before = IS_SPACED.test(text.slice(0, 1)) ? `(?<!(?:${SPACED_LETTER})[.]?|[/@\\\\])` : "";
  const after = IS_SPACED.test(text.slice(-1)) ? `(?<plural>s)?(?![.]?(?:${SPACED_LETTER}))` : "";
  return new RegExp(before + words.join(GAP) + after, isExact ? "gu" : "giu");
}

function inCaseOf(found: string, { text, preferred }: Variant): string | undefined {
  // A term with capitals of its own is a name.
  if (!preferred || found === text || /\p{Lu}/u.test(preferred)) return preferred;
  if (found === found.toUpperCase()) return preferred.toUpperCase();
  const raise = (word: string) => word.toUpperCase();
  if (/^\p{Lu}\S*(\s+\p{Lu}\S*)+$/u.test(found)) return preferred.replace(/(?<=^|\s)\p{Ll}/gu, raise);
  return /^\p{Lu}/u.test(found) ? preferred.replace(/^\p{Ll}/u, raise) : preferred;
}

function matchesOf(variant: Variant, text: string): VariantMatch[] {
  const { preferred = "" } = variant;
  // "Github" is wrong by its case alone, and "IT" is not "it".
  const isByCase = variant.text.toLowerCase() === preferred.toLowerCase();
  const isExact = isByCase || /^\p{Lu}{2,4}$/u.test(variant.text);
  const right = preferred ? [...text.matchAll(patternOf(preferred, isByCase))] : [];
  return [...text.matchAll(patternOf(variant.text, isExact))].flatMap(
    ({ 0: found, index: start, groups }) => {
      const end = start + found.length;
      // A forbidden word may be part of the right term, as "account" is of "user account".
      if (right.some(({ 0: term, index }) => index <= start && end <= index + term.length)) return [];
      const isPlain = !groups?.plural && !found.includes(SPAN_FILLER);
      const shown = found.replace(new RegExp(GAP, "g"), " ");
      return {
        variant,
        start,
        end,
        found: shown,
        replacement: isPlain ? inCaseOf(shown, variant) : undefined,
      };
    },
  );
}

/** Finds variants in order. Of two that overlap, the earlier and then the longer counts. */
export function findAmong(variants: readonly Variant[], text: string): VariantMatch[] {
  const all = variants
    .flatMap((variant) => matchesOf(variant, text))
    .sort((a, b) => a.start - b.start || b.end - a.end);
  const matches: VariantMatch[] = [];
  for (const match of all) if (match.start >= (matches.at(-1)?.end ?? 0)) matches.push(match);
  return matches;
}

/** Narrows a glossary of any size, in one pass over a text, to the variants whose first word it has. */
export function variantSieve(variants: readonly Variant[]): (text: string) => Variant[] {
  const firstWord = (text: string) => stemsOf(text.toLowerCase()).slice(0, 1);
  const find = createMatcher(variants.map((variant) => [firstWord(variant.text), variant]));
  const wordless = variants.filter(({ text }) => firstWord(text).length === 0);
  return (text) => [...find(stemsOf(text.toLowerCase())), ...wordless];
}
