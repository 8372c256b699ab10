import { overlapAcross } from "@isoglot/model";

import { chainOf } from "./chain-blobs.js";
import { type Candidate, isBullet } from "./find-lines.js";
import { type ReadLine, withWords } from "./read-line.js";
import type { Word } from "./tesseract-pool.js";

/** A bullet at a line's start stays in the picture, and would be read as a letter. */
export function withoutBullet(line: Candidate): Candidate {
  const [first, ...rest] = line.blobs.toSorted((a, b) => a.left - b.left);
  if (!first || !rest[1] || !isBullet(first, line)) return line;
  if ((rest[0]?.left ?? 0) - first.right < 0.25 * line.height) return line;
  return { ...line, ...chainOf(rest), startsItem: true };
}

/** What Tesseract makes of an icon, an arrow or a border beside the text. */
function isOrnament(word: Word | undefined, neighbour: Word | undefined, height: number): boolean {
  if (!word || !neighbour) return false;
  if (/^[|_=~©®°»«>*+—–-]+$/.test(word.text)) return word.confidence < 88 || !/^[©+—–«»-]$/.test(word.text);
  const standsApart =
    -overlapAcross({ ...word, top: 0, bottom: 0 }, { ...neighbour, top: 0, bottom: 0 }) > 0.5 * height;
  const least = standsApart || !/\p{L}|^\d+$/u.test(word.text) ? 78 : 30;
  return word.text.length <= 2 && word.confidence < least && neighbour.confidence > 80;
}

/** Leaves what is not text at either end of a line out of its words and its box. */
export function withoutOrnaments(line: ReadLine): ReadLine {
  const { shape, words } = line;
  if (!/^[\p{sc=Latin}\p{sc=Cyrillic}\p{sc=Greek}\P{L}]*$/u.test(line.text)) return line;
  const first = isOrnament(words[0], words[1], shape.height) ? words[0] : undefined;
  const last = isOrnament(words.at(-1), words.at(-2), shape.height) ? words.at(-1) : undefined;
  const kept = words.filter((word) => word !== first && word !== last);
  const from = first ? (first.right + (kept[0]?.left ?? 0)) / 2 : -Infinity;
  const to = last ? (last.left + (kept.at(-1)?.right ?? 0)) / 2 : Infinity;
  const blobs = shape.blobs.filter(({ left, right }) => left + right > 2 * from && left + right < 2 * to);
  if (kept.length === words.length || kept.length === 0 || blobs.length === 0) return line;
  const startsItem = shape.startsItem || first !== undefined;
  return withWords({ ...line, shape: { ...shape, ...chainOf(blobs), startsItem } }, kept);
}
