// The file of detected terms. It is a glossary like any other, and whatever a person adds to it is kept.
import { IsoglotError, messageOf } from "@isoglot/model";
import { readIfExists, writeAtomically } from "@isoglot/platform/files";
import { decodeText } from "@isoglot/text/encoding";
import { readField } from "./fields.js";
import { findHeader, termsFromTable } from "./from-table.js";
import { rowsOf } from "./read-glossary.js";
import type { Term } from "./term.js";

export const DEFAULT_TERMS_FILE = "isoglot-terms.csv";

const HEADER = ["term", "keep", "status", "reason"];

/** A spreadsheet would run a cell that starts like a formula. */
function writeCell(value = ""): string {
  const text = value.replace(/^[=+@-]/, "'$&");
  return /[",;\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

export class TermsFile {
  readonly exists: boolean;
  private readonly path: string;
  private readonly rows: string[][];

  private constructor(path: string, rows: string[][]) {
    this.path = path;
    this.exists = rows.length > 0;
    this.rows = this.exists ? rows : [[...HEADER]];
  }

  static async open(path: string): Promise<TermsFile> {
    try {
      const bytes = await readIfExists(path);
      const file = new TermsFile(path, bytes ? rowsOf(decodeText(bytes).text) : []);
      if (findHeader(file.rows) !== 0)
        throw new Error(`its first row must name the columns: ${HEADER.join(", ")}`);
      file.terms();
      return file;
    } catch (cause) {
      throw new IsoglotError(
        "invalid-glossary",
        `The terms file ${path} cannot be used: ${messageOf(cause)}`,
        { cause },
      );
    }
  }

  terms(): Term[] {
    return termsFromTable(this.rows);
  }

  /** Fills empty cells of a term's row, adding the row and the columns that are missing. */
  fill(term: string, values: Record<string, string>): void {
    const termColumn = this.column("term");
    const found = this.rows.slice(1).find((row) => row[termColumn]?.trim().replace(/^'/, "") === term);
    const row = found ?? [];
    if (!found) this.rows.push(row);
    for (const [header, value] of Object.entries({ term, ...values })) row[this.column(header)] ||= value;
  }

  /** With a byte-order mark, without which Excel misreads UTF-8. */
  save(): Promise<void> {
    const width = this.rows[0]?.length ?? 0;
    const line = (row: string[]) =>
      Array.from({ length: Math.max(width, row.length) }, (_, column) => writeCell(row[column]));
    return writeAtomically(this.path, `\ufeff${this.rows.map((row) => `${line(row).join(",")}\n`).join("")}`);
  }

  private column(name: string): number {
    const [header = []] = this.rows;
    const wanted = JSON.stringify(readField(name));
    const index = header.findIndex((cell) => JSON.stringify(readField(cell)) === wanted);
    return index < 0 ? header.push(name) - 1 : index;
  }
}
