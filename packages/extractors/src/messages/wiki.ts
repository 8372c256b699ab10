// The choices of MediaWiki's messages: {{PLURAL:$1|one page|$1 pages}} and {{GENDER:$2|his|her|their}}.
import type { Message } from "@isoglot/model";
import type { IcuOptions } from "./icu.js";
import { describeForm, pluralForms, servesFor } from "./plural-rules.js";
import { buildMessage, countPlaceholders, tokenize } from "./tokens.js";

export const WIKI_CHOICE = /\{\{ ?(PLURAL|GENDER):[^|]*\|/i;

/** Every choice multiplies the sentences. Past this many choices, the branches are translated as they stand. */
const MOST_HOISTED = 2;
const GENDERS = ["masculine", "feminine", "unknown"];

interface Choice {
  before: string;
  /** From the braces up to the first bar. */
  opening: string;
  forms: string[];
  after: string;
}

interface Branch {
  /** The "0=" of a form for one number. */
  lead: string;
  text: string;
  meaning: string;
}

/** The first choice of a text, unless it is never closed. */
function findChoice(text: string): Choice | undefined {
  const start = text.search(WIKI_CHOICE);
  if (start < 0) return undefined;
  const fields: string[] = [];
  let [depth, position] = [0, start];
  for (const { 0: mark, index } of text.matchAll(/\{\{|\[\[|\}\}|\]\]|\|/g)) {
    if (index < start) continue;
    if (mark !== "|") depth += mark === "{{" || mark === "[[" ? 1 : -1;
    if (depth > 1 || (depth === 1 && mark !== "|")) continue;
    fields.push(text.slice(position, index));
    position = index + mark.length;
    const [opening = "", ...forms] = fields;
    if (depth === 0) return { before: text.slice(0, start), opening, forms, after: text.slice(position) };
  }
  return undefined;
}

/** Plural forms are known by their turn, in the order of the language's categories. */
function branchesOf({ opening, forms }: Choice, target: string | undefined): Branch[] {
  if (/GENDER/i.test(opening)) {
    const meaningOf = (index: number) => (forms.length > 1 ? `gender: ${GENDERS[index] ?? index}` : "");
    return forms.map((text, index) => ({ lead: "", text, meaning: meaningOf(index) }));
  }
  const exact = forms.flatMap((form) => {
    const lead = /^\d+=/.exec(form)?.[0];
    return lead ? { lead, text: form.slice(lead.length), meaning: `for exactly ${lead.slice(0, -1)}` } : [];
  });
  const counted = forms.filter((form) => !/^\d+=/.test(form));
  const [one, other] = [counted[0], counted.at(-1)];
  if (!target || one === undefined || other === undefined) {
    return [
      ...counted.map((text, index) => ({ lead: "", text, meaning: describeForm(`${index}`, []) })),
      ...exact,
    ];
  }
  const own = pluralForms(target).map((form) => {
    const isOne =
      form.category === "one" && servesFor(form, countPlaceholders(one), countPlaceholders(other));
    return { lead: "", text: isOne ? one : other, meaning: describeForm(form.category, form.numbers) };
  });
  return [...own, ...exact];
}

/** Moves the text around each choice into its branches, so that every segment is a whole sentence. */
export function buildWikiMessage(whole: string, { target, addSegment }: IcuOptions): Message {
  const hoists = (whole.match(new RegExp(WIKI_CHOICE, "gi"))?.length ?? 0) <= MOST_HOISTED;

  function sentence(text: string, meanings: string[]): Message {
    const isInside = meanings.length > 0;
    // A bar that stood outside the choice must not end the branch that it has moved into.
    const tokens = tokenize(text).map((token) =>
      "divider" in token && token.divider === "|" && isInside ? { words: "|" } : token,
    );
    const meaning = meanings.filter(Boolean).join("; ");
    return buildMessage(tokens, {
      syntax: isInside ? "wiki" : undefined,
      addSegment: (words, tags) => addSegment(words, tags, meaning),
    });
  }

  function build(text: string, meanings: string[]): Message {
    const choice = findChoice(text);
    if (!choice) return sentence(text, meanings);
    const { before, opening, after } = choice;
    const branches = branchesOf(choice, target).flatMap(({ lead, text: own, meaning }) => [
      `|${lead}`,
      ...build(hoists ? before + own + after : own, [...meanings, meaning]),
    ]);
    const written = [opening, ...branches, "}}"];
    return hoists ? written : [...sentence(before, meanings), ...written, ...build(after, meanings)];
  }

  return build(whole, []);
}
