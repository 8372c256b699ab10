import { PDF_ASCENT, PDF_DESCENT, type PdfBox } from "@isoglot/model";
import { centreX, overlapX, union } from "@isoglot/platform/pdf/geometry";
import type { SourceFont } from "@isoglot/platform/pdf/source-font";
import { commonest, median, near } from "../page/statistics.js";
import type { Character } from "./characters.js";
import { markKept } from "./formulas.js";
import { inLogicalOrder, isRightToLeft } from "./logical-order.js";
import { isBullet, isMarker, textOf } from "./markers.js";
import type { Run } from "./runs.js";

/** Its box leaves out the marker and the leader. */
export interface Line extends PdfBox {
  /** In the order in which they are read. */
  characters: Character[];
  text: string;
  baseline: number;
  size: number;
  font: SourceFont;
  rightToLeft: boolean;
  /** It holds something to translate. */
  hasWords: boolean;
  marker?: Character[];
  leader?: Character[];
}

// In ems.
const WORD_SPACE = 0.14;
const DRAWN_SPACE = 0.07;
const IDEOGRAPH_SPACE = 0.45;
const MARKER_SPACE = 0.42;

const FEWEST_LEADER_DOTS = 5;
const LEADER_DOT = /^[.·…․‥⋯]$/;
export const IDEOGRAPHIC = /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\u3000-\u303f\u30fc\uff00-\uffef]/u;
const WORD = /\p{L}\p{M}*\p{L}|[\p{sc=Han}\p{sc=Hangul}\p{sc=Hiragana}\p{sc=Katakana}]/u;

/** Their ink is in the left half of their square, and the rest may hang over a margin or a rule. */
const HALF_EMPTY = /^[）」』】〕》〉]$/;
const ROMAN_NUMBER = /^x{0,3}(ix|iv|v?i{0,3})$/i;

function markSpaces(visual: Character[]): void {
  let edge = -Infinity;
  const gaps = visual.map(({ left, right, size }) => {
    const gap = (left - edge) / size;
    edge = Math.max(edge, right);
    return gap;
  });
  const letterGaps = gaps.filter(
    (_, index) => index > 0 && /\p{L}/u.test(visual[index]?.text ?? "") && !visual[index]?.symbol,
  );
  const tracking = letterGaps.length >= 3 ? Math.min(Math.max(median(letterGaps), -0.1), 0.6) : 0;
  for (const [index, character] of visual.entries()) {
    const before = visual[index - 1];
    if (!before) continue;
    const gap = (gaps[index] ?? 0) - tracking;
    const ideographic = IDEOGRAPHIC.test(before.text) || IDEOGRAPHIC.test(character.text);
    const drawn = before.besideSpace && character.besideSpace;
    character.spaced = gap > (drawn ? DRAWN_SPACE : ideographic ? IDEOGRAPH_SPACE : WORD_SPACE);
  }
}

/** How many characters at the start of a line are its bullet or number. */
function markerLength(characters: Character[]): number {
  if (characters.length > 1 && isBullet(characters.slice(0, 1))) return 1;
  const length = characters.findIndex(({ spaced }, index) => index > 0 && spaced);
  if (length < 0 || !isMarker(characters.slice(0, length))) return 0;
  const spaces = characters.flatMap((character, index) => {
    const before = characters[index - 1];
    return before && character.spaced ? [-overlapX(before, character) / character.size] : [];
  });
  const [first = 0, ...others] = spaces;
  return first >= MARKER_SPACE && first > Math.min(median(others), 0.6) * 1.3 ? length : 0;
}

/** A heading that is run in may fill most of a line with small capitals; the line keeps the size of its other words. */
function typicalOf(letters: Character[]): Character | undefined {
  const usual = commonest(letters, (each) => `${each.baseline.toFixed(0)} ${each.size.toFixed(1)}`);
  if (!usual || !/\p{Lu}/u.test(usual.text + letters.findLast(({ size }) => size === usual.size)?.text))
    return usual;
  const larger = letters.filter(
    ({ text, size, baseline }) =>
      /\p{Ll}/u.test(text) &&
      size > usual.size &&
      size < usual.size * 1.35 &&
      near(baseline, usual.baseline, 0.5),
  );
  return larger.length > 1 ? larger[0] : usual;
}

function toLine(visual: Character[], leader: Character[] | undefined, monoIsCode: boolean): Line {
  const plain = visual.filter(({ symbol }) => !symbol);
  const largest = Math.max(...(plain.length > 0 ? plain : visual).map(({ size }) => size));
  const letters = plain.filter(({ text, size }) => /\p{L}/u.test(text) && size > largest * 0.55);
  const candidates = letters.length > 0 ? letters : visual.filter(({ size }) => size > largest * 0.9);
  const { baseline, size, source } = typicalOf(candidates) ?? (visual[0] as Character);
  markSpaces(visual);
  const rightToLeft = isRightToLeft(visual);
  const leading = rightToLeft ? 0 : markerLength(visual);
  markKept(visual.slice(leading), { baseline, size }, monoIsCode);
  const logical = inLogicalOrder(visual, rightToLeft);
  const length = rightToLeft ? markerLength(logical) : leading;
  const characters = logical.slice(length);
  const words = characters
    .map(({ kept, spaced, text }) => (kept ? " " : spaced ? ` ${text}` : text))
    .join("");
  const box = union(characters);
  // A bracket or an index may stick out a little without making its line any higher.
  const settle = (edge: number, usual: number) => (near(edge, usual, size * 0.2) ? usual : edge);
  return {
    left: box.left,
    right: box.right - (HALF_EMPTY.test(characters.at(-1)?.text ?? "") ? size * 0.5 : 0),
    top: Math.min(settle(box.top, baseline - size * PDF_ASCENT), baseline),
    bottom: Math.max(settle(box.bottom, baseline + size * PDF_DESCENT), baseline),
    characters,
    text: textOf(characters),
    baseline,
    size,
    font: source.font,
    rightToLeft,
    hasWords: WORD.test(words) && !ROMAN_NUMBER.test(words.trim()),
    marker: length > 0 ? logical.slice(0, length) : undefined,
    leader,
  };
}

/** A run gives several lines where leaders divide it, as in a table of contents. */
export function toLines({ characters }: Run, monoIsCode: boolean): Line[] {
  const visual = characters.toSorted((a, b) => centreX(a) - centreX(b));
  const rightToLeft = isRightToLeft(visual);
  const reading = rightToLeft ? visual.toReversed() : visual;
  const lines: Line[] = [];
  const add = (part: Character[], leader?: Character[]) => {
    if (part.length > 0) lines.push(toLine(rightToLeft ? part.toReversed() : part, leader, monoIsCode));
    else if (leader) add(leader);
  };
  let start = 0;
  for (let at = 0; at < reading.length; at++) {
    let end = at;
    while (LEADER_DOT.test(reading[end]?.text ?? "")) end++;
    if (end - at < FEWEST_LEADER_DOTS) continue;
    add(reading.slice(start, at), reading.slice(at, end));
    start = end;
    at = end - 1;
  }
  add(reading.slice(start));
  return lines;
}
