// Keeps the text of cells readable: by a wider column where the print allows it, a taller row, or smaller text.
import {
  budgetsByTrial,
  type CellLook,
  cellName,
  type Fit,
  type GridCell,
  isTight,
  type SheetGrid,
} from "@isoglot/model";
import type { SpliceTexts } from "../splice/index.js";
import { smallerShares } from "./find-scale.js";
import { textsOf } from "./fit-frames.js";
import { countLines, type TextOf, WORD_END, widthOfTexts } from "./measure-frame.js";
import { Columns, Rows } from "./sheet-room.js";
import { segmentsIn, shown } from "./sheet-text.js";
import { splitDrawings } from "./split-drawings.js";

/** In points: both sides of a cell together. */
const PADDING = 3.75;
/** A screen sets small letters up to this much wider than their font says. */
const CAUTION = 1.04;
/** A source this much wider than its room was cut off already, and its reader knows to open the cell. */
const CUT_ALREADY = 1.25;
/** In ems: what a line needs to be read, and what it is given in a row that grows. */
const LINE = { least: 1.2, given: 1.37 };
/** Text of one line is rather shrunk than wrapped into more lines than this. */
const MOST_NEW_LINES = 4;

interface Entry {
  cell: GridCell;
  look: CellLook;
  source: string;
  text: string;
}

function widthOf(text: string, { style, indent }: CellLook): number {
  return widthOfTexts([{ text: text.replace(/[\r\n\t]/g, " "), style }]) + indent + PADDING;
}

const longestWord = (text: string, look: CellLook) =>
  text.split(WORD_END).reduce((most, word) => Math.max(most, widthOf(word, look)), 0);

const linesOf = (text: string, { style, indent }: CellLook, width: number) =>
  countLines([{ text, style }], Math.max(1, width - indent - PADDING));

/** The width that a cell's text must have on one line, or nothing where it is as well off as its source was. */
function widthWanted(entry: Entry, original: Columns): number | undefined {
  const { look, source, text } = entry;
  if (look.turned) return undefined;
  const room = original.room(entry);
  if (room === Number.POSITIVE_INFINITY || widthOf(text, look) * CAUTION <= room) return undefined;
  const measure = look.wraps ? longestWord : widthOf;
  const [before, after] = [measure(source, look), measure(text, look)];
  if (after <= before || after * CAUTION <= room) return undefined;
  // Of a text that was shrunk or cut off already, the same share is wanted.
  return before > room * (look.shrinks ? 1 : CUT_ALREADY) ? (after / before) * room : after * CAUTION;
}

export const sheetBox = (sheet: number, kind: "column" | "row" | "cell", index: number) =>
  `sheet ${sheet} ${kind} ${index}`;

interface Sheet {
  original: Columns;
  columns: Columns;
  rows: Rows;
  /** The rows of one line that are given a height once their text wraps. */
  lowRows: Set<number>;
}

/**
 * LibreOffice can leave a row of an Excel file that states no height at one line, and print wrapped text over the
 * row above. A sheet that states no heights at all was made by a program that leaves them to the reader's.
 */
function findLowRows(grid: SheetGrid, entries: Entry[], original: Columns): Set<number> {
  if (!grid.excel || !Object.values(grid.rows).some(({ height }) => height)) return new Set();
  const wrapping = entries.filter(({ look }) => look.wraps);
  const low = new Set(wrapping.map(({ cell }) => cell.row));
  for (const { cell, look, source } of wrapping)
    if (source.includes("\n") || widthOf(source, look) > original.own(cell)) low.delete(cell.row);
  return low;
}

type Outcome = Pick<Fit, "scale" | "fits" | "notes">;
const CUT_OFF: Outcome = { scale: 1, fits: false };

/** The largest scale at which `wanted` points of text take no more than `room`. */
function shrunk({ look, cell }: Entry, wanted: number, room: number): Outcome | undefined {
  const scale = smallerShares(look.style.size).find((share) => (wanted - PADDING) * share + PADDING <= room);
  return scale && !cell.keepsSize ? { scale, fits: true } : undefined;
}

/** Makes room below for text that wraps or is turned, and shrinks a word that its column would break. */
function fitDown(
  entry: Entry,
  wanted: number | undefined,
  { original, columns, rows, lowRows }: Sheet,
): Outcome | undefined {
  const { cell, look, source, text } = entry;
  const { size } = look.style;
  const width = columns.own(cell);
  if (look.turned) {
    const needed = widthOf(text, look) * CAUTION;
    const isLonger = !look.wraps && needed > widthOf(source, look) * CAUTION;
    return isLonger && !rows.give(cell, needed) ? CUT_OFF : undefined;
  }
  const narrower = wanted && wanted > width * CAUTION ? shrunk(entry, wanted, width) : undefined;
  const scale = narrower?.scale ?? 1;
  if (rows.growsAlone(cell) && !rows.grown.has(cell.row) && !lowRows.has(cell.row)) return narrower;
  const lines = linesOf(text, look, width / CAUTION / scale);
  if (lines === 1 || lines * LINE.least * size * scale <= rows.of(cell)) return narrower;
  const before = linesOf(source, look, original.own(cell));
  const isLonger = widthOf(text, look) > widthOf(source, look);
  const isWorse = rows.growsAlone(cell) || (isLonger ? lines > before || before > 1 : lines > before + 1);
  return isWorse && !rows.give(cell, lines * LINE.given * size * scale) ? CUT_OFF : narrower;
}

