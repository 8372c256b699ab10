import {
  advise,
  describeLanguage,
  isSameLanguage,
  lineEndOf,
  lineFinder,
  type MessageSyntax,
} from "@isoglot/model";
import type { StrictSyntax } from "@isoglot/text";
import { DESKTOP_MARKS, plainText } from "../messages/catalog.js";
import { type Collector, onlyFor, readMessage, segmentsIn, valueSlot } from "../messages/collector.js";
import { describeForm, servesFor } from "../messages/plural-rules.js";
import { countPlaceholders } from "../messages/tokens.js";
import { clearFuzzy } from "./edit-entry.js";
import type { PoEntry } from "./parse-po.js";
import { isFilled, isFuzzy, keyOf, type PoCatalog } from "./read-po.js";

/** The source's own two forms, where no target is known. */
const SOURCE_FORMS = [[1], [2]];

/** How a file is filled in one language. */
interface Filling {
  target: string | undefined;
  forms: number[][];
  /** The file is already the target's, or no language's yet. */
  isOwn: boolean;
  /** What is already filled in is in another language, and is replaced. */
  replacesAll: boolean;
  /** That language is the source's, so the translations are the texts and the ids may be mere keys. */
  readsTranslations: boolean;
}

function syntaxOf({ flags }: PoEntry): MessageSyntax | undefined {
  if (flags.includes("python-format")) return "python";
  if (flags.includes("java-format")) return "java";
  if (flags.some((flag) => /^(?:python-brace|csharp|rust|c\+\+)-format$/.test(flag))) return "braces";
  return flags.some((flag) =>
    /^(?:c|objc|php|perl|ruby|javascript|java-printf|awk|go|lua|tcl|elisp|boost|gcc-internal)-format$/.test(
      flag,
    ),
  )
    ? "printf"
    : undefined;
}

/** By the language that a format flag names, where `syntaxOf` does not say enough. */
const GRAMMARS: Record<string, StrictSyntax> = {
  c: "c",
  objc: "c",
  python: "c",
  "gcc-internal": "gcc",
  boost: "boost",
  sh: "shell",
  "sh-printf": "printf",
  lua: "printf",
  tcl: "printf",
  elisp: "printf",
  "object-pascal": "printf",
  qt: "qt",
  "qt-plural": "qt",
  kde: "qt",
  "kde-kuit": "qt",
  smalltalk: "qt",
  ycp: "qt",
  lisp: "lisp",
  scheme: "lisp",
  rust: "braces",
  "c++": "braces",
};

function grammarOf({ flags }: PoEntry): StrictSyntax | undefined {
  const named = Object.keys(GRAMMARS).find((language) => flags.includes(`${language}-format`));
  if (named) return GRAMMARS[named];
  const hasFormat = flags.some((flag) => /^(?!no-).*-format$/.test(flag));
  return !hasFormat && flags.some((flag) => /^no-(?:c|python|php)-format$/.test(flag))
    ? "no-printf"
    : undefined;
}

function sourceOf(entry: PoEntry, numbers: number[], { readsTranslations, forms }: Filling): string {
  const own = readsTranslations && isFilled(entry) ? entry.translations : [];
  const singular = own[0]?.value ?? entry.id;
  if (entry.plural === undefined) return singular;
  const plural = own.at(-1)?.value ?? entry.plural;
  const isSingular = forms.length > 1 && numbers.includes(1);
  return isSingular && servesFor({ numbers }, countPlaceholders(singular), countPlaceholders(plural))
    ? singular
    : plural;
}

function fillEntry(collector: Collector, entry: PoEntry, place: string, filling: Filling): void {
  const { text, slots } = collector;
  const { translations, plural } = entry;
  const forms = plural === undefined ? [[]] : filling.forms;
  const replaces =
    filling.replacesAll || isFuzzy(entry) || (translations.length !== forms.length && !filling.isOwn);
  const syntax = syntaxOf(entry);
  const comment = entry.comments.flatMap(({ line }) => /^#[.\s]\s*(.+)/.exec(line)?.[1] ?? []).join(" ");
  const written = forms.flatMap((numbers, index) => {
    if (!replaces && translations[index]?.value) return [];
    const source = sourceOf(entry, numbers, filling);
    const decoded = plainText(syntax === "java" ? source.replaceAll("''", "'") : source);
    const value = { ...decoded, syntax, grammar: grammarOf(entry), accessMarks: DESKTOP_MARKS };
    const form = plural === undefined ? undefined : describeForm(String(index), numbers);
    const meaning = [entry.context, form].filter(Boolean).join("; ");
    const owner = { key: keyOf(entry), place, comment, meaning, target: filling.target };
    const message = readMessage(collector, value, owner);
    return message ? { index, value, message } : [];
  });
  if (written.length === 0) return;

  const condition = {
    needs: written.flatMap(({ message }) => segmentsIn(message)),
    ...onlyFor(filling.target),
  };
  for (const { index, value, message } of written) {
    const field = translations[index];
    const { start, end } = field ?? { start: entry.end, end: entry.end };
    const style = { type: "po", keyword: plural === undefined ? "msgstr" : `msgstr[${index}]` } as const;
    slots.push({
      ...valueSlot({ ...value, start, end, style }, message),
      ...condition,
      before: field ? "" : lineEndOf(text),
    });
  }
  const lastKept = translations[forms.length - 1];
  const surplus =
    lastKept && lastKept.end < entry.end ? [{ start: lastKept.end, end: entry.end, text: "" }] : [];
  for (const edit of [...surplus, ...clearFuzzy(text, entry)])
    slots.push({ kind: "edit", ...edit, ...condition });
}

function fillingFor(
  catalog: PoCatalog,
  { from = "en", merges }: Collector,
  target: string | undefined,
): Filling {
  const { filledIn } = catalog;
  const isOwn = !filledIn || !target || isSameLanguage(filledIn, target);
  const readsTranslations = !isOwn && isSameLanguage(filledIn, from);
  const forms = target ? catalog.ruleFor(target).forms : SOURCE_FORMS;
  return { target, forms, isOwn, readsTranslations, replacesAll: !isOwn && (readsTranslations || !merges) };
}

/** Adds the entries that are empty or fuzzy. */
export function fillEntries(catalog: PoCatalog, collector: Collector): void {
  const positionOf = lineFinder(catalog.text);
  const fillings = collector.targets.map((target) => fillingFor(catalog, collector, target));
  for (const entry of catalog.messages) {
    if (!collector.wants(keyOf(entry))) continue;
    const place = `line ${positionOf(entry.translations[0]?.start ?? entry.start).line}`;
    for (const filling of fillings) fillEntry(collector, entry, place, filling);
  }
  if (
    catalog.filledIn &&
    fillings.some(({ isOwn, replacesAll }) => !isOwn && !replacesAll) &&
    catalog.messages.some(isFilled)
  ) {
    const cause = `The entries that already hold ${describeLanguage(catalog.filledIn).name} were left so.`;
    const advice = advise(cause, "Use --no-merge to replace them.", {
      kind: "set",
      setting: "merge",
      value: false,
    });
    collector.warnings.push({ code: "text-kept", ...advice });
  }
}
