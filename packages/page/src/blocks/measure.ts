// How much room a line had, and so whether it was full.
import type { Box } from "@isoglot/model";
import { grow, heightOf, union, widthOf } from "../geometry/box.js";
import { near } from "../geometry/statistics.js";
import type { PageLine } from "./page.js";
import { hadRoom, isCentredIn, MOST_CELL_LINES, RAGGED, type Run, raggedOf } from "./runs.js";
import {
  endOf,
  isWide,
  LONG_LINE,
  NARROWEST_COLUMN,
  PROSE_WIDTH,
  pairsOf,
  type Scene,
  startOf,
  X_HEIGHT,
} from "./scene.js";
import { endsSentence, plainlyRunsOn, startsCaseless, wordingOf } from "./words.js";

// In ems.
/** What text keeps free before a wall or another column. */
const PADDING = 0.6;
/** How far up and down other lines still show a column's margin. */
const COLUMN_REACH = 25;
const DEEPEST_INDENT = 4;
/** Of a sheet's width. Text that starts further in is centred or placed, and shows no margin. */
const WIDEST_MARGIN = 0.15;
/** So many full lines in a row show a margin of their own. */
const STRETCH_LINES = 3;
/** Of the width of the line next to it. */
export const WIDEST_HEADING = 0.5;

function isSetAgainstEnd(above: PageLine, line: PageLine, run: Run, { within }: Scene): boolean {
  const tolerance = line.size * within.edge;
  return (
    run.lines.every((other) => near(endOf(other, line), endOf(run, line), tolerance)) &&
    !near(
      startOf(above, line),
      startOf(line, line),
      line.size * (run.hasMargin || run.wrapped.length > 0 ? DEEPEST_INDENT : within.edge),
    )
  );
}

/** The free width after a line, up to a wall or other text, level with it or with `rows`. Nothing, if nothing stands there. */
export function roomBeside(line: PageLine, { lines, walls, extent }: Scene, rows?: Box): number | undefined {
  const level = {
    ...grow(extent, line.size * DEEPEST_INDENT),
    top: line.baseline - line.size * X_HEIGHT,
    bottom: line.baseline,
  };
  const beside = [
    ...lines.touching(rows ? { ...level, top: rows.top, bottom: rows.bottom } : grow(level, 0, line.size)),
    ...walls.touching(level).filter((wall) => heightOf(wall) > line.size),
  ];
  const gaps = beside.map((other) => startOf(other, line) - endOf(line, line)).filter((gap) => gap >= 0);
  return gaps.length > 0 ? Math.min(...gaps) - line.size * PADDING : undefined;
}

/** The free width after a line, up to a margin that other lines of its column show. */
function roomInColumn(
  line: PageLine,
  run: Run,
  { lines }: Scene,
  wrapped: ReadonlySet<PageLine>,
): number | undefined {
  const { size } = line;
  const column = lines
    .touching(grow(line, 0, size * COLUMN_REACH))
    .filter((other) => near(startOf(other, line), startOf(run, line), size * DEEPEST_INDENT));
  const box = union([line, ...column]);
  const witnesses = column.filter(
    (other) => other !== line && endOf(box, line) - endOf(other, line) < raggedOf(box, size),
  );
  const isShown = widthOf(box) > size * LONG_LINE || witnesses.some((other) => wrapped.has(other));
  const isMargin = widthOf(box) > size * PROSE_WIDTH && witnesses.length > 1 && isShown;
  return isMargin ? endOf(box, line) - endOf(line, line) : undefined;
}

/** The free width after a line, if the sheet's two margins are alike. */
function roomOnSheet(line: PageLine, { extent, page }: Scene): number | undefined {
  if (!page) return undefined;
  const margin = Math.min(startOf(extent, line) - startOf(page, line), widthOf(page) * WIDEST_MARGIN);
  const mirrored = endOf(page, line) - margin;
  return Math.max(mirrored, endOf(extent, line)) - endOf(line, line);
}

