import { parseLanguageCode } from "@isoglot/model";
import { isProse } from "../text/is-prose.js";
import type { StringValue } from "./catalog.js";
import { hasChoices } from "./collector.js";
import { tokenize, wordsOf } from "./placeholders.js";

const DATE_PATTERN = /^(?:yy|YY|MM?|dd?|DD?|HH?|hh?)[yYMdDHhms]*(?:[./:-][yYMdDHhms]+)+$/;
const HYPHENATED = /^[a-z\d]+(-[a-z\d]+)+$/;
const HYPHENATED_WORD = /^(e|re|co|non|pre|self|well)-[a-z]+$|^[a-z]+-(in|up|out|on|off|only|based|time)$/;
/** Language codes that are also everyday words. */
const SHORT_WORD = /^(am|an|as|be|he|hi|is|it|my|no|or|so|to)$/;
const LANGUAGE_KEY = /(lang|language|locale)s?$/;
const MACHINE_KEY =
  /(^|[_-])(id|key|type|kind|slug|icon|class|mode|order|variant|layout|align|dir|target|format|encoding|ref)$/;

/** The last name in a dotted key, list positions aside, with `_` between its words. */
function lastName(key: string): string {
  const name = key.split(".").findLast((part) => !/^\d+$/.test(part)) ?? "";
  return name.replace(/(?<=[a-z])(?=[A-Z])/g, "_").toLowerCase();
}

function isIdentifier(word: string, name: string): boolean {
  if (word.length === 2 && parseLanguageCode(word)) return !SHORT_WORD.test(word) || LANGUAGE_KEY.test(name);
  // A key that repeats its value is the value's label.
  if (word === name) return false;
  return HYPHENATED.test(word) ? !HYPHENATED_WORD.test(word) : MACHINE_KEY.test(name);
}

/** Whether people read a value. A single plain word counts, unless its key (`type`, `icon`) is a program's. */
export function isMessage(value: Pick<StringValue, "text" | "syntax">, key: string): boolean {
  if (hasChoices(value)) return true;
  if (DATE_PATTERN.test(value.text)) return false;
  const tokens = tokenize(value.text, value.syntax);
  const words = wordsOf(tokens).trim();
  if (tokens.length === 1)
    return isProse(words) && !(/^[a-z\d-]+$/.test(words) && isIdentifier(words, lastName(key)));
  // Placeholders set in a path or an identifier do not make it a sentence.
  const joined = tokens
    .map((token) => ("words" in token ? token.words : token === tokens[0] ? "" : "x"))
    .join("");
  const isPath = /^[\w./:@#?=&-]+$/.test(joined) && /_|\w\.\w|^\/|\/.*\/|\w=/.test(joined);
  return !isPath && isProse(words);
}
