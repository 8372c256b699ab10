import type { Box } from "@isoglot/model";
import { grow, heightOf, overlapX, overlapY, union, widthOf } from "../geometry/box.js";
import { indexBoxes } from "../geometry/box-index.js";
import { best, quantile } from "../geometry/statistics.js";
import { type Blob, faintestMarkOf, isAsStrong, isLetterLike } from "./blobs.js";

/** Blobs side by side: at first a word or so, in the end a line. */
export interface Chain extends Box {
  blobs: Blob[];
  /** The height of its taller letters, which one odd blob does not change. */
  height: number;
}

type Finder = (area: Box) => Chain[];

const LEAST_HEIGHT = 5;
// Gaps are in heights of the text.
const LETTER_GAP = 0.6;
const WORD_GAP = 1.4;
const STRETCHED_GAP = 3.5;
/** A longer blob is a rule with the letters that touch it, and runs across gutters. */
const LONGEST_WORD = 12;
const MARK_DISTANCE = 0.45;
/** How many lines up and down to look for the edge of a column. */
const GUTTER_REACH = 7;

export function chainOf(blobs: Blob[]): Chain {
  const box = union(blobs);
  return { ...box, blobs, height: Math.min(heightOf(box), 1.4 * quantile(blobs.map(heightOf), 0.8)) };
}

/** From left to right, each blob joins the one chain that it continues best, so none can tie two lines together. */
function chainLetters(blobs: readonly Blob[]): Chain[] {
  const chains: Blob[][] = [];
  let open: { blobs: Blob[]; end: Box }[] = [];
  for (const blob of blobs.toSorted((a, b) => a.left - b.left)) {
    const height = heightOf(blob);
    if (height < LEAST_HEIGHT) {
      chains.push([blob]);
      continue;
    }
    open = open.filter(({ end }) => blob.left - end.right < 2 * heightOf(end));
    const chain = best(open, ({ end }) => {
      const shared = overlapY(end, blob);
      const lower = Math.min(height, heightOf(end));
      const taller = Math.max(height, heightOf(end));
      const fits =
        shared > 0.55 * lower && taller < 2.1 * lower && blob.left - end.right < LETTER_GAP * taller;
      return fits ? shared / taller : -Infinity;
    });
    if (chain) {
      chain.blobs.push(blob);
      chain.end = union(chain.blobs.slice(-3));
    } else {
      const started = { blobs: [blob], end: blob };
      chains.push(started.blobs);
      open.push(started);
    }
  }
  return chains.map(chainOf);
}

/** How many other lines start or end at a gap before one runs across it, and whether the next line does. */
function lookAlongGap(gap: Box, height: number, find: Finder): { edges: number; bridged: boolean } {
  const area = grow(gap, height / 2, GUTTER_REACH * height);
  const others = find(area).filter(
    (chain) =>
      chain.height > 0.45 * height &&
      overlapY(chain, gap) < height / 3 &&
      chain.blobs.every((blob) => widthOf(blob) < LONGEST_WORD * height),
  );
  const distance = (chain: Chain) => -overlapY(chain, gap);
  const edgesAt = (side: "left" | "right", x: number): number => {
    const inside = side === "left" ? x - 0.45 * height : x + 0.45 * height;
    const count = (chains: Chain[]) => {
      const clear = Math.min(
        ...chains.filter(({ left, right }) => left < inside && right > inside).map(distance),
      );
      return chains.filter((chain) => distance(chain) < clear && Math.abs(chain[side] - x) < 0.25 * height)
        .length;
    };
    return (
      count(others.filter(({ top }) => top < gap.top)) + count(others.filter(({ top }) => top > gap.top))
    );
  };
  return {
    edges: Math.max(edgesAt("left", gap.right), edgesAt("right", gap.left)),
    bridged: others.some(
      (chain) =>
        distance(chain) < height && chain.height < 1.5 * height && overlapX(chain, gap) > widthOf(gap) / 2,
    ),
  };
}

/** Punctuation, an accent or a stroke of a character, and not a word of smaller text beside a large initial. */
function isMark(small: Chain, line: Chain): boolean {
  const letters = small.blobs.filter(isLetterLike).length;
  const isSpecks = small.height < Math.min(0.2 * line.height, 2 * LEAST_HEIGHT);
  return widthOf(small) < 1.5 * line.height && (letters < 3 || isSpecks);
}

function isWordBeside(initial: Chain, word: Chain): boolean {
  return word.height < 0.55 * initial.height && word.blobs.some(isLetterLike);
}

