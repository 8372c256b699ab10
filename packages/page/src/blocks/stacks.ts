import { groupBy } from "@isoglot/model";
import { overlapX, widthOf } from "../geometry/box.js";
import { best, near } from "../geometry/statistics.js";
import type { PageLine } from "./page.js";
import {
  endOf,
  isDrawnAsWrap,
  isRuledOff,
  isWide,
  LONG_LINE,
  ratioOf,
  type Scene,
  startOf,
} from "./scene.js";
import { hasWords, isInCapitals, plainlyRunsOn, startsLower, wordingOf } from "./words.js";

// In ems.
/** Double spacing in a font with tall lines. */
const WIDEST_PITCH = 3.3;
const CLOSEST_PITCH = 0.7;
/** Lines whose baselines are this close are in one row, however uneven. */
const ROW_SPREAD = 0.5;
/** As a ratio. A sentence that plainly goes on outranks a change of size up to this. */
const WIDEST_SIZE_CHANGE = 1.45;

function isOneSize(above: PageLine, line: PageLine, scene: Scene): boolean {
  const { within, estimated } = scene;
  const ratio = ratioOf(above.size, line.size);
  if (ratio <= within.size) return true;
  const wording = wordingOf(above, line);
  // Some words of a paragraph may be larger, and make up most of a line.
  const meetInOneSize =
    ratioOf(above.closingSize ?? above.size, line.openingSize ?? line.size) <= within.size;
  if (meetInOneSize && (wording === "runs-on" || isDrawnAsWrap(above, line, scene))) return true;
  const isLong = widthOf(above) > above.size * LONG_LINE && widthOf(line) > line.size * LONG_LINE;
  const mayBeFull = widthOf(above) + line.opening + line.size > widthOf(line);
  const goesOn =
    mayBeFull &&
    (estimated
      ? plainlyRunsOn(above, line) || wording === "runs-on" || (wording === "silent" && isLong)
      : isWide(above) && plainlyRunsOn(above, line) && startsLower(line.text));
  // Small capitals come in two sizes, so a line of them may measure either.
  const mayBeSmallCapitals =
    estimated &&
    isInCapitals(above.text + line.text) &&
    ratioOf(above.look?.weight ?? 1, line.look?.weight ?? 1) < within.weight;
  return ratio < WIDEST_SIZE_CHANGE && (goesOn || mayBeSmallCapitals);
}

function lineBelow(line: PageLine, scene: Scene): PageLine | undefined {
  const { size, baseline, left, right } = line;
  const below = scene.lines
    .touching({ left, right, top: baseline, bottom: baseline + size * (WIDEST_PITCH - ROW_SPREAD) })
    .filter((other) => other.baseline > baseline + size * CLOSEST_PITCH && overlapX(other, line) > 0);
  const highest = Math.min(...below.map((other) => other.baseline));
  const [next, ...others] = below
    .filter((other) => near(other.baseline, highest, size * ROW_SPREAD))
    .sort((a, b) => startOf(a, line) - startOf(b, line));
  if (!next) return undefined;
  // Over two columns, a line goes on in neither.
  const spansColumns =
    others.some(hasWords) && !(isWide(line) && plainlyRunsOn(line, next) && startsLower(next.text));
  return spansColumns || !isOneSize(line, next, scene) || isRuledOff(line, next, scene) ? undefined : next;
}

/** Of the lines that stand over one, that which it may continue. */
function chooseAbove(line: PageLine, candidates: readonly PageLine[]): PageLine | undefined {
  const lowest = Math.max(...candidates.map(({ baseline }) => baseline));
  const row = candidates.filter((other) => near(other.baseline, lowest, other.size * ROW_SPREAD));
  const worded = row.length > 1 ? row.filter(hasWords) : row;
  if (worded.length < 2) return worded[0];
  // Under two columns a line continues neither, but a sentence may wrap round the labels that stand before it.
  const last = best(worded, (other) => endOf(other, line)) as PageLine;
  const followsLabels = worded.every((other) => other === last || !isWide(other));
  return followsLabels && plainlyRunsOn(last, line) ? last : undefined;
}

/** Lines of one size, each under the last with no rule between: a column, or a part of one. */
export function findStacks(lines: readonly PageLine[], scene: Scene): PageLine[][] {
  const next = new Map<PageLine, PageLine>();
  for (const [line, candidates] of groupBy(lines, (each) => lineBelow(each, scene))) {
    const above = line && chooseAbove(line, candidates);
    if (above) next.set(above, line);
  }
  const followers = new Set(next.values());
  return lines
    .filter((line) => !followers.has(line))
    .map((first) => {
      const stack = [first];
      for (let line = next.get(first); line; line = next.get(line)) stack.push(line);
      return stack;
    });
}
