import { boxWidth, overlapAcross, overlapDown, padBox, turning } from "@isoglot/model";
import { endsSentence } from "@isoglot/platform/sentences";
import { indexBoxes } from "../page/box-index.js";
import { best, median, near } from "../page/statistics.js";
import type { Gray } from "./gray.js";
import type { TextLine } from "./measure-line.js";

// Distances are in ems.
const WIDEST_PITCH = 1.9;
const INDENT = 0.6;
const BRIEF_WIDTH = 11;
const ITEM_NUMBER = /^(?:\(?\d{1,2}[.)]\s|\(?[a-z]\)\s|[•・※]|[-–]\s)/u;
const RIGHT_TO_LEFT = /[\p{sc=Arabic}\p{sc=Hebrew}]/u;

const centreOf = ({ left, right }: TextLine) => (left + right) / 2;
const startsSmall = ({ text }: TextLine) => /^\p{Ll}/u.test(text);

/** Small capitals come in two sizes, so a line of them may measure either. */
function isSetInCapitals(above: TextLine, below: TextLine): boolean {
  const isCentred = near(centreOf(above), centreOf(below), above.size);
  return (
    isCentred &&
    /^\P{Ll}*\p{Lu}\P{Ll}*$/u.test(above.text + below.text) &&
    near(above.weight * above.size, below.weight * below.size, 0.03 * above.size)
  );
}

function looksAlike(above: TextLine, below: TextLine): boolean {
  // A line's size is a guess from the few letters that it has, so a sentence that plainly goes on outranks it.
  const goesOn = (startsSmall(below) && !endsSentence(above.text)) || isSetInCapitals(above, below);
  const leeway = goesOn ? 1.45 : 1.2;
  const ratio = (a: number, b: number) => Math.max(a, b) / Math.min(a, b);
  // Stems are a poor guide in scripts whose strokes run every way.
  const isAsHeavy = goesOn || ratio(above.weight, below.weight) < (/\p{Lo}/u.test(above.text) ? 1.7 : 1.38);
  const tint = Math.max(
    ...above.color.map((level, channel) => Math.abs(level - (below.color[channel] ?? 0))),
  );
  return ratio(above.size, below.size) < leeway && isAsHeavy && (tint < 60 || (goesOn && startsSmall(below)));
}

/** Whether a table's rule, or the edge of a button, runs between two lines. */
function isDivided(above: TextLine, below: TextLine, { data, width }: Gray): boolean {
  const turn = turning(above.angle);
  const [left, right] = [Math.max(above.left, below.left), Math.min(above.right, below.right)];
  const levelsAt = (down: number) =>
    Array.from({ length: 12 }, (_, index) => {
      const [x, y] = turn(left + ((right - left) * (index + 0.5)) / 12, down);
      return data[Math.floor(y) * width + Math.floor(x)] ?? 0;
    });
  const ground = levelsAt(above.bottom + 1.5);
  for (let down = above.bottom + 2.5; down < below.top - 1; down++) {
    if (levelsAt(down).every((level, index) => Math.abs(level - (ground[index] ?? 0)) > 16)) return true;
  }
  return false;
}

/** Stacks of lines that look alike, each right under the last: a column, or a few paragraphs of one. */
function stackLines(lines: readonly TextLine[], gray: Gray): TextLine[][] {
  const find = indexBoxes(lines);
  const neighbour = (line: TextLine, side: 1 | -1) =>
    best(
      find(padBox(line, 0, WIDEST_PITCH * line.size)).filter(
        (other) =>
          side * (other.baseline - line.baseline) > 0.5 * line.size &&
          overlapDown(line, other) < 0.5 * line.size &&
          overlapAcross(line, other) > 0.4 * Math.min(boxWidth(line), boxWidth(other)),
      ),
      (other) =>
        overlapAcross(line, other) / 1000 -
        Math.round(Math.abs(other.baseline - line.baseline) / line.size / 0.5),
    );
  const stacks = new Map<TextLine, TextLine[]>();
  for (const line of lines.toSorted((a, b) => a.baseline - b.baseline)) {
    const above = neighbour(line, -1);
    const follows =
      above &&
      neighbour(above, 1) === line &&
      line.baseline - above.baseline < WIDEST_PITCH * Math.max(line.size, above.size) &&
      looksAlike(above, line) &&
      !isDivided(above, line, gray);
    const stack = (follows && stacks.get(above)) || [];
    stack.push(line);
    stacks.set(line, stack);
  }
  return [...new Set(stacks.values())];
}

/** Short lines are a headline, broken where its designer likes, unless spacing or capitals show a menu or a key. */
function isListOfLabels(stack: TextLine[], pitch: number, centred: boolean): boolean {
  if (stack.every(({ text }) => !/\p{LC}/u.test(text)))
    return pitch > (stack[0]?.vertical ? WIDEST_PITCH : 1.6);
  if (centred) return pitch > 1.45 && stack.every(({ text }) => /^\p{Lu}\p{Ll}/u.test(text));
  return pitch > 1.38 || (stack.length > 2 && !stack.some(startsSmall) && pitch > 1.1);
}

function startsParagraph(stack: TextLine[], index: number, pitch: number): boolean {
  const [above, line] = [stack[index - 1], stack[index]] as [TextLine, TextLine];
  const { size } = line;
  if (line.startsItem || line.initial || ITEM_NUMBER.test(line.text)) return true;
  const step = line.baseline - above.baseline;
  if (step > pitch + 0.3 * size) return true;
  if (/\p{L}-$/u.test(above.text) || (startsSmall(line) && !endsSentence(above.text))) return false;

  const centred =
    near(centreOf(above), centreOf(line), INDENT * size) && !near(above.left, line.left, 0.2 * size);
  const flipped = RIGHT_TO_LEFT.test(line.text);
  const start = (one: TextLine) => (flipped ? -one.right : one.left);
  const end = (one: TextLine) => (flipped ? -one.left : one.right);
  const nearby = stack.slice(Math.max(0, index - 2), index + 2);
  const room = centred
    ? Math.max(...nearby.map(boxWidth)) - boxWidth(above)
    : Math.max(...nearby.map(end)) - end(above);
  const isBrief = nearby.every((one) => boxWidth(one) < BRIEF_WIDTH * size);
  if (isBrief && endsSentence(above.text) && room > line.opening + size) return true;
  if (isBrief) return isListOfLabels(stack, step / size, centred);
  if (room > line.opening + (endsSentence(above.text) ? 0.5 : 2.5) * size) return true;
  const isIndented = !centred && start(line) - start(above) > INDENT * size;
  return isIndented && (endsSentence(above.text) || end(above) < end(line) - size);
}

/** Groups lines of one angle into paragraphs. */
export function groupLines(lines: readonly TextLine[], gray: Gray): TextLine[][] {
  return stackLines(lines, gray).flatMap((stack) => {
    const pitch = median(stack.slice(1).map((line, index) => line.baseline - (stack[index]?.baseline ?? 0)));
    const paragraphs: TextLine[][] = [];
    for (const [index, line] of stack.entries()) {
      if (index === 0 || startsParagraph(stack, index, pitch)) paragraphs.push([]);
      paragraphs.at(-1)?.push(line);
    }
    return paragraphs;
  });
}
