import type { Box } from "@isoglot/model";
import {
  BoxIndex,
  centreX,
  centreY,
  heightOf,
  median,
  near,
  overlapX,
  overlapY,
  union,
  widthOf,
} from "@isoglot/page/geometry";
import type { Character } from "./characters.js";
import { groupJustified, spacesOf } from "./justified.js";
import { isMarker } from "./markers.js";
import { partTightCells } from "./tight-cells.js";

/** Characters that stand side by side. */
export interface Run extends Box {
  characters: Character[];
  baseline: number;
  size: number;
}

// All in ems.
/** Up to here a gap is a word space, whatever is around it. */
const WORD_GAP = 0.7;
/** Up to here it may be the stretched space of a justified line. */
const STRETCHED_GAP = 2.6;
const LONE_GAP = 1.25;
const MARKER_GAP = 3.5;
const NARROWEST_GUTTER = 0.65;
/** How far a fraction, a limit or a matrix may reach from the baseline of its sentence. */
const FORMULA_REACH = 2.1;
/** A letter this many times larger than its neighbour is a drop capital or an ornament. */
const SIZE_LEAP = 2.1;
/** A line whose spaces are no wider than this was not stretched. */
const PLAIN_SPACE = 0.4;
/** Times the spaces of such a line: a wider gap was put there to part two things. */
const DELIBERATE_GAP = 2.6;

const inOtherCells = (a: Character | undefined, b: Character | undefined) =>
  a?.cell !== undefined && b?.cell !== undefined && a.cell !== b.cell;

function isLevel(run: Run, other: Box & { size: number }): boolean {
  const size = Math.max(run.size, other.size);
  const rise = (run.baseline - centreY(other)) / size;
  return size < Math.min(run.size, other.size) * SIZE_LEAP && rise < 0.88 && rise > -0.36;
}

function isDivided(left: Box, right: Box, walls: BoxIndex<Box>): boolean {
  const middle = centreY(right);
  const gap = { left: left.right - 0.3, right: right.left + 0.3, top: middle, bottom: middle };
  const tall = heightOf(right) * 0.5;
  // Text may run over the edge of a background, and a word space may fall just there. A rule has a thickness.
  const isWordSpace = right.left - left.right < heightOf(right) * PLAIN_SPACE;
  return walls
    .touching(gap)
    .some(
      (wall) =>
        heightOf(wall) > tall &&
        !(isWordSpace && widthOf(wall) === 0) &&
        wall.left >= gap.left - 1 &&
        wall.right <= gap.right + 1,
    );
}

function extend(run: Run, addition: Box, characters: Character[]): void {
  Object.assign(run, union([run, addition]));
  for (const character of characters) run.characters.push(character);
}

/** Follows the order of drawing, which nearly always keeps to a line. */
function drawnRuns(characters: readonly Character[], walls: BoxIndex<Box>): Run[] {
  const runs: Run[] = [];
  let anchored = false;
  /** The right edge of the last letter on the baseline; a tall formula starts after it. */
  let proseEnd = Infinity;
  for (const character of characters) {
    let run = runs.at(-1);
    const gap = run ? -overlapX(run, character) / Math.max(run.size, character.size) : Infinity;
    const inFormula =
      run !== undefined &&
      character.left >= proseEnd &&
      (character.symbol || run.characters.at(-1)?.symbol || !/\p{L}/u.test(character.text)) &&
      run.characters.slice(-12).some(({ symbol }) => symbol) &&
      (near(centreY(character), run.baseline - run.size / 4, run.size * FORMULA_REACH) ||
        // A tall bracket is drawn piece by piece, and then what it holds.
        (overlapY(run, character) > -0.5 &&
          (character.symbol || overlapY(run, character) > heightOf(character) / 2)));
    const [first, second] =
      run && character.left < run.left ? [character, run] : [run ?? character, character];
    if (
      run &&
      gap <= WORD_GAP &&
      !inOtherCells(run.characters.at(-1), character) &&
      (isLevel(run, character) || inFormula) &&
      !(gap > 0.15 && isDivided(first, second, walls))
    ) {
      extend(run, character, [character]);
    } else {
      const { left, top, right, bottom, baseline, size } = character;
      run = { left, top, right, bottom, baseline, size, characters: [character] };
      runs.push(run);
      anchored = false;
      proseEnd = Infinity;
    }
    // A run may open with a footnote mark or with a symbol that hangs from its origin.
    const standsOnBaseline = character.bottom - character.baseline < character.size * 0.3;
    if (standsOnBaseline && (!anchored || (character.size > run.size * 1.15 && isLevel(run, character)))) {
      Object.assign(run, { baseline: character.baseline, size: character.size });
      anchored = true;
    }
    if (!character.symbol && /\p{L}/u.test(character.text) && near(character.baseline, run.baseline, 0.5)) {
      proseEnd = character.right - 0.5;
    }
  }
  return runs;
}

