import { boxAround, type PixelBox, padBox, type TextRegion } from "@isoglot/model";
import { indexBoxes } from "../page/box-index.js";
import { groupBy, median, near, shareOf } from "../page/statistics.js";
import type { Gray } from "./gray.js";
import { groupLines } from "./group-lines.js";
import { compoundsIn, joinLines } from "./join-lines.js";
import type { TextLine } from "./measure-line.js";
import { meanConfidence } from "./read-line.js";

const BOLD_WEIGHT = 0.115;
const SERIF_EVENNESS = 0.68;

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
  const straightness = (edge: keyof typeof EDGES, among: readonly TextLine[]) =>
    shareOf(among.slice(1), (line) =>
      near(EDGES[edge](line), EDGES[edge](among[among.indexOf(line) - 1] ?? line), 0.3 * size),
    );
  const body = lines.slice(lines.length > 3 ? 1 : 0, -1);
  if (straightness("left", body) > 0.7 && straightness("right", body) > 0.7) {
    const isCentred = straightness("center", lines) === 1 && straightness("left", lines) < 1;
    if (!isCentred) return "justify";
  }
  const edge = (["left", "right", "center"] as const).find((one) => straightness(one, lines) === 1);
  if (edge || lines.length === 1) return edge;
  const [straightest] = (["left", "right", "center"] as const).toSorted(
    (a, b) => straightness(b, lines) - straightness(a, lines),
  );
  return straightest;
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
          near(EDGES[edge](other), EDGES[edge](box), 0.2 * size + 1),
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
    serif: typical(({ evenness }) => evenness) < SERIF_EVENNESS,
  };
}

export function buildRegions(lines: readonly TextLine[], gray: Gray): TextRegion[] {
  const compounds = compoundsIn(lines.map(({ text }) => text));
  return [...groupBy(lines, ({ angle }) => angle).values()].flatMap((level) => {
    const regions = groupLines(level, gray).map((paragraph) => toRegion(paragraph, compounds));
    alignWithNeighbours(regions);
    return regions;
  });
}
