import { type Fullness, roomBeside } from "./measure.js";
import type { PageLine } from "./page.js";
import { isCentredPair, type Run, rowMatesIn } from "./runs.js";
import { endOf, isDrawnAsWrap, isWide, type Scene } from "./scene.js";
import { type SpaceHabit, wouldTakeSpace } from "./spaces.js";
import { endsSentence, markerOf, startsCaseless, type Wording } from "./words.js";

/** "wrap" is a join that the file itself shows. */
export type Verdict = "wrap" | "join" | "cut" | "doubt";

export const joins = (verdict: Verdict | undefined) => verdict === "wrap" || verdict === "join";

/** The end of a line, and what is known of it. */
export interface Break {
  above: PageLine;
  line: PageLine;
  /** The block so far, which ends with `above`. */
  open: readonly PageLine[];
  run: Run;
  scene: Scene;
  wording: Wording;
  fullness: Fullness;
  /** The size of most of the page's text. */
  bodySize: number;
  habit: SpaceHabit;
  /** The page's lines that were plainly wrapped. */
  wrapped: ReadonlySet<PageLine>;
}

// In ems.
export const ALIGNED = 0.55;
export const DEEPEST_HANG = 3;
/** The lines of a label or headline are no further apart than this. A menu's are. */
const LABEL_PITCH = 1.4;

export const MOST_LABEL_WORDS = 3;

export const after = ({ run, line }: Break) => run.lines.slice(run.lines.indexOf(line));
export const isClose = (above: PageLine, line: PageLine) =>
  line.baseline - above.baseline <= line.size * LABEL_PITCH;
export const isItem = ({ startsItem, text }: PageLine) => startsItem === true || markerOf(text) !== undefined;

/** The file itself shows that the line was wrapped, and nothing shows that it had room. */
export const isWrappedByFile = ({ above, line, scene, habit, wording, fullness }: Break) =>
  isDrawnAsWrap(above, line, scene) &&
  (above.stretched ? fullness === "full" : habit.spaceShowsWrap && wording !== "ended") &&
  (fullness === "full" || fullness === "open");

/** Several lines, beside each of which the other columns have a line too. */
export function isInFullRows(run: Run, scene: Scene, fewestLines = 3): boolean {
  const { lines } = run;
  const counts = new Set(lines.map((line) => rowMatesIn(run, line, scene).length));
  return lines.length >= fewestLines && counts.size === 1 && !counts.has(0);
}

/** Whether the space of a wrap would be there to see. */
export function wouldShowSpace({ above, line, open, run, scene, habit, fullness }: Break): boolean {
  if (!habit.lackShowsEnd || !wouldTakeSpace(above) || startsCaseless(line.text)) return false;
  if (habit.lackShowsEnd === "always" || (fullness === "open" && isWide(above))) return true;
  const isRagged = !isCentredPair(above, line, scene) && open.every((other) => !other.stretched);
  const slack = endOf(run, line) - endOf(above, line);
  // Text keeps an unknown distance from a picture that reaches into its column.
  const room = (roomBeside(above, scene) ?? Infinity) < slack - above.size ? 0 : slack;
  // A sentence may be followed by two spaces.
  const spaces = endsSentence(above.text) ? 2 : 1;
  return isRagged && (fullness === "open" || room > above.size * scene.within.space * spaces);
}
