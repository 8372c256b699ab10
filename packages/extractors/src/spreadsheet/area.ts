export { cellName } from "@isoglot/model";

export const LAST_ROW = 2 ** 24;
export const LAST_COLUMN = 2 ** 14;

/** Rows and columns count from 1, and both ends are included. */
export interface Box {
  top: number;
  left: number;
  bottom: number;
  right: number;
}

export interface Area extends Box {
  /** The sheet's index. */
  sheet: number;
  /** How many of its rows and columns come only from copying a formula down and across. */
  drift?: { rows: number; columns: number };
}

/** A box as a formula writes it: each edge without a `$` moves with the formula. */
export interface Reference extends Box {
  moves: Record<keyof Box, boolean>;
}

export const WHOLE_SHEET: Box = { top: 1, left: 1, bottom: LAST_ROW, right: LAST_COLUMN };

const CORNER = /^(?:(\$?)([a-z]{1,3}))?(?:(\$?)(\d+))?$/i;

export function columnNumber(letters: string): number {
  let number = 0;
  for (let index = 0; index < letters.length; index++)
    number = number * 26 + (letters.charCodeAt(index) & 31);
  return number;
}

/** Reads `B2`, `$A$1:C3`, `A:C` or `2:5`. */
export function parseReference(text: string): Reference | undefined {
  const corners = text.split(":");
  const first = corners[0] ? CORNER.exec(corners[0]) : null;
  const last = corners[1] === undefined ? first : CORNER.exec(corners[1]);
  if (!first || !last) return undefined;
  const firstRow = Number(first[4] ?? 1);
  const lastRow = Number(last[4] ?? LAST_ROW);
  const firstColumn = columnNumber(first[2] ?? "A");
  const lastColumn = last[2] ? columnNumber(last[2]) : LAST_COLUMN;
  return {
    top: Math.min(firstRow, lastRow),
    bottom: Math.max(firstRow, lastRow),
    left: Math.min(firstColumn, lastColumn),
    right: Math.max(firstColumn, lastColumn),
    moves: { top: first[3] === "", left: first[1] === "", bottom: last[3] === "", right: last[1] === "" },
  };
}

/** Reads a list of references with spaces between them. */
export function parseAreas(text: string | undefined, sheet: number): Area[] {
  return (text ?? "").split(/\s+/).flatMap((each) => {
    const reference = parseReference(each);
    if (!reference) return [];
    const { top, left, bottom, right } = reference;
    return [{ sheet, top, left, bottom, right }];
  });
}

export function enclose(first: Area, second: Box): Area {
  return {
    sheet: first.sheet,
    top: Math.min(first.top, second.top),
    left: Math.min(first.left, second.left),
    bottom: Math.max(first.bottom, second.bottom),
    right: Math.max(first.right, second.right),
  };
}

/** The column at this offset from the left, wherever the formula that reads it has been copied. */
export function columnOf(area: Area, offset: number): Area {
  return { ...area, left: area.left + offset, right: area.left + offset + (area.drift?.columns ?? 0) };
}

export function rowOf(area: Area, offset: number): Area {
  return { ...area, top: area.top + offset, bottom: area.top + offset + (area.drift?.rows ?? 0) };
}

export function overlaps(a: Box, b: Box): boolean {
  return a.top <= b.bottom && b.top <= a.bottom && a.left <= b.right && b.left <= a.right;
}
