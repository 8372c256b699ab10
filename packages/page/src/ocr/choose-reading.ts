import { describeLanguage, type StageContext } from "@isoglot/model";
import { detectDocumentLanguage } from "@isoglot/text/language";
import { aspectOf, heightOf } from "../geometry/box.js";
import { best, sum } from "../geometry/statistics.js";
import { type Candidate, turnedOver } from "./find-lines.js";
import type { Gray } from "./gray.js";
import { isPlainlyLatin } from "./mend-words.js";
import {
  BASE_MODEL,
  findOptionalModel,
  isNeuralLanguage,
  type Model,
  modelFor,
  modelNameOf,
} from "./models.js";
import { standsUpright } from "./neural/columns.js";
import { type LineReader, meanConfidence, type ReadLine } from "./read-line.js";

/** One way to read lines that run in the same direction, and how well a sample of them reads that way. */
export interface Way {
  language: string;
  model: Model;
  /** From the other end. */
  turned: boolean;
  /** As columns of upright characters. */
  vertical?: boolean;
  /** Reads the long lines as well as `model` does, and faster. */
  quicker?: Model;
  score: number;
  sample: ReadLine[];
}

/** A language for each model worth trying when the script is unknown, with the letters that show it is right. */
const SCRIPTS: [letters: RegExp, languages: string[]][] = [
  [/[\p{sc=Han}\p{scx=Hiragana}\p{scx=Katakana}]/gu, ["ja", "zh-Hans", "zh-Hant"]],
  [/\p{sc=Cyrillic}/gu, ["ru", "uk", "sr"]],
  [/\p{sc=Arabic}/gu, ["ar", "fa"]],
  [/\p{sc=Devanagari}/gu, ["hi"]],
  [/\p{sc=Hangul}/gu, ["ko"]],
  [/\p{sc=Hebrew}/gu, ["he"]],
  [/\p{sc=Greek}/gu, ["el"]],
  [/\p{sc=Thai}/gu, ["th"]],
];

/** What the lines of one picture are read with. */
export interface Reading {
  read: LineReader;
  gray: Gray;
  context: StageContext;
  /** Of the picture's file. */
  pageCount: number;
  /** Absent where Tesseract works alone. */
  neural?: Model;
  /** Other lines have shown which way up these are. */
  isRightWayUp?: boolean;
}

const SAMPLE_LINES = 4;
const LANGUAGE_SAMPLE_LINES = 10;
/** No other way is tried once one reads this well. */
const SURE = 80;
/** It takes many Cyrillic letters for Latin ones, and is fairly sure of them. */
const NEURAL_SURE = 88;
const NEURAL_CERTAIN = 96;
/** Digits and symmetrical letters read upside down too, so the usual way up wins a near tie. */
const TURNED_HANDICAP = 10;

const LEAST_FOR_A_SCRIPT = 55;
const PASSAGE = /.{1,150}\S{0,20}/gsu;
const KANA = /[\p{sc=Hiragana}\p{sc=Katakana}]/gu;
/** The neural recogniser knows Greek letters from formulas, without their accents. */
const GREEK = /\p{sc=Greek}/gu;
/** What it keeps of Vietnamese. */
const VIETNAMESE = /[ơưđ]/giu;
const TURKISH = /[ğşİ]/gu;
/** So many times as many shapes as letters show that some were left out. */
const LOST_LETTERS = 1.06;

const textOf = (lines: readonly ReadLine[]) => lines.map(({ text }) => text).join(" ");
const count = (text: string, pattern: RegExp) => text.match(pattern)?.length ?? 0;
const lengthOf = ({ shape }: ReadLine) => aspectOf(shape);
const bestOf = (ways: Way[]) => best(ways, ({ score }) => score);

/** The neural recogniser gives no text at all for a script that it lacks, so there a line counts by its length. */
function scoreOf(sample: readonly ReadLine[]): number {
  if (!sample[0]?.model.network) return meanConfidence(sample);
  const score = sum(sample.map((line) => line.confidence * lengthOf(line))) / sum(sample.map(lengthOf));
  const text = textOf(sample);
  return count(text, GREEK) > 0.3 * count(text, /\p{L}/gu) ? Math.min(score, LEAST_FOR_A_SCRIPT) : score;
}

function sampleOf(lines: readonly Candidate[], size: number): Candidate[] {
  const worth = ({ likeness, letters, height, detected }: Candidate) =>
    (detected === 0 ? 0.1 : 1) * likeness * Math.min(letters, 20) * Math.min(height, 16);
  return lines.toSorted((a, b) => worth(b) - worth(a)).slice(0, size);
}

