// Slips that Tesseract's models for other scripts always make.
import { needsBidi } from "@isoglot/text";
import { centreX } from "../geometry/box.js";
import { chainOf } from "./chain-blobs.js";
import { assess } from "./find-lines.js";
import { meanConfidence, type ReadLine, withWords } from "./read-line.js";
import type { Word } from "./tesseract-pool.js";
import type { Reading } from "./try-way.js";

/** A word that reads worse than this may be in Latin letters, and is where it then reads as well as the next. */
const [DOUBTFUL_WORD, SURE_IN_LATIN] = [80, 95];
const MOST_WORDS_TRIED = 6;
/** Digits are what these models make of most Latin letters. */
const DOUBTFUL_NUMBER = 90;
const LATIN_WORD = /^[ -~À-ž]*[a-z]{2}[ -~À-ž]*$/i;
/** Letters that no Cyrillic or Greek one looks like. */
const ONLY_LATIN = /[dfgjlqstwzDFGJLQRSUVW]/;
/** One may be a stroke of Щ, or Serbian's own J. */
const FEWEST_ONLY_LATIN = 2;
/** Of a line's letters. About half of Hebrew's pass for Latin capitals when it is upside down. */
const LEAST_SURE_SHARE = 2 / 3;
const LOOKS_LATIN = /[\p{sc=Cyrillic}\p{sc=Greek}]/u;

const POLYTONIC = /[\u1f00-\u1fff]/gu;
const MONOTONIC = /[άέήίόύώ]/gu;

/** Most of it is sure letters in words that no other alphabet could pass for, so its doubt is not about its script. */
export function isPlainlyLatin({ words, text, shape }: ReadLine): boolean {
  const sure = words
    .filter(({ sure = "", confidence }) => confidence >= SURE_IN_LATIN || ONLY_LATIN.test(sure))
    .flatMap(({ sure = "" }) => sure.match(/[\p{sc=Latin}\d]/gu) ?? []);
  const telling = sure.filter((letter) => ONLY_LATIN.test(letter) && !/j/i.test(letter));
  // The recogniser leaves out the letters that it does not know.
  const letters = Math.max(shape.letters, text.match(/[\p{L}\p{N}]/gu)?.length ?? 0);
  return telling.length >= FEWEST_ONLY_LATIN && sure.length >= LEAST_SURE_SHARE * letters;
}

/** Most of these models know no Latin letters, so a name or an abbreviation among their words is read again. */
export async function withLatinWords(line: ReadLine, { read, neural }: Reading): Promise<ReadLine> {
  const { shape, words } = line;
  const doubtful = words.filter(
    ({ text, confidence }) => confidence < (/\d/.test(text) ? DOUBTFUL_NUMBER : DOUBTFUL_WORD),
  );
  const isForeign = !line.model.network && /[^\P{L}\p{sc=Latin}]/u.test(line.text) && !line.vertical;
  if (!neural || !isForeign || doubtful.length > MOST_WORDS_TRIED || doubtful.length === words.length)
    return line;
  const inLatin = async (word: Word): Promise<Word> => {
    // Tesseract may stretch a word that it cannot read over the rest of the line.
    const end = Math.min(word.right, ...words.filter(({ left }) => left > word.left).map(({ left }) => left));
    const blobs = shape.blobs.filter((blob) => centreX(blob) > word.left && centreX(blob) < end);
    if (!doubtful.includes(word) || blobs.length === 0) return word;
    const { text, words: again } = await read(assess(chainOf(blobs), shape.angle, shape.light), neural);
    const confidence = meanConfidence(again);
    const isWord =
      LATIN_WORD.test(text) || (/^\d{2}$/.test(word.text) && ONLY_LATIN.test(text) && text.length === 1);
    const isLatin = isWord && (ONLY_LATIN.test(text) || !LOOKS_LATIN.test(line.text));
    // In right-to-left text the signs at a word's ends change sides.
    const isSafe = !needsBidi(line.text) || /^\w+$/.test(text);
    return isLatin && isSafe && confidence >= SURE_IN_LATIN ? { ...word, text, confidence } : word;
  };
  return withWords(line, await Promise.all(words.map(inLatin)));
}

/** The Greek model knows the ancient accents too, and takes the one of modern Greek for them now and then. */
export function inOneGreekSpelling(lines: ReadLine[]): ReadLine[] {
  const text = lines.map((line) => line.text).join("");
  const ancient = text.match(POLYTONIC)?.length ?? 0;
  if (ancient === 0 || 2 * ancient > (text.match(MONOTONIC)?.length ?? 0)) return lines;
  const modern = (letter: string) => `${letter.normalize("NFD").charAt(0)}\u0301`.normalize("NFC");
  return lines.map((line) => ({ ...line, text: line.text.replace(POLYTONIC, modern) }));
}
