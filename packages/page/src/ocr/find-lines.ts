import { type Box, groupBy } from "@isoglot/model";
import { aspectOf, grow, heightOf, overlaps, overlapX, overlapY, turnBox, widthOf } from "../geometry/box.js";
import { indexBoxes } from "../geometry/box-index.js";
import { sum } from "../geometry/statistics.js";
import { type Blob, blobsInFrame, findInk, type Ink, isLetterLike } from "./blobs.js";
import { type Chain, chainBlobs } from "./chain-blobs.js";
import type { Gray } from "./gray.js";
import { measureContrast } from "./ink-runs.js";
import { findSkew } from "./skew.js";

/** Something that looks like a line of text. Its boxes are in the frame of its angle. */
export interface Candidate extends Chain {
  angle: number;
  /** Lighter than its background. */
  light: boolean;
  /** How many of its blobs look like letters. */
  letters: number;
  /** From 0 to 1: how much it looks like a line of text. */
  likeness: number;
  /** A drop capital that starts it. */
  initial?: Candidate;
  /** A bullet or an icon stands before it. */
  startsItem?: boolean;
  /** A rule that ran along it has been left out of its blobs. */
  isRuled?: boolean;
  /** How sure the neural detector is of it, from 0 to 1. Absent where that has not looked. */
  detected?: number;
}

const LEAST_HEIGHT = 6;
const LEAST_LIKENESS = 0.02;
const LETTERS_OF_A_LONG_LINE = 15;
const SPECK_AREA = 10;
/** A cell is 64 pixels square. */
const MOST_SPECKS_IN_A_CELL = 40;
/** The length, in heights, from which a longer line is no more convincing. */
const CONVINCING_LENGTH = 6;
/** Letters of neighbouring lines also line up across the text, so the rarer direction has to be clearly better. */
const RARER_DIRECTION_HANDICAP = 0.3;

/** How much of a line's length has full-sized letters on it. */
function coverage({ blobs, height, left, right }: Chain): number {
  let covered = 0;
  let reached = left;
  for (const blob of blobs.filter((one) => heightOf(one) > 0.3 * height).sort((a, b) => a.left - b.left)) {
    covered += Math.max(0, blob.right - Math.max(reached, blob.left));
    reached = Math.max(reached, blob.right);
  }
  return covered / (right - left);
}

export function assess(chain: Chain, angle: number, light: boolean): Candidate {
  const letters = chain.blobs.filter(isLetterLike);
  const areaOf = (blobs: Blob[]) => sum(blobs.map(({ area }) => area));
  const length = Math.min(1, aspectOf(chain) / CONVINCING_LENGTH);
  const level = Math.min(1, (1.5 * chain.height) / heightOf(chain));
  const likeness = length * level ** 2 * coverage(chain) ** 2 * (areaOf(letters) / areaOf(chain.blobs)) ** 2;
  return { ...chain, angle, light, letters: letters.length, likeness };
}

/** Chaining a halftone's specks would take longer than the rest of the page. */
function withoutHalftones(blobs: Blob[]): Blob[] {
  const isSpeck = (blob: Blob) => blob.area < SPECK_AREA;
  const cellOf = ({ left, top }: Blob) => (top >> 6) * 4096 + (left >> 6);
  const specks = groupBy(blobs.filter(isSpeck), cellOf);
  return blobs.filter(
    (blob) => !isSpeck(blob) || (specks.get(cellOf(blob))?.length ?? 0) < MOST_SPECKS_IN_A_CELL,
  );
}

/** `settled` are lines in the other direction whose blobs need not be looked at again. */
function linesOf(ink: Ink, angle: number, settled: Candidate[] = []): Candidate[] {
  const taken = new Set(settled.flatMap((line) => line.blobs.map(({ id }) => id)));
  const blobs = blobsInFrame({ ...ink, blobs: ink.blobs.filter(({ id }) => !taken.has(id)) }, angle);
  const chains = chainBlobs(withoutHalftones(blobs)).map((chain) => assess(chain, angle, ink.light));
  const lines = chains
    .filter((line) => heightOf(line) >= LEAST_HEIGHT && widthOf(line) > 0.6 * heightOf(line))
    .filter(({ likeness }) => likeness > LEAST_LIKENESS);
  return withBullets(withInitials(withoutSpeckle(lines, blobs), chains), blobs);
}

/** A solid dot or square, level with the middle of a line. */
export function isBullet(blob: Blob, line: Candidate): boolean {
  const [width, height] = [widthOf(blob), heightOf(blob)];
  const middle = ((blob.top + blob.bottom) / 2 - line.top) / heightOf(line);
  const isDot = blob.area > 0.65 * width * height && width > 0.7 * height && width < 1.5 * height;
  return isDot && height > 0.2 * line.height && middle > 0.25 && middle < 0.68;
}

function withBullets(lines: Candidate[], blobs: Blob[]): Candidate[] {
  const inText = new Set(lines.flatMap((line) => line.blobs));
  const find = indexBoxes(blobs.filter((blob) => !inText.has(blob)));
  return lines.map((line) => {
    const before = find({ ...line, left: line.left - 2 * line.height, right: line.left });
    return { ...line, startsItem: before.length === 1 && before.some((blob) => isBullet(blob, line)) };
  });
}

export function isConvincing({ likeness, letters }: Candidate): boolean {
  return (likeness > 0.3 && letters >= 5) || (likeness > 0.14 && letters >= LETTERS_OF_A_LONG_LINE);
}

