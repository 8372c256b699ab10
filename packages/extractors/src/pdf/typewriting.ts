// A letter or a notice may be set in the same fonts as a program, but is made of plain words.
import { shareOf } from "@isoglot/page/geometry";
import type { Character } from "./characters.js";
import type { Line } from "./lines.js";

/** Of a page's characters. */
const TYPEWRITTEN_SHARE = 0.8;
const MOST_CODE_SIGNS = 0.012;
const CODE_SIGN = /[{}[\]<>=;_\\|]/;
const PLAIN_WORD = /^[("“']?\p{L}[\p{Ll}\p{M}'’-]*[)"”]?[.,!?:]?$/u;
const FEWEST_WORDS = 4;
/** Of a passage's words: the others are numbers and abbreviations. */
const PLAIN_SHARE = 0.85;
/** In ems, from one baseline to the next. A listing holds together across its empty lines. */
const LISTING_PITCH = 3;

const isMonospaced = ({ family }: Character) => family === "mono";

export function isTypewritten(characters: readonly Character[]): boolean {
  if (shareOf(characters, isMonospaced) < TYPEWRITTEN_SHARE) return false;
  return shareOf(characters, ({ text }) => CODE_SIGN.test(text)) < MOST_CODE_SIGNS;
}

/** It opens like a sentence, and holds no sign or name of a program. */
function isProse(lines: readonly Line[]): boolean {
  const text = lines.map((line) => line.text).join(" ");
  const words = text.split(" ");
  return (
    /^\p{Lu}[\p{Ll} ]/u.test(text) &&
    !CODE_SIGN.test(text) &&
    words.length >= FEWEST_WORDS &&
    shareOf(words, (word) => PLAIN_WORD.test(word)) >= PLAIN_SHARE
  );
}

/** The monospaced lines of a page that are prose among other text. Each listing is judged as a whole. */
export function findTypewrittenLines(lines: readonly Line[]): Line[] {
  const listings: Line[][] = [];
  const monospaced = lines.filter(({ characters }) => characters.every(isMonospaced));
  for (const line of monospaced.sort((a, b) => a.baseline - b.baseline)) {
    const listing = listings.at(-1);
    const drop = line.baseline - (listing?.at(-1)?.baseline ?? -Infinity);
    if (listing && drop < line.size * LISTING_PITCH) listing.push(line);
    else listings.push([line]);
  }
  return listings.filter(isProse).flat();
}
