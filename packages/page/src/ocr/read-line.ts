import { IsoglotError } from "@isoglot/model";
import { heightOf } from "../geometry/box.js";
import { quantile, sum } from "../geometry/statistics.js";
import { cropLine, type LineCrop, levelBand, TEXT_HEIGHT } from "./crop-line.js";
import type { Candidate } from "./find-lines.js";
import type { Scene } from "./gray.js";
import type { Model } from "./models.js";
import { recogniseLine } from "./neural/recognise.js";
import { recognise, type Word } from "./tesseract-pool.js";

export interface ReadLine {
  shape: Candidate;
  crop: LineCrop;
  model: Model;
  /** In logical order, placed in the line's frame. */
  words: Word[];
  text: string;
  /** From 0 to 100. */
  confidence: number;
  /** Its characters stand upright in a column. */
  vertical?: boolean;
}

export type LineReader = (shape: Candidate, model: Model) => Promise<ReadLine>;

const DIRECTION_MARKS = /[\u200e\u200f]/g;
/** A word's confidence is that of its weakest sign. Vowel points are mostly misread, and no reader needs them. */
const HEBREW_POINTS = /(?=\p{M})\p{sc=Hebrew}/gu;
const POINTS_ALLOWANCE = 30;
// Tesseract scales a crop to one height. A deep margin so makes the letters small, which is faster and
// suits capitals; a shallow one keeps the spaces of a short line, where there is little else to go on.
const DEEP_MARGIN = 9;
const SHALLOW_MARGIN = 4;
const DEEPEST_MARGIN = 20;
/** The height of a long line's crop. Any more, and letters start to be misread. */
const CROP_IN_SMALL_LETTERS = 3.4;
const FINE_LETTERS = /^(jpn|chi|kor|ara|fas|urd|hin|ben|tha|heb|vie)/;
const FEWEST_LETTERS_OF_LONG_LINE = 16;
const WORTH_ANOTHER_MARGIN = 80;

export function withWords(line: Omit<ReadLine, "words" | "text" | "confidence">, words: Word[]): ReadLine {
  const text = words.map((word, index) => (word.spaced && index > 0 ? ` ${word.text}` : word.text)).join("");
  return { ...line, words, text, confidence: meanConfidence(words) };
}

/** Weighted by length. */
export function meanConfidence(texts: readonly { text: string; confidence: number }[]): number {
  const length = sum(texts.map(({ text }) => text.length));
  return sum(texts.map(({ text, confidence }) => text.length * confidence)) / (length || 1);
}

/** Gives the small letters of an alphabet one size, whether or not the line has tall or hanging ones. */
function marginFor(shape: Candidate, { name }: Model): number {
  if (FINE_LETTERS.test(name)) return DEEP_MARGIN;
  const { top, bottom } = levelBand(shape);
  const small = quantile(
    shape.blobs.map(heightOf).filter((height) => height > 0.35 * shape.height),
    0.3,
  );
  const height = (CROP_IN_SMALL_LETTERS * small * TEXT_HEIGHT) / (bottom - top + 2);
  return Math.round(Math.min(Math.max((height - TEXT_HEIGHT) / 2, DEEP_MARGIN), DEEPEST_MARGIN));
}

function tidied(word: Word, crop: LineCrop): Word {
  const text = word.text.replace(DIRECTION_MARKS, "");
  const unpointed = text.replace(HEBREW_POINTS, "");
  return {
    text: unpointed,
    spaced: word.spaced,
    confidence: unpointed === text ? word.confidence : Math.min(word.confidence + POINTS_ALLOWANCE, 90),
    left: crop.left + word.left / crop.scale,
    right: crop.left + word.right / crop.scale,
  };
}

/** Reads a picture's lines. It remembers them, so that a line read as a sample is not read again. */
export function createLineReader(scene: Scene, signal?: AbortSignal): LineReader {
  const { gray } = scene;
  const readCrop = async (shape: Candidate, model: Model & { path: string }, margin: number) => {
    const crop = cropLine(gray, shape, margin);
    const words = await recognise({ model: model.path, line: crop }, signal);
    return withWords(
      { shape, crop, model },
      words.map((word) => tidied(word, crop)),
    );
  };
  let turn: Promise<unknown> = Promise.resolve();
  const read = async (shape: Candidate, model: Model) => {
    if (model.network) {
      // The runtime holds this thread, so lines take turns, and a cancelled run stops at the next.
      const words = turn.then(() => {
        if (signal?.aborted) throw new IsoglotError("cancelled", "Cancelled.");
        return recogniseLine(model.network, scene, shape);
      });
      turn = words.catch(() => undefined);
      return withWords({ shape, model, crop: cropLine(gray, shape, SHALLOW_MARGIN) }, await words);
    }
    if (shape.letters >= FEWEST_LETTERS_OF_LONG_LINE) return readCrop(shape, model, marginFor(shape, model));
    const close = await readCrop(shape, model, SHALLOW_MARGIN);
    if (close.confidence >= WORTH_ANOTHER_MARGIN || shape.letters < 2) return close;
    const roomy = await readCrop(shape, model, DEEP_MARGIN);
    return roomy.confidence > close.confidence ? roomy : close;
  };
  const known = new Map<Candidate, Map<string, Promise<ReadLine>>>();
  return (shape, model) => {
    const byModel = known.get(shape) ?? new Map<string, Promise<ReadLine>>();
    const reading = byModel.get(model.name) ?? read(shape, model);
    known.set(shape, byModel.set(model.name, reading));
    return reading;
  };
}
