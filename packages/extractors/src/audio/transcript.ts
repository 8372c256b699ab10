import type { TimeSpan } from "@isoglot/model";
import type { Passage } from "./passages.js";

/** A line as a recogniser gives it: part of a sentence, or several. Its times are rough. */
export interface Line extends TimeSpan {
  text: string;
  /** From 0 to 1, where the recogniser says. */
  confidence?: number;
}

/** What was heard in one passage. Times count from the passage's start. */
export interface Transcript {
  passage: Passage;
  language?: string;
  lines: Line[];
}

/** Scripts that spell a whole syllable with one character. */
const SYLLABLE = /[\p{sc=Han}\p{sc=Hangul}\p{sc=Hiragana}\p{sc=Katakana}]/gu;
const LETTERS_PER_SYLLABLE = 2.5;
const LETTERS_PER_DIGIT = 5;

/** How long a text takes to say, counted in Latin letters. */
export function spokenLength(text: string): number {
  const count = (pattern: RegExp) => text.match(pattern)?.length ?? 0;
  return (
    count(/\p{L}/gu) + count(SYLLABLE) * (LETTERS_PER_SYLLABLE - 1) + count(/\p{N}/gu) * LETTERS_PER_DIGIT
  );
}
