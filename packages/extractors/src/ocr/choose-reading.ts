import { describeLanguage, type StageContext } from "@isoglot/model";
import { detectLanguage } from "@isoglot/platform/detect-language";
import { best } from "../page/statistics.js";
import { type Candidate, turnedOver } from "./find-lines.js";
import { BASE_MODEL, findOptionalModel, type Model, modelFor, modelNameOf } from "./models.js";
import { type LineReader, meanConfidence, type ReadLine } from "./read-line.js";

/** One way to read lines that run in the same direction, and how well a sample of them reads that way. */
export interface Way {
  language: string;
  model: Model;
  /** From the other end. */
  turned: boolean;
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

const SAMPLE_LINES = 4;
const LANGUAGE_SAMPLE_LINES = 10;
/** No other way is tried once one reads this well. */
const SURE = 80;
/** Digits and symmetrical letters read upside down too, so the usual way up wins a near tie. */
const TURNED_HANDICAP = 10;

const LEAST_FOR_A_SCRIPT = 55;
const KANA = /[\p{sc=Hiragana}\p{sc=Katakana}]/gu;

const textOf = (lines: readonly ReadLine[]) => lines.map(({ text }) => text).join(" ");
const count = (text: string, pattern: RegExp) => text.match(pattern)?.length ?? 0;
const bestOf = (ways: Way[]) => best(ways, ({ score }) => score);

function sampleOf(lines: readonly Candidate[], size: number): Candidate[] {
  const worth = ({ likeness, letters, height }: Candidate) =>
    likeness * Math.min(letters, 20) * Math.min(height, 16);
  return lines.toSorted((a, b) => worth(b) - worth(a)).slice(0, size);
}

/** Tries a language on lines either way up, and Japanese also as columns of upright characters. */
async function tryModel(
  lines: readonly Candidate[],
  { language, model }: Pick<Way, "language" | "model">,
  read: LineReader,
  context: StageContext,
): Promise<Way> {
  const shapes = sampleOf(lines, SAMPLE_LINES);
  const attempt = async (used: Model, turned: boolean): Promise<Way> => {
    const sample = await Promise.all(shapes.map((shape) => read(turned ? turnedOver(shape) : shape, used)));
    const isUpsideDown = turned && (shapes[0]?.angle ?? 0) < 45;
    const score = meanConfidence(sample) - (isUpsideDown ? TURNED_HANDICAP : 0);
    return { language, model: used, turned, score, sample };
  };
  const ways = [await attempt(model, false)];
  const isUnsure = () => ways.every(({ score }) => score < SURE);
  if (isUnsure() && /^(jpn|chi)/.test(model.name) && (shapes[0]?.angle ?? 0) >= 45) {
    const vertical =
      (await findOptionalModel(`${model.name}_vert`, context)) ??
      (await findOptionalModel("jpn_vert", context));
    if (vertical) ways.push(await attempt(vertical, false));
  }
  if (isUnsure()) ways.push(await attempt(model, true));
  return bestOf(ways) as Way;
}

export async function wayInLanguage(
  lines: readonly Candidate[],
  language: string,
  read: LineReader,
  context: StageContext,
): Promise<Way> {
  return tryModel(lines, { language, model: await modelFor(language, context) }, read, context);
}

/** The best of many scripts may be only the luckiest, and the fewer the letters, the more luck can do. */
function leastScoreFor(letters: number): number {
  return LEAST_FOR_A_SCRIPT + 30 * Math.max(0, 1 - letters / 60);
}

async function tryScript(
  lines: readonly Candidate[],
  [letters, languages]: (typeof SCRIPTS)[number],
  read: LineReader,
  context: StageContext,
): Promise<Way | undefined> {
  const ways: Way[] = [];
  for (const language of languages) {
    const model = await findOptionalModel(language === "ru" ? "kir" : modelNameOf(language), context);
    if (!model) continue;
    const way = await tryModel(lines, { language, model }, read, context);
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

/** The language that a text is in, where that is clear and fits the script that it was read in. */
export async function languageOf(text: string, readAs: string): Promise<string | undefined> {
  const detected = await detectLanguage(text);
  const fits = detected && describeLanguage(detected.language).script === describeLanguage(readAs).script;
  return fits && detected.reliable ? detected.language : undefined;
}

/** A script's model drops the accents that it does not know, so the language's own reads better. */
async function inOwnModel(lines: readonly Candidate[], way: Way, read: LineReader, context: StageContext) {
  const shapes = sampleOf(lines, LANGUAGE_SAMPLE_LINES).map((line) => (way.turned ? turnedOver(line) : line));
  const sample = await Promise.all(shapes.map((shape) => read(shape, way.model)));
  const language = await languageOf(textOf(sample), way.language);
  if (!language || language === way.language) return way;
  const model = await findOptionalModel(modelNameOf(language), context);
  const own = model && (await tryModel(lines, { language, model }, read, context));
  return own && own.score > way.score - 2 ? own : way;
}

/** Finds the script by reading a sample in one after another. Their packs are fetched as they are tried. */
export async function findWay(
  lines: readonly Candidate[],
  read: LineReader,
  context: StageContext,
): Promise<Way> {
  let way = await wayInLanguage(lines, "en", read, context);
  for (const script of SCRIPTS) {
    if (way.score >= SURE) break;
    const other = await tryScript(lines, script, read, context);
    const margin = way.model.name === BASE_MODEL ? 5 : 0;
    if (other && other.score > way.score + margin) way = other;
  }
  return inOwnModel(lines, way, read, context);
}
