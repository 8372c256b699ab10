import { type Box, groupBy, type TextRegion } from "@isoglot/model";
import { hasRightToLeftLetter, joinLines } from "@isoglot/text";
import {
  type Answers,
  type Doubt,
  findBlocks,
  findCompounds,
  inReadingOrder,
  type PageBlock,
} from "../blocks/index.js";
import { grow, heightOf, holdsCentre, turnBox, union, widthOf } from "../geometry/box.js";
import { indexBoxes } from "../geometry/box-index.js";
import { best, median, near, shareOf, sum } from "../geometry/statistics.js";
import { wallsAt } from "./find-walls.js";
import { isFormula } from "./keep-pixels.js";
import type { TextLine } from "./measure-line.js";
import { mendRows } from "./mend-rows.js";
import { meanConfidence } from "./read-line.js";

/** In ems. */
const BOLD_WEIGHT = 0.112;
/** Heavy inking makes plain type this thick. Among so many lines of it, bold is so many times thicker. */
const [HEAVIEST_INKING, FEWEST_LINES_OF_BODY, BOLD_TO_BODY] = [0.125, 8, 1.15];
/** Of a size. */
const SAME_SIZE = 0.12;
/** A full-width bracket or stop fills half its square, which would pass for an indent or for room. Some typesetters drop the blank. */
const TRIMMED_BLANK = 0.3;
const ENDS_WITH_STOP = /[。、，]$/u;
const OPENS_WITH_BRACKET = /^[「『（【《〈]/u;

/** Of a sheet's breadth. An edge this near its rim is the paper's own, and frames no cell. */
const RIM = 0.01;

const round = (value: number) => Math.round(value * 10) / 10 + 0;
const roundBox = ({ left, top, right, bottom }: Box): Box => ({
  left: round(left),
  top: round(top),
  right: round(right),
  bottom: round(bottom),
});

const lengthOf = (regions: readonly TextRegion[]) => sum(regions.map(({ text }) => text.length));

const EDGES = {
  left: ({ left }: Box) => left,
  center: ({ left, right }: Box) => (left + right) / 2,
  right: ({ right }: Box) => right,
};

function alignmentOf(lines: readonly TextLine[], size: number): TextRegion["align"] {
  const straightness = (edge: keyof typeof EDGES, among: readonly TextLine[]) => {
    const places = among.map(EDGES[edge]);
    const steps = places.slice(1).map((place, index) => place - (places[index] ?? 0));
    return shareOf(steps, (step) => Math.abs(step) <= 0.3 * size);
  };
  const [first, second] = lines;
  if (!first || !second) return undefined;
  const indent = first.left - second.left;
  const isIndented = lines.length > 2 && indent > 0.5 * size && indent < 3 * size;
  const left = straightness("left", lines.slice(isIndented ? 1 : 0));
  // Two lines can end level by chance, and three hardly do.
  const full = lines.slice(0, -1);
  const isFull = straightness("right", full) > 0.7 && (full.length > 2 || straightness("right", lines) === 1);
  if (left > 0.7 && isFull) return "justify";
  const scores = { left, right: straightness("right", lines), center: straightness("center", lines) };
  return best(["left", "right", "center"] as const, (edge) => scores[edge]);
}

/** Measures of a single line waver, so regions of one size are given the typeface of most of their text. */
function harmonise(regions: TextRegion[]): TextRegion[] {
  return regions.map((region) => {
    const alike = regions.filter((other) => near(other.size, region.size, SAME_SIZE * region.size));
    const serif = lengthOf(alike.filter((other) => other.serif)) > lengthOf(alike) / 2;
    return { ...region, serif };
  });
}

/** A single line takes its alignment from the neighbours above and below with which it shares just one edge. */
function alignWithNeighbours(regions: TextRegion[]): void {
  const find = indexBoxes(regions.map((region) => ({ ...region.box, region })));
  for (const region of regions.filter(({ lines }) => lines.length === 1)) {
    const { box, size } = region;
    const neighbours = find(grow(box, 0, 5 * size)).filter((other) => other.region !== region);
    const votes = (["left", "center", "right"] as const)
      .map((edge) => {
        const sharing = neighbours.filter((other) =>
          near(EDGES[edge](other), EDGES[edge](box), 0.15 * Math.min(size, other.region.size) + 1),
        );
        return { edge, count: sharing.length };
      })
      .sort((a, b) => b.count - a.count);
    if (votes[0] && votes[0].count > (votes[1]?.count ?? 0)) region.align = votes[0].edge;
  }
}

/** The weight from which type of a size is bold, among the lines of a page. */
function boldFrom(size: number, page: readonly TextLine[]): number {
  const alike = page.filter((line) => near(line.size, size, SAME_SIZE * size));
  const usual = median(alike.map(({ weight }) => weight));
  const isBody = alike.length >= FEWEST_LINES_OF_BODY && usual < HEAVIEST_INKING;
  return Math.max(BOLD_WEIGHT, isBody ? BOLD_TO_BODY * usual : 0);
}

