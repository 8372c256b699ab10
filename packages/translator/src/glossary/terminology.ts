import { type BriefTerm, describeLanguage } from "@isoglot/model";
import type { Profile } from "../prompts/batches.js";
import type { Run } from "../run.js";
import type { Tally } from "../tally.js";
import type { TermsRequest } from "./detect-terms.js";
import { overridingTerms } from "./overrides.js";
import { createTermFinder, entryFor, givesAnything, type TermRule } from "./rules.js";
import { ANY_LANGUAGE, type Term } from "./term.js";
import { stemsOf } from "./words.js";

/** The user's terms for one pair of languages. */
export interface TermsInForce {
  find(text: string): TermRule[];
  /** Whether the user has turned down a term, or this translation of it, so that no brief may bring it back. */
  isStruck(term: BriefTerm): boolean;
  /** What the detection of terms learnt of the texts. */
  profile?: Profile;
}

/** A run's terms: the user's glossary, and after it those that were detected. */
export interface Terminology {
  hasGlossary: boolean;
  termsFor(texts: readonly string[], request: TermsRequest, tally: Tally): Promise<TermsInForce>;
}

const nameOf = (term = "") => stemsOf(term).join(" ");

function inForce(terms: Term[], { from, to }: TermsRequest): TermsInForce {
  const targetOf = ({ translations }: Term) => entryFor(translations, to) ?? translations[ANY_LANGUAGE];
  const struck = new Set(
    terms.flatMap((term) => {
      if (!term.inactive && targetOf(term) !== "") return [];
      const source = nameOf((from && entryFor(term.translations, from)) || term.term);
      return targetOf(term) || term.keep || !term.inactive ? `${source}|${nameOf(targetOf(term))}` : [];
    }),
  );
  return {
    find: createTermFinder(terms, from, to),
    isStruck: ({ source, target }) =>
      struck.size > 0 &&
      [`${nameOf(source)}|`, `${nameOf(source)}|${nameOf(target)}`].some((name) => struck.has(name)),
  };
}

function describeGap(terms: Term[], { from, to }: TermsRequest): string {
  const columns = new Set(terms.flatMap(({ translations }) => Object.keys(translations)));
  const languages = [...columns]
    .filter((key) => key !== ANY_LANGUAGE)
    .map((key) => describeLanguage(key).name);
  const pair = `${from ? `from ${describeLanguage(from).name} ` : ""}into ${describeLanguage(to).name}`;
  if (terms.every(({ inactive }) => inactive))
    return `The glossary gives no terms ${pair}: none of its rows is approved.`;
  const held =
    languages.length > 0
      ? `Its languages are ${languages.join(", ")}.`
      : "None of its columns names a language.";
  return `The glossary gives no terms ${pair}. ${held}`;
}

export async function openTerminology(run: Run, dryRun: boolean): Promise<Terminology> {
  const { settings } = run;
  const filed = settings.glossary
    ? await (await import("./read-glossary.js")).readGlossary(settings.glossary)
    : [];
  const glossary = [...overridingTerms(settings), ...filed];
  const usesTermsFile = settings.detect_terms || settings.terms_file;
  const detector = usesTermsFile
    ? (await import("./detect-terms.js")).openTermDetector(run, glossary, dryRun)
    : undefined;
  const pairs = new Map<string, { terms: TermsInForce; gap?: string }>();
  return {
    hasGlossary: glossary.length > 0,
    async termsFor(texts, request, tally) {
      const { from, to } = request;
      const pair = pairs.get(`${from} ${to}`) ?? {
        terms: inForce(glossary, request),
        gap: filed.length > 0 && !givesAnything(filed, from, to) ? describeGap(filed, request) : undefined,
      };
      pairs.set(`${from} ${to}`, pair);
      if (pair.gap) tally.warnings.push({ code: "option-ignored", message: pair.gap });
      if (!detector) return pair.terms;
      const { terms, profile } = await detector(texts, request, tally);
      // In that file, a status rules on the term itself, whatever its translation.
      const ruled = terms.map((term) =>
        term.inactive ? { ...term, keep: true, forbidden: undefined, translations: {} } : term,
      );
      return { ...inForce([...glossary, ...ruled], request), profile };
    },
  };
}
