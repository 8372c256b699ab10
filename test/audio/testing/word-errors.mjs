import { distance } from "fastest-levenshtein";

export const wordsOf = (text) => text.toLowerCase().match(/[\p{L}\p{N}']+/gu) ?? [];

/** Words changed, added or dropped, as a share of the truth's. Case and punctuation do not count. */
export function wordErrorRate(truth, heard) {
  const vocabulary = [...new Set(wordsOf(`${truth} ${heard}`))];
  const spell = (text) => String.fromCharCode(...wordsOf(text).map((word) => vocabulary.indexOf(word)));
  return distance(spell(truth), spell(heard)) / wordsOf(truth).length;
}