/** Wraps or shrinks one line that its column could not be widened for. */
function fitAcross(entry: Entry, wanted: number, { original, columns, rows }: Sheet): Outcome | undefined {
  const { cell, look, source, text } = entry;
  const [own, room] = [columns.own(cell), columns.room(entry)];
  if (wanted <= room + 0.01) return undefined;
  if (look.shrinks) return { scale: room / wanted, fits: true, notes: { byItself: true } };
  if (widthOf(source, look) > original.room(entry) * CUT_ALREADY) return undefined;
  const lines = linesOf(text, look, own / CAUTION);
  const wrapsWell = lines <= MOST_NEW_LINES && longestWord(text, look) <= own;
  const smaller = wrapsWell ? undefined : shrunk(entry, wanted, room);
  if (smaller) return smaller;
  // A word that is broken over two lines can still be read.
  const height = lines * LINE.given * look.style.size;
  if (!wrapsWell && lines > 2 * MOST_NEW_LINES) return CUT_OFF;
  return { scale: 1, fits: rows.give(cell, height), notes: { wraps: true } };
}

function budgetsOf(entry: Entry, { columns, rows }: Sheet, translation: TextOf) {
  const { cell, look } = entry;
  const texts = Object.fromEntries(segmentsIn(cell.text).map((id) => [id, translation(id)]));
  return budgetsByTrial(texts, (cut) => {
    const text = shown(cell.text, (id) => cut[id] ?? "");
    const room = columns.room(entry);
    if (!look.wraps) return widthOf(text, look) * CAUTION <= room;
    const height = linesOf(text, look, room) * LINE.least * look.style.size;
    return longestWord(text, look) <= room && (rows.growsAlone(cell) || height <= rows.of(cell));
  });
}

function pushedFit({ name }: SheetGrid, sheet: number, { row, column, text }: GridCell): Fit {
  return {
    box: `sheet ${sheet} print`,
    segments: segmentsIn(text),
    place: `${name}!${cellName(row, column)}`,
    name: "a pivot table",
    scale: 1,
    fits: false,
    fault: "needs wider columns, and one may move to the next printed page",
  };
}

/** The changes that a sheet needs, as a fit for each column, row and cell that has one. */
export function measureSheet(
  grid: SheetGrid,
  sheet: number,
  texts: SpliceTexts,
  withBudgets: boolean,
): Fit[] {
  const { source: sourceOf, translation } = textsOf(texts);
  const [original, columns, rows] = [new Columns(grid), new Columns(grid), new Rows(grid)];
  const entries = grid.cells.flatMap((cell, index) => {
    const look = grid.looks[cell.look];
    const [source, text] = [shown(cell.text, sourceOf), shown(cell.text, translation)];
    if (!look || text === source || original.own(cell) === 0) return [];
    const entry = { cell, look, source, text };
    const wanted = widthWanted(entry, original);
    return wanted || look.wraps || look.turned ? [{ index, wanted, ...entry }] : [];
  });
  const state: Sheet = { original, columns, rows, lowRows: findLowRows(grid, entries, original) };

  // The least needs first, so that the room on a page helps as many cells as it can.
  const lack = (entry: (typeof entries)[number], of: Columns) => (entry.wanted ?? 0) - of.room(entry);
  const wanting = entries.flatMap((entry) =>
    entry.wanted ? [{ entry, points: lack(entry, original) }] : [],
  );
  for (const { entry } of wanting.sort((a, b) => a.points - b.points))
    columns.widen(entry.cell, entry.look, lack(entry, columns));

  // Rows that grow by themselves come last: one that has been given a height no longer does.
  const isTall = ({ cell, look }: Entry) => Number(Boolean(look.wraps) && rows.growsAlone(cell));
  const cells = entries
    .toSorted((a, b) => isTall(a) - isTall(b))
    .flatMap((entry): Fit[] => {
      const { cell, look, index, wanted } = entry;
      const isDown = look.wraps || look.turned;
      const outcome = isDown ? fitDown(entry, wanted, state) : fitAcross(entry, wanted ?? 0, state);
      if (!outcome) return [];
      const isSet = outcome.scale < 1 && !look.shrinks;
      return [
        {
          ...outcome,
          box: sheetBox(sheet, "cell", index),
          segments: segmentsIn(cell.text),
          place: `${grid.name}!${cellName(cell.row, cell.column)}`,
          ...(!outcome.fits && { fault: "is cut off by its cell" }),
          ...(isSet && { group: `${sheetBox(sheet, "row", cell.row)} look ${look.id}` }),
          ...(withBudgets && isTight(outcome) && { budgets: budgetsOf(entry, state, translation) }),
        },
      ];
    });
  const change = (box: string, notes: Fit["notes"]): Fit => ({
    box,
    segments: [],
    scale: 1,
    fits: true,
    notes,
  });
  return [
    ...columns.widths.flatMap((width, index) =>
      width === grid.columns[index] ? [] : change(sheetBox(sheet, "column", index + 1), { width }),
    ),
    ...[...rows.grown].map(([row, notes]) => change(sheetBox(sheet, "row", row), notes)),
    ...cells,
    ...splitDrawings(grid, sheet, columns, rows),
    ...(columns.pushing ? [pushedFit(grid, sheet, columns.pushing)] : []),
  ];
}
