/** Below this, words have too little in common to be taken for the same. */
const LEAST_LIKENESS = 0.45;
/** A word, or one character of a script that has no spaces. */
const WORD = /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Thai}]\p{M}*|[\p{L}\p{M}\p{N}]+/gu;

/** Neighbouring letters, which an inflected or reordered phrase mostly keeps. */
function pairsOf(text: string): Set<string> {
  const letters = ` ${text
    .toLowerCase()
    .replace(/[^\p{L}\p{M}\p{N}]+/gu, " ")
    .trim()} `;
  return new Set(Array.from({ length: letters.length - 1 }, (_, index) => letters.slice(index, index + 2)));
}

/** Dice's coefficient. */
function likeness(first: Set<string>, second: Set<string>): number {
  return (2 * [...first].filter((pair) => second.has(pair)).length) / (first.size + second.size);
}

/** The run of whole words in a text that is most like one of these phrases, as offsets. */
export function findWords(text: string, phrases: readonly string[]): [number, number] | undefined {
  const words = [...text.matchAll(WORD)].map(({ index, 0: word }) => ({
    start: index,
    end: index + word.length,
  }));
  const wanted = phrases.map(pairsOf);
  const mostWords = 2 + 2 * Math.max(...phrases.map((phrase) => phrase.match(WORD)?.length ?? 0));
  let found: [number, number] | undefined;
  let best = LEAST_LIKENESS;
  for (const [first, { start }] of words.entries()) {
    for (const { end } of words.slice(first, first + mostWords)) {
      const pairs = pairsOf(text.slice(start, end));
      const score = Math.max(...wanted.map((phrase) => likeness(phrase, pairs)));
      if (score > best) [best, found] = [score, [start, end]];
    }
  }
  return found;
}
