// Pandoc's tables that are drawn with dashes and spaces. A character's column says which cell it is in, so longer
// words would move text into the wrong cell.
import type { Range } from "@isoglot/model";

const COLUMNS = " *-{3,}(?: +-{3,})+ *";
const ROW = String.raw`(?=.{1,300}$).*\S {2}.*`;
const NEXT = String.raw`\r?\n`;

const DRAWN_TABLE = new RegExp(
  [
    String.raw`^[ \t>]*\+[-=:][-=:+]*\+ *(?:${NEXT}[ \t>]*[+|].*)+`,
    `^ *-{10,} *${NEXT}(?:.+${NEXT}){1,5}${COLUMNS}${NEXT}[^]{0,20000}?\\n *-{10,} *$`,
    `^(?:${ROW}${NEXT})?${COLUMNS}(?:${NEXT}${ROW})+`,
  ].join("|"),
  "gm",
);

export function findDrawnTables(text: string): Range[] {
  if (!/\+:?[-=]{2}|--- +---/.test(text)) return [];
  return Array.from(text.matchAll(DRAWN_TABLE), ({ 0: table, index }) => ({
    start: index,
    end: index + table.length,
  }));
}
