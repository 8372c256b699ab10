// Joins the parts of a line that a wide space cut.
import type { Box } from "@isoglot/model";
import { joinLines, needsBidi } from "@isoglot/text";
import { endsSentence, startsLower } from "../blocks/words.js";
import { grow, union, widthOf } from "../geometry/box.js";
import { indexBoxes } from "../geometry/box-index.js";
import { best, near } from "../geometry/statistics.js";
import type { TextLine } from "./measure-line.js";
import { meanConfidence } from "./read-line.js";

type Finder = (area: Box) => TextLine[];

// In ems.
const [PLAIN_SPACE, WIDEST_SPACE] = [0.55, 3];
/** In a narrow column that is justified. */
const WIDEST_STRETCHED_SPACE = 7;
const FLUSH = 0.3;
const NARROWEST_MEASURE = 10;
/** How far up and down the next line is, and other lines of a column. */
const [NEXT_LINE, COLUMN_REACH] = [1.8, 6];
/** The blank in the square of a full-width sign, and what lies between any two ideographs. */
const [BLANK_OF_A_SIGN, BETWEEN_IDEOGRAPHS] = [0.8, 0.5];

const BLANK_AFTER = /[\p{Lo}”」』）][、，。；！？”」』）]$/u;
const BLANK_BEFORE = /^（\p{Lo}/u;
const OPENS_QUOTE = /^[“”「『][\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}]/u;

/** Chinese and Japanese punctuation stands at one side of its square. */
function isPartedBySigns(line: TextLine, rest: TextLine, find: Finder): boolean {
  // A quotation mostly opens after another sign, which is easily missed.
  const before = OPENS_QUOTE.test(rest.text) ? 2 : Number(BLANK_BEFORE.test(rest.text));
  const signs = Number(BLANK_AFTER.test(line.text)) + before;
  const widest = (signs * BLANK_OF_A_SIGN + BETWEEN_IDEOGRAPHS) * line.size;
  return signs > 0 && rest.left - line.right < widest && !startsColumn(rest, find);
}

function startsColumn(part: TextLine, find: Finder): boolean {
  const { size } = part;
  const around = find(grow(part, 0, 2 * size)).filter((other) => other !== part);
  const flush = around.filter((other) => near(other.left, part.left, FLUSH * size));
  return (
    flush.length > 0 &&
    !around.some((other) => other.left < part.left - size && other.right > part.left + size)
  );
}

/** Two parts are together as wide as the line next to them, or the second opens a sentence that goes on below the first. */
function isPartedBySpace(line: TextLine, rest: TextLine, find: Finder): boolean {
  const { size } = line;
  const whole = union([line, rest]);
  if (rest.left - line.right < PLAIN_SPACE * size) return true;
  if (rest.left - line.right > WIDEST_SPACE * size || widthOf(whole) < NARROWEST_MEASURE * size) return false;
  const next = find(grow(whole, 0, NEXT_LINE * size)).filter((other) =>
    near(other.left, whole.left, 2 * size),
  );
  return (
    next.some((other) => near(other.right, whole.right, FLUSH * size)) ||
    (endsSentence(line.text) &&
      !endsSentence(rest.text) &&
      next.some((other) => other.baseline > line.baseline && startsLower(other.text)) &&
      next.some((other) => other.right > rest.left))
  );
}

/** The words of a justified line read as a sentence does, and are flush at both ends with whole lines of their column. */
function isStretched(parts: readonly TextLine[], find: Finder): boolean {
  const [whole, { size }] = [union(parts), parts[0] as TextLine];
  const goesOn = (part: TextLine, index: number) =>
    index === 0 ||
    startsLower(part.text) ||
    (/[.!?]$/.test(parts[index - 1]?.text ?? "") && /^\p{Lu}/u.test(part.text));
  const flush = find(grow(whole, 0, COLUMN_REACH * size)).filter(
    (other) => near(other.left, whole.left, FLUSH * size) && near(other.right, whole.right, FLUSH * size),
  );
  // A name or a heading has capitals, and the line under it then has to go on with the sentence.
  const gaps = parts.slice(1).map((part, index) => part.left - (parts[index]?.right ?? 0));
  const isEven = gaps.length > 1 && Math.max(...gaps) - Math.min(...gaps) < FLUSH * size;
  const goesOnBelow = flush.some(
    ({ baseline, text }) =>
      baseline > whole.bottom && baseline < whole.bottom + NEXT_LINE * size && startsLower(text),
  );
  const isSentence = parts.every(goesOn) || (isEven && goesOnBelow);
  return flush.length > 1 && isSentence && !parts.slice(1).some((part) => startsColumn(part, find));
}

function joined(parts: readonly TextLine[]): TextLine {
  const texts = parts.map(({ text }) => text);
  return {
    ...(parts[0] as TextLine),
    ...union(parts),
    text: /\p{Lo}/u.test(texts.join("")) ? joinLines(texts) : texts.join(" "),
    confidence: meanConfidence(parts),
    isMixed: parts.some(({ isMixed }) => isMixed),
  };
}

export function mendRows(lines: readonly TextLine[], walls: readonly Box[]): TextLine[] {
  const find = indexBoxes(lines);
  const findWalls = indexBoxes(walls);
  const absorbed = new Set<TextLine>();
  const partAfter = (line: TextLine) => {
    const { size } = line;
    const level = find({
      ...line,
      left: line.right,
      right: line.right + WIDEST_STRETCHED_SPACE * size,
    }).filter((other) => other.left >= line.right && near(other.baseline, line.baseline, FLUSH * size));
    const rest = best(level, ({ left }) => -left);
    if (!rest || absorbed.has(rest) || rest.startsItem || !near(rest.size, size, 0.2 * size))
      return undefined;
    const gap = { ...grow(line, 0, -0.2 * size), left: line.right, right: rest.left };
    return needsBidi(line.text) || findWalls(gap).length > 0 ? undefined : rest;
  };
  const mended = (line: TextLine): TextLine => {
    const parts = [line];
    for (let rest = partAfter(line); rest; rest = partAfter(rest)) {
      parts.push(rest);
      const isPair =
        parts.length === 2 && (isPartedBySigns(line, rest, find) || isPartedBySpace(line, rest, find));
      if (!isPair && !isStretched(parts, find)) continue;
      for (const part of parts.slice(1)) absorbed.add(part);
      return BLANK_AFTER.test(rest.text) || BLANK_AFTER.test(line.text)
        ? mended(joined(parts))
        : joined(parts);
    }
    return line;
  };
  return lines
    .toSorted((a, b) => a.left - b.left)
    .flatMap((line) => (absorbed.has(line) ? [] : mended(line)));
}
