import { type Box, PDF_ASCENT, PDF_DESCENT } from "@isoglot/model";
import { PROSE_WIDTH, WORD } from "@isoglot/page/blocks";
import { centreX, commonest, median, near, overlapX, shareOf, union, widthOf } from "@isoglot/page/geometry";
import type { SourceFont } from "@isoglot/page/pdf";
import { IDEOGRAPHIC } from "@isoglot/text";
import type { Character } from "./characters.js";
import { markSmallCapitals } from "./emphasis.js";
import { markKept } from "./formulas.js";
import { inLogicalOrder, isRightToLeft } from "./logical-order.js";
import { isBullet, isMarker, textOf } from "./markers.js";
import type { Rule } from "./rules.js";
import type { Run } from "./runs.js";
import { findTypewrittenLines } from "./typewriting.js";

/** Its box leaves out the marker and the leader. */
export interface Line extends Box {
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
  /** A bullet that is drawn as a shape. */
  bullet?: Rule[];
  leader?: Character[];
}

// In ems.
const WORD_SPACE = 0.14;
const DRAWN_SPACE = 0.07;
const IDEOGRAPH_SPACE = 0.45;
const MARKER_SPACE = 0.42;
const EVEN_SPACES = 0.05;
/** Letters may be spaced by up to this, and line numbers are flush to within the next. */
const WIDEST_TRACKING = 0.6;
const FLUSH = 0.1;
/** Of the numbered lines: if so many open in mid-sentence, the numbers count lines and not items. */
const MID_SENTENCE_SHARE = 0.3;

const FEWEST_LEADER_DOTS = 5;
const LEADER_DOT = /^[.·…․‥⋯]$/;
/** With the codes that Wingdings has for them. */
const TICK_BOX = /^[☐☑☒❏❑\uf06f\uf071\uf072\uf0a8\uf0fd\uf0fe]$/;
/** Mathematics uses these too. */
const SQUARE = /^[□■]$/;
/** The Symbol font has Greek letters at the codes of Wingdings' boxes. No box has one of these signs after it. */
const GOES_ON_IN_FORMULA = /^[,.;:)=<>+/]$/;

/** Their ink is in the left half of their square, and the rest may hang over a margin or a rule. */
const HALF_EMPTY = /^[）」』】〕》〉]$/;
const ROMAN_NUMBER = /^x{0,3}(ix|iv|v?i{0,3})$/i;

