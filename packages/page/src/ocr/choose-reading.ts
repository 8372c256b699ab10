import { describeLanguage } from "@isoglot/model";
import { detectDocumentLanguage } from "@isoglot/text/language";
import { heightOf } from "../geometry/box.js";
import { sum } from "../geometry/statistics.js";
import { type Candidate, turnedOver } from "./find-lines.js";
import { isPlainlyLatin } from "./mend-words.js";
import {
  BASE_MODEL,
  findOptionalModel,
  isNeuralLanguage,
  type Model,
  modelFor,
  modelNameOf,
} from "./models.js";
import type { ReadLine } from "./read-line.js";
import { KANA, scriptsByLikeness, tryScript } from "./try-script.js";
import {
  count,
  LEAST_FOR_A_SCRIPT,
  lengthOf,
  type Reading,
  SURE,
  sampleOf,
  scoreOf,
  textOf,
  tryModel,
  type Way,
} from "./try-way.js";

const LANGUAGE_SAMPLE_LINES = 10;
/** The neural recogniser takes many Cyrillic letters for Latin ones, and is fairly sure of them. */
const NEURAL_SURE = 88;
const NEURAL_CERTAIN = 96;
/** In pixels. Tesseract reads no script in smaller lines, and one would fit them only by luck. */
const SMALLEST_FOR_A_SCRIPT = 7;

const PASSAGE = /.{1,150}\S{0,20}/gsu;
/** What the neural recogniser keeps of Vietnamese. */
const VIETNAMESE = /[ơưđ]/giu;
const TURKISH = /[ğşİ]/gu;
/** So many times as many shapes as letters show that some were left out. More show another script. */
const LOST_LETTERS = { least: 1.06, most: 1.6 };

/** The neural recogniser puts a dot on many a dotless i. */
async function inTurkish(lines: readonly Candidate[], way: Way, reading: Reading): Promise<Way | undefined> {
  const text = textOf(way.sample);
  const mayBe = reading.context.from ? way.language === "tr" : count(text, TURKISH) > 0;
  if (!mayBe || reading.context.settings.ocr.engine === "neural") return undefined;
  const model = await findOptionalModel(modelNameOf("tr"), reading.context);
  const own = model && (await tryModel(lines, { language: "tr", model }, reading));
  return own && own.score >= SURE && count(textOf(own.sample), /ı/g) > count(text, /ı/g) ? own : undefined;
}

export async function wayInLanguage(
  lines: readonly Candidate[],
  language: string,
  reading: Reading,
): Promise<Way> {
  const neural = isNeuralLanguage(language) ? reading.neural : undefined;
  const model = neural ?? (await modelFor(language, reading.context));
  const way = await tryModel(lines, { language, model }, reading);
  return (neural && (await inTurkish(lines, way, reading))) ?? way;
}

/** The language that a text is in, where that is clear and fits the way that it was read. */
export async function languageOf(text: string, { model, language }: Way): Promise<string | undefined> {
  const detected = await detectDocumentLanguage(text.match(PASSAGE) ?? []);
  if (!detected) return undefined;
  const isSameScript = describeLanguage(detected).script === describeLanguage(language).script;
  return isSameScript || (model.network && isNeuralLanguage(detected)) ? detected : undefined;
}

/** A script's model drops the accents that it does not know, so the language's own reads better. */
async function inOwnModel(lines: readonly Candidate[], way: Way, reading: Reading) {
  const { read, context } = reading;
  const shapes = sampleOf(lines, LANGUAGE_SAMPLE_LINES).map((line) => (way.turned ? turnedOver(line) : line));
  const sample = await Promise.all(shapes.map((shape) => read(shape, way.model)));
  const language = await languageOf(textOf(sample), way);
  if (!language || language === way.language) return way;
  const model = await findOptionalModel(modelNameOf(language), context);
  const own = model && (await tryModel(lines, { language, model }, reading));
  return own && own.score > way.score - 2 ? own : way;
}

