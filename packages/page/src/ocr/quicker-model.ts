// On pages of clean print Tesseract reads as well as the neural recogniser, in less time and on other threads.
import { describeLanguage } from "@isoglot/model";
import { shareOf, sum } from "../geometry/statistics.js";
import { languageOf } from "./choose-reading.js";
import type { Candidate } from "./find-lines.js";
import { findOptionalModel, type Model, modelNameOf } from "./models.js";
import type { ReadLine } from "./read-line.js";
import type { Reading, Way } from "./try-way.js";

/** Starting Tesseract costs about what it saves on this many letters, which is more than a page holds. */
const WORTH_STARTING = 9000;
/** Reading a page's sample twice costs about what it saves on this many. */
const WORTH_A_SAMPLE = 1800;
const FEWEST_LETTERS_OF_A_LONG_LINE = 24;
/** The share of a sample's words that both have to read alike. */
const LEAST_AGREEMENT = 0.95;
const CLEAN_LINE = 88;
const CLEAN_WORD = 50;
/** A reader sees through a misread letter, and not through a misread digit. */
const CLEAN_NUMBER = 90;

export const isLongLine = ({ letters }: Candidate): boolean => letters >= FEWEST_LETTERS_OF_A_LONG_LINE;

/** A line that is less clean is left to the neural recogniser. */
export function isCleanReading({ confidence, words }: ReadLine): boolean {
  return (
    confidence >= CLEAN_LINE &&
    words.every((word) => word.confidence >= (/\d/.test(word.text) ? CLEAN_NUMBER : CLEAN_WORD))
  );
}

const wordsIn = (lines: readonly ReadLine[]) =>
  lines.flatMap(({ text }) => text.match(/[\p{L}\p{N}]+/gu) ?? []);

export async function findQuickerModel(
  lines: readonly Candidate[],
  way: Way,
  { read, context, pageCount }: Reading,
): Promise<Model | undefined> {
  const letters = sum(lines.filter(isLongLine).map((line) => line.letters));
  const isWorthIt = letters >= WORTH_A_SAMPLE && letters * pageCount >= WORTH_STARTING;
  if (!isWorthIt || !way.model.network || context.settings.ocr.engine === "neural") return undefined;
  const language = context.from ?? (await languageOf(way.sample.map(({ text }) => text).join(" "), way));
  if (!language || describeLanguage(language).script !== "Latn") return undefined;
  const model = await findOptionalModel(modelNameOf(language), context);
  if (!model) return undefined;
  const again = new Set(wordsIn(await Promise.all(way.sample.map(({ shape }) => read(shape, model)))));
  return shareOf(wordsIn(way.sample), (word) => again.has(word)) >= LEAST_AGREEMENT ? model : undefined;
}
