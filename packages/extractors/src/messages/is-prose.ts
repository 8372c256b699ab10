import { parseLanguageCode } from "@isoglot/model";

const PLACEHOLDER =
  /\{\{[^{}]*\}\}|[%$#]?\{[\w.:$-]*\}|%(?:\(\w+\)|<\w+>|\d+\$)?[-+#0^_]?[\d.]*l{0,2}[a-z]|\$\w+\$/gi;

/** Values without white space that only a program reads. */
const MACHINE_TOKENS = [
  /^([a-z][a-z\d+.-]*:\/\/|(mailto|tel|data|urn):|www\.)/i,
  /^[\w.+-]+@[\w-]+\.\w/,
  // Paths and MIME types, but not "and/or".
  /^(\.{0,2}\/|~\/|[a-z]:\\|\\\\)/i,
  /^[a-z\d@.*-]+(\/[a-z\d.*-]*){2,}$|^(text|image|audio|video|font|application|multipart)\/[\w.+*-]+$/,
  // File names, hosts and dotted keys, but not "e.g.".
  /^[\w@/\\*-]*(\.[\w/*-]+)*\.[a-z\d][\w-]+$/i,
  /^[\w.:/-]*_[\w.:/-]*[a-z\d]_*$/i,
  /^[a-z]{2,}\d*([A-Z][a-z\d]*)+$/,
  /^(--?|[:@$#.])[a-z][\w:/-]*$/i,
  // Colours, hashes, versions, times and measures.
  /^#[\da-f]{3,8}$|^(?=.*\d)(?=.*[a-z])[\da-f-]{7,}$|^(rgb|hsl)a?\(/i,
  /^[v^~]\d[\w.+-]*$|^\d{4}-\d\d-\d\dT|^[\d.]+(px|r?em|pt|vh|vw|dp|sp|ms)$/,
  /^(?=.*\d)[\w+/=-]{24,}$|^[a-z]+-?\d+$/,
  /^(true|false|null|undefined)$/,
];

/** Texts with spaces that are still not language. */
const MACHINE_PHRASES = [
  /^(?:SELECT\s.+\sFROM|INSERT INTO|UPDATE\s\S+\sSET|DELETE FROM|(?:CREATE|ALTER|DROP) (?:TABLE|INDEX|VIEW))\s/s,
  /^(?:select\s(?:\*|\w+,).*\sfrom|insert into \w+ ?\(|update \w+ set \w+ ?=)/s,
  /^[[{]\s*["{[].*["\d}\]el]\s*[\]}]$(?<!\}\})/s, // JSON.
  /^(?:[a-z-]+\s*:\s*[^;:]+;\s*)+(?:[a-z-]+\s*:\s*[^;:]+)?$/, // CSS declarations.
  /^(?:Mon|Tue|Wed|Thu|Fri|Sat|Sun), \d\d? [A-Z][a-z]{2} \d{4} \d\d:\d\d/, // RFC 822 dates.
  /^(?:npm|npx|pnpm|yarn|git|pip|sudo|docker|curl) (?:-|(?:install|run|add|clone|commit|build|i)\b)/,
  /^(?:[A-Za-z]:\\|\.{0,2}\/\w+\/|~\/).*[\\/.]\w+$/, // A path with spaces.
  /^[Mm][\d\s,.-]{3,}[A-Za-z][\d\s,.A-Za-z-]*[\dzZ]$/, // An SVG path.
  /\) ?=> ?\S|\bfunction ?\w*\(.*\) ?\{|[\w)] (?:===|!==|&&|\|\|) [\w("'!]/,
];

const DATE_PATTERN = /^(?=.*(yy|YY|MM|dd|DD|HH|mm))(?:([yYMdDEHhmsSaAzZL])\2*(?![a-zA-Z])|[\s,./:-])+$/;
const LONGEST_DATE_PATTERN = 40;
const HYPHENATED = /^[a-z\d]+(-[a-z\d]+)+$/;
const HYPHENATED_WORD =
  /^(e|re|co|non|pre|self|well)-[a-z]+$|^[a-z]+-(in|up|out|on|off|only|to-date|based|time)$/;
const LOCALE_CODE = /^[a-z]{2}$|^[a-z]{2,3}([-_]([A-Z][a-z]{3}|[A-Z]{2}|\d{3}))+$/;
/** Language codes that are also everyday words. */
const SHORT_WORD = /^(am|an|as|be|he|hi|is|it|my|no|or|so|to)$/;
const LANGUAGE_KEY = /(lang|language|locale)s?$/i;
const MACHINE_KEY =
  /(^|[_-])(id|key|type|kind|slug|icon|class|mode|order|variant|layout|align|dir|target|format|encoding|ref)$/;

/** The last name in a dotted key, list positions aside, with `_` between its words. */
function lastName(key: string): string {
  const name = key.split(".").findLast((part) => !/^\d+$/.test(part)) ?? "";
  return name.replace(/(?<=[a-z])(?=[A-Z])/g, "_").toLowerCase();
}

function isIdentifier(token: string, name: string): boolean {
  if (MACHINE_TOKENS.some((pattern) => pattern.test(token))) return true;
  if (LOCALE_CODE.test(token) && parseLanguageCode(token)) {
    return !SHORT_WORD.test(token) || LANGUAGE_KEY.test(name);
  }
  // A key that repeats its value is the value's label.
  if (token === name) return false;
  if (HYPHENATED.test(token)) return !HYPHENATED_WORD.test(token);
  return MACHINE_KEY.test(name) && /^[a-z\d]+$/.test(token);
}

/**
 * Whether people read a value. Identifiers, addresses, locale codes and date patterns are not prose;
 * a single plain word is, unless its key (`type`, `icon`) says that a program reads it.
 */
export function isProse(value: string, key = ""): boolean {
  const text = value.trim();
  if (!/\p{L}/u.test(text.replace(PLACEHOLDER, ""))) return false;
  if (text.length <= LONGEST_DATE_PATTERN && DATE_PATTERN.test(text)) return false;
  if (/\s/.test(text)) return !MACHINE_PHRASES.some((pattern) => pattern.test(text));
  return !isIdentifier(text, lastName(key));
}
