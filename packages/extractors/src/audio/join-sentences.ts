import type { Pause } from "@isoglot/model";
import { endsSentence } from "@isoglot/text";
import type { Line } from "./transcript.js";

export interface Sentence extends Line {
  language?: string;
  pauses?: Pause[];
}

/** Past these, a dub would stray too far from the words that it stands for. */
const LONGEST_PAUSE = 2;
const LONGEST_SENTENCE = 25;
/** Ends a sentence that the recogniser did not punctuate. */
const CLEAR_PAUSE = 0.6;
/** Too short to say anything in. */
const SHORTEST_SENTENCE = 0.1;

/** Scripts that put no space between words. */
const UNSPACED = /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Thai}、，。]$/u;

function continues(sentence: Sentence, next: Sentence): boolean {
  if (next.start - sentence.start < SHORTEST_SENTENCE) return true;
  const pause = next.start - sentence.end;
  if (sentence.language !== next.language) return false;
  if (pause >= LONGEST_PAUSE || next.end - sentence.start > LONGEST_SENTENCE) return false;
  const startsSmall = /^(\.\.\.|…)?\p{Ll}/u.test(next.text);
  // Whisper trails off where a passage ends in mid-sentence.
  if (/(\.\.\.|…)$/.test(sentence.text)) return startsSmall;
  if (endsSentence(sentence.text)) return startsSmall && pause < CLEAR_PAUSE;
  return startsSmall || pause < CLEAR_PAUSE || /\p{P}$/u.test(sentence.text);
}

export function joinSentences(pieces: readonly Sentence[]): Sentence[] {
  const sentences: Sentence[] = [];
  for (const piece of pieces) {
    const last = sentences.at(-1);
    if (!last || !continues(last, piece)) {
      sentences.push({ ...piece });
      continue;
    }
    last.text += (UNSPACED.test(last.text) ? "" : " ") + piece.text;
    last.end = Math.max(last.end, piece.end);
    last.confidence = Math.min(last.confidence ?? 1, piece.confidence ?? 1);
  }
  return sentences;
}
