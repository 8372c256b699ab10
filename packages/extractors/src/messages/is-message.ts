import { parseLanguageCode } from "@isoglot/model";
import { accessMarkIn, isProse } from "@isoglot/text";
import type { StringValue } from "./catalog.js";
import { hasChoices } from "./collector.js";
import { tokenize, wordsOf } from "./tokens.js";

const DATE_PATTERN = /^(?:yy|YY|MM?|dd?|DD?|HH?|hh?)[yYMdDHhms]*(?:[./:-][yYMdDHhms]+)+$/;
/** Words that hyphens or one slash join. In a file of messages they are for people, unless something says otherwise. */
const JOINED = /^[a-z]+(?:-[a-z]+)*-[a-z]{2,}$|^[a-z]{2,}\/[a-z]{2,}$/;
/** How the names of CSS classes, icons, attributes, media types and folders begin. */
const MACHINE_START =
  /^(?:(?:btn|fa[srb]?|mdi|bi|icon|col|bg|text|flex|nav|ui|js|data|aria|x|sans|arrow|chevron)-|(?:text|image|audio|video|font|application|multipart|src|lib|dist|docs|api|assets|img|images|static|public|pages|components|bin|usr|test)\/)/;
const MACHINE_KEY_OF_JOINED =
  /(^|[_-])(classname|classes|style|theme|color|colour|path|route|url|href|link|src|file|dir|folder|package|repo|repository|module|plugins?|command|event|action|role|tags?|ids|keys|selector|permission|scope|template|component|extends|uses|image|branch)$/;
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
  if (MACHINE_KEY.test(name)) return true;
  return JOINED.test(word) && (MACHINE_START.test(word) || MACHINE_KEY_OF_JOINED.test(name));
}

/** Whether people read a value. A single plain word counts, unless its key (`type`, `icon`) is a program's. */
export function isMessage(value: Pick<StringValue, "text" | "syntax" | "accessMarks">, key: string): boolean {
  if (hasChoices(value)) return true;
  if (DATE_PATTERN.test(value.text)) return false;
  const tokens = tokenize(value.text, value.syntax);
  const words = wordsOf(tokens).trim();
  if (value.accessMarks && accessMarkIn(words, value.accessMarks)) return true;
  if (tokens.length === 1) {
    const isWorded = isProse(words) || (JOINED.test(words) && !/^[a-z]{2}-[a-z]{2}$/.test(words));
    return isWorded && !(/^[a-z\d/-]+$/.test(words) && isIdentifier(words, lastName(key)));
  }
  // Placeholders set in a path or an identifier do not make it a sentence.
  const joined = tokens
    .map((token) => ("words" in token ? token.words : token === tokens[0] ? "" : "x"))
    .join("");
  const isPath = /^[\w./:@#?=&-]+$/.test(joined) && /_|\w\.\w|^\/|\/.*\/|\w=/.test(joined);
  return !isPath && isProse(words);
}
