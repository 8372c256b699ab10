import type { Box } from "@isoglot/model";
import { centreX, overlapX, union, widthOf } from "../geometry/box.js";
import { near, shareOf } from "../geometry/statistics.js";
import { cellAround, standsAlone } from "./cells.js";
import type { PageLine } from "./page.js";
import { endOf, PROSE_WIDTH, pairsOf, rowMatesOf, type Scene } from "./scene.js";
import { endsSentence, isInCapitals, startsCaseless, startsLower, wordingOf } from "./words.js";

/** Lines under one another at an even spacing: one paragraph, or several with no space between. */
export interface Run extends Box {
  lines: PageLine[];
  cell?: Box;
  /** Its cell is a box of its own, and no part of a table. */
  isBoxed: boolean;
  /** Enough lines reach the far edge for it to be the margin. */
  hasMargin: boolean;
  /** Its lines that were plainly wrapped, and so show how wide their column is. */
  wrapped: PageLine[];
}

/** In ems. A line that ends this close to a margin reaches it; so does one within a share of the column. */
export const RAGGED = 2;
const RAGGED_SHARE = 0.14;
/** Of a run's lines: so many at the far edge make it a margin. */
const MARGIN_SHARE = 0.4;
/** Of the breaks in mid-sentence: if so many come early, they were made by hand. */
const MOST_EARLY_BREAKS = 0.4;
/** More lines than this fill a frame or a panel, not a cell. */
export const MOST_CELL_LINES = 14;
/** Where the first line opens with a small letter too, it takes so many breaks to show prose. */
const FEWEST_LOWER_CASE_BREAKS = 3;

export const raggedOf = (box: Box, size: number) => Math.max(widthOf(box) * RAGGED_SHARE, size * RAGGED);

export const hadRoom = (above: PageLine, line: PageLine, box: Box, { within }: Scene) =>
  endOf(box, line) - endOf(above, line) > line.opening + line.size * within.space;

/** The lines that plainly go on in the next, and whether the first word of that would have fitted on each. */
function plainBreaksOf(lines: readonly PageLine[], box: Box, scene: Scene) {
  // Sentences in capitals, like those of a script that has none, do not show where they go on.
  const isCapitalProse =
    lines.every(({ text }) => isInCapitals(text)) && lines.some(({ text }) => endsSentence(text));
  return pairsOf(lines)
    .filter(
      ([above, line]) => isCapitalProse || wordingOf(above, line) === "runs-on" || startsCaseless(line.text),
    )
    .filter(([above]) => !endsSentence(above.text))
    .map(([above, line]) => ({ above, isEarly: hadRoom(above, line, box, scene) }));
}

export function toRun(lines: PageLine[], scene: Scene): Run {
  const box = union(lines);
  const { size, text } = lines[0] as PageLine;
  const full = lines.filter((line) => endOf(box, line) - endOf(line, line) < raggedOf(box, size));
  const isCentred = pairsOf(lines).every(([above, line]) => isCentredPair(above, line, scene));
  // Short lines are of one length by chance, unless sentences run from one to the next.
  const breaks = plainBreaksOf(lines, box, scene);
  const isLowerCase = startsLower(text) && !lines.some((line) => /[.,;]/.test(line.text));
  const isWrapped =
    breaks.length >= (isLowerCase ? FEWEST_LOWER_CASE_BREAKS : 1) &&
    shareOf(breaks, ({ isEarly }) => isEarly) < MOST_EARLY_BREAKS;
  const hasMargin =
    isWrapped &&
    !isCentred &&
    lines.length > 2 &&
    widthOf(box) > size * PROSE_WIDTH &&
    full.length >= Math.max(2, lines.length * MARGIN_SHARE);
  const cell = lines.length <= MOST_CELL_LINES ? cellAround(box, size, scene) : undefined;
  const wrapped = isWrapped ? breaks.filter(({ isEarly }) => !isEarly).map(({ above }) => above) : [];
  const isBoxed = cell !== undefined && lines.length > 1 && standsAlone(cell, size, scene);
  return { ...box, lines, hasMargin, cell, isBoxed, wrapped };
}

/** The other lines of a line's row. A box has rows of its own. */
export const rowMatesIn = ({ cell, isBoxed }: Run, line: PageLine, scene: Scene) =>
  rowMatesOf(line, scene).filter((mate) => !isBoxed || !cell || overlapX(mate, cell) > 0);

export function isCentredPair(above: PageLine, line: PageLine, { within }: Scene): boolean {
  const tolerance = line.size * within.edge;
  return near(centreX(above), centreX(line), tolerance) && !near(above.left, line.left, tolerance);
}

/** Two centred lines may be of one length by chance. Their neighbours still show how they are set. */
export function isCentredIn({ lines }: Run, above: PageLine, line: PageLine, scene: Scene): boolean {
  if (isCentredPair(above, line, scene)) return true;
  const shareMiddle = lines.every((other) =>
    near(centreX(other), centreX(line), line.size * scene.within.edge),
  );
  return shareMiddle && pairsOf(lines).some(([upper, lower]) => isCentredPair(upper, lower, scene));
}
