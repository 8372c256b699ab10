import { IDEOGRAPHIC } from "@isoglot/text";
import { shareOf } from "../geometry/statistics.js";
import type { PageLine, WrapSpaces } from "./page.js";
import { isWide } from "./scene.js";
import { hasWords, plainlyRunsOn } from "./words.js";

/** Many writers draw the space at which they wrap a line, and none at the end of a paragraph. */
export interface SpaceHabit {
  /** A line that ends in a space was wrapped. */
  spaceShowsWrap: boolean;
  /** Where one that does not was ended by its author. */
  lackShowsEnd?: WrapSpaces;
}

/** Of the lines that surely end their paragraphs: authors leave a space after some. */
const MOST_STRAY_SPACES = 0.5;
const FEWEST_TO_BELIE = 4;

/** Whether a wrap after this line would have taken a space. A justified line may drop it. */
export const wouldTakeSpace = ({ text, stretched }: PageLine) =>
  !stretched &&
  /[\p{L}\p{N}.,:;!?)”"’…]$/u.test(text) &&
  !IDEOGRAPHIC.test(text.slice(-1)) &&
  !/[\p{sc=Hangul}\p{sc=Thai}]$/u.test(text);

/** Learns the habit of a page from the line ends that are beyond doubt, unless that of its writer is known. */
export function spaceHabitOf(runs: readonly PageLine[][], ofWriter: WrapSpaces | undefined): SpaceHabit {
  const ends = runs.flatMap((run) => run.slice(-1)).filter(hasWords);
  const wraps = runs.flatMap((run) =>
    run.filter((line, index) => {
      const next = run[index + 1];
      return next && isWide(line) && wouldTakeSpace(line) && plainlyRunsOn(line, next);
    }),
  );
  const drawsAll = wraps.length > 0 && wraps.every(({ spaceFollows }) => spaceFollows);
  // A file that was made from another, line by line, keeps no habit of its writer.
  const isBelied = wraps.length >= FEWEST_TO_BELIE && !wraps.some(({ spaceFollows }) => spaceFollows);
  const known = isBelied ? undefined : ofWriter;
  return {
    spaceShowsWrap:
      known !== undefined || shareOf(ends, ({ spaceFollows }) => spaceFollows) < MOST_STRAY_SPACES,
    lackShowsEnd: known ?? (drawsAll ? "always" : undefined),
  };
}