function continues(line: Chain, next: Chain, find: Finder): boolean {
  const height = Math.max(line.height, next.height);
  const gap = -overlapX(line, next);
  const near = union(line.blobs.filter((blob) => -overlapX(blob, next) < Math.max(gap, 0) + 5 * height));
  if (overlapY(near, next) < 0.6 * Math.min(heightOf(near), heightOf(next))) return false;
  if (next.height > 1.9 * line.height || (line.blobs.length === 1 && isWordBeside(line, next))) return false;
  const isSmall = next.height < 0.45 * line.height;
  if (isSmall) return gap < LETTER_GAP * 1.3 * height && isMark(next, line);
  if (gap < LETTER_GAP * height) return true;
  const between = { ...near, left: Math.min(line.right, next.right), right: Math.max(line.left, next.left) };
  const { edges, bridged } = lookAlongGap(between, height, find);
  // Spaces line up by chance too, so the narrower the gap, the more lines must share it.
  if (gap < WORD_GAP * height) return edges < (gap < 0.9 * height ? 5 : 3);
  return gap < STRETCHED_GAP * height && bridged && edges < 2;
}

function joinWords(words: Chain[]): Chain[] {
  const find = indexBoxes(words);
  const taken = new Set<Chain>();
  const lines: Chain[] = [];
  const weight = (chain: Chain) => chain.height * Math.min(chain.blobs.filter(isLetterLike).length, 3);
  const weights = new Map(words.map((word) => [word, weight(word)]));
  for (const seed of words.toSorted((a, b) => (weights.get(b) ?? 0) - (weights.get(a) ?? 0))) {
    if (taken.has(seed)) continue;
    taken.add(seed);
    let line = seed;
    for (let grown = weights.get(seed) !== 0 && seed.height >= LEAST_HEIGHT; grown; ) {
      grown = false;
      const nearby = find(grow(line, STRETCHED_GAP * line.height, 0)).filter((word) => !taken.has(word));
      for (const word of nearby.sort((a, b) => overlapX(line, b) - overlapX(line, a))) {
        if (!continues(line, word, find)) continue;
        taken.add(word);
        line = chainOf([...line.blobs, ...word.blobs]);
        grown = true;
      }
    }
    lines.push(line);
  }
  return lines;
}

/** Gives dots, accents and vowel signs to the nearest line. */
function attachMarks(chains: Chain[]): Chain[] {
  const lines = chains.filter(({ blobs, height }) => height >= LEAST_HEIGHT && blobs.some(isLetterLike));
  const find = indexBoxes(lines);
  const marks = new Map<Chain, Blob[]>(lines.map((line) => [line, []]));
  for (const mark of chains.toSorted((a, b) => a.height - b.height)) {
    const hosts = find(grow(mark, 4 * mark.height + 4)).filter(
      (line) =>
        mark.height < 0.55 * line.height &&
        isMark(mark, line) &&
        overlapX(line, mark) > -0.2 * line.height &&
        Math.max(line.top - mark.top, mark.bottom - line.bottom) < MARK_DISTANCE * line.height,
    );
    const host = best(hosts, (line) => overlapY(line, mark));
    if (!host) continue;
    marks.get(host)?.push(...mark.blobs, ...(marks.get(mark) ?? []));
    marks.delete(mark);
  }
  return [...marks].map(([line, attached]) => {
    const faintest = faintestMarkOf(line.blobs);
    return chainOf([...line.blobs, ...attached.filter((mark) => isAsStrong(mark, faintest))]);
  });
}

/** A badge, a button or a frame has the shape of a large letter, and is known by the word inside it. */
function findContainers(blobs: readonly Blob[], words: readonly Chain[]): Set<Blob> {
  const find = indexBoxes(
    words.filter(
      (word) => widthOf(word) > 1.4 * heightOf(word) && word.blobs.filter(isLetterLike).length > 1,
    ),
  );
  const holds = (blob: Blob, word: Chain) =>
    heightOf(word) < 0.47 * heightOf(blob) &&
    Math.min(word.left - blob.left, blob.right - word.right, word.top - blob.top, blob.bottom - word.bottom) >
      2;
  return new Set(
    blobs.filter((blob) => heightOf(blob) > 4 * LEAST_HEIGHT && find(blob).some((word) => holds(blob, word))),
  );
}

/** The level lines that blobs form. They stop at the gutters between columns. */
export function chainBlobs(blobs: readonly Blob[]): Chain[] {
  const chains = chainLetters(blobs);
  const containers = findContainers(blobs, chains);
  const words = chains.flatMap((chain) => {
    const rest = chain.blobs.filter((blob) => !containers.has(blob));
    return rest.length === chain.blobs.length ? chain : chainLetters(rest);
  });
  return attachMarks(joinWords(words));
}