/** What the row above or below says of a gap: that it goes on as a gutter, that text crosses it, or nothing. */
function gapInRow(gap: Box, row: Run[], size: number): "gutter" | "crossed" | "open" {
  let [from, widest] = [gap.left, 0];
  for (const run of row.filter((other) => overlapX(other, gap) > 0).sort((a, b) => a.left - b.left)) {
    widest = Math.max(widest, run.left - from);
    from = Math.max(from, run.right);
  }
  if (Math.max(widest, gap.right - from) < size * NARROWEST_GUTTER) return "crossed";
  const bothSides = row.some((run) => centreX(run) < gap.left) && row.some((run) => centreX(run) > gap.right);
  return bothSides || row.some((run) => near(run.left, gap.right, 0.5)) ? "gutter" : "open";
}

function isStretchedSpace(left: Run, right: Run, all: BoxIndex<Run>): boolean {
  const { size, baseline } = right;
  const gap = { ...right, left: left.right, right: right.left };
  const around = {
    left: Math.min(gap.left - size * 3, left.left),
    right: Math.max(gap.right + size * 3, right.right),
  };
  const verdicts = [-1, 1].map((side) => {
    const distance = (run: Run) => (run.baseline - baseline) * side;
    const rows = all
      .touching({ ...around, top: baseline - size * 2.4, bottom: baseline + size * 2 })
      .filter((run) => distance(run) > size * 0.6);
    const nearest = Math.min(...rows.map(distance));
    return gapInRow(
      gap,
      rows.filter((run) => distance(run) < nearest + size * 0.9),
      size,
    );
  });
  if (verdicts.every((verdict) => verdict === "crossed")) return true;
  if (verdicts.includes("gutter")) return false;
  return verdicts.includes("crossed") || widthOf(gap) <= size * LONE_GAP;
}

/** Between the entries of a menu, or an answer and the next question: far wider than the spaces beside it. */
function isDeliberateGap(left: Run, right: Run, gap: number): boolean {
  const [last, first] = [left.characters.at(-1), right.characters[0]] as [Character, Character];
  const spaces = [...spacesOf(left), ...spacesOf(right)];
  const space = median(spaces);
  if (spaces.length === 0 || space > PLAIN_SPACE || gap < space * DELIBERATE_GAP) return false;
  const isRunInHeading =
    (last.bold && !first.bold) || (last.italic && !first.italic) || /[.:]/.test(last.text);
  const isFormula = [...left.characters.slice(-3), ...right.characters.slice(0, 3)].some(
    ({ symbol }) => symbol,
  );
  return /\p{Lu}/u.test(first.text) && /[\p{L}?)]/u.test(last.text) && !isRunInHeading && !isFormula;
}

function joins(line: Run, last: Run, run: Run, all: BoxIndex<Run>, walls: BoxIndex<Box>): boolean {
  const gap = (run.left - line.right) / Math.max(line.size, run.size);
  if (!isLevel(line, run) && !isLevel(run, line)) return false;
  if (gap > 0.15 && isDivided(line, run, walls)) return false;
  if (inOtherCells(last.characters.at(-1), run.characters[0])) return false;
  const sameBaseline = near(line.baseline, run.baseline, run.size * 0.2);
  if (gap <= WORD_GAP)
    return gap > -0.5 || run.characters.length < 4 || (sameBaseline && gap > -widthOf(line) / run.size - 1);
  if (!sameBaseline && line.size >= run.size * 0.85) return false;
  if (line === last && isMarker(line.characters))
    return gap <= MARKER_GAP && run.characters.some(({ text }) => /\p{L}/u.test(text));
  return gap <= STRETCHED_GAP && !isDeliberateGap(last, run, gap) && isStretchedSpace(line, run, all);
}

/** The characters of each line. A gutter, a rule or a wide gap ends one. */
export function findRuns(characters: readonly Character[], walls: BoxIndex<Box>): Run[] {
  const pieces = drawnRuns(characters, walls).sort((a, b) => a.left - b.left);
  const all = new BoxIndex(pieces.map((piece) => ({ ...piece })));
  const open = new BoxIndex<Run>();
  const lastPiece = new Map<Run, Run>();
  for (const piece of pieces) {
    const [line] = open
      .touching({ ...piece, left: piece.left - piece.size * MARKER_GAP })
      .filter((candidate) => joins(candidate, lastPiece.get(candidate) ?? candidate, piece, all, walls))
      .sort((a, b) => Math.abs(a.baseline - piece.baseline) - Math.abs(b.baseline - piece.baseline));
    if (!line) {
      open.add(piece);
      lastPiece.set(piece, piece);
      continue;
    }
    if (piece.characters.length > line.characters.length)
      Object.assign(line, { baseline: piece.baseline, size: piece.size });
    extend(line, piece, piece.characters);
    lastPiece.set(line, piece);
  }
  const areParted = (left: Run, right: Run) =>
    isDivided(left, right, walls) || inOtherCells(left.characters[0], right.characters[0]);
  const runs = groupJustified([...lastPiece.keys()], areParted).map(([first, ...rest]) => {
    for (const run of rest) extend(first as Run, run, run.characters);
    return first as Run;
  });
  return partTightCells(runs);
}
