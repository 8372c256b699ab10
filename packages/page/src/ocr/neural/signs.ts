import { IDEOGRAPHIC } from "@isoglot/text";
import type { Word } from "../tesseract-pool.js";

/** One character that was read. */
export interface Sign {
  text: string;
  /** From 0 to 1. */
  likelihood: number;
  /** About its middle: a step of the model's output, and later a place along the line. */
  at: number;
}

const SURE_SIGN = 0.9;
/** The model is shy of spaces: one this likely counts. */
const LIKELY_SPACE = 0.3;
/** Bullets, arrows, boxes and dingbats. */
const ORNAMENT = /^[•·∙‣▪\u2190-\u21ff\u2500-\u27bf\u2b00-\u2bff\p{Emoji_Presentation}]$/u;

export const isOrnamentSign = (text: string): boolean => ORNAMENT.test(text);

/** The likelihoods add up to one, so the search ends when what is left cannot win. */
function likeliestIn(row: Float32Array): number {
  let winner = row.length - 1;
  let most = row[winner] ?? 0;
  let left = 1 - most;
  for (let index = 0; index < row.length && left > most; index++) {
    const likelihood = row[index] ?? 0;
    left -= likelihood;
    if (likelihood <= most) continue;
    winner = index;
    most = likelihood;
  }
  return winner;
}

/** Greedy CTC decoding: the likeliest class at each step, without blanks and repeats. */
export function decodeSigns(steps: Float32Array, classes: readonly string[]): Sign[] {
  const signs: Sign[] = [];
  const space = classes.length - 1;
  for (let step = 0, previous = 0; step * classes.length < steps.length; step++) {
    const row = steps.subarray(step * classes.length, (step + 1) * classes.length);
    const likeliest = likeliestIn(row);
    const likelihood = row[likeliest] ?? 0;
    const winner = likeliest === 0 && (row[space] ?? 0) > LIKELY_SPACE ? space : likeliest;
    const last = signs.at(-1);
    if (winner !== 0 && winner !== previous)
      signs.push({ text: classes[winner] ?? "", likelihood, at: step });
    else if (winner !== 0 && last) last.likelihood = Math.max(last.likelihood, likelihood);
    previous = winner;
  }
  return signs;
}

/** An ideograph or an ornament is a word of its own. A word is as sure as its weakest sign. */
export function toWords(signs: readonly Sign[], height: number): Word[] {
  const standsAlone = (text: string) => IDEOGRAPHIC.test(text) || ORNAMENT.test(text);
  const words: Word[] = [];
  for (const [index, { text, likelihood, at }] of signs.entries()) {
    if (!text.trim()) continue;
    const before = signs[index - 1]?.text ?? "";
    const spaced = !before.trim();
    // One of thousands of ideographs wins by a wide margin where it is right.
    const confidence = 100 * (IDEOGRAPHIC.test(text) ? likelihood ** 2 : likelihood);
    const [left, right] = [at - 0.3 * height, at + 0.3 * height];
    const sure = likelihood >= SURE_SIGN ? text : "";
    const word = words.at(-1);
    if (!word || spaced || standsAlone(text) || standsAlone(before)) {
      words.push({ text, spaced, confidence, sure, left, right });
    } else {
      // Doubt between two kinds of quote or dash is no doubt about the word.
      const least = /[\p{L}\p{N}]/u.test(text) ? Math.min(word.confidence, confidence) : word.confidence;
      Object.assign(word, { text: word.text + text, right, confidence: least, sure: word.sure + sure });
    }
  }
  return words;
}