const isPlainLetter = ({ text, symbol }: Character) => !symbol && /\p{L}/u.test(text);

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
  const tracking = letterGaps.length >= 3 ? Math.min(Math.max(median(letterGaps), -0.1), WIDEST_TRACKING) : 0;
  const drawsSpaces = visual.slice(0, -1).some(({ spaceFollows }) => spaceFollows);
  const hasDrawnSpace = (index: number) => visual[index - 1]?.spaceFollows || visual[index]?.spacePrecedes;
  /** Where a line draws its spaces, the gaps around one that has none show how that word's letters are spaced. */
  const trackingAt = (index: number) => {
    const around = [index - 1, index + 1].flatMap((at) => {
      const [before, gap] = [visual[at - 1], gaps[at]];
      if (!before || gap === undefined) return [];
      return hasDrawnSpace(at) ? (gap - before.spaceWidth / before.size) / 2 : gap;
    });
    return Math.min(Math.max(tracking, ...around), WIDEST_TRACKING);
  };
  for (const [index, character] of visual.entries()) {
    const before = visual[index - 1];
    if (!before) continue;
    const drawn = hasDrawnSpace(index);
    const mayBeOneWord = drawsSpaces && !drawn && isPlainLetter(before) && isPlainLetter(character);
    const gap =
      (gaps[index] ?? 0) - (mayBeOneWord && (gaps[index] ?? 0) > DRAWN_SPACE ? trackingAt(index) : tracking);
    const ideographic = IDEOGRAPHIC.test(before.text) || IDEOGRAPHIC.test(character.text);
    // An italic letter of a formula keeps a little room before a stop.
    const isSnug = ideographic || (before.symbol && /^[.,;]$/.test(character.text) && !character.symbol);
    character.spaced = gap > (drawn ? DRAWN_SPACE : isSnug ? IDEOGRAPH_SPACE : WORD_SPACE);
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
  const isJustified = others.length > 0 && others.every((space) => near(space, first, EVEN_SPACES));
  return !isJustified && first >= MARKER_SPACE && first > Math.min(median(others), 0.6) * 1.3 ? length : 0;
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
  markSpaces(visual);
  markSmallCapitals(visual);
  const plain = visual.filter(({ symbol }) => !symbol);
  const largest = Math.max(...(plain.length > 0 ? plain : visual).map(({ size }) => size));
  const letters = plain.filter(({ text, size }) => /\p{L}/u.test(text) && size > largest * 0.55);
  const candidates = letters.length > 0 ? letters : visual.filter(({ size }) => size > largest * 0.9);
  const { baseline, size, source } = typicalOf(candidates) ?? (visual[0] as Character);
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

/** A run gives several lines where leaders divide it, as in a table of contents, or tick boxes, as in a form. */
function toLines({ characters }: Run, monoIsCode: boolean): Line[] {
  const visual = characters.toSorted((a, b) => centreX(a) - centreX(b));
  const rightToLeft = isRightToLeft(visual);
  const reading = rightToLeft ? visual.toReversed() : visual;
  const lines: Line[] = [];
  const add = (part: Character[], leader?: Character[]) => {
    if (part.length > 0) lines.push(toLine(rightToLeft ? part.toReversed() : part, leader, monoIsCode));
    else if (leader) add(leader);
  };
  let start = 0;
  const hasFormula = reading.some(({ symbol, text }) => symbol && !SQUARE.test(text) && !TICK_BOX.test(text));
  const isTickBox = ({ text }: Character) => TICK_BOX.test(text) || (SQUARE.test(text) && !hasFormula);
  for (let at = 0; at < reading.length; at++) {
    const isLetter = GOES_ON_IN_FORMULA.test(reading[at + 1]?.text ?? "");
    if (at > start && isTickBox(reading[at] as Character) && !isLetter) {
      add(reading.slice(start, at));
      start = at;
    }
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

/** Contracts and manuscripts number their lines in the margin. Such a number opens no item, and stands alone. */
function withoutLineNumbers(lines: readonly Line[]): Line[] {
  const numbered = lines.filter(({ marker }) => marker && /^\d+$/.test(textOf(marker)));
  const edgeOf = ({ marker = [] }: Line) => union(marker).right;
  const countsLines = (line: Line) => {
    const column = numbered.filter((other) => near(edgeOf(other), edgeOf(line), line.size * FLUSH));
    const isMidSentence = (each: Line) =>
      /^\p{Ll}/u.test(each.text) && widthOf(each) > each.size * PROSE_WIDTH;
    return (
      column.some(({ text }) => /[.,]/.test(text)) && shareOf(column, isMidSentence) >= MID_SENTENCE_SHARE
    );
  };
  const counted = new Set(numbered.filter(countsLines));
  return lines.flatMap((line) =>
    line.marker && counted.has(line)
      ? [toLine(line.marker, undefined, false), { ...line, marker: undefined }]
      : line,
  );
}

/** The lines of all the runs at one angle. */
export function toPageLines(runs: readonly Run[], monoIsCode: boolean): Line[] {
  const byRun = runs.map((run) => ({ run, lines: toLines(run, monoIsCode) }));
  const prose = new Set(monoIsCode ? findTypewrittenLines(byRun.flatMap(({ lines }) => lines)) : []);
  return withoutLineNumbers(
    byRun.flatMap(({ run, lines }) => {
      if (!lines.some((line) => prose.has(line))) return lines;
      for (const character of run.characters) character.kept = false;
      return toLines(run, false);
    }),
  );
}
