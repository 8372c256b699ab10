import { widthOf } from "../geometry/box.js";
import { sum } from "../geometry/statistics.js";
import type { Candidate } from "./find-lines.js";
import { findOptionalModel, modelNameOf } from "./models.js";
import type { ReadLine } from "./read-line.js";
import {
  bestOf,
  count,
  LEAST_FOR_A_SCRIPT,
  lengthOf,
  type Reading,
  SURE,
  textOf,
  tryModel,
  type Way,
} from "./try-way.js";

/** A language for each model worth trying when the script is unknown, with the letters that show it is right. */
interface Script {
  letters: RegExp;
  languages: string[];
  /** The letters of a word make one shape. */
  isJoined?: boolean;
  /** The right way up, the neural recogniser takes none of its letters for Latin ones. */
  isUnlikeLatin?: boolean;
}

const SCRIPTS: Script[] = [
  { letters: /[\p{sc=Han}\p{scx=Hiragana}\p{scx=Katakana}]/gu, languages: ["ja", "zh-Hans", "zh-Hant"] },
  { letters: /\p{sc=Cyrillic}/gu, languages: ["ru", "uk", "sr"] },
  { letters: /\p{sc=Arabic}/gu, languages: ["ar", "fa"], isJoined: true, isUnlikeLatin: true },
  { letters: /\p{sc=Devanagari}/gu, languages: ["hi"], isJoined: true, isUnlikeLatin: true },
  { letters: /\p{sc=Hangul}/gu, languages: ["ko"], isUnlikeLatin: true },
  { letters: /\p{sc=Hebrew}/gu, languages: ["he"] },
  { letters: /\p{sc=Greek}/gu, languages: ["el"] },
  { letters: /\p{sc=Thai}/gu, languages: ["th"] },
];

export const KANA = /[\p{sc=Hiragana}\p{sc=Katakana}]/gu;
/** In heights of its line. A wider shape is several letters. */
const WIDEST_LETTER = 1.2;
/** The share of a joined script's ink that lies in such shapes, by width. */
const LEAST_JOINED = 0.3;
/** To a height of the line's length. */
const FEWEST_LATIN_LETTERS = 0.8;

/** Each try loads a model, and may fetch it, so the scripts that look like the sample come first. */
export function scriptsByLikeness(sample: readonly ReadLine[], isRightWayUp = false): Script[] {
  const widths = sample.flatMap(({ shape }) => shape.blobs.map((blob) => widthOf(blob) / shape.height));
  const looksJoined = sum(widths.filter((width) => width > WIDEST_LETTER)) > LEAST_JOINED * sum(widths);
  const rank = ({ isJoined }: Script) => Number(!(looksJoined && isJoined));
  const looksLatin = (line: ReadLine) =>
    line.model.network && count(line.text, /\p{sc=Latin}/gu) >= FEWEST_LATIN_LETTERS * lengthOf(line);
  const mayBeAny = !isRightWayUp || !sample.every(looksLatin);
  return SCRIPTS.filter(({ isUnlikeLatin }) => mayBeAny || !isUnlikeLatin).toSorted(
    (a, b) => rank(a) - rank(b),
  );
}

/** The best of many scripts may be only the luckiest, and the fewer the letters, the more luck can do. */
function leastScoreFor(letters: number): number {
  return LEAST_FOR_A_SCRIPT + 30 * Math.max(0, 1 - letters / 60);
}

export async function tryScript(
  lines: readonly Candidate[],
  { letters, languages }: Script,
  reading: Reading,
): Promise<Way | undefined> {
  const ways: Way[] = [];
  for (const language of languages) {
    const model = await findOptionalModel(language === "ru" ? "kir" : modelNameOf(language), reading.context);
    if (!model) continue;
    const isRightWayUp = reading.isRightWayUp || ways.some(({ score, turned }) => score >= SURE && !turned);
    const way = await tryModel(lines, { language, model }, { ...reading, isRightWayUp });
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
