import { didYouMean, IsoglotError, type Segment, type Settings } from "@isoglot/model";
import { columnNumber } from "./area.js";

/** A column's header lies in one of the first so many rows that hold text. */
const HEADER_ROWS = 10;

export interface ListedSheet {
  name: string;
  isHidden: boolean;
  /** Its text cells, row by row. */
  texts(): Iterable<{ row: number; column: number; text: string }>;
}

/** By its folded text, the first cell near the top of a sheet that says it. */
function headersOf(sheet: ListedSheet): Map<string, { column: number; text: string }> {
  const headers = new Map<string, { column: number; text: string }>();
  const rows = new Set<number>();
  for (const { row, column, text } of sheet.texts()) {
    if (rows.add(row).size > HEADER_ROWS) break;
    const folded = text.trim().toLowerCase();
    if (!headers.has(folded)) headers.set(folded, { column, text: text.trim() });
  }
  return headers;
}

/** By sheet, the columns that the user named: by header, or else by number or letter. */
function findColumns(wanted: readonly string[], sheets: ListedSheet[]): Map<string, Set<number>> {
  const headers = sheets.map(headersOf);
  const chosen = sheets.map(() => new Set<number>());
  for (const name of wanted.map((each) => each.trim())) {
    let columns = headers.map((own) => own.get(name.toLowerCase())?.column);
    if (!columns.some(Boolean) && /^([1-9]\d*|[A-Z]{1,2})$/.test(name))
      columns = sheets.map(() => Number(name) || columnNumber(name));
    if (!columns.some(Boolean)) {
      const known = headers.flatMap((own) => [...own.values()].map(({ text }) => text));
      throw new IsoglotError("usage", `There is no column "${name}".${didYouMean(name, known)}`);
    }
    for (const [index, column] of columns.entries()) if (column) chosen[index]?.add(column);
  }
  return new Map(sheets.map(({ name }, index) => [name, chosen[index] ?? new Set()]));
}

/**
 * Which of a workbook's texts are sent, under `--skip-hidden` and `--columns`. Every part is still read, since a
 * formula that is left out must follow a sheet or a key that is translated. A segment that no chosen place uses is
 * then needed for no target.
 */
export class Selection {
  /** Whether the place that is being read is a chosen one. */
  isOn: boolean;
  private readonly segments: Segment[];
  private readonly skipped: Set<string>;
  private readonly columns?: Map<string, Set<number>>;
  private readonly used = new Set<string>();
  /** How many segments there were when the place last changed. */
  private counted = 0;

  constructor(segments: Segment[], sheets: ListedSheet[], { skip_hidden, columns }: Settings) {
    this.segments = segments;
    this.skipped = new Set(sheets.flatMap(({ name, isHidden }) => (skip_hidden && isHidden ? name : [])));
    this.columns = columns?.length ? findColumns(columns, sheets) : undefined;
    this.isOn = !this.columns;
  }

  /** Whether the cell that is being read lies outside the named columns. */
  get isOtherColumn(): boolean {
    return this.columns !== undefined && !this.isOn;
  }

  /** Says where the reading now is: in a cell, elsewhere on a sheet, or on none. */
  enter(sheet?: string, column?: number): void {
    for (const segment of this.segments.slice(this.counted)) {
      if (this.isOn) this.used.add(segment.id);
      // Context is sent too, so none comes from what is left out.
      if (!this.isOn) delete segment.context?.column;
      if (!this.isOn || this.columns) delete segment.context?.row;
    }
    this.counted = this.segments.length;
    const isNamed = !this.columns || Boolean(this.columns.get(sheet ?? "")?.has(column ?? 0));
    this.isOn = isNamed && !this.skipped.has(sheet ?? "");
  }

  /** Says that what is read next is only a copy, which follows where its original is translated. */
  leave(): void {
    this.enter();
    this.isOn = false;
  }

  use(segment: string): void {
    if (this.isOn) this.used.add(segment);
  }

  finish(): void {
    this.enter();
    for (const segment of this.segments) {
      const isName = segment.context?.role === "sheet name";
      const isWanted = isName ? !this.columns && !this.skipped.has(segment.text) : this.used.has(segment.id);
      if (!isWanted) segment.onlyFor = [];
    }
  }
}

/** Nothing where the whole workbook is wanted. */
export function select(
  segments: Segment[],
  sheets: ListedSheet[],
  settings: Settings,
): Selection | undefined {
  const skips = settings.skip_hidden && sheets.some(({ isHidden }) => isHidden);
  return skips || settings.columns?.length ? new Selection(segments, sheets, settings) : undefined;
}
