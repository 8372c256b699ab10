import type { Entry, StringValue } from "./catalog.js";
import { addValue, type Collector, onlyFor, readMessage, segmentsIn, valueSlot } from "./collector.js";
import { editGroup, gapBeside } from "./edit-group.js";
import {
  CATEGORIES,
  type Category,
  describeForm,
  type PluralForm,
  pluralForms,
  servesFor,
} from "./plural-rules.js";
import { countPlaceholders } from "./tokens.js";

type Form = Entry & { string: StringValue };

/** Sibling keys that are the forms of one message. */
export interface PluralSet {
  /** i18next ends each key in its category; Rails and Android nest the categories under the key. */
  kind: "suffixed" | "nested" | "declared";
  type: Intl.PluralRuleType;
  forms: Map<Category, Form>;
  other: Form;
}

const FORM_NAME = /^(|.+[_.])(zero|one|two|few|many|other)$/s;
const COUNT = /[{%(]\s*count\b|%d/i;

/** "one", "two" and "other" can be plain keys too, so a set must show a count or be the usual pair. */
function looksPlural(forms: Map<Category, Form>): boolean {
  if ([...forms.values()].some(({ string }) => COUNT.test(string.text))) return true;
  return forms.has("one") && forms.size === (forms.has("zero") ? 3 : 2);
}

/** The set that each form among a group's children belongs to. */
export function findPluralSets(group: Entry): Map<Entry, PluralSet> {
  const byStem = new Map<string, Map<Category, Form>>();
  for (const child of group.children ?? []) {
    const [, stem, category] = FORM_NAME.exec(child.name) ?? [];
    if (stem === undefined || !child.string) continue;
    byStem.set(stem, (byStem.get(stem) ?? new Map()).set(category, child));
  }
  const sets = new Map<Entry, PluralSet>();
  for (const [stem, forms] of byStem) {
    const other = forms.get("other");
    const isAlone = stem !== "" || forms.size === group.children?.length;
    if (!other || !(group.plural || (isAlone && looksPlural(forms)))) continue;
    const kind = group.plural ? "declared" : stem.endsWith("_") ? "suffixed" : "nested";
    const set: PluralSet = { kind, type: stem.endsWith("_ordinal_") ? "ordinal" : "cardinal", forms, other };
    for (const form of forms.values()) sets.set(form, set);
  }
  return sets;
}

/** Whether a form of the source stays, although the target's rules lack it. */
function staysUnused(category: Category, { kind }: PluralSet, wanted: readonly PluralForm[]): boolean {
  if (kind === "declared") return false;
  // i18next and Rails use `zero` for 0 in every language.
  if (category === "zero") return true;
  // A Rails application brings its own rules, and fails on a form that they ask for and the file lacks.
  return kind === "nested" && wanted.length > 1;
}

const placeholdersIn = ({ string }: Form) => countPlaceholders(string.text);

function addFor(collector: Collector, group: Entry, set: PluralSet, target: string): Entry[] {
  const { text } = collector;
  const { forms, other, type } = set;
  const wanted = pluralForms(target, type);
  const isUsed = (category: Category) => wanted.some((form) => form.category === category);
  const staying = CATEGORIES.filter(
    (name) =>
      forms.has(name) &&
      (isUsed(name) || staysUnused(name, set, wanted) || (name === "zero" && group.keepsZero)),
  );

  for (const category of CATEGORIES) {
    const own = staying.includes(category) ? forms.get(category) : undefined;
    const form = wanted.find((candidate) => candidate.category === category);
    if (!own && !form) continue;
    const key = other.key.replace(/other$/, category);
    const meaning = describeForm(category, form?.numbers ?? [], type);
    const owner = { key, comment: own?.comment ?? other.comment, meaning, target };
    if (own && (!form || servesFor(form, placeholdersIn(own), placeholdersIn(other)))) {
      addValue(collector, own.string, owner);
      continue;
    }
    const message = readMessage(collector, other.string, owner);
    if (!message) continue;
    const slot = { ...valueSlot(other.string, message), needs: segmentsIn(message), onlyFor: [target] };
    const name = text.slice(other.start, other.nameEnd).replace(/other(?=["']?$)/, category);
    const before = name + text.slice(other.nameEnd, other.string.start);
    const after = text.slice(other.string.end, other.end);
    if (own) {
      collector.slots.push({ ...slot, start: own.start, end: own.end, before, after });
      continue;
    }
    const next =
      forms.get(staying.find((name) => CATEGORIES.indexOf(name) > CATEGORIES.indexOf(category)) ?? "other") ??
      other;
    const gap = (group.commas ? "," : "") + gapBeside(text, next, group);
    collector.slots.push({ ...slot, start: next.start, end: next.start, before, after: after + gap });
  }
  return [...forms].flatMap(([category, form]) => (staying.includes(category) ? [] : form));
}

/** The forms to drop from a group, by target. */
export type DroppedForms = Map<string, Set<Entry>>;

/** Adds a message in the forms that each target needs. */
export function addPluralSet(
  collector: Collector,
  group: Entry,
  set: PluralSet,
  dropped: DroppedForms,
): void {
  for (const target of collector.targets) {
    if (!target || target === collector.from) {
      for (const form of set.forms.values()) addValue(collector, form.string, { ...form, target });
      continue;
    }
    const forms = dropped.get(target) ?? new Set();
    for (const form of addFor(collector, group, set, target)) dropped.set(target, forms.add(form));
  }
}

export function dropForms(collector: Collector, group: Entry, dropped: DroppedForms): void {
  for (const [target, removed] of dropped) {
    for (const edit of editGroup(collector.text, group, { removed })) {
      collector.slots.push({ kind: "edit", ...edit, ...onlyFor(target) });
    }
  }
}
