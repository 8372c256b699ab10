import type { StageContext } from "@isoglot/model";
import { aspectOf } from "../geometry/box.js";
import { best, sum } from "../geometry/statistics.js";
import { type Candidate, turnedOver } from "./find-lines.js";
import type { Gray } from "./gray.js";
import { findOptionalModel, type Model } from "./models.js";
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
  /** Lines that read badly this way, and no better in any other script. */
  hopeless?: Candidate[];
}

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
const LETTERS_TO_A_HEIGHT = 1.5;
/** No other way is tried once one reads this well. */
export const SURE = 80;
export const LEAST_FOR_A_SCRIPT = 55;
/** Digits and symmetrical letters read upside down too, so the usual way up wins a near tie. */
const TURNED_HANDICAP = 10;
/** The neural recogniser knows Greek letters from formulas, without their accents. */
const GREEK = /\p{sc=Greek}/gu;

export const textOf = (lines: readonly ReadLine[]) => lines.map(({ text }) => text).join(" ");
export const count = (text: string, pattern: RegExp) => text.match(pattern)?.length ?? 0;
export const lengthOf = ({ shape }: ReadLine) => aspectOf(shape);
export const bestOf = (ways: Way[]) => best(ways, ({ score }) => score);

/** The neural recogniser gives no text at all for a script that it lacks, so there a line counts by its length. */
export function scoreOf(sample: readonly ReadLine[]): number {
  if (!sample[0]?.model.network) return meanConfidence(sample);
  const score = sum(sample.map((line) => line.confidence * lengthOf(line))) / sum(sample.map(lengthOf));
  const text = textOf(sample);
  return count(text, GREEK) > 0.3 * count(text, /\p{L}/gu) ? Math.min(score, LEAST_FOR_A_SCRIPT) : score;
}

export function sampleOf(lines: readonly Candidate[], size: number): Candidate[] {
  // Arabic and Devanagari have a shape for a word and not for a letter, so what the detector saw counts by its length.
  const lettersOf = (line: Candidate) =>
    Math.max(line.letters, line.detected ? aspectOf(line) * LETTERS_TO_A_HEIGHT : 0);
  const worth = (line: Candidate) =>
    (line.detected === 0 ? 0.1 : 1) *
    line.likeness *
    Math.min(lettersOf(line), 20) *
    Math.min(line.height, 16);
  return lines.toSorted((a, b) => worth(b) - worth(a)).slice(0, size);
}

/** Tries a language on lines either way up, and Japanese also as columns of upright characters. */
export async function tryModel(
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