/** The neural recogniser leaves out a letter with two accents, and is sure of the rest of the word. */
function mayBeVietnamese(sample: readonly ReadLine[]): boolean {
  const text = textOf(sample);
  if (count(text, VIETNAMESE) > 0) return true;
  const letters = sum(
    sample.map(({ shape }) => shape.blobs.filter((blob) => heightOf(blob) > 0.4 * shape.height).length),
  );
  const read = count(text, /[\p{L}\p{N}]/gu);
  const hasLostLetters = letters > LOST_LETTERS.least * read && letters < LOST_LETTERS.most * read;
  return (
    hasLostLetters &&
    !/\p{Lo}|\p{L}{8}/u.test(text) &&
    /[à-ý]|(?<!\p{L})[b-df-hj-np-tv-x]{2,}(?!\p{L})/iu.test(text)
  );
}

/** The neural recogniser reads all of its languages at once. Only Vietnamese passes for one of them, and is not. */
async function findNeuralWay(lines: readonly Candidate[], reading: Reading): Promise<Way> {
  const way = await wayInLanguage(lines, "en", reading);
  const text = textOf(way.sample);
  if (count(text, KANA) > 1) return { ...way, language: "ja" };
  if (!way.model.network || !mayBeVietnamese(way.sample)) return way;
  const model = await findOptionalModel(modelNameOf("vi"), reading.context);
  const own = model && (await tryModel(lines, { language: "vi", model }, reading));
  const hasTones = own && count(textOf(own.sample), /[\u1ea0-\u1ef9]/gu) > 0.05 * text.length;
  return hasTones && own.score > LEAST_FOR_A_SCRIPT ? own : way;
}

/** A few lines of symbols or overprinted text can fill a small sample, and some script will fit them by luck. */
async function isMostlySure(lines: readonly Candidate[], model: Model, { read }: Reading): Promise<boolean> {
  const sample = await Promise.all(sampleOf(lines, LANGUAGE_SAMPLE_LINES).map((shape) => read(shape, model)));
  const sure = sample.filter((line) => scoreOf([line]) >= NEURAL_CERTAIN);
  // By length, since a page in another script may have many short codes and dates in Latin letters.
  return 2 * sum(sure.map(lengthOf)) > sum(sample.map(lengthOf));
}

export const showsWayUp = (line: ReadLine): boolean =>
  line.confidence >= NEURAL_CERTAIN && isPlainlyLatin(line);

/** Their packs are fetched as they are tried. */
async function inBestScript(lines: readonly Candidate[], first: Way, reading: Reading): Promise<Way> {
  const isGood = ({ score, model }: Way) => score >= (model.network ? NEURAL_SURE : SURE);
  const shapes = first.sample.map(({ shape }) => shape);
  if (isGood(first) || shapes.every(({ height }) => height < SMALLEST_FOR_A_SCRIPT)) return first;
  let way: Way = { ...first, hopeless: shapes };
  for (const script of scriptsByLikeness(first.sample, reading.isRightWayUp)) {
    if (reading.neural && script.languages.every(isNeuralLanguage)) continue;
    const other = await tryScript(lines, script, reading);
    const margin = way.model.name === BASE_MODEL ? 5 : 0;
    if (other && other.score > way.score + margin) way = other;
    if (isGood(way)) break;
  }
  return way;
}

/** Finds the script by reading a sample in one after another. */
export async function findWay(lines: readonly Candidate[], reading: Reading): Promise<Way> {
  const way = await (reading.neural ? findNeuralWay(lines, reading) : wayInLanguage(lines, "en", reading));
  if (way.model.network && !way.turned && way.score < NEURAL_SURE) {
    // Lines in Latin letters would spoil the trial of every other script.
    const doubted = way.sample
      .filter((line) => scoreOf([line]) < NEURAL_SURE && !isPlainlyLatin(line))
      .map(({ shape }) => shape);
    if (doubted.length < way.sample.length / 2) return way;
    if (doubted.length < way.sample.length) {
      if (await isMostlySure(lines, way.model, reading)) return way;
      const other = await findWay(doubted, { ...reading, isRightWayUp: way.sample.some(showsWayUp) });
      return other.model.network ? { ...way, hopeless: other.hopeless } : other;
    }
  }
  const best = await inBestScript(lines, way, reading);
  return best.model.network ? best : inOwnModel(lines, best, reading);
}
