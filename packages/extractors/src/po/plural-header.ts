import { CATEGORIES, pluralRules } from "../messages/plural-rules.js";
import { compilePlural, type Selector } from "./plural-expression.js";

export interface PluralRule {
  /** The value of the Plural-Forms field. */
  header: string;
  select: Selector;
  /** For each form, some numbers that take it. */
  forms: number[][];
}

const NUMBERS = Array.from({ length: 300 }, (_, number) => number);
const EXAMPLES = 5;
const MOST_FORMS = 20;
const SLAVIC_FEW = "n%10>=2 && n%10<=4 && (n%100<12 || n%100>14)";

/** Rules as translators are used to seeing them. A language gets the one that agrees with CLDR. */
const USUAL_EXPRESSIONS = [
  "0",
  "(n != 1)",
  "(n > 1)",
  "(n%10!=1 || n%100==11)",
  `(n%10==1 && n%100!=11 ? 0 : ${SLAVIC_FEW} ? 1 : 2)`,
  `(n==1 ? 0 : ${SLAVIC_FEW} ? 1 : 2)`,
  "(n==1 ? 0 : n>=2 && n<=4 ? 1 : 2)",
  "(n==1 ? 0 : n==2 ? 1 : 2)",
  "(n==1 ? 0 : n==0 || (n%100>0 && n%100<20) ? 1 : 2)",
  "(n%10==1 && n%100!=11 ? 0 : n%10>=2 && (n%100<10 || n%100>=20) ? 1 : 2)",
  "(n%10==0 || (n%100>=11 && n%100<=19) ? 0 : n%10==1 ? 1 : 2)",
  "(n%100==1 ? 0 : n%100==2 ? 1 : n%100==3 || n%100==4 ? 2 : 3)",
  "(n==1 ? 0 : n==2 ? 1 : n>=3 && n<=6 ? 2 : n>=7 && n<=10 ? 3 : 4)",
  "(n==0 ? 0 : n==1 ? 1 : n==2 ? 2 : n%100>=3 && n%100<=10 ? 3 : n%100>=11 ? 4 : 5)",
];

/** Nothing, where the field is missing, still a template's, or not valid. */
export function readPluralRule(header: string | undefined): PluralRule | undefined {
  const [, count, expression] =
    /nplurals\s*=\s*(\d+)\s*;\s*plural\s*=([^;]{1,5000})/.exec(header ?? "") ?? [];
  const select = expression && Number(count) <= MOST_FORMS ? compilePlural(expression) : undefined;
  if (!header || !select || !NUMBERS.every((n) => select(n) >= 0 && select(n) < Number(count)))
    return undefined;
  const forms = Array.from({ length: Number(count) }, (_, form) =>
    [...NUMBERS, 1_000_000].filter((n) => select(n) === form).slice(0, EXAMPLES),
  );
  return { header, select, forms };
}

/** For a rare rule: beyond 100, CLDR's rules for whole numbers repeat by the last two digits. */
function spellOut(formOf: Selector, count: number): string {
  const below = NUMBERS.slice(0, 100);
  const exceptions = below.filter((n) => formOf(n) !== formOf(n + 100));
  const tests = (numbers: number[], operand: string, offset: number, forms: number) =>
    NUMBERS.slice(0, forms).flatMap((form) => {
      const own = numbers.filter((n) => formOf(n + offset) === form);
      return own.length > 0 ? `${own.map((n) => `${operand}==${n}`).join(" || ")} ? ${form} : ` : [];
    });
  return `(${[...tests(exceptions, "n", 0, count), ...tests(below, "n%100", 100, count - 1)].join("")}${count - 1})`;
}

const known = new Map<string, PluralRule>();

/** gettext counts whole numbers only, so it has no form for fractions, nor for the "many" of a million. */
export function pluralRuleFor(language: string): PluralRule {
  const cached = known.get(language);
  if (cached) return cached;
  const rules = pluralRules(language);
  const used = CATEGORIES.filter((category) => NUMBERS.some((n) => rules.select(n) === category));
  const formOf = (n: number) => used.indexOf(rules.select(n));
  const agrees = (select: Selector | undefined) => NUMBERS.every((n) => select?.(n) === formOf(n));
  const expression =
    USUAL_EXPRESSIONS.find((usual) => agrees(compilePlural(usual))) ?? spellOut(formOf, used.length);
  const rule = readPluralRule(`nplurals=${used.length}; plural=${expression};`);
  if (!rule) throw new Error(`No plural rule could be made for ${language}.`);
  known.set(language, rule);
  return rule;
}
