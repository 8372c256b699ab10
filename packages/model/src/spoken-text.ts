/** Scripts that spell a whole syllable with one character. */
const SYLLABLE = /[\p{sc=Han}\p{sc=Hangul}\p{sc=Hiragana}\p{sc=Katakana}]/gu;
const LETTERS_PER_SYLLABLE = 2.5;
const LETTERS_PER_DIGIT = 5;

/** Punctuation at which a speaker may pause. That of 1,000 and 3:30 has no space after it. */
const CLAUSE_END = /[,;:،؛.!?؟…]["'\p{Pe}\p{Pf}]* +|[，、；：。！？] *| [–—] |—/gu;

/** How long a text takes to say, counted in Latin letters. */
export function spokenLength(text: string): number {
  const count = (pattern: RegExp) => text.match(pattern)?.length ?? 0;
  return (
    count(/\p{L}/gu) + count(SYLLABLE) * (LETTERS_PER_SYLLABLE - 1) + count(/\p{N}/gu) * LETTERS_PER_DIGIT
  );
}

export interface ClauseStart {
  offset: number;
  /** How much of the text has been said by then, from 0 to 1. */
  share: number;
}

/** The start of a later clause that lies nearest to a share of the text, and no further from it than `reach`. */
export function clauseNear(text: string, share: number, reach: number): ClauseStart | undefined {
  const whole = spokenLength(text);
  const distance = (start: ClauseStart) => Math.abs(start.share - share);
  return [...text.matchAll(CLAUSE_END)]
    .map(({ 0: mark, index }) => ({
      offset: index + mark.length,
      share: spokenLength(text.slice(0, index)) / whole,
    }))
    .filter((start) => start.share > 0 && start.share < 1 && distance(start) <= reach)
    .sort((a, b) => distance(a) - distance(b))[0];
}
