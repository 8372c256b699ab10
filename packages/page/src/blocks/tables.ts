// Where each cell stands in its table, so that it can be sent with its column's header and its row's label.
import type { Box } from "@isoglot/model";
import { overlapX, overlapY, union } from "../geometry/box.js";
import { best, near, shareOf } from "../geometry/statistics.js";
import type { PageBlock, PageLine } from "./page.js";
import { startOf } from "./scene.js";
import { hasWords, isFigure } from "./words.js";

export interface TablePlace<Block> {
  block: Block;
  row: number;
  /** The place of the header above it among those of its table, or -1. */
  column: number;
  isHeader: boolean;
  /** It stands in the first column. */
  namesRow: boolean;
}

// In ems.
const LEVEL = 0.5;
/** Between two rows of one table, where rules part them and where none do. */
const RULED_GAP = 0.5;
const UNRULED_GAP = 2.5;
/** Fewer rows without rules may be any labels that stand side by side. */
const FEWEST_UNRULED_ROWS = 3;
/** In two columns, the first row is as often a field and its value. */
const FEWEST_HEADED_COLUMNS = 3;
/** Of the first row's cells: if so many recur below, it is no header. */
const MOST_REPEATED = 0.5;
/** Of the rows: unless so many are of one piece, no cell names its row. */
const FEWEST_SOUND_ROWS = 0.5;

const firstOf = ({ lines }: PageBlock) => lines[0] as PageLine;
const areaOf = (block: PageBlock): Box => block.cell ?? block;
const lookOf = (block: PageBlock) => JSON.stringify(firstOf(block).look);

function toRows<Block extends PageBlock>(blocks: readonly Block[]): Block[][] {
  const rows: Block[][] = [];
  for (const block of blocks.toSorted((a, b) => areaOf(a).top - areaOf(b).top)) {
    const row = rows.at(-1);
    const isLevel = row?.[0] && near(areaOf(row[0]).top, areaOf(block).top, firstOf(block).size * LEVEL);
    if (row && isLevel) row.push(block);
    else rows.push([block]);
  }
  return rows.map((row) => row.sort((a, b) => startOf(a, firstOf(a)) - startOf(b, firstOf(a))));
}

/** Of two tables side by side, each row holds cells of both. Ruled cells that do not touch show that. */
function isOneRow(row: readonly PageBlock[]): boolean {
  return row.every((block, index) => {
    const before = row[index - 1];
    if (!before) return true;
    if (!before.cell || !block.cell) return !before.cell && !block.cell;
    return overlapX(before.cell, block.cell) > -firstOf(block).size * RULED_GAP;
  });
}

function toTables<Block extends PageBlock>(rows: readonly Block[][]): Block[][][] {
  const tables: Block[][][] = [];
  let reached = -Infinity;
  for (const row of rows) {
    const [first] = row as [Block];
    const area = union(row.map(areaOf));
    const goesOn = area.top - reached < firstOf(first).size * (first.cell ? RULED_GAP : UNRULED_GAP);
    if (goesOn) tables.at(-1)?.push(row);
    else tables.push([row]);
    reached = Math.max(reached, area.bottom);
  }
  return tables;
}

/** A header looks unlike the row under it, has words over figures, or heads a wide table. */
function isHeaderRow([row = [], next = [], ...others]: readonly PageBlock[][]): boolean {
  // The rest of a table that began on the page before has none, and may repeat its first entries.
  const entries = new Set([next, ...others].flat().map((cell) => firstOf(cell).text));
  if (shareOf(row, (cell) => entries.has(firstOf(cell).text)) >= MOST_REPEATED) return false;
  const rest = row.slice(1);
  const pairs = rest.flatMap((cell) =>
    next.filter((other) => overlapX(other, cell) > 0).map((other) => ({ cell, other })),
  );
  if (
    pairs.some(
      ({ cell, other }) => firstOf(other).look && firstOf(cell).look && lookOf(cell) !== lookOf(other),
    )
  )
    return true;
  if (!rest.every((cell) => hasWords(firstOf(cell))) || row.some((cell) => /[:：]$/.test(firstOf(cell).text)))
    return false;
  return row.length >= FEWEST_HEADED_COLUMNS || pairs.some(({ other }) => isFigure(firstOf(other)));
}

/** The blocks of a row that stand in the table's first column, from the top down. */
const namesIn = <Block extends PageBlock>(row: readonly Block[], opener: Box) =>
  row
    .filter(
      (block) =>
        block.lines.some(hasWords) &&
        overlapX(block, row[0] as Block) > 0 &&
        overlapX(areaOf(block), opener) > 0,
    )
    .sort((a, b) => a.top - b.top);

/** The cell that names a row may reach down beside several, or hold several that were typed line by line. */
function nameOf<Block extends PageBlock>(block: Block, names: readonly Block[]): Block | undefined {
  const beside = names.filter((name) => overlapY(areaOf(name), block) > 0);
  return beside.findLast(({ top }) => top < block.top + firstOf(block).size * LEVEL) ?? beside[0];
}

function placesIn<Block extends PageBlock>(table: readonly Block[][]): TablePlace<Block>[] {
  const isSplit = (row: readonly Block[]) => row.some((block) => overlapX(block, row[0] as Block) < 0);
  // A title may stand across the top.
  const rows = table.slice(Math.max(table.findIndex(isSplit), 0));
  const [top = [], next] = rows;
  const fewest = top[0]?.cell ? 2 : FEWEST_UNRULED_ROWS;
  if (!next || rows.filter(isSplit).length < fewest) return [];
  const headers = isHeaderRow(rows) ? top : [];
  // Where no upright parts two headers, only their words show how wide they are.
  const spans = headers.map((header) =>
    headers.some((other) => overlapX(other, header) < 0 && overlapX(areaOf(header), other) > 0)
      ? header
      : areaOf(header),
  );
  const opener = best(rows.flat(), (block) => -startOf(block, firstOf(block))) as Block;
  const names =
    shareOf(rows, isOneRow) > FEWEST_SOUND_ROWS ? rows.flatMap((row) => namesIn(row, opener)) : [];
  const places = rows.flatMap((row, index) =>
    row.map((block): TablePlace<Block> => {
      const span = best(spans, (each) => overlapX(each, block));
      const name = nameOf(block, names);
      return {
        block,
        row: name ? names.indexOf(name) : names.length + index,
        column: span && overlapX(span, block) > 0 ? spans.indexOf(span) : -1,
        isHeader: row === headers,
        namesRow: names.includes(block),
      };
    }),
  );
  return places.sort((a, b) => +b.isHeader - +a.isHeader || a.row - b.row || +b.namesRow - +a.namesRow);
}

/** The tables among blocks of one angle, each with its headers first, and then its cells row by row. */
export function findTables<Block extends PageBlock>(blocks: readonly Block[]): TablePlace<Block>[][] {
  const cells = blocks.filter(({ kind }) => kind === "cell" || kind === "label");
  return [cells.filter(({ cell }) => cell), cells.filter(({ cell }) => !cell)]
    .flatMap((alike) => toTables(toRows(alike)).map(placesIn))
    .filter((places) => places.length > 0);
}
