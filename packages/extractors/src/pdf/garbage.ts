import { shareOf } from "@isoglot/page/geometry";

/** Of words, or of the letters of a page. */
const GARBLED_SHARE = 0.3;
const FEWEST_WORDS = 20;
const FEWEST_LETTERS = 80;
/** A share of the letters that is well under that of any language in Latin script. */
const FEWEST_VOWELS = 0.24;
/** Vietnamese, which has the most, marks a third of its letters. */
const FEWEST_PLAIN_LATIN = 0.45;
/** The commonest letters of an alphabet make half or more of any text in it. */
const FEWEST_COMMON = 0.33;
/** The characters of everyday use make nearly all of a text, and a third of what Unicode lists. */
const FEWEST_EVERYDAY = 0.65;
/** A font that numbers its glyphs from 33 in the order of use turns a text into these signs. */
const FIRST_CODES = /[!"#$%&'()*+]/g;
const MOST_FIRST_CODES = 0.25;
const FEWEST_KINDS_OF_SIGN = 8;
const FEWEST_VOWEL_SIGNS = 40;
/** A share of them. */
const MOST_STRAY_SIGNS = 0.05;

/** No vowel, a sign or a run of accents inside it, or a code that Unicode has not given out. */
const NO_WORD = /^[b-df-hj-np-tv-xz]+$|[a-z][[\]\\^`|~#$%*+<>{}][a-z]|[\u00a1-\u00ff]{4}|\p{Cn}/iu;
/** From Devanagari to Lao. */
const VOWEL_SIGN = /(?=\p{M})[\u0900-\u0eff]/gu;
const STRAY_VOWEL_SIGN = /(?<![\p{L}\p{M}\u200c\u200d])(?=\p{M})[\u0900-\u0eff]/gu;
const RESTLESS_CASE = /\p{Ll}\p{Lu}.*\p{Ll}\p{Lu}/u;
const ALPHABETS =
  "Latin Greek Cyrillic Armenian Georgian Hebrew Arabic Syriac Thaana Devanagari Bengali Gurmukhi Gujarati Oriya Tamil Telugu Kannada Malayalam Sinhala Lao Tibetan Ethiopic Cherokee Canadian_Aboriginal Yi"
    .split(" ")
    .map((name) => new RegExp(`\\p{sc=${name}}`, "u"));

/** The characters of a national standard's first level, whose rows hold those of everyday use. */
function charactersOf(encoding: string, [firstRow, lastRow]: [number, number], firstCell: number): string {
  const bytes: number[] = [];
  for (let row = firstRow; row <= lastRow; row++)
    for (let cell = firstCell; cell < 0xff; cell++) if (cell < 0x7f || cell > 0xa0) bytes.push(row, cell);
  return new TextDecoder(encoding).decode(Uint8Array.from(bytes));
}

let everyday: Set<string> | undefined;

function isEveryday(letter: string): boolean {
  everyday ??= new Set(
    charactersOf("gbk", [0xb0, 0xd7], 0xa1) +
      charactersOf("big5", [0xa4, 0xc5], 0x40) +
      charactersOf("euc-jp", [0xb0, 0xcf], 0xa1) +
      charactersOf("euc-kr", [0xb0, 0xc8], 0xa1),
  );
  return everyday.has(letter);
}

const among = (letters: string) => (letter: string) => letters.includes(letter.normalize("NFD").charAt(0));

/** A script, a test that most of its letters pass in real text, and the least share that does. */
const SCRIPTS: [letters: RegExp, isUsual: (letter: string) => boolean, least: number][] = [
  [/\p{sc=Latin}/gu, (letter) => letter <= "z", FEWEST_PLAIN_LATIN],
  [/\p{sc=Cyrillic}/gu, among("оеаиінтср"), FEWEST_COMMON],
  [/\p{sc=Greek}/gu, among("αεοιτνσς"), FEWEST_COMMON],
  [/\p{sc=Arabic}/gu, among("المنويیرتە"), FEWEST_COMMON],
  [/\p{sc=Hebrew}/gu, among("יוהלאמרתע"), FEWEST_COMMON],
  [/\p{sc=Thai}/gu, among("านรอกเงมยวลทดต"), FEWEST_COMMON],
  [/\p{sc=Devanagari}/gu, among("करनतसहमयलपव"), FEWEST_COMMON],
  [/[\p{sc=Han}\p{sc=Hangul}]/gu, isEveryday, FEWEST_EVERYDAY],
];

function hasStrangeLetters(text: string): boolean {
  const letters = text.toLowerCase().replace(/\P{L}+/gu, "");
  return SCRIPTS.some(([script, isUsual, least]) => {
    const own = letters.match(script) ?? [];
    return (
      own.length >= Math.max(FEWEST_LETTERS, letters.length * GARBLED_SHARE) && shareOf(own, isUsual) < least
    );
  });
}

function lacksVowels(words: readonly string[]): boolean {
  const letters = words.join("").normalize("NFD").match(/\p{L}/gu) ?? [];
  const latin = letters.filter((letter) => /[a-z]/i.test(letter));
  return (
    latin.length > letters.length * 0.9 &&
    shareOf(latin, (letter) => /[aeiouy]/i.test(letter)) < FEWEST_VOWELS
  );
}

const mixesAlphabets = (word: string) =>
  /[^\0-\u024f]/.test(word) && ALPHABETS.filter((alphabet) => alphabet.test(word)).length > 1;

function hasStrangeWords(prose: string): boolean {
  const words = prose.split(" ").filter((word) => word.length > 3 && /\p{L}/u.test(word));
  const isNoWord = (word: string) => NO_WORD.test(word) || RESTLESS_CASE.test(word) || mixesAlphabets(word);
  return words.length >= FEWEST_WORDS && (shareOf(words, isNoWord) > GARBLED_SHARE || lacksVowels(words));
}

/** A wrong table of a few glyphs leaves the letters of an Indian script common, and its vowel signs with nothing to hang on. */
function hasStrayVowelSigns(prose: string): boolean {
  const signs = prose.match(VOWEL_SIGN)?.length ?? 0;
  return (
    signs >= FEWEST_VOWEL_SIGNS && (prose.match(STRAY_VOWEL_SIGN)?.length ?? 0) > signs * MOST_STRAY_SIGNS
  );
}

function isMostlySigns(text: string): boolean {
  const signs = text.match(FIRST_CODES) ?? [];
  return (
    text.length >= FEWEST_LETTERS &&
    signs.length > text.length * MOST_FIRST_CODES &&
    new Set(signs).size >= FEWEST_KINDS_OF_SIGN
  );
}

/** Whether the text of a page is in no language. `all` is every character outside formulas and code, `prose` its paragraphs. */
export function isGarbage({ all, prose }: { all: string; prose: string }): boolean {
  return isMostlySigns(all) || hasStrangeLetters(all) || hasStrangeWords(prose) || hasStrayVowelSigns(prose);
}
