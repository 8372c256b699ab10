import type { PdfBox } from "@isoglot/model";
import type { Graphic } from "@isoglot/platform/pdf/content";
import { areaOf, grow, heightOf, holdsCentre, widthOf } from "@isoglot/platform/pdf/geometry";
import { shareOf } from "../page/statistics.js";
import type { Character } from "./characters.js";
import { isProse, type Passage } from "./passage.js";
import { typefaceOf } from "./typeface.js";
import { inPageSpace } from "./visibility.js";

/** Of a page's area. */
const SCAN_COVERAGE = 0.5;
export const LEGIBLE_PICTURE = 0.08;
/** Scanners and archives stamp real text this close to the edge, as a share of the page. */
const STAMP_MARGIN = 0.1;
const FEW_LETTERS = 12;
/** A few words that were turned into outlines have this many sides and curves. */
const OUTLINED_SIDES = 200;
const GARBLED_SHARE = 0.3;
const FEWEST_WORDS_TO_JUDGE = 20;
/** A share of the letters that is well under that of any language in Latin script. */
const FEWEST_VOWELS = 0.24;

/** No vowel, a sign or a run of accents inside it, or letter case that keeps changing. */
const NO_WORD = /^[b-df-hj-np-tv-xz]+$|[a-z][[\]\\^`|~#$%*+<>{}][a-z]|[\u00a1-\u00ff]{4}/i;
const RESTLESS_CASE = /[a-z][A-Z].*[a-z][A-Z]/;

export const countLetters = (characters: readonly Character[]) =>
  characters.filter(({ text }) => /\p{L}/u.test(text)).length;

export function pictureCoverage(graphics: readonly Graphic[], page: PdfBox): number {
  const pictures = graphics.filter(({ kind }) => kind === "image");
  return pictures.reduce((sum, { box }) => sum + areaOf(box), 0) / areaOf(page);
}

/** Whether a page's words are in a picture or in outlines, rather than in its visible text. */
export function isScan(
  { visible, hidden }: Record<"visible" | "hidden", readonly Character[]>,
  graphics: readonly Graphic[],
  page: PdfBox,
): boolean {
  const coverage = pictureCoverage(graphics, page);
  const typed = countLetters(visible);
  if (coverage > LEGIBLE_PICTURE && countLetters(hidden) > Math.max(typed * 2, FEW_LETTERS)) return true;
  if (typed === 0) {
    return (
      coverage > LEGIBLE_PICTURE ||
      graphics.reduce((sum, { parts }) => sum + parts.length, 0) > OUTLINED_SIDES
    );
  }
  const body = grow(page, -widthOf(page) * STAMP_MARGIN, -heightOf(page) * STAMP_MARGIN);
  const inBody = visible.filter((character) => holdsCentre(body, inPageSpace(character, character.angle)));
  return coverage > SCAN_COVERAGE && countLetters(inBody) < FEW_LETTERS;
}

/** Glyphs of a text font for which the file gives no character. */
export function unreadableIn(characters: readonly Character[]): Character[] {
  return characters.filter(
    ({ text, symbol, source }) => symbol && /^\p{Co}*$/u.test(text) && !typefaceOf(source.font).symbolic,
  );
}

function lacksVowels(words: readonly string[]): boolean {
  const letters = words.join("").normalize("NFD").match(/\p{L}/gu) ?? [];
  const latin = letters.filter((letter) => /[a-z]/i.test(letter));
  return (
    latin.length > letters.length * 0.9 &&
    shareOf(latin, (letter) => /[aeiouy]/i.test(letter)) < FEWEST_VOWELS
  );
}

/** Whether the text that a page claims to hold is not what it shows. */
export function isGarbled(characters: readonly Character[], passages: readonly Passage[]): boolean {
  const unreadable = unreadableIn(characters).length;
  if (unreadable >= FEW_LETTERS && unreadable > characters.length * GARBLED_SHARE) return true;
  const words = passages
    .filter(isProse)
    .flatMap(({ text }) => text.split(" "))
    .filter((word) => word.length > 3 && /\p{L}/u.test(word));
  const isNoWord = (word: string) => NO_WORD.test(word) || RESTLESS_CASE.test(word);
  return (
    words.length >= FEWEST_WORDS_TO_JUDGE && (shareOf(words, isNoWord) > GARBLED_SHARE || lacksVowels(words))
  );
}