function roomInCell(line: PageLine, run: Run, cell: Box): number {
  const padding = Math.min(run.left - cell.left, cell.right - run.right, line.size * PADDING);
  const isFlush = startOf(run, line) - startOf(cell, line) < line.size * RAGGED;
  const indent = isFlush ? startOf(line, line) - startOf(run, line) : 0;
  return widthOf(cell) - 2 * Math.max(padding, line.size * PADDING) - widthOf(line) - indent;
}

/** A heading may have an icon or a fill of its own beside it, which the text below runs past. */
function mayBeHeading(above: PageLine, line: PageLine, { lines }: Run): boolean {
  const around = lines.slice(Math.max(lines.indexOf(above) - 1, 0), lines.indexOf(line) + 1);
  const isInSentence = pairsOf(around).some(([upper, lower]) => wordingOf(upper, lower) === "runs-on");
  return (
    !isInSentence &&
    !startsCaseless(line.text) &&
    isWide(line) &&
    widthOf(above) < widthOf(line) * WIDEST_HEADING
  );
}

/** Prose that goes round a picture has a nearer margin for some lines. They show it, whether or not the picture is seen. */
function isInNarrowStretch(above: PageLine, { lines }: Run, scene: Scene): boolean {
  const at = lines.indexOf(above);
  if (endsSentence(above.text) || !lines.some(({ text }) => /\p{Ll}[.,] /u.test(text))) return false;
  const around = lines.slice(Math.max(at - STRETCH_LINES + 1, 0), at + STRETCH_LINES + 1);
  return around.slice(STRETCH_LINES).some((_, start) => {
    const pairs = pairsOf(around.slice(start, start + STRETCH_LINES + 1));
    const box = union(pairs.map(([each]) => each));
    return (
      widthOf(box) > above.size * NARROWEST_COLUMN &&
      pairs.every(([each, next]) => !hadRoom(each, next, box, scene)) &&
      pairs.filter(([each, next]) => plainlyRunsOn(each, next)).length >= STRETCH_LINES - 1
    );
  });
}

/**
 * Why a line ended. "full": the next word had no room. "short": it had, for other lines of the run are longer.
 * "loose": it only just had. "open": nothing shows where the room ends.
 */
export type Fullness = "full" | "open" | "loose" | "short";

/** Of a run's width: typesetters that balance lines may leave this much unused. */
const LOOSE_SHARE = 0.25;

export function fullnessOf(
  above: PageLine,
  line: PageLine,
  run: Run,
  scene: Scene,
  wrapped: ReadonlySet<PageLine>,
): Fullness {
  const needed = line.opening + line.size * scene.within.space;
  const isCentred = isCentredIn(run, above, line, scene);
  const isAgainstEnd = !isCentred && isSetAgainstEnd(above, line, run, scene);
  const backward = { ...above, rightToLeft: !above.rightToLeft };
  /** A line that is set against the end of its room grows backward, and a centred one both ways. */
  const hasNoRoom = (roomOf: (each: PageLine) => number | undefined) =>
    (isCentred ? [above, backward] : [isAgainstEnd ? backward : above]).some(
      (each) => needed > (roomOf(each) ?? Infinity) * (isCentred ? 2 : 1),
    );
  const slack =
    isCentred || isAgainstEnd ? widthOf(run) - widthOf(above) : endOf(run, line) - endOf(above, line);
  if (!mayBeHeading(above, line, run) && hasNoRoom((each) => roomBeside(each, scene))) return "full";
  if (slack >= needed && !isCentred && isInNarrowStretch(above, run, scene)) return "full";
  if (slack >= needed) return slack < needed + widthOf(run) * LOOSE_SHARE ? "loose" : "short";
  if ((run.hasMargin && !isAgainstEnd) || (run.cell && needed > roomInCell(above, run, run.cell)))
    return "full";
  // The next column may have its entry beside another of these lines.
  if (run.lines.length <= MOST_CELL_LINES && hasNoRoom((each) => roomBeside(each, scene, run))) return "full";
  const inColumn = isCentred || isAgainstEnd ? undefined : roomInColumn(above, run, scene, wrapped);
  return hasNoRoom((each) => inColumn ?? roomOnSheet(each, scene)) ? "full" : "open";
}
