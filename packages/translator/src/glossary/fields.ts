// What a column's header, or a key in JSON or YAML, stands for.
import { resolveLanguage } from "@isoglot/model";
import { languageNamed } from "./language-names.js";
import { readStatus, readYesOrNo, type Status } from "./marks.js";
import { ANY_LANGUAGE, type Severity, type Term } from "./term.js";

const FIELDS = {
  term: /^(canonical( term)?|terms?|source( (term|text))?|original|src|headword|begriff|benennung|terme|término|termine|termo|用語|术语)$/,
  translation:
    /^(translations?|target( (term|text))?|preferred( (term|translation))?|tgt|übersetzung|traduction|traducción|traduzione|tradução|vertaling|訳語|译文)$/,
  doNotUse:
    /^(do ?not ?use|don'?t use|(is )?forbidden|avoid|banned|deprecated|verboten|nicht verwenden|interdit|ne pas utiliser|prohibido)$/,
  keep: /^(keep|do ?not ?translate|don'?t translate|dnt|untranslatable|nicht übersetzen|ne pas traduire|no traducir|non tradurre)$/,
  severity: /^(severity|level)$/,
  note: /^(notes?|comments?|description|definition|context|kommentar|anmerkung|hinweis|commentaire|remarque|comentario|nota)$/,
  status:
    /^(((term|usage|approval|review|process) )?status|state|(is )?approved\??|approval|active|usage|statut|état|estado|stato|freigabe|freigegeben|approuvé|validé|aprobado|статус|ステータス|状态)$/,
  rejected: /^rejected\??$/,
  // "ID", "No" and "POS" are language codes too.
  other: /^(#|no\.|nr\.?|pos|ref|key|tag|url|reason)$/,
};

const MOST_STATUS_WORDS = 4;

export interface Field {
  /** A `forbiddenMark` is a column of forbidden words that turns out to hold yes and no. */
  name: keyof typeof FIELDS | "forbiddenMark";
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
      const named = languageNamed(candidate);
      if (named) return named;
    }
  }
  return undefined;
}

const nameOf = (words: string) =>
  (Object.keys(FIELDS) as (keyof typeof FIELDS)[]).find((name) => FIELDS[name].test(words));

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

/** A status holds for its language's translation, or for the whole row. */
function applyStatus(term: Term, status: Status, language: string): void {
  if (status === "approved") return;
  if (status === "admitted") term.admitted = true;
  else if (language === ANY_LANGUAGE) {
    term.inactive = true;
    if (status === "forbidden") term.forbidden = true;
  } else {
    const { [language]: word, ...others } = term.translations;
    term.translations = others;
    if (word && status === "forbidden") term.doNotUse[language] = [...(term.doNotUse[language] ?? []), word];
  }
}

/** One entry, from its values. */
export function buildTerm(cells: Iterable<[Field | undefined, string]>): Term | undefined {
  const term: Term = { translations: {}, doNotUse: {}, keep: false, severity: "warning" };
  const statuses: [Status, string][] = [];
  for (const [field, raw] of cells) {
    // A spreadsheet's apostrophe marks text that would otherwise be a formula.
    const value = raw.trim().replace(/^'(?=[=+@-])/, "");
    if (!field || !value) continue;
    const { name, language = ANY_LANGUAGE } = field;
    if (name === "term") term.term ??= value;
    else if (name === "translation") term.translations[language] ??= value;
    else if (name === "keep") term.keep = readYesOrNo(value) === true;
    else if (name === "severity") {
      term.severity = severityOf(value);
      if (/^auto/i.test(value)) term.autoFix = true;
    } else if (name === "note") term.note ??= value;
    else if (name === "status") {
      // Under "Usage" there may be a sentence that only happens to hold "never".
      if (value.split(/\s+/).length <= MOST_STATUS_WORDS) statuses.push([readStatus(value), language]);
    } else if (name === "rejected") statuses.push([readYesOrNo(value) ? "inactive" : "approved", language]);
    else if (name === "forbiddenMark")
      statuses.push([readYesOrNo(value) ? "forbidden" : "approved", language]);
    else if (name === "doNotUse") {
      const words = value.split(/[;|,\n、，；]/).map((word) => word.trim());
      term.doNotUse[language] = [...(term.doNotUse[language] ?? []), ...words.filter(Boolean)];
    }
  }
  for (const [status, language] of statuses) applyStatus(term, status, language);
  return term.term || Object.keys(term.translations).length > 0 ? term : undefined;
}
