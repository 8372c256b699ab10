// What counts as language. The answer depends on who wrote the text: most values of a data file are for
// programs, and most cells of a workbook are for people.
import { hasWords } from "@isoglot/model";
import { ADDRESSES, isAddress } from "./addresses.js";

/** Single tokens that programs read. */
const MACHINE_TOKENS = [
  /^[a-z][a-z\d+.-]*:[^\s:]/i, // A URL, a URN, a prefixed name.
  /^[#.@$%/\\~-]+[a-z]/i, // A colour, selector, variable, flag or path.
  /[_\\=@|]|\w\.\w|::/, // An identifier, address, file name or host.
  /^[a-z]+[A-Z]|^[A-Z][a-z]+[A-Z][a-z]/, // camelCase and PascalCase.
  /^[a-z\d-]+\/[\w/*+-]*$|\/.*\//, // A path or a media type.
  /^(?=.*\d)[\w:+,/#-]+$/, // A code, a date or a measure.
  /^[a-z]{2,3}-(?:[A-Z]{2}|[A-Z][a-z]{3})(?:-[A-Z]{2})?(?:,|$)/, // A locale code.
  /^[a-z]+(?:-[a-z]+){2,}$/, // A slug.
  /^[\w-]+(?:,[\w-]+)+$/, // A list of keys.
  /^\w+\(.*\);?$/, // A call.
  /^(?:true|false|null|nil|undefined|NaN|TRUE|FALSE|NULL|[A-Za-z])$/,
];

/** Words that punctuation joins, although slugs, measures and paths look much the same. */
const JOINED_WORDS = [
  /^(?:\d{1,4}|\d+(?:st|nd|rd|th))(?:-[a-z]{3,})+$/i, // 24-hour, 3rd-party.
  /^[a-z]+(?:-[a-z]+)*-(?:of|the|to|and|or|in|by|a|as|on|for|at|it|you)(?:-[a-z]+)+$/, // state-of-the-art.
  /^[A-Z]?[a-z]{3,}\(e?s\)$/, // File(s), which is no call.
  /^(?:and\/or|either\/or|yes\/no|on\/off|he\/she|his\/her|him\/her|read\/write|true\/false)$/,
];

/** Texts with spaces that are still not language. */
const MACHINE_PHRASES = [
  /^(?:SELECT\s.+\sFROM|INSERT INTO|UPDATE\s\S+\sSET|DELETE FROM|(?:CREATE|ALTER|DROP) (?:TABLE|INDEX|VIEW))\s/s,
  /^(?:select\s(?:\*|\w+,).*\sfrom|insert into \w+ ?\(|update \w+ set \w+ ?=)/s,
  /^[[{\s]+"[^"]*"\s*:.*[\]}]$/s, // JSON.
  /^(?:[a-z-]+ ?:[^;:]+;\s*)+(?:[a-z-]+ ?:[^;:]+)?$/, // CSS declarations.
  /^(?:Mon|Tue|Wed|Thu|Fri|Sat|Sun), \d\d? [A-Z][a-z]{2} \d{4} \d\d:\d\d/, // RFC 822 dates.
  /^(?:[yY]{2,4}|M{1,4}|[dD]{1,4}|[hH]{1,2}|mm|ss|E{3,4}|a)(?:[\s,.:/-]+(?:[yY]{2,4}|M{1,4}|[dD]{1,4}|Do|[hH]{1,2}|mm|ss|[aA]))+$/,
  /^(?:npm|npx|pnpm|yarn|git|pip|sudo|docker|curl) (?:-|(?:install|run|add|clone|commit|build|i)\b)/,
  /^(?:[A-Za-z]:\\|\.{0,2}\/\w+\/|~\/).*[\\/.]\w+$/, // A path with spaces.
  /^[Mm][\d\s,.-]{3,}[A-Za-z][\d\s,.A-Za-z-]*[\dzZ]$/, // An SVG path.
  /\) ?=> ?\S|\bfunction ?\w*\(.*\) ?\{|[\w)] (?:===|!==|&&|\|\|) [\w("'!]/,
];

/** Scripts written without spaces, in which one token can be a whole sentence. */
const UNSPACED = /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Thai}\p{sc=Khmer}\p{sc=Lao}\p{sc=Myanmar}]/u;
/** Two letters or more that are no part of an identifier, address or measure. */
const PLAIN_WORD = /(?<![\p{L}\p{M}\d_@#$=\\-]|\w\.)\p{L}[\p{L}\p{M}'’-]+(?![\p{L}\p{M}\d_@=]|[.:]\w|:\/)/u;

/** Whether a value is for people, rather than an identifier, path, address, date or code. A plain word counts. */
export function isProse(value: string): boolean {
  const text = value.trim();
  if (!/\p{L}/u.test(text)) return false;
  if (UNSPACED.test(text)) return !/^(?:\w+:\/\/|\.{0,2}\/)\S*$|^\S+\.[a-z]{2,4}$/.test(text);
  const matches = (pattern: RegExp) => pattern.test(text);
  if (!/\s/.test(text)) return !MACHINE_TOKENS.some(matches) || JOINED_WORDS.some(matches);
  return PLAIN_WORD.test(text) && !MACHINE_PHRASES.some(matches);
}

/** Nobody would look for words in these: colours, digests, dates and their patterns, locale codes, truth values. */
const WORDLESS =
  /^(?:#?[\da-f-]+|[\d\WyMdhmsaETZ]+|[a-z]{2,3}[-_](?:[a-z]{2}|han[st]|latn|cyrl)|true|false|null|nil|undefined|nan|data:.*|\w{3}, \d\d? \w{3} \d{4} .*|\S{60,})$/is;
const SYLLABLES = /(?=\p{L}{3})\p{L}*[aeiouy\P{ASCII}]/iu;

/** Whether a value that is left out as code has words in it, so that its owner may have wanted it translated. */
export function hasWordsInCode(value: string): boolean {
  const text = value.slice(0, 500).replace(ADDRESSES, " ").trim();
  return !WORDLESS.test(text) && !/^\.{0,2}\/\S*$/.test(text) && SYLLABLES.test(text);
}

/** Several plain words in a row, which no code or name of a column's kind explains. */
export function isSentence(value: string): boolean {
  return (/\p{L}{2}[,;:]? \p{L}+,? \p{L}{2}/u.test(value) || /[。！？]/.test(value)) && isProse(value);
}

/** Abbreviations, part numbers, lists of codes, dates and amounts. */
const FIELD_CODE =
  /^(?:[A-Z]{1,4}|(?!no|ok)[a-z]{1,2}|TRUE|FALSE|N\/A|NaN|(?=.*\d)[\w:+,./#-]+|[\w-]+(?:,[\w-]*)+)$/;
const FORMULA_START = /^[=@]|^[+-]\S/;
/** After the sign come words, and no call, reference or command: "-Folds flat", "+2 more colours". */
const SIGNED_PHRASE = /^[-+=@][-= ]*[\p{L}\p{N}%'’-]+[,:]? \p{L}{2}[^|]*$/u;

/** For a table that a program exported. */
export function isFieldProse(value: string): boolean {
  const text = value.trim();
  if (FORMULA_START.test(text)) return SIGNED_PHRASE.test(text) && isProse(text.slice(1));
  return JOINED_WORDS.some((pattern) => pattern.test(text)) || (!FIELD_CODE.test(text) && isProse(text));
}

const PLACEHOLDER = /^\$?\{.*\}$/;
const ASCII = /^[!-~]+$/;
/** The word in "24-hour" or "3rd-party", unlike the letters of "SKU-1042" or "12-Mar-2024". */
const WORD = /(^|[-/(])[a-z]{4,}($|[-/).,:])/i;
const SERIAL = /^[a-z]+[-/.]\d[\d./-]*$/i;

function isCode(token: string): boolean {
  if (!hasWords(token) || isAddress(token) || PLACEHOLDER.test(token)) return true;
  if (!ASCII.test(token)) return false;
  if (/^\W*[a-z]\W*$/i.test(token) || token.includes("_")) return true;
  return /\d/.test(token) && (!WORD.test(token) || SERIAL.test(token));
}

/** For a workbook, where people type most cells. Case makes no difference, as it makes none to a lookup. */
export function isCellProse(text: string): boolean {
  const trimmed = text.trim();
  if (/^(true|false|#n\/a|#[a-z/0]+[!?]|[\d:/.\s-]+[ap]m)$/i.test(trimmed)) return false;
  return !trimmed.split(/\s+/).every(isCode);
}

const ORDINARY_WORD = /(?<!\S)[\p{Ll}\p{Lo}\p{M}]{2,}(?=[\s.,!?]|$)/gu;

/** Names, codes and loan words rightly stay as they are, so only a run of ordinary words counts. */
export function hasOrdinaryWords(text: string): boolean {
  ORDINARY_WORD.lastIndex = 0;
  const hasThree = ORDINARY_WORD.test(text) && ORDINARY_WORD.test(text) && ORDINARY_WORD.test(text);
  return hasThree || /[\p{Lo}\p{M}]{12}/u.test(text);
}
