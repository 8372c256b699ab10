import type { Box } from "@isoglot/model";
import { IDEOGRAPHIC } from "@isoglot/text";
import { centreX, heightOf, widthOf } from "../../geometry/box.js";
import { median, sum } from "../../geometry/statistics.js";
import { isLetterLike } from "../blobs.js";
import { levelBand } from "../crop-line.js";
import { gapsBetween } from "../detected-line.js";
import type { Candidate } from "../find-lines.js";
import type { Scene } from "../gray.js";
import { coloursOf, cutStrip, type Plane } from "../strip.js";
import type { Word } from "../tesseract-pool.js";
import { toInput } from "./input.js";
import type { Network } from "./network.js";

/** One character that was read. */
export interface Sign {
  text: string;
  /** From 0 to 1. */
  likelihood: number;
  /** About its middle: a step of the model's output, and later a place along the line. */
  at: number;
}

const INPUT_HEIGHT = 48;
/** In heights of the ink. */
const MARGIN_DOWN = 0.2;
const MARGIN_ALONG = 0.25;
const SMALLEST_LETTER = 0.25;
/** In pixels of the input. The model has a step for every eight, and loses letters that get fewer than two. */
const NARROWEST_LETTER = 17;
const MOST_WIDENING = 1.6;
/** Its time grows with the width, and it reads a line of so many roomy letters as well when they are narrowed to this. */
const [FEWEST_LETTERS_TO_NARROW, MOST_NARROWING] = [12, 0.78];
/** So many letters that stand clear of their ground need no colour to be read. */
const FEWEST_CLEAR_LETTERS = 15;
/** Its attention grows with the square of the width. */
const MOST_WIDTH = 6000;
const SURE_SIGN = 0.9;
/** The model is shy of spaces: one this likely counts. */
const LIKELY_SPACE = 0.3;
/** A gap is a space where it is this many heights wide, and this many times the usual gap between letters. */
const NARROWEST_SPACE = 0.33;
const SPACE_TO_LETTER_GAP = 3;
/** Ink this many heights from every character that was read has been passed over. */
const REACH_OF_A_SIGN = 0.75;
/** So much may be passed over, in heights: an icon, say. */
const UNREAD_ALLOWANCE = 1.3;
/** Bullets, arrows, boxes and dingbats. */
const ORNAMENT = /^[•·∙‣▪\u2190-\u21ff\u2500-\u27bf\u2b00-\u2bff\p{Emoji_Presentation}]$/u;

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

/** The model can run two words together, where the gap between their letters is plain to see. */
function withSpaces(signs: readonly Sign[], { blobs, height }: Candidate): Sign[] {
  const gaps = gapsBetween(blobs);
  const least = Math.max(
    NARROWEST_SPACE * height,
    SPACE_TO_LETTER_GAP * median(gaps.map(({ width }) => width)),
  );
  const spaces = gaps.filter(({ width }) => width > least);
  const isSpaceNear = (at: number) =>
    signs.some((sign) => sign.text === " " && Math.abs(sign.at - at) < height);
  return signs.flatMap((sign, index) => {
    const before = signs[index - 1];
    if (!before || !/^\p{LC}{2}$/u.test(before.text + sign.text)) return sign;
    const space = spaces.find(
      // A letter that has merged with a rule leaves a gap too, but one that it stands in.
      ({ at, width }) =>
        at > before.at && at < sign.at && sign.at - before.at > width + least && !isSpaceNear(at),
    );
    return space ? [{ text: " ", likelihood: 1, at: space.at }, sign] : sign;
  });
}

/** The model says nothing of letters that it does not know, and is sure of the digits between them. */
function shareRead({ blobs, height }: Candidate, signs: readonly Sign[]): number {
  const letters = blobs.filter((blob) => isLetterLike(blob) && heightOf(blob) > 0.35 * height);
  const places = signs.filter(({ text }) => text.trim()).map(({ at }) => at);
  const unreadIn = (blob: Box) => {
    const parts = Math.ceil(widthOf(blob) / height);
    const middles = Array.from({ length: parts }, (_, part) =>
      parts === 1 ? centreX(blob) : blob.left + ((part + 0.5) * widthOf(blob)) / parts,
    );
    const unread = middles.filter((x) => places.every((at) => Math.abs(at - x) > REACH_OF_A_SIGN * height));
    return (unread.length * widthOf(blob)) / parts;
  };
  const unread = Math.max(0, sum(letters.map(unreadIn)) - UNREAD_ALLOWANCE * height);
  return 1 - unread / (sum(letters.map(widthOf)) || 1);
}

/** In pixels of the input, for a line whose ink is so tall, and which is `natural` wide in its own proportions. */
export function widthToRead({ blobs }: Candidate, ink: number, natural: number): number {
  const letters = blobs.filter((blob) => heightOf(blob) > 0.45 * ink && widthOf(blob) < ink).length;
  const needed = Math.min(NARROWEST_LETTER * letters, MOST_WIDENING * natural);
  if (needed >= natural || letters < FEWEST_LETTERS_TO_NARROW) return Math.max(needed, natural);
  // Small letters among brackets, and blurred ones that have run together, each need their room too.
  const widths = blobs.filter((blob) => heightOf(blob) > SMALLEST_LETTER * ink).map(widthOf);
  const usual = median(widths);
  const all = sum(widths.map((width) => Math.max(1, Math.round(width / usual))));
  return Math.min(Math.max(NARROWEST_LETTER * all, MOST_NARROWING * natural), natural);
}

/** The words are placed in the line's frame. */
export async function recogniseLine(
  network: Network,
  { colour, gray }: Scene,
  line: Candidate,
): Promise<Word[]> {
  const band = levelBand(line);
  const ink = band.bottom - band.top;
  const scale = INPUT_HEIGHT / (ink * (1 + 2 * MARGIN_DOWN));
  const length = widthOf(line) + 2 * MARGIN_ALONG * ink;
  const width = Math.min(Math.ceil(widthToRead(line, ink, length * scale) / 8) * 8, MOST_WIDTH);
  const strip = {
    angle: line.angle,
    left: line.left - MARGIN_ALONG * ink,
    top: band.top - MARGIN_DOWN * ink,
    slope: band.slope,
    scale,
    scaleAlong: width / length,
    width,
    height: INPUT_HEIGHT,
  };
  const planes =
    line.letters >= FEWEST_CLEAR_LETTERS
      ? Array<Plane>(3).fill(cutStrip(gray, strip))
      : coloursOf(colour).map((plane) => cutStrip(plane, strip));
  const steps = await network.recognise(toInput(planes, strip));
  const stepLength = length / (steps.length / network.classes.length);
  const signs = decodeSigns(steps, network.classes).map((sign) => ({
    ...sign,
    at: strip.left + (sign.at + 0.5) * stepLength,
  }));
  const trust = shareRead(line, signs) ** 2;
  return toWords(withSpaces(signs, line), ink).map((word) => ({
    ...word,
    confidence: word.confidence * trust,
  }));
}

export const isOrnamentSign = (text: string): boolean => ORNAMENT.test(text);
