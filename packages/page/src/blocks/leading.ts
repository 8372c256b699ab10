import { union, widthOf } from "../geometry/box.js";
import { median } from "../geometry/statistics.js";
import { cellAround } from "./cells.js";
import type { PageLine } from "./page.js";
import { endOf, isDrawnAsWrap, isWide, ratioOf, type Scene } from "./scene.js";
import {
  endsSentence,
  isSentenceInCapitals,
  markerOf,
  plainlyRunsOn,
  startsCaseless,
  wordingOf,
} from "./words.js";

// In ems.
/** Where a page shows no spacing of its own, lines up to this far apart may be one paragraph. */
const USUAL_PITCH = 1.65;
/** Ideographs, and scripts that stack their marks, are set wider. */
const USUAL_CASELESS_PITCH = 2;
/** A cell's lines may be double-spaced. Further apart, they are two labels. */
const WIDEST_OWN_PITCH = 2.8;
/** The height of a typed line's box. */
const LINE_HEIGHT = 0.97;
/** A sentence seldom stops at a gap, so it takes this many times the usual change of spacing to cut one. */
const MID_SENTENCE_LEEWAY = 1.8;
/** And this many times more to cut one that plainly goes on from a full line. */
const WRAP_LEEWAY = 2;
/** The tolerance for spacing is this many times its usual change, and in ems no less than the next. */
const WAVER_FACTOR = 4;
const LEAST_WAVER = 0.15;
const FEWEST_TO_MEASURE = 6;
/** Of a line's width: how much shorter than the next it may be, beyond a word, and yet be full. */
const RAGGED_SHARE = 0.1;

/** The step from one line of a stack to the next. */
interface Step {
  above: PageLine;
  line: PageLine;
  pitch: number;
  /** A long line ends in mid-sentence, so this is the spacing inside a paragraph. */
  isWrap: boolean;
}

function stepsOf(stack: readonly PageLine[], scene: Scene): Step[] {
  return stack.slice(1).map((line, index) => {
    const above = stack[index] as PageLine;
    const drop = line.baseline - above.baseline;
    // A tall formula pushes its lines apart.
    const pitch = scene.estimated
      ? drop
      : Math.min(drop, Math.max(line.top - above.bottom, 0) + line.size * LINE_HEIGHT);
    const goesOn =
      plainlyRunsOn(above, line) ||
      (wordingOf(above, line) === "runs-on" && !line.startsItem && !markerOf(line.text));
    const isFull = endOf(line, line) - endOf(above, line) < line.opening + widthOf(line) * RAGGED_SHARE;
    const isDrawnSo =
      isDrawnAsWrap(above, line, scene) &&
      !endsSentence(above.text) &&
      !line.startsItem &&
      (goesOn || above.stretched === true) &&
      pitch <= line.size * USUAL_CASELESS_PITCH;
    return { above, line, pitch, isWrap: isFull && (isDrawnSo || (isWide(above) && goesOn)) };
  });
}

/** In ems: how much the spacing inside this page's paragraphs wavers, where enough of them show it. */
function waverOf(allSteps: readonly Step[][], { within }: Scene): number {
  const changes = allSteps.flatMap((steps) =>
    steps.slice(1).flatMap((step, index) => {
      const before = steps[index] as Step;
      return step.isWrap && before.isWrap ? Math.abs(step.pitch - before.pitch) / step.line.size : [];
    }),
  );
  if (changes.length < FEWEST_TO_MEASURE) return within.pitch;
  return Math.min(Math.max(median(changes) * WAVER_FACTOR, LEAST_WAVER), within.pitch);
}

function isGap(
  steps: readonly Step[],
  index: number,
  wrapsOfPage: readonly Step[] | undefined,
  { within }: Scene,
): boolean {
  const { above, line, pitch, isWrap } = steps[index] as Step;
  const size = Math.max(above.size, line.size);
  const ended = endsSentence(above.text);
  const leeway = size * within.pitch * (ended ? 1 : MID_SENTENCE_LEEWAY);
  const [before, after] = [steps[index - 1], steps[index + 1]];
  const beside = [before, after].flatMap((step) => step ?? []);
  const wrapsBeside = beside.filter((step) => step.isWrap);
  if (isWrap) return beside.some((step) => pitch > Math.max(step.pitch, size) + leeway * WRAP_LEEWAY);
  // The paragraph above sets the spacing; failing that, the one below.
  if (wrapsBeside[0]) return pitch > wrapsBeside[0].pitch + leeway;
  if (beside.some((step) => pitch > Math.max(step.pitch, size) + leeway)) return true;

  const isUsual = pitch <= size * (startsCaseless(line.text) ? USUAL_CASELESS_PITCH : USUAL_PITCH);
  // A cell or a caption has a spacing of its own, as long as it keeps to it.
  if (!wrapsOfPage) {
    const isUneven = beside.some((step) => pitch > step.pitch + size * within.pitch);
    return pitch > size * WIDEST_OWN_PITCH || (isUneven && !isUsual && wordingOf(above, line) !== "runs-on");
  }
  const ownWraps = steps.filter((step) => step.isWrap);
  const wraps =
    ownWraps.length > 0
      ? ownWraps
      : wrapsOfPage.filter((step) => ratioOf(step.line.size, size) <= within.size);
  if (wraps.length === 0)
    return (
      !isUsual && !(plainlyRunsOn(above, line) && beside.some((step) => plainlyRunsOn(step.above, step.line)))
    );
  return pitch > median(wraps.map((step) => step.pitch)) + leeway && (ended || !isUsual);
}

/** Cuts stacks wherever lines are further apart than the page's own paragraphs set them. */
export function cutAtGaps(stacks: readonly PageLine[][], scene: Scene): PageLine[][] {
  const allSteps = stacks.map((stack) => stepsOf(stack, scene));
  const wraps = allSteps.flat().filter(({ isWrap }) => isWrap);
  const measured = { ...scene, within: { ...scene.within, pitch: waverOf(allSteps, scene) } };
  return stacks.flatMap((stack, at) => {
    const steps = allSteps[at] ?? [];
    const isCell =
      steps.length > 0 &&
      !stack.some(isWide) &&
      cellAround(union(stack), stack[0]?.size ?? 0, scene) !== undefined;
    const hasOwnSpacing = isCell || (steps.length > 1 && isSentenceInCapitals(stack));
    const runs = [stack.slice(0, 1)];
    for (const [index, { line }] of steps.entries()) {
      if (isGap(steps, index, hasOwnSpacing ? undefined : wraps, measured)) runs.push([line]);
      else runs.at(-1)?.push(line);
    }
    return runs;
  });
}
