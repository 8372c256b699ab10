import { describeLanguage, isSameLanguage, stripTags } from "@isoglot/model";
import { createMatcher } from "./matcher.js";
import { ANY_LANGUAGE, type Severity, type Term } from "./term.js";
import { stemsOf, withoutArticle, wordsOf } from "./words.js";

/** What a glossary says about one term for one pair of languages. */
export interface TermRule {
  source: string;
  /** Equal to `source` for a name that is kept. */
  target?: string;
  avoid: string[];
  severity: Severity;
  note?: string;
  /** A kept name that the engine sees only as a tag, and so cannot get wrong. */
  isHidden?: boolean;
}

/** The entry for a language: its own, else its plain language's, else another region's. */
export function entryFor<Value>(byLanguage: Record<string, Value>, language: string): Value | undefined {
  const fitting = Object.keys(byLanguage).filter(
    (key) => key !== ANY_LANGUAGE && isSameLanguage(key, language),
  );
  const key = [language, describeLanguage(language).base].find((tag) => fitting.includes(tag)) ?? fitting[0];
  return key === undefined ? undefined : byLanguage[key];
}

function sourcesOf({ term, translations }: Term, from: string | undefined, to: string): string[] {
  const own = from && entryFor(translations, from);
  if (own || term) return [own || term || ""];
  // With the source language unknown, any other column may be it.
  const isOther = (key: string) => key !== ANY_LANGUAGE && !isSameLanguage(key, to);
  return from ? [] : Object.entries(translations).flatMap(([key, text]) => (isOther(key) ? text : []));
}

function rulesOf(term: Term, from: string | undefined, to: string): TermRule[] {
  const { translations, doNotUse, keep, severity, note } = term;
  if (term.inactive) {
    const word = term.forbidden && (entryFor(translations, to) ?? translations[ANY_LANGUAGE]);
    return word ? sourcesOf(term, from, to).map((source) => ({ source, avoid: [word], severity })) : [];
  }
  const avoid = [...(entryFor(doNotUse, to) ?? []), ...(doNotUse[ANY_LANGUAGE] ?? [])];
  return sourcesOf(term, from, to).flatMap((source) => {
    const target = entryFor(translations, to) ?? (keep ? source : translations[ANY_LANGUAGE]);
    return target || avoid.length > 0 || note ? [{ source, target, avoid, severity, note }] : [];
  });
}

/** Whether a glossary says more for a pair of languages than which names stay, or is only a list of such names. */
export function givesAnything(terms: readonly Term[], from: string | undefined, to: string): boolean {
  const isOfNames = terms.every(({ translations }) => Object.keys(translations).length === 0);
  return (
    terms.some((term) =>
      rulesOf(term, from, to).some(
        ({ target, avoid }) => isOfNames || avoid.length > 0 || (target && !term.keep),
      ),
    ) || terms.every(({ keep, inactive }) => keep && !inactive)
  );
}

/** A term may have a row for its right translation, and one for each that is forbidden. */
function joinRules(first: TermRule, second: TermRule): TermRule {
  if (first.target && second.target) return first;
  const main = first.target || !second.target ? first : second;
  const avoid = [...new Set([...first.avoid, ...second.avoid])].filter((word) => word !== main.target);
  return { ...main, avoid };
}

/** One list for every segment of a run that has no glossary. */
const NO_RULES: TermRule[] = [];

/** Finds a glossary's terms in a text, whatever their case, number or article. Of two equal terms the first wins. */
export function createTermFinder(
  terms: readonly Term[],
  from: string | undefined,
  to: string,
): (text: string) => TermRule[] {
  const rules = new Map<string, TermRule>();
  const ranked = terms.toSorted((a, b) => Number(a.admitted ?? false) - Number(b.admitted ?? false));
  for (const rule of ranked.flatMap((term) => rulesOf(term, from, to))) {
    const known = rules.get(rule.source);
    rules.set(rule.source, known ? joinRules(known, rule) : rule);
  }
  if (rules.size === 0) return () => NO_RULES;
  const find = createMatcher([...rules.values()].map((rule) => [stemsOf(withoutArticle(rule.source)), rule]));
  return (tagged) => {
    const text = stripTags(tagged.replace(/<x\d+\/>/g, " "));
    const found = find(stemsOf(text));
    if (found.length === 0) return found;
    const isExact = ({ source }: TermRule) => text.includes(source);
    const rivals = (rule: TermRule) =>
      found.filter(({ source }) => source.toLowerCase() === rule.source.toLowerCase());
    // The name Apple is not the fruit: a kept name needs its capital, and of two spellings the exact one counts.
    const isName = ({ source, target }: TermRule) => source === target && /^\p{Lu}\p{Ll}+$/u.test(source);
    return found.filter(
      (rule) =>
        isExact(rule) ||
        (isName(rule) ? text.includes(rule.source.toUpperCase()) : !rivals(rule).some(isExact)),
    );
  };
}

/** A rule as an LLM is told it. */
export function describeRule({ source, target, avoid, severity, note }: TermRule): string {
  const strength = { error: "always ", warning: "", info: "preferably " }[severity];
  const wanted = target && `${strength}${target === source ? "keep as it is" : target}`;
  const parts = [wanted, avoid.length > 0 && `never ${avoid.join(" or ")}`, note && `(${note})`];
  return `${source} → ${parts.filter(Boolean).join("; ")}`;
}

const folded = (text: string) =>
  wordsOf(text).map((word) =>
    word
      .toLowerCase()
      .normalize("NFD")
      .replace(/[\u0300-\u036f]/g, ""),
  );

/** Tests a text for terms. Lenient, since a target language may inflect a term, or join it to its neighbours. */
export function termsUsedIn(answer: string): (term: string) => boolean {
  const text = folded(answer).join("");
  return (term) => holdsTerm(text, term);
}

function holdsTerm(text: string, term: string): boolean {
  const words = folded(withoutArticle(term));
  if (words.every((word) => word.normalize("NFC").length === 1)) return text.includes(words.join(""));
  return words.every((word) => text.includes(word.slice(0, Math.max(4, word.length - 2))));
}

const spaced = (text: string) => ` ${stemsOf(text).join(" ")} `;

/** A sentence for each rule that an answer breaks. */
export function findGlossaryMisses(rules: readonly TermRule[], answer: string): string[] {
  return rules.flatMap(({ source, target, avoid, severity, isHidden }) => {
    if (severity === "info" || isHidden) return [];
    // A forbidden word may be part of the right term, as "account" is of "user account".
    const rest = target ? spaced(answer).replaceAll(spaced(target).trim(), "|") : spaced(answer);
    const used = avoid.find((word) => wordsOf(word).length > 0 && rest.includes(spaced(word)));
    const label = severity === "error" ? "Glossary error" : "Glossary";
    if (used) return [`${label}: "${used}" must not be used for "${source}".`];
    return target && !termsUsedIn(answer)(target) ? [`${label}: "${source}" should be "${target}".`] : [];
  });
}