/** In a halftone or a texture some specks always line up. What gives them away is the specks around them. */
function withoutSpeckle(lines: Candidate[], blobs: Blob[]): Candidate[] {
  const inText = new Set(lines.filter(isConvincing).flatMap((line) => line.blobs));
  const findStrays = indexBoxes(blobs.filter((blob) => blob.area > 1 && !inText.has(blob)));
  return lines.filter((line) => {
    if (isConvincing(line) && line.letters >= LETTERS_OF_A_LONG_LINE) return true;
    const specks = findStrays(grow(line, line.height + 8)).filter(
      (blob) => Math.max(widthOf(blob), heightOf(blob)) < 0.3 * line.height + 2 && !overlaps(blob, line),
    );
    return specks.length < 4 + (isConvincing(line) ? 4 : 1) * line.letters * Math.min(1, 2 * line.likeness);
  });
}

/** Gives a dropped or raised capital to the first of the lines beside it. */
function withInitials(lines: Candidate[], chains: Candidate[]): Candidate[] {
  const find = indexBoxes(lines.filter(isConvincing));
  const initials = new Set<Candidate>();
  for (const chain of chains.filter(({ blobs, letters }) => letters === 1 && blobs.length < 3)) {
    const beside = find({ ...chain, left: chain.right, right: chain.right + chain.height / 2 }).filter(
      (line) => line.left > chain.left + widthOf(chain) / 2 && overlapY(line, chain) > line.height / 2,
    );
    const [first] = beside.sort((a, b) => a.top - b.top);
    if (!first) continue;
    const gap = (first.left - chain.right) / first.height;
    const isDropped = beside.length > 1 && Math.abs(first.top - chain.top) <= first.height && gap <= 0.7;
    const isRaised = Math.abs(first.bottom - chain.bottom) < 0.3 * first.height && gap < 0.2;
    if (!isDropped && !isRaised) continue;
    first.initial = chain;
    initials.add(chain);
  }
  return lines.filter((line) => !initials.has(line));
}

/** Each blob belongs to one line: the most convincing of those that run through it. */
function chooseDirections(across: Candidate[], down: Candidate[]): Candidate[] {
  const evidence = (lines: Candidate[]) => sum(lines.map(({ likeness, letters }) => likeness ** 2 * letters));
  const rarer = new Set(evidence(down) > 1.2 * evidence(across) ? across : down);
  // Each letter of a turned label also makes a line of its own across the page.
  const rank = (line: Candidate) =>
    line.likeness * Math.min(1, line.letters / 4) * (rarer.has(line) ? RARER_DIRECTION_HANDICAP : 1);
  const claimed = new Set<number>();
  const chosen: Candidate[] = [];
  for (const line of [...across, ...down].sort((a, b) => rank(b) - rank(a))) {
    const contested = line.blobs.filter(({ id }) => claimed.has(id));
    if (sum(contested.map(({ area }) => area)) > 0.3 * sum(line.blobs.map(({ area }) => area))) continue;
    for (const { id } of line.blobs) claimed.add(id);
    chosen.push(line);
  }
  return chosen;
}

/** The share of `box` that lies in `other`. */
function shareInside(box: Box, other: Box): number {
  const shared = Math.max(0, overlapX(box, other)) * Math.max(0, overlapY(box, other));
  return shared / (widthOf(box) * heightOf(box));
}

/** The holes in a line's letters, and the gaps between them, make a line of the opposite polarity inside it. */
function withoutHoles(lines: Candidate[], skew: number): Candidate[] {
  const placed = lines.map((line) => ({ ...turnBox(line, line.angle - skew), line }));
  const find = indexBoxes(placed);
  const isHoles = (inner: (typeof placed)[number]) =>
    find(inner).some(
      (outer) =>
        outer.line.light !== inner.line.light &&
        shareInside(inner, outer) > 0.7 &&
        outer.line.letters > inner.line.letters &&
        outer.line.likeness > inner.line.likeness,
    );
  return placed.filter((line) => !isHoles(line)).map(({ line }) => line);
}

/**
 * Finds lines by their shapes alone, dark on light and light on dark, across the page and down it.
 * Which end of a line is its start is left to the reading.
 */
export function findLines(gray: Gray, knownSlant?: number): { lines: Candidate[]; slant: number } {
  const contrast = measureContrast(gray);
  const inks = [findInk(gray, contrast, false), findInk(gray, contrast, true)];
  const { slant, runs } = findSkew(
    inks.flatMap(({ blobs }) => blobs),
    knownSlant,
  );
  const lines = inks.flatMap((ink) => {
    const first = linesOf(ink, runs === "down" ? slant + 90 : slant);
    const settled = runs ? first.filter(isConvincing) : [];
    const second = linesOf(ink, runs === "down" ? slant : slant + 90, settled);
    return runs === "down" ? chooseDirections(second, first) : chooseDirections(first, second);
  });
  return { lines: withoutHoles(lines, slant), slant };
}

/** The same line, read from its other end. */
export function turnedOver(line: Candidate): Candidate {
  const blobs = line.blobs.map((blob) => ({ ...blob, ...turnBox(blob, 180) }));
  return {
    ...line,
    ...turnBox(line, 180),
    blobs,
    initial: undefined,
    startsItem: false,
    angle: line.angle + (line.angle > 45 ? -180 : 180),
  };
}
