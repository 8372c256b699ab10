import { needsBidi } from "@isoglot/text";
import { heightOf, overlapX } from "../geometry/box.js";
import { median, near } from "../geometry/statistics.js";
import { type Chain, chainOf } from "./chain-blobs.js";
import { cutBlobs } from "./detected-line.js";
import { type Candidate, isBullet } from "./find-lines.js";
import { isOrnamentSign } from "./neural/signs.js";
import { type ReadLine, withWords } from "./read-line.js";
import type { Word } from "./tesseract-pool.js";

// In heights of a line.
const ON_BASELINE = 0.08;
const SMALL_LETTER = 0.42;
const WIDEST_SPACE = 0.7;
const LETTERS_NEAR_BY = 7;
/** Two letters that read this well are a word. In "so" or "OZ" the doubt is mostly about their case. */
const LIKELY_PAIR = 50;

/** A bullet at a line's start stays in the picture, and would be read as a letter. */
export function withoutBullet(line: Candidate): Candidate {
  const [first, ...rest] = line.blobs.toSorted((a, b) => a.left - b.left);
  if (!first || !rest[1] || !isBullet(first, line)) return line;
  if ((rest[0]?.left ?? 0) - first.right < 0.25 * line.height) return line;
  // A blurred "a" is solid too, and stands on the baseline, a space before the next word.
  const baseline = median(rest.slice(0, LETTERS_NEAR_BY).map(({ bottom }) => bottom));
  const mayBeLetter =
    near(first.bottom, baseline, ON_BASELINE * line.height) && heightOf(first) > SMALL_LETTER * line.height;
  if (mayBeLetter && (rest[0]?.left ?? 0) - first.right < WIDEST_SPACE * line.height) return line;
  return { ...line, ...chainOf(rest), startsItem: true };
}

/** What Tesseract makes of an icon, an arrow or a border beside the text. */
function isOrnament(word: Word | undefined, neighbour: Word | undefined, height: number): boolean {
  if (!word || !neighbour) return false;
  if (isOrnamentSign(word.text)) return true;
  if (/^[|_=~©®°»«>*+—–-]+$/.test(word.text)) return word.confidence < 88 || !/^[©+=—–«»-]$/.test(word.text);
  if (/^\p{L}{2}$/u.test(word.text) && word.confidence >= LIKELY_PAIR) return false;
  const standsApart =
    -overlapX({ ...word, top: 0, bottom: 0 }, { ...neighbour, top: 0, bottom: 0 }) > 0.5 * height;
  const least = standsApart || !/\p{L}|^\d+$/u.test(word.text) ? 78 : 30;
  return word.text.length <= 2 && word.confidence < least && neighbour.confidence > 80;
}

/** Leaves what is not text at either end of a line out of its words and its box. */
export function withoutOrnaments(line: ReadLine): ReadLine {
  const { shape, words } = line;
  const isAlphabet = /^[\p{sc=Latin}\p{sc=Cyrillic}\p{sc=Greek}\P{L}]*$/u.test(line.text);
  const ornament = (word?: Word, neighbour?: Word) =>
    word &&
    (isAlphabet
      ? isOrnament(word, neighbour, shape.height)
      : neighbour && !needsBidi(line.text) && isOrnamentSign(word.text))
      ? word
      : undefined;
  const first = ornament(words[0], words[1]);
  const last = ornament(words.at(-1), words.at(-2));
  const kept = words.filter((word) => word !== first && word !== last);
  const from = first ? (first.right + (kept[0]?.left ?? 0)) / 2 : -Infinity;
  const to = last ? (last.left + (kept.at(-1)?.right ?? 0)) / 2 : Infinity;
  const blobs = shape.blobs.filter(({ left, right }) => left + right > 2 * from && left + right < 2 * to);
  if (kept.length === words.length || kept.length === 0 || blobs.length === 0) return line;
  const startsItem = shape.startsItem || first !== undefined;
  return withWords({ ...line, shape: { ...shape, ...chainOf(blobs), startsItem } }, kept);
}

/** In heights of a line: the least gap that sets an icon apart from its words. */
const ICON_GAP = 0.25;
/** In a line that reads worse, what was passed over may be words in another script, around a number. */
const MOSTLY_READ = 50;

/** The neural recogniser passes over an icon at either end of a line without a word. It is left out of the box. */
export function withoutUnreadEnds(line: ReadLine): ReadLine {
  const { shape, words, model } = line;
  const [first, last] = [words[0], words.at(-1)];
  if (!model.network || !first || !last || line.confidence < MOSTLY_READ) return line;
  const groups = cutBlobs(shape.blobs, (from, to) => to - from > ICON_GAP * shape.height).map(chainOf);
  const isIcon = (group: Chain) =>
    heightOf(group) > 0.3 * shape.height && (group.right < first.left || group.left > last.right);
  const kept = groups.filter((group) => !isIcon(group));
  if (kept.length === groups.length || kept.length === 0) return line;
  const startsItem =
    shape.startsItem ||
    groups.slice(0, groups.indexOf(kept[0] as Chain)).some(({ blobs }) => blobs.some(({ id }) => id !== -1));
  return { ...line, shape: { ...shape, ...chainOf(kept.flatMap(({ blobs }) => blobs)), startsItem } };
}
