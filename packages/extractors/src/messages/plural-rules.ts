export const CATEGORIES = ["zero", "one", "two", "few", "many", "other"] as const;

export type Category = (typeof CATEGORIES)[number];

/** A plural form of a language, and some numbers that take it. */
export interface PluralForm {
  category: Category;
  numbers: number[];
}

const TRIED = [...Array.from({ length: 200 }, (_, number) => number), 1000, 1_000_000, 1.5, 0.1];
const EXAMPLES = 5;
const known = new Map<string, PluralForm[]>();

export function isCategory(name: string): name is Category {
  return (CATEGORIES as readonly string[]).includes(name);
}

export function pluralRules(language: string, type: Intl.PluralRuleType = "cardinal"): Intl.PluralRules {
  // Without the second choice, a language that CLDR lacks would get the rules of the machine's own locale.
  return new Intl.PluralRules([language, "en"], { type });
}

/** A language's CLDR categories, in their usual order. */
export function pluralForms(language: string, type: Intl.PluralRuleType = "cardinal"): PluralForm[] {
  let forms = known.get(`${language} ${type}`);
  if (forms) return forms;
  const rules = pluralRules(language, type);
  const used = rules.resolvedOptions().pluralCategories;
  forms = CATEGORIES.filter((category) => used.includes(category)).map((category) => ({
    category,
    numbers: TRIED.filter((number) => rules.select(number) === category).slice(0, EXAMPLES),
  }));
  known.set(`${language} ${type}`, forms);
  return forms;
}

/** Tells the translator which form is wanted, and keeps the forms apart in the memory. */
export function describeForm(name: string, numbers: readonly number[], type = "cardinal"): string {
  const kind = type === "ordinal" ? "ordinal" : "plural";
  return `${kind} form "${name}"${numbers.length > 0 ? `, as for ${numbers.join(", ")}` : ""}`;
}

/**
 * Whether the source's form of the same name can stand for a form of the target. Russian `one` is
 * also for 21, so "a minute", which does not show its number as `other` does, would be wrong there.
 */
export function servesFor(
  { numbers }: Pick<PluralForm, "numbers">,
  placeholders: number,
  placeholdersOfOther: number,
): boolean {
  return placeholders >= placeholdersOfOther || numbers.length === 1 || numbers.every((number) => number < 2);
}
