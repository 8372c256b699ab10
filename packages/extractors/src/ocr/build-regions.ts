import { boxAround, groupBy, type PixelBox, padBox, type TextRegion } from "@isoglot/model";
import { indexBoxes } from "../page/box-index.js";
import { best, median, near, shareOf, sum } from "../page/statistics.js";
import type { Gray } from "./gray.js";
import { groupLines } from "./group-lines.js";
import { compoundsIn, joinLines } from "./join-lines.js";
import type { TextLine } from "./measure-line.js";
import { mendRows } from "./mend-rows.js";
import { meanConfidence } from "./read-line.js";

const BOLD_WEIGHT = 0.115;

const round = (value: number) => Math.round(value * 10) / 10 + 0;
const roundBox = ({ left, top, right, bottom }: PixelBox): PixelBox => ({
  left: round(left),
  top: round(top),
  right: round(right),
  bottom: round(bottom),
});

const EDGES = {
  left: ({ left }: PixelBox) => left,
  center: ({ left, right }: PixelBox) => (left + right) / 2,
  right: ({ right }: PixelBox) => right,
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
    const alike = regions.filter((other) => near(other.size, region.size, 0.12 * region.size));
    const lengthOf = (some: TextRegion[]) => sum(some.map(({ text }) => text.length));
    const serif = lengthOf(alike.filter((other) => other.serif)) > lengthOf(alike) / 2;
    return { ...region, serif };
  });
}

/** A single line takes its alignment from the neighbours above and below with which it shares just one edge. */
function alignWithNeighbours(regions: TextRegion[]): void {
  const find = indexBoxes(regions.map((region) => ({ ...region.box, region })));
  for (const region of regions.filter(({ lines }) => lines.length === 1)) {
    const { box, size } = region;
    const neighbours = find(padBox(box, 0, 5 * size)).filter((other) => other.region !== region);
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

function toRegion(lines: TextLine[], compounds: ReadonlySet<string>): TextRegion {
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
    box: boxAround(boxes),
    lines: boxes,
    size: round(size),
    baseline: round(first.baseline),
    pitch: round(lines.length > 1 ? height / (lines.length - 1) : 1.2 * size),
    ...(align && { align }),
    color: [channel(0), channel(1), channel(2)],
    bold: typical(({ weight }) => weight) > BOLD_WEIGHT,
    serif: shareOf(lines, ({ serif }) => serif) > 0.5,
    ...(lines.every(({ underlined }) => underlined) && { underlined: true }),
  };
}

export function buildRegions(lines: readonly TextLine[], gray: Gray): TextRegion[] {
  const compounds = compoundsIn(lines.map(({ text }) => text));
  return [...groupBy(lines, ({ angle }) => angle).values()].flatMap((level) => {
    const regions = groupLines(mendRows(level), gray).map((paragraph) => toRegion(paragraph, compounds));
    alignWithNeighbours(regions);
    return harmonise(regions);
  });
}
