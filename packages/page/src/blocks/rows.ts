// The rows of tables that have no rule between them. The entries of the other columns show where each starts.
import { overlapX } from "../geometry/box.js";
import { best, near, shareOf } from "../geometry/statistics.js";
import { joins, type Verdict } from "./line-end.js";
import type { PageLine } from "./page.js";
import type { Run } from "./runs.js";
import { isRuledOff, isWide, pairsOf, rowMatesOf, type Scene } from "./scene.js";
import {
  endsSentence,
  hasWords,
  isFigure,
  isUnfinished,
  plainlyRunsOn,
  startsCaseless,
  startsLower,
} from "./words.js";

/** Of a run's lines: where so many plainly go on from the last, it is prose. */
const PROSE_SHARE = 0.4;
/** The longest of fewer lines is flush with itself. */
const FEWEST_FLUSH_LINES = 4;
/** In lines, and in lines that end in a divided word. */
const LONG_COLUMN = 12;
const HYPHENS_OF_A_COLUMN = 3;

/** Two entries of another column, one after the other, that stand beside two of ours. */
interface Witness {
  upper: PageLine;
  lower: PageLine;
}

interface Table {
  scene: Scene;
  /** What each line's own column says of it. */
  alone: ReadonlyMap<PageLine, Verdict>;
  runOf: ReadonlyMap<PageLine, Run>;
  prose: ReadonlySet<Run | undefined>;
}

/** The end of a line, inside the entry that opened with `first`. */
interface RowBreak {
  run: Run;
  /** The first lines of the run's entries so far. */
  starts: readonly PageLine[];
  first: PageLine;
  above: PageLine;
  line: PageLine;
}

function isProse({ lines, right }: Run, { within }: Scene): boolean {
  const isPunctuated = lines.some(({ text }) => /[.,;。，]/.test(text));
  if (startsLower(lines[0]?.text ?? "") && !isPunctuated) return false;
  // A script without capitals shows its wraps by lines that end flush, and not with a stop.
  const endsFlush = (above: PageLine, line: PageLine) =>
    isPunctuated &&
    lines.length > FEWEST_FLUSH_LINES &&
    startsCaseless(line.text) &&
    !line.rightToLeft &&
    !endsSentence(above.text) &&
    near(above.right, right, line.size * within.edge);
  const wraps = ([above, line]: readonly [PageLine, PageLine]) =>
    isWide(above) && (plainlyRunsOn(above, line) || endsFlush(above, line));
  return shareOf(pairsOf(lines), wraps) >= PROSE_SHARE;
}

/** A magazine's column, which may be as narrow as a cell where it goes round a picture. */
function isTypesetColumn(run: Run | undefined): boolean {
  if (!run || run.cell || run.lines.length < LONG_COLUMN) return false;
  return run.lines.filter(({ text }) => /\p{Ll}-$/u.test(text)).length >= HYPHENS_OF_A_COLUMN;
}

/** Contracts and manuscripts number every line in the margin. */
const countsLines = ({ upper, lower }: Witness) =>
  /^\d+$/.test(upper.text) && Number(lower.text) === Number(upper.text) + 1;
const isAt = (line: PageLine, baseline: number, { within }: Scene) =>
  near(line.baseline, baseline, line.size * within.level);

/** The entry before or after one in its column, as far as a run reaches. */
function entryBeside(entry: PageLine, side: 1 | -1, run: Run, { scene, alone }: Table): PageLine | undefined {
  const reach =
    side > 0 ? { top: entry.baseline, bottom: run.bottom } : { top: run.top, bottom: entry.baseline };
  const entries = scene.lines
    .touching({ left: entry.left, right: entry.right, ...reach })
    .filter(
      (other) =>
        (other.baseline - entry.baseline) * side > 0 &&
        overlapX(other, entry) > 0 &&
        !joins(alone.get(other)),
    );
  return best(entries, (other) => -other.baseline * side);
}

function isSound(witness: Witness, { run, above }: RowBreak, { scene, runOf, prose }: Table): boolean {
  const { upper, lower } = witness;
  if (isRuledOff(upper, lower, scene) || (prose.has(run) && countsLines(witness))) return false;
  if (run.isBoxed && run.cell && overlapX(upper, run.cell) < 0) return false;
  // A label that runs down its cell, a letter to a line, marks no rows.
  if (run.cell && /^\p{Lo}{2}$/u.test(upper.text + lower.text)) return false;
  // The paragraphs of two columns start level now and then.
  if (isTypesetColumn(run) && isTypesetColumn(runOf.get(upper))) return false;
  return !(isWide(above) && isWide(upper) && prose.has(runOf.get(upper)));
}

/** An entry starts level with the line, and the one before it started level with one of ours. */
function witnessesAtTop(at: RowBreak, table: Table): Witness[] {
  return rowMatesOf(at.line, table.scene).flatMap((lower) => {
    const upper = joins(table.alone.get(lower)) ? undefined : entryBeside(lower, -1, at.run, table);
    return upper && at.starts.some(({ baseline }) => isAt(upper, baseline, table.scene))
      ? { upper, lower }
      : [];
  });
}