function toRegion(lines: TextLine[], page: readonly TextLine[], compounds: ReadonlySet<string>): TextRegion {
  const [first] = lines as [TextLine];
  const typical = (measure: (line: TextLine) => number) => median(lines.map(measure));
  const size = typical((line) => line.size);
  const boxes = [...lines, ...(first.initial ? [first.initial] : [])].map(roundBox);
  const height = (lines.at(-1)?.baseline ?? 0) - first.baseline;
  const align = alignmentOf(lines, size);
  const channel = (index: 0 | 1 | 2) => typical(({ color }) => color[index]);
  const text = joinLines(
    lines.map((line) => line.text),
    compounds,
  );
  return {
    text,
    confidence: Math.round(meanConfidence(lines)),
    angle: first.angle,
    vertical: first.vertical,
    box: union(boxes),
    lines: boxes,
    size: round(size),
    baseline: round(first.baseline),
    pitch: round(lines.length > 1 ? height / (lines.length - 1) : 1.2 * size),
    ...(align && { align }),
    color: [channel(0), channel(1), channel(2)],
    bold: typical(({ weight }) => weight) > boldFrom(size, page),
    serif: shareOf(lines, ({ serif }) => serif) > 0.5,
    ...(lines.every(({ underlined }) => underlined) && { underlined: true }),
  };
}

/** What is known of a picture besides its lines. */
export interface Surface {
  picture: Box;
  /** `picture` is a sheet whose edges show. */
  isPaper?: boolean;
  /** By the angle of their frame. */
  walls: ReadonlyMap<number, Box[]>;
  answers?: Answers;
}

/** The blocks of lines that share an angle, in reading order. */
function blocksOf(lines: readonly TextLine[], angle: number, surface: Surface) {
  const page = turnBox(surface.picture, -angle);
  const inner = grow(page, -RIM * Math.min(widthOf(page), heightOf(page)));
  const walls = wallsAt(surface.walls, angle).filter((wall) => !surface.isPaper || holdsCentre(inner, wall));
  const onPage = mendRows(lines, walls).map((line) => ({
    ...line,
    left: line.left - (OPENS_WITH_BRACKET.test(line.text) ? TRIMMED_BLANK * line.size : 0),
    right: line.right + (ENDS_WITH_STOP.test(line.text) ? TRIMMED_BLANK * line.size : 0),
    startsItem: line.startsItem || line.initial !== undefined,
    rightToLeft: hasRightToLeftLetter(line.text),
    ...(isFormula(line.text) && { wordless: true }),
    look: line.isMixed ? undefined : { weight: line.weight, color: line.color },
  }));
  return findBlocks({ lines: onPage, walls, page, answers: surface.answers, estimated: true });
}

function regionsOf(blocks: readonly PageBlock<TextLine>[]): TextRegion[] {
  const page = blocks.flatMap(({ lines }) => lines);
  const compounds = findCompounds(page.map(({ text }) => text));
  const regions = blocks.map(
    ({ lines, kind, runsOn }): TextRegion => ({
      ...toRegion(lines, page, compounds),
      ...(runsOn && { runsOn }),
      ...(kind === "cell" && { cell: true }),
      ...(lines[0]?.startsItem && !lines[0].initial && { startsItem: true }),
    }),
  );
  alignWithNeighbours(regions);
  return harmonise(regions);
}

/** Regions of several angles in one order, as seen the way up that most of the text is. */
function interleave(byAngle: TextRegion[][]): TextRegion[] {
  const [main = [], ...others] = byAngle.sort((a, b) => lengthOf(b) - lengthOf(a));
  if (others.length === 0) return main;

  // What runs another way goes after the block that comes before it on the page, and never into a sentence.
  const placeOf = ({ box, angle, size, lines: own }: TextRegion) => ({
    box: turnBox(box, angle - (main[0]?.angle ?? 0)),
    size,
    lines: own.length,
  });
  const rightToLeft = shareOf(main, ({ text }) => hasRightToLeftLetter(text)) > 0.5;
  const paragraphs = new Map<TextRegion, TextRegion[]>();
  let parts: TextRegion[] = [];
  for (const region of [main, ...others].flat()) {
    if (!region.runsOn) {
      parts = [];
      paragraphs.set(region, parts);
    }
    parts.push(region);
  }
  const ordered = [...paragraphs.keys()].slice(0, main.filter(({ runsOn }) => !runsOn).length);
  const byPlace = inReadingOrder([...paragraphs.keys()], placeOf, rightToLeft);
  for (const [index, region] of byPlace.entries()) {
    if (!ordered.includes(region))
      ordered.splice(ordered.indexOf(byPlace[index - 1] as TextRegion) + 1, 0, region);
  }
  return ordered.flatMap((region) => paragraphs.get(region) ?? []);
}

/** Paragraphs in reading order, and the places where it is unclear whether one goes on. */
export function buildRegions(
  lines: readonly TextLine[],
  surface: Surface,
): { regions: TextRegion[]; doubts: Doubt[] } {
  const byAngle = [...groupBy(lines, ({ angle }) => angle)].map(([angle, level]) =>
    blocksOf(level, angle, surface),
  );
  return {
    regions: interleave(byAngle.map(regionsOf)),
    doubts: byAngle.flat().flatMap(({ doubt }) => doubt ?? []),
  };
}
