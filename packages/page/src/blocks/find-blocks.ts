import { union } from "../geometry/box.js";
import { median, shareOf } from "../geometry/statistics.js";
import { judgeRun } from "./joins.js";
import { kindOf } from "./kinds.js";
import { cutAtGaps } from "./leading.js";
import { joins, type Verdict } from "./line-end.js";
import type { Answers, Doubt, PageBlock, PageEvidence, PageLine } from "./page.js";
import { inReadingOrder } from "./reading-order.js";
import { cutRows } from "./rows.js";
import { joinRunOns, type Stretch } from "./run-on.js";
import { type Run, toRun } from "./runs.js";
import { startOf, toScene } from "./scene.js";
import { spaceHabitOf } from "./spaces.js";
import { findStacks } from "./stacks.js";
import { hasSaneTags } from "./tags.js";

/** In ems. */
const SMALLEST_INDENT = 0.6;

function groupRun({ lines }: Run, verdicts: ReadonlyMap<PageLine, Verdict>, answers: Answers | undefined) {
  const groups: { lines: PageLine[]; doubt?: Doubt }[] = [];
  for (const [index, line] of lines.entries()) {
    const verdict = verdicts.get(line);
    const doubt =
      verdict === "doubt" ? { before: lines[index - 1]?.text ?? "", after: line.text } : undefined;
    const goesOn = doubt ? answers?.(doubt) : joins(verdict);
    if (goesOn) groups.at(-1)?.lines.push(line);
    else groups.push({ lines: [line], ...(goesOn === undefined && { doubt }) });
  }
  return groups;
}

/** A file draws its text in the order of writing, and its tags give that of reading. */
function inFileOrder(blocks: readonly PageBlock[]): PageBlock[] {
  const tagOf = ({ lines }: PageBlock) => lines[0]?.tag?.id;
  const drawn = blocks.toSorted((a, b) => (a.lines[0]?.order ?? 0) - (b.lines[0]?.order ?? 0));
  const tagged = drawn
    .filter((block) => tagOf(block) !== undefined)
    .sort((a, b) => (tagOf(a) ?? 0) - (tagOf(b) ?? 0));
  let taken = 0;
  return drawn.map((block) => (tagOf(block) === undefined ? block : (tagged[taken++] ?? block)));
}

function toStretch({ kind, lines }: PageBlock, estimated: boolean): Stretch {
  const [first, second] = lines as [PageLine, ...PageLine[]];
  const indent = second ? startOf(first, first) - startOf(second, first) : 0;
  const opensAnew = first.startsItem === true || indent > first.size * SMALLEST_INDENT;
  const text = lines.map((line) => line.text).join(" ");
  return {
    page: 0,
    angle: 0,
    kind,
    text,
    lines,
    size: median(lines.map(({ size }) => size)),
    opensAnew,
    estimated,
  };
}

function inOrder(blocks: readonly PageBlock[], { lines, estimated }: PageEvidence<PageLine>): PageBlock[] {
  const placeOf = (box: PageBlock) => ({ box, size: box.lines[0]?.size ?? 0, lines: box.lines.length });
  const ordered = lines.every(({ order }) => order !== undefined)
    ? inFileOrder(blocks)
    : inReadingOrder(blocks, placeOf, shareOf(lines, ({ rightToLeft }) => rightToLeft) > 0.5);
  return joinRunOns(ordered, (block) => toStretch(block, estimated)).flatMap((chain) =>
    chain.map((block, index) => (index > 0 ? { ...block, runsOn: true } : block)),
  );
}

/**
 * Groups a page's lines into blocks, in reading order. Every line is in exactly one.
 * Structure comes before paragraphs: borders part stacks, gaps part runs, and rows overrule wrapping.
 */
export function findBlocks<Line extends PageLine>(evidence: PageEvidence<Line>): PageBlock<Line>[] {
  const scene = toScene(evidence);
  const stacks = findStacks(evidence.lines, scene);
  if (!hasSaneTags(stacks)) {
    const originals = new Map<PageLine, Line>(
      evidence.lines.map((line) => [{ ...line, tag: undefined }, line]),
    );
    const blocks = findBlocks({ ...evidence, lines: [...originals.keys()] });
    return blocks.map((block) => ({
      ...block,
      lines: block.lines.map((line) => originals.get(line) as Line),
    }));
  }
  const bodySize = median(evidence.lines.flatMap(({ size, text }) => Array<number>(text.length).fill(size)));
  const runs = cutAtGaps(stacks, scene).map((lines) => toRun(lines, scene));
  const habit = spaceHabitOf(
    runs.map(({ lines }) => lines),
    evidence.wrapSpaces,
  );
  const wrapped = new Set(runs.flatMap((run) => run.wrapped));
  const verdicts = new Map(runs.flatMap((run) => [...judgeRun(run, scene, { bodySize, habit, wrapped })]));
  cutRows(runs, verdicts, scene);
  const blocks = runs.flatMap((run) =>
    groupRun(run, verdicts, evidence.answers).map(
      (group): PageBlock => ({
        ...union(group.lines),
        ...group,
        ...(run.cell && { cell: run.cell }),
        kind: kindOf(group.lines, run, scene, bodySize),
      }),
    ),
  );
  return inOrder(blocks, evidence) as PageBlock<Line>[];
}
