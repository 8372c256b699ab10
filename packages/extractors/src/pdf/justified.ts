import { BoxIndex, grow, near, union } from "@isoglot/page/geometry";
import type { Run } from "./runs.js";

// In ems.
const WIDEST_SPACE = 9;
const FLUSH = 0.15;
/** How far up and down a whole line may be that shows the column's width. */
const REACH = 12;
/** A space this narrow was not stretched. */
const PLAIN_SPACE = 0.45;
/** Narrower gaps are between the letters of a word. */
export const NARROWEST_SPACE = 0.15;

/** The gaps between its words, in ems. */
export function spacesOf({ characters, size }: Run): number[] {
  return characters
    .slice(1)
    .map(({ left }, index) => (left - (characters[index]?.right ?? left)) / size)
    .filter((gap) => gap > NARROWEST_SPACE);
}

const orderOf = ({ characters }: Run) => characters[0]?.glyphs[0] ?? 0;
const hasLetters = ({ characters }: Run) => characters.some(({ text }) => /\p{L}/u.test(text));
const mayBeStretched = (row: Run[]) =>
  row.filter(hasLetters).length * 2 >= row.length &&
  row.flatMap(spacesOf).every((space) => space > PLAIN_SPACE);

/**
 * A narrow justified column stretches its spaces wider than many gutters. Such words are drawn one after
 * another, and together are flush with both ends of a whole line nearby. Gives each line's runs.
 */
export function groupJustified(runs: readonly Run[], isDivided: (left: Run, right: Run) => boolean): Run[][] {
  const index = new BoxIndex(runs);
  const drawn = runs.toSorted((a, b) => orderOf(a) - orderOf(b));
  const follows = (before: Run, run: Run | undefined): run is Run =>
    run !== undefined &&
    near(run.baseline, before.baseline, run.size * FLUSH) &&
    run.left > before.right &&
    run.left - before.right < run.size * WIDEST_SPACE &&
    !isDivided(before, run);
  const fillsColumn = (row: Run[]) => {
    const [box, { size }] = [union(row), row[0] as Run];
    return index
      .touching(grow(box, 0, size * REACH))
      .some(
        (other) =>
          near(other.left, box.left, size * FLUSH) &&
          near(other.right, box.right, size * FLUSH) &&
          spacesOf(other).length > 0,
      );
  };
  const groups: Run[][] = [];
  for (let at = 0; at < drawn.length; ) {
    const row = drawn.slice(at, at + 1);
    for (let next = drawn[at + 1]; follows(row.at(-1) as Run, next); next = drawn[at + row.length])
      row.push(next);
    const isLine = row.length > 1 && mayBeStretched(row) && fillsColumn(row);
    groups.push(...(isLine ? [row] : row.map((run) => [run])));
    at += row.length;
  }
  return groups;
}
