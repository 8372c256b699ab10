// What a column's header, or a key in JSON or YAML, stands for.
import { resolveLanguage } from "@isoglot/model";
import { ANY_LANGUAGE, type Severity, type Term } from "./term.js";

const FIELDS = {
  term: /^(canonical( term)?|terms?|source( (term|text))?|original|src|headword)$/,
  translation: /^(translations?|target( (term|text))?|preferred( (term|translation))?|tgt)$/,
  doNotUse: /^(do ?not ?use|don'?t use|forbidden|avoid|banned)$/,
  keep: /^(keep|do ?not ?translate|don'?t translate|dnt|untranslatable)$/,
  severity: /^(severity|level)$/,
  note: /^(notes?|comments?|description|definition|context)$/,
  status: /^status$/,
  // "ID", "No" and "POS" are language codes too.
  other: /^(#|no\.|nr\.?|pos|ref|key|tag|url|reason)$/,
};

export interface Field {
  name: keyof typeof FIELDS;
  language?: string;
}

function languageIn(words: string): string | undefined {
  const bracketed = /\(([^()]+)\)/.exec(words)?.[1];
  const [name = ""] = words.split("(");
  const whole = bracketed
    ? [words, `${name}-${bracketed}`.replaceAll(" ", ""), `${bracketed} ${name}`, name, bracketed]
    : [words];
  for (const candidate of whole) {
    try {
      return resolveLanguage(candidate.trim().replace(/^([a-z]{2,3}) (?=[a-z\d]{2,4}$)/, "$1-"));
    } catch {
      // Most headers name no language.
    }
  }
  return undefined;
}

const nameOf = (words: string) =>
  (Object.keys(FIELDS) as Field["name"][]).find((name) => FIELDS[name].test(words));

/** Reads `term`, `de`, `German`, `pt_BR`, `do_not_use`, `Do not use (de)`, `de.doNotUse`, `source (en)` and the like. */
export function readField(header: string): Field | undefined {
  const words = header
    .replace(/(?<=[a-z])(?=[A-Z][a-z])/g, " ")
    .toLowerCase()
    .replace(/[_\s:-]+|\.(?=\w)/g, " ")
    .trim();
  const name = nameOf(words);
  if (name) return { name };
  const parts = words
    .replace(/[()[\]]/g, " ")
    .trim()
    .split(/ +/);
  for (let cut = 1; cut < parts.length; cut++) {
    const [head, tail] = [parts.slice(0, cut).join(" "), parts.slice(cut).join(" ")];
    const name = nameOf(head) ?? nameOf(tail);
    const language = name && languageIn(nameOf(head) ? tail : head);
    if (language) return { name: name === "term" ? "translation" : name, language };
  }
  const language = languageIn(words);
  return language ? { name: "translation", language } : undefined;
}

const SEVERITIES: [RegExp, Severity][] = [
  [/^(error|block(er|ing)?|critical|high|must|required|major)$/i, "error"],
  [/^(warn(ing)?|medium|normal|should|auto.?fix|minor)$/i, "warning"],
  [/^(info|hint|low|suggest(ion)?|optional)$/i, "info"],
];

function severityOf(value: string): Severity {
  const found = SEVERITIES.find(([pattern]) => pattern.test(value));
  if (!found)
    throw new Error(`the severity "${value}" is none of error (or block), warning, auto-fix and info`);
  return found[1];
}

/** One entry, from its values. */
export function buildTerm(cells: Iterable<[Field | undefined, string]>): Term | undefined {
  const term: Term = { translations: {}, doNotUse: {}, keep: false, severity: "warning" };
  for (const [field, raw] of cells) {
    // A spreadsheet's apostrophe marks text that would otherwise be a formula.
    const value = raw.trim().replace(/^'(?=[=+@-])/, "");
    if (!field || !value) continue;
    const { name, language = ANY_LANGUAGE } = field;
    if (name === "term") term.term ??= value;
    else if (name === "translation") term.translations[language] ??= value;
    else if (name === "keep") term.keep = /^(y|yes|true|x|1|✓|keep|ja|oui|s[ií])$/i.test(value);
    else if (name === "severity") {
      term.severity = severityOf(value);
      if (/^auto/i.test(value)) term.autoFix = true;
    } else if (name === "note") term.note ??= value;
    else if (name === "status")
      term.inactive = /^(proposed|rejected|draft|pending|deprecated|obsolete)$/i.test(value);
    else if (name === "doNotUse") {
      const words = value.split(/[;|,\n、，；]/).map((word) => word.trim());
      term.doNotUse[language] = [...(term.doNotUse[language] ?? []), ...words.filter(Boolean)];
    }
  }
  return term.term || Object.keys(term.translations).length > 0 ? term : undefined;
}
