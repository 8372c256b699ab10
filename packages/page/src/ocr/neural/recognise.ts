import type { Box } from "@isoglot/model";
import { IDEOGRAPHIC } from "@isoglot/text";
import { centreX, heightOf, overlapX, widthOf } from "../../geometry/box.js";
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
import { decodeSigns, type Sign, toWords } from "./signs.js";

const INPUT_HEIGHT = 48;
/** In heights of the ink. */
const MARGIN_DOWN = 0.2;
const MARGIN_ALONG = 0.25;
const SMALLEST_LETTER = 0.25;
const TALL_LETTER = 0.45;
/** In heights of the line. */
const TALLEST_SIGN = 1.4;
/** In pixels of the input. The model has a step for every eight, and loses letters that get fewer than two. */
const NARROWEST_LETTER = 17;
const MOST_WIDENING = 1.6;
/** Its time grows with the width, and it reads a line of so many roomy letters as well when they are narrowed to this. */
const [FEWEST_LETTERS_TO_NARROW, MOST_NARROWING] = [12, 0.78];
const MOST_LOST_LETTERS = 2;
const LOW_SIGN = /[\s.,:;'"‘’“”_–—-]/;
/** So many letters that stand clear of their ground need no colour to be read. */
const FEWEST_CLEAR_LETTERS = 15;
/** Its attention grows with the square of the width. */
const MOST_WIDTH = 6000;
/** A gap is a space where it is this many heights wide, and this many times the usual gap between letters. */
const NARROWEST_SPACE = 0.33;
const SPACE_TO_LETTER_GAP = 3;
/** Ink this many heights from every character that was read has been passed over. */
const REACH_OF_A_SIGN = 0.75;
/** So much may be passed over, in heights: an icon, say. */
const UNREAD_ALLOWANCE = 1.3;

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
  const letters = blobs.filter((blob) => heightOf(blob) > TALL_LETTER * ink && widthOf(blob) < ink).length;
  const needed = Math.min(NARROWEST_LETTER * letters, MOST_WIDENING * natural);
  if (needed >= natural || letters < FEWEST_LETTERS_TO_NARROW) return Math.max(needed, natural);
  // Small letters among brackets, and blurred ones that have run together, each need their room too.
  const widths = blobs.filter((blob) => heightOf(blob) > SMALLEST_LETTER * ink).map(widthOf);
  const usual = median(widths);
  const all = sum(widths.map((width) => Math.max(1, Math.round(width / usual))));
  return Math.min(Math.max(NARROWEST_LETTER * all, MOST_NARROWING * natural), natural);
}

/** An icon in a long line may be twice as tall as its letters, which would come out too small to read. */
export function bandOfLetters(line: Candidate): ReturnType<typeof levelBand> {
  const odd = line.blobs.filter((blob) => heightOf(blob) > TALLEST_SIGN * line.height);
  const blobs = line.blobs.filter((blob) => odd.every((icon) => overlapX(icon, blob) <= 0));
  return levelBand(blobs.length >= FEWEST_CLEAR_LETTERS ? { ...line, blobs } : line);
}

/** `widthFor` turns the line's natural width into that of the input. */
async function readSigns(
  network: Network,
  { colour, gray }: Scene,
  line: Candidate,
  widthFor: (natural: number, ink: number) => number,
): Promise<{ signs: Sign[]; ink: number; isNarrowed: boolean }> {
  const band = bandOfLetters(line);
  const ink = band.bottom - band.top;
  const scale = INPUT_HEIGHT / (ink * (1 + 2 * MARGIN_DOWN));
  const length = widthOf(line) + 2 * MARGIN_ALONG * ink;
  const wanted = widthFor(length * scale, ink);
  const width = Math.min(Math.ceil(wanted / 8) * 8, MOST_WIDTH);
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
  return { signs, ink, isNarrowed: wanted < length * scale };
}

const countTall = (signs: readonly Sign[]) => signs.filter(({ text }) => !LOW_SIGN.test(text)).length;

/** The model can drop a letter of a narrowed line, and be sure of the rest. Where many are missing, it lacks their script. */
export function hasLostLetter({ blobs }: Candidate, ink: number, signs: readonly Sign[]): boolean {
  const letters = blobs.filter((blob) => heightOf(blob) > TALL_LETTER * ink).length;
  const lost = letters - countTall(signs);
  return lost > 0 && lost <= MOST_LOST_LETTERS && !signs.some(({ text }) => IDEOGRAPHIC.test(text));
}

/** The words are placed in the line's frame. */
export async function recogniseLine(network: Network, scene: Scene, line: Candidate): Promise<Word[]> {
  const first = await readSigns(network, scene, line, (natural, ink) => widthToRead(line, ink, natural));
  const isWorthAgain = first.isNarrowed && hasLostLetter(line, first.ink, first.signs);
  const again = isWorthAgain ? await readSigns(network, scene, line, (natural) => natural) : first;
  const { signs, ink } = countTall(again.signs) > countTall(first.signs) ? again : first;
  const trust = shareRead(line, signs) ** 2;
  return toWords(withSpaces(signs, line), ink).map((word) => ({
    ...word,
    confidence: word.confidence * trust,
  }));
}
