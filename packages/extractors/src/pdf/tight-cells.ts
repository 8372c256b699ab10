// The cells of a table without borders may stand no further apart than words do.
import { BoxIndex, grow, near, union } from "@isoglot/page/geometry";
import type { Character } from "./characters.js";
import { NARROWEST_SPACE } from "./justified.js";
import { isMarker } from "./markers.js";
import type { Run } from "./runs.js";

// In ems.
const FLUSH = 0.03;
/** How far up and down the next row may be. */
const NEXT_ROW = 2.5;
/** In characters: the longest bullet or number. */
const LONGEST_MARKER = 10;

/** The characters that follow a gap in which no space is drawn, in a line that draws its spaces. */
function afterBareGaps({ characters, size }: Run): Character[] {
  if (!characters.slice(0, -1).some(({ spaceFollows }) => spaceFollows)) return [];
  return characters.filter((character, index) => {
    const before = characters[index - 1];
    return (
      before !== undefined &&
      character.left - before.right > size * NARROWEST_SPACE &&
      !(before.spaceFollows || character.spacePrecedes || before.symbol || character.symbol) &&
      /[\p{Lu}\d]/u.test(character.text) &&
      !(index <= LONGEST_MARKER && isMarker(characters.slice(0, index)))
    );
  });
}

/** Cuts runs at the bare gaps that end just where an entry of the next row starts, with another entry before it. */
export function partTightCells(runs: readonly Run[]): Run[] {
  let index: BoxIndex<Run> | undefined;
  const startsColumn = (character: Character, run: Run) => {
    index ??= new BoxIndex(runs);
    const around = index
      .touching(grow(run, 0, run.size * NEXT_ROW))
      .filter((other) => !near(other.baseline, run.baseline, run.size / 2));
    const hasEntryBefore = (entry: Run) =>
      around.some((other) => other.right < entry.left && near(other.baseline, entry.baseline, run.size / 2));
    return around.some(
      (other) => near(other.left, character.left, run.size * FLUSH) && hasEntryBefore(other),
    );
  };
  return runs.flatMap((run) => {
    const starts = afterBareGaps(run);
    // One gap that parts two cells shows what the others of its row are.
    if (!starts.some((character) => startsColumn(character, run))) return run;
    const cuts = [0, ...starts.map((character) => run.characters.indexOf(character))];
    return cuts.map((from, at) => {
      const characters = run.characters.slice(from, cuts[at + 1]);
      return { ...run, ...union(characters), characters };
    });
  });
}
