import type { Box } from "@isoglot/model";
import { grow, heightOf, overlapX, union, widthOf } from "../geometry/box.js";
import { BoxIndex } from "../geometry/box-index.js";
import { near } from "../geometry/statistics.js";
import type { PageEvidence, PageLine } from "./page.js";

/** How far two measures may differ and still be the same. In ems, where nothing else is said. */
interface Tolerances {
  /** Between the baselines of one row. */
  level: number;
  /** Between the line spacings of one paragraph. */
  pitch: number;
  /** Between two edges that are flush. */
  edge: number;
  /** A word space, and what may be misjudged of a word's width. */
  space: number;
  /** Between two sizes, as a ratio. */
  size: number;
  /** Between two stems, as a ratio. */
  weight: number;
  /** Between two colours, in levels of 255. */
  color: number;
}

const EXACT: Tolerances = {
  level: 0.15,
  pitch: 0.15,
  edge: 0.3,
  space: 0.4,
  size: 1.075,
  weight: 1.1,
  color: 4,
};
const ESTIMATED: Tolerances = {
  level: 0.35,
  pitch: 0.27,
  edge: 0.5,
  space: 0.5,
  size: 1.22,
  weight: 1.38,
  color: 60,
};

/** In ems. Narrower text is a cell or a label. */
export const PROSE_WIDTH = 13;
/** In ems. Several lines this wide are a narrow column rather than a label. */
export const NARROWEST_COLUMN = 8;
/** In ems. A line this long is hardly broken by hand. */
export const LONG_LINE = 26;
/** Of the width that two lines share: a rule this long runs between them. */
const RULED_SHARE = 0.8;
/** In ems: a rule this close under a long line, and hardly longer, underlines it. */
const UNDERLINE_DEPTH = 0.2;
const UNDERLINE_OVERRUN = 3;
/** In ems above the baseline: the middle of the small letters. */
export const X_HEIGHT = 0.5;

/** A page's evidence, indexed by place. */
export interface Scene {
  lines: BoxIndex<PageLine>;
  walls: BoxIndex<Box>;
  /** The line that the file draws after each. */
  drawnAfter: ReadonlyMap<PageLine, PageLine | undefined>;
  /** Around all the text. */
  extent: Box;
  page?: Box;
  estimated: boolean;
  within: Tolerances;
}

export function toScene({ lines, walls, estimated, page }: PageEvidence<PageLine>): Scene {
  const within = estimated ? ESTIMATED : EXACT;
  const drawn = lines
    .filter(({ order }) => order !== undefined)
    .sort((a, b) => (a.order ?? 0) - (b.order ?? 0));
  return {
    drawnAfter: new Map(drawn.map((line, at) => [line, drawn[at + 1]])),
    lines: new BoxIndex(lines),
    walls: new BoxIndex(walls),
    extent: union(lines),
    page,
    estimated,
    within,
  };
}

/** Distances along a line, which grow in the direction of reading. */
export const startOf = (box: Box, { rightToLeft }: PageLine) => (rightToLeft ? -box.right : box.left);
export const endOf = (box: Box, { rightToLeft }: PageLine) => (rightToLeft ? -box.left : box.right);

export const isWide = (line: PageLine) => widthOf(line) > line.size * PROSE_WIDTH;
export const pairsOf = (lines: readonly PageLine[]) =>
  lines.slice(1).map((line, at) => [lines[at] as PageLine, line] as const);
export const ratioOf = (a: number, b: number) => Math.max(a, b) / Math.min(a, b);

/** The file goes straight on from one line to the other, and ends the first as it ends those that it wraps. */
export const isDrawnAsWrap = (above: PageLine, line: PageLine, { drawnAfter }: Scene) =>
  drawnAfter.get(above) === line && Boolean(above.spaceFollows || above.stretched);

export function isLevel(a: PageLine, b: PageLine, { within }: Scene): boolean {
  return near(a.baseline, b.baseline, Math.min(a.size, b.size) * within.level);
}

/** The other lines on its baseline, right across the page. */
export function rowMatesOf(line: PageLine, scene: Scene): PageLine[] {
  const strip = { ...scene.extent, top: line.baseline - line.size * X_HEIGHT, bottom: line.baseline };
  return scene.lines.touching(strip).filter((other) => other !== line && isLevel(line, other, scene));
}

function isUnderline(wall: Box, line: PageLine, { walls, within }: Scene): boolean {
  const { size, baseline } = line;
  const overrun = size * (isWide(line) ? UNDERLINE_OVERRUN : within.edge);
  // The rule under a tight row ends at the uprights of its table.
  const meetsUpright = (end: number) =>
    walls
      .touching(grow({ ...wall, left: end, right: end }, size * UNDERLINE_DEPTH))
      .some((other) => heightOf(other) > size);
  return (
    wall.top < baseline + size * UNDERLINE_DEPTH &&
    wall.left > line.left - overrun &&
    wall.right < line.right + overrun &&
    widthOf(line) > size * NARROWEST_COLUMN &&
    ![wall.left, wall.right].some(meetsUpright)
  );
}

/** Whether a rule or the edge of a fill runs between two lines. */
export function isRuledOff(above: PageLine, below: PageLine, scene: Scene): boolean {
  const between = {
    left: Math.max(above.left, below.left),
    right: Math.min(above.right, below.right),
    top: above.baseline,
    bottom: below.baseline - below.size * X_HEIGHT,
  };
  // A dashed rule, or one that is drawn cell by cell, comes in parts.
  const parts = scene.walls
    .touching(between)
    .filter(
      (wall) =>
        heightOf(wall) < below.size && widthOf(wall) > heightOf(wall) && !isUnderline(wall, above, scene),
    )
    .sort((a, b) => a.left - b.left);
  let [covered, reached] = [0, between.left];
  for (const part of parts) {
    covered += Math.max(overlapX(part, { ...between, left: reached }), 0);
    reached = Math.max(reached, part.right);
  }
  return covered > widthOf(between) * RULED_SHARE;
}