/** The only entries of their columns beside some lines: a figure at their foot, or a label at their middle. */
function entriesLowerDown({ run, first, above }: RowBreak, table: Table): PageLine[] {
  const { scene, alone } = table;
  const middle = (first.baseline + above.baseline) / 2;
  return scene.lines.touching({ ...scene.extent, top: middle, bottom: above.baseline }).filter((other) => {
    const isPlaced = isAt(other, middle, scene) || (isFigure(other) && isAt(other, above.baseline, scene));
    if (!isPlaced || overlapX(other, run) > 0 || isWide(other) || joins(alone.get(other))) return false;
    return (entryBeside(other, -1, run, table)?.baseline ?? -Infinity) < first.top;
  });
}

function judgeByFeet(at: RowBreak, table: Table): Verdict | undefined {
  const { run, above, line } = at;
  if (plainlyRunsOn(above, line) || isUnfinished(above.text)) return undefined;
  const witnesses = entriesLowerDown(at, table)
    .flatMap((upper) => {
      const lower = entryBeside(upper, 1, run, table);
      return lower && lower.baseline > line.top ? { upper, lower } : [];
    })
    .filter((witness) => isSound(witness, at, table));
  if (witnesses.length === 0) return undefined;
  return endsSentence(above.text) || witnesses.some(({ upper }) => isFigure(upper)) ? "cut" : "doubt";
}

/** Under a header, the first row of figures has an entry in every column. */
function opensFigures({ above, line }: RowBreak, { scene }: Table): boolean {
  const [header, row] = [above, line].map((each) => [each, ...rowMatesOf(each, scene)]) as [
    PageLine[],
    PageLine[],
  ];
  const figures = row.filter(isFigure).length;
  return (
    figures > 1 &&
    figures * 2 >= row.length &&
    header.length === row.length &&
    !header.some(isFigure) &&
    !plainlyRunsOn(above, line)
  );
}

function judgeByTops(at: RowBreak, table: Table): Verdict | undefined {
  const { run, first, above, line } = at;
  const { scene, alone, prose, runOf } = table;
  if (opensFigures(at, table)) return "cut";
  const witnesses = witnessesAtTop(at, table).filter((witness) => isSound(witness, at, table));
  // Two lists side by side have their own bullets to show where an entry starts.
  if (witnesses.every(({ lower }) => first.startsItem && lower.startsItem)) return undefined;
  const inProse = prose.has(run);
  const goesOn =
    /\p{L}-$/u.test(above.text) || (plainlyRunsOn(above, line) && (inProse || !startsLower(first.text)));
  if (witnesses.some(({ upper, lower }) => isFigure(upper) && isFigure(lower)))
    return goesOn && (inProse || run.cell) && startsLower(line.text) ? "doubt" : "cut";
  const isSure = witnesses.some(({ lower }) => alone.get(lower) !== "doubt");
  if (alone.get(line) === "doubt") return isSure ? "cut" : undefined;
  const isOneTag = line.tag !== undefined && line.tag.id === above.tag?.id;
  // Text boxes side by side may start their paragraphs level by chance.
  const isWrapped =
    alone.get(line) === "wrap" &&
    witnesses.every(({ upper }) => runOf.get(upper)?.lines.some((other) => joins(alone.get(other))));
  if (goesOn || isOneTag || isWrapped || !witnesses.some(({ lower }) => hasWords(lower))) return undefined;
  if (!run.cell) return isSure && !isUnfinished(above.text) ? "cut" : "doubt";
  // Between rules, a cell of several lines is likelier than several rows, unless every column has an entry.
  if (rowMatesOf(line, scene).length < rowMatesOf(first, scene).length || isUnfinished(above.text))
    return undefined;
  return run.lines.length > 2 ? "cut" : "doubt";
}

/** Cuts a line from the one above where it has row neighbours of its own, however well it would go on from it. */
export function cutRows(runs: readonly Run[], verdicts: Map<PageLine, Verdict>, scene: Scene): void {
  const runOf = new Map(runs.flatMap((run) => run.lines.map((line) => [line, run] as const)));
  const table: Table = {
    scene,
    alone: new Map(verdicts),
    runOf,
    prose: new Set(runs.filter((run) => isProse(run, scene))),
  };
  for (const run of runs) {
    const starts = run.lines.slice(0, 1);
    /** An entry of several lines has shown that the neighbours do not stand at its top. */
    let isTopAligned = true;
    for (const [index, line] of run.lines.slice(1).entries()) {
      const at = { run, starts, first: starts.at(-1) as PageLine, above: run.lines[index] as PageLine, line };
      const isTall = at.first !== at.above;
      if (verdicts.get(line) !== "cut") {
        const byFeet = () => (isTall || !isTopAligned ? judgeByFeet(at, table) : undefined);
        const verdict = isTopAligned ? (judgeByTops(at, table) ?? byFeet()) : byFeet();
        if (verdict) verdicts.set(line, verdict);
      }
      if (joins(verdicts.get(line))) continue;
      if (isTall)
        isTopAligned = rowMatesOf(at.first, scene).length > 0 || entriesLowerDown(at, table).length === 0;
      starts.push(line);
    }
  }
}