/** Tries a language on lines either way up, and Japanese also as columns of upright characters. */
async function tryModel(
  lines: readonly Candidate[],
  { language, model }: Pick<Way, "language" | "model">,
  { read, context, isRightWayUp }: Reading,
): Promise<Way> {
  const shapes = sampleOf(lines, SAMPLE_LINES);
  const attempt = async (used: Model, turned: boolean): Promise<Way> => {
    const sample = await Promise.all(shapes.map((shape) => read(turned ? turnedOver(shape) : shape, used)));
    const isUpsideDown = turned && (shapes[0]?.angle ?? 0) < 45;
    const score = scoreOf(sample) - (isUpsideDown ? TURNED_HANDICAP : 0);
    return { language, model: used, turned, vertical: used.name.endsWith("_vert"), score, sample };
  };
  const ways = [await attempt(model, false)];
  const isUnsure = () => ways.every(({ score }) => score < SURE);
  if (isUnsure() && /^(jpn|chi)/.test(model.name) && (shapes[0]?.angle ?? 0) >= 45) {
    const vertical =
      (await findOptionalModel(`${model.name}_vert`, context)) ??
      (await findOptionalModel("jpn_vert", context));
    if (vertical) ways.push(await attempt(vertical, false));
  }
  if (isUnsure() && !isRightWayUp) ways.push(await attempt(model, true));
  const way = bestOf(ways) as Way;
  return model.network && !way.turned ? { ...way, vertical: await standsUpright(way.sample, read) } : way;
}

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

/** The best of many scripts may be only the luckiest, and the fewer the letters, the more luck can do. */
function leastScoreFor(letters: number): number {
  return LEAST_FOR_A_SCRIPT + 30 * Math.max(0, 1 - letters / 60);
}

async function tryScript(
  lines: readonly Candidate[],
  [letters, languages]: (typeof SCRIPTS)[number],
  reading: Reading,
): Promise<Way | undefined> {
  const ways: Way[] = [];
  for (const language of languages) {
    const model = await findOptionalModel(language === "ru" ? "kir" : modelNameOf(language), reading.context);
    if (!model) continue;
    const way = await tryModel(lines, { language, model }, reading);
    const text = textOf(way.sample);
    // Most models read Latin letters too, which says nothing for their own script.
    if (count(text, letters) < 0.3 * count(text, /\p{L}/gu) || count(text, letters) < 2) break;
    const hasKana = count(text, KANA) > 0.15 * count(text, letters);
    if (language === "ja" && hasKana && way.score >= SURE) return way;
    ways.push(way);
    if (way.score < LEAST_FOR_A_SCRIPT - 15) break;
  }
  return bestOf(ways.filter((way) => way.score > leastScoreFor(count(textOf(way.sample), letters))));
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
  const hasLostLetters = letters > LOST_LETTERS * count(text, /[\p{L}\p{N}]/gu);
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
  if (!way.model.network) return way;
  if (!mayBeVietnamese(way.sample)) return way;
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

/** Finds the script by reading a sample in one after another. Their packs are fetched as they are tried. */
export async function findWay(lines: readonly Candidate[], reading: Reading): Promise<Way> {
  const { neural } = reading;
  let way = await (neural ? findNeuralWay(lines, reading) : wayInLanguage(lines, "en", reading));
  if (way.model.network && !way.turned && way.score < NEURAL_SURE) {
    // Lines in Latin letters would spoil the trial of every other script.
    const doubted = way.sample
      .filter((line) => scoreOf([line]) < NEURAL_SURE && !isPlainlyLatin(line))
      .map(({ shape }) => shape);
    if (doubted.length < way.sample.length / 2) return way;
    if (doubted.length < way.sample.length) {
      if (await isMostlySure(lines, way.model, reading)) return way;
      const other = await findWay(doubted, { ...reading, isRightWayUp: way.sample.some(isPlainlyLatin) });
      return other.model.network ? way : other;
    }
  }
  for (const script of SCRIPTS) {
    if (way.score >= (way.model.network ? NEURAL_SURE : SURE)) break;
    if (neural && script[1].every(isNeuralLanguage)) continue;
    const other = await tryScript(lines, script, reading);
    const margin = way.model.name === BASE_MODEL ? 5 : 0;
    if (other && other.score > way.score + margin) way = other;
  }
  return way.model.network ? way : inOwnModel(lines, way, reading);
}
