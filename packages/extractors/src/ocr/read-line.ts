import { sum } from "../page/statistics.js";
import { cropLine, type LineCrop } from "./crop-line.js";
import type { Candidate } from "./find-lines.js";
import type { Gray } from "./gray.js";
import type { Model } from "./models.js";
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
}

export type LineReader = (shape: Candidate, model: Model) => Promise<ReadLine>;

const DIRECTION_MARKS = /[\u200e\u200f]/g;

export function withWords(line: Omit<ReadLine, "words" | "text" | "confidence">, words: Word[]): ReadLine {
  const text = words.map((word, index) => (word.spaced && index > 0 ? ` ${word.text}` : word.text)).join("");
  return { ...line, words, text, confidence: meanConfidence(words) };
}

/** Weighted by length. */
export function meanConfidence(texts: readonly { text: string; confidence: number }[]): number {
  const length = sum(texts.map(({ text }) => text.length));
  return sum(texts.map(({ text, confidence }) => text.length * confidence)) / (length || 1);
}

/** Reads a picture's lines. It remembers them, so that a line read as a sample is not read again. */
export function createLineReader(gray: Gray, signal?: AbortSignal): LineReader {
  const known = new Map<Candidate, { crop: LineCrop; byModel: Map<string, Promise<ReadLine>> }>();
  const read = async (shape: Candidate, crop: LineCrop, model: Model) => {
    const words = (await recognise({ model: model.path, line: crop }, signal)).map((word) => ({
      ...word,
      text: word.text.replace(DIRECTION_MARKS, ""),
      left: crop.left + word.left / crop.scale,
      right: crop.left + word.right / crop.scale,
    }));
    return withWords({ shape, crop, model }, words);
  };
  return (shape, model) => {
    const entry = known.get(shape) ?? { crop: cropLine(gray, shape), byModel: new Map() };
    const reading = entry.byModel.get(model.path) ?? read(shape, entry.crop, model);
    known.set(shape, entry);
    entry.byModel.set(model.path, reading);
    return reading;
  };
}
