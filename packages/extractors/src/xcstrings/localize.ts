// A language's entry is made in the image of the source's, with the plural forms that the language has.
import { childOf, type Entry } from "../messages/catalog.js";
import { CATEGORIES, describeForm, pluralForms, servesFor } from "../messages/plural-rules.js";
import { countPlaceholders } from "../messages/tokens.js";
import { fieldsOf } from "./read-catalog.js";

/** A text that is still to be translated. */
export class Wording {
  readonly text: string;
  /** Which variation it is. */
  readonly meaning: string;

  constructor(text: string, meaning: string) {
    this.text = text;
    this.meaning = meaning;
  }
}

/** JSON in which a string is markup as it will be written. */
export type Draft = string | Wording | Draft[] | Map<string, Draft>;

const TRANSLATED = '"translated"';
const joined = (...parts: string[]) => parts.filter(Boolean).join("; ");
const placeholdersIn = (form: Entry) => countPlaceholders(fieldsOf(form, "value")[0]?.value ?? "");

function draftPlural(text: string, plural: Entry, target: string, meaning: string): Draft {
  const other = childOf(plural, "other") ?? plural.children?.at(-1);
  const wanted = pluralForms(target);
  const forms = new Map<string, Draft>();
  // Xcode sorts every object by name.
  for (const category of CATEGORIES.toSorted()) {
    const [own, form] = [childOf(plural, category), wanted.find((each) => each.category === category)];
    // Apple uses `zero` for 0 in every language.
    if (!other || !(form || (own && category === "zero"))) continue;
    const model = own && (!form || servesFor(form, placeholdersIn(own), placeholdersIn(other))) ? own : other;
    forms.set(
      category,
      draftOf(text, model, target, joined(meaning, describeForm(category, form?.numbers ?? []))),
    );
  }
  return forms;
}

export function draftOf(text: string, entry: Entry, target: string, meaning = ""): Draft {
  const { name, children, string, value = "" } = entry;
  if (!children) {
    if (name === "state") return TRANSLATED;
    if (!string) return value;
    return name === "value" || /^\d+$/.test(name)
      ? new Wording(value, meaning)
      : text.slice(string.start, string.end);
  }
  if (entry.list) return children.map((child) => draftOf(text, child, target, meaning));
  if (name === "plural" && /\.variations\.plural$/.test(entry.key))
    return draftPlural(text, entry, target, meaning);
  const meaningOf = (child: Entry) => (name === "device" ? joined(meaning, `on ${child.name}`) : meaning);
  return new Map(children.map((child) => [child.name, draftOf(text, child, target, meaningOf(child))]));
}

/** For a string that has no entry in its own language, and so is its key. */
export const draftOfKey = (key: string): Draft =>
  new Map([
    [
      "stringUnit",
      new Map<string, Draft>([
        ["state", TRANSLATED],
        ["value", new Wording(key, "")],
      ]),
    ],
  ]);

/** How the file is laid out. `indent` has the line end before it, and is empty where the file is one line. */
export interface JsonStyle {
  indent: string;
  step: string;
  colon: string;
}

/** A draft as markup, with its wordings in their places. */
export function printDraft(draft: Draft, style: JsonStyle): (string | Wording)[] {
  if (typeof draft === "string" || draft instanceof Wording) return [draft];
  const inner = { ...style, indent: style.indent && style.indent + style.step };
  const members = Array.isArray(draft)
    ? draft.map((item) => printDraft(item, inner))
    : [...draft].map(([name, item]) => [JSON.stringify(name) + style.colon, ...printDraft(item, inner)]);
  const [open, close] = Array.isArray(draft) ? (["[", "]"] as const) : (["{", "}"] as const);
  return [
    open,
    ...members.flatMap((member, index) => [(index > 0 ? "," : "") + inner.indent, ...member]),
    style.indent + close,
  ];
}
