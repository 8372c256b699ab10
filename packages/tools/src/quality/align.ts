// Pairs the passages of two documents by the cheapest path, in the manner of Gale and Church.
import { IsoglotError } from "@isoglot/model";
import type { Passage } from "./passages.js";

/** Leaving one passage out on each side costs more than any pair of one kind, so equal documents pair in order. */
const GAP_COST = 2;
/** How far the path may stray from the straight one, beyond what the counts force. */
const SLACK = 50;
const MOST_CELLS = 50_000_000;

const [PAIRED, SOURCE_ONLY, TARGET_ONLY] = [0, 1, 2];

/** What a translation tends to keep. */
function traitsOf(passages: readonly Passage[]) {
  const meanLength = passages.reduce((sum, { text }) => sum + text.length, 0) / passages.length;
  return passages.map(({ text, role, key, place }) => ({
    text,
    kind: `${role} ${key}`,
    size: Math.log(text.length / meanLength + 0.2),
    marks: (text.replace(/(?<=<\/?[gx])\d+|(?<=\d)[.,\s](?=\d)/g, "").match(/<[gx]|\d+|[?？]/g) ?? [])
      .sort()
      .join(),
    // Lines and paragraphs are renumbered by a loss; cells and slides are not.
    place: /\b(line|paragraph) \d/.test(place ?? "") ? undefined : place,
  }));
}

type Traits = ReturnType<typeof traitsOf>[number];

function costOf(a: Traits, b: Traits): number {
  const misplaced = a.place === b.place ? 0 : 0.8;
  if (a.text === b.text) return misplaced;
  const unlike = Math.min(2, 2 * Math.abs(a.size - b.size)) + (a.marks === b.marks ? 0 : 1);
  return unlike + misplaced + (a.kind === b.kind ? 0 : 1.5);
}

/** In document order. A passage with no counterpart stands alone. */
export function alignPassages(
  sources: readonly Passage[],
  targets: readonly Passage[],
): { source?: Passage; target?: Passage }[] {
  const [left, right] = [traitsOf(sources), traitsOf(targets)];
  const surplus = targets.length - sources.length;
  // Cell (row, band) has used `row` sources and `row + band + lowest` targets.
  const lowest = Math.min(0, surplus) - SLACK;
  const width = Math.abs(surplus) + 2 * SLACK + 1;
  if (width * sources.length > MOST_CELLS) {
    throw new IsoglotError(
      "limit-exceeded",
      `The source has ${sources.length} segments and the translation ${targets.length}: too far apart to compare.`,
    );
  }
  const steps = new Uint8Array(width * (sources.length + 1));
  let above: number[] = [];
  for (let row = 0; row <= sources.length; row++) {
    const costs: number[] = new Array(width).fill(Infinity);
    for (let band = Math.max(0, -row - lowest); band < width; band++) {
      const column = row + band + lowest;
      if (column > targets.length) break;
      const [a, b] = [left[row - 1], right[column - 1]];
      const paired = a && b ? (above[band] ?? Infinity) + costOf(a, b) : row + column === 0 ? 0 : Infinity;
      const sourceOnly = (above[band + 1] ?? Infinity) + GAP_COST;
      const best = Math.min(paired, sourceOnly, (costs[band - 1] ?? Infinity) + GAP_COST);
      costs[band] = best;
      steps[row * width + band] = best === paired ? PAIRED : best === sourceOnly ? SOURCE_ONLY : TARGET_ONLY;
    }
    above = costs;
  }

  const pairs = [];
  for (let [row, column] = [sources.length, targets.length]; row + column > 0; ) {
    const step = steps[row * width + column - row - lowest];
    pairs.push({
      source: step === TARGET_ONLY ? undefined : sources[--row],
      target: step === SOURCE_ONLY ? undefined : targets[--column],
    });
  }
  return pairs.reverse();
}
