import type { Usage } from "@isoglot/model";
import type { HistoryEntry, UsageTotals } from "../api/types";

type Cell = string | number | undefined;

/** A spreadsheet would run a text that begins like a formula, so such a one gets an apostrophe. */
function writeCell(cell: Cell = ""): string {
  if (typeof cell === "number") return String(cell);
  const text = /^\s*[=+\-@]|^[\t\r]/.test(cell) ? `'${cell}` : cell;
  return /[",;\t\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

/** The mark at the start tells Excel that it is UTF-8. */
const writeCsv = (rows: Cell[][]) =>
  `\ufeff${rows.map((row) => `${row.map((cell) => writeCell(cell)).join(",")}\r\n`).join("")}`;

const USAGE_HEADS = ["requests", "tokens in", "tokens out", "cost (USD)"];
const usageCells = ({ requests, inputTokens, outputTokens, cost }: Usage) => [
  requests,
  inputTokens,
  outputTokens,
  cost && Number(cost.toFixed(6)),
];

export function csvOfRuns(entries: readonly HistoryEntry[]): string {
  const heads = ["time", "type", "status", "from", "to", "provider", "model", "files", "segments"] as const;
  return writeCsv([
    [...heads, ...USAGE_HEADS, "source", "result"],
    ...entries.map((entry) => [
      ...heads.map((head) => entry[head]),
      ...usageCells(entry.usage),
      entry.source,
      entry.result,
    ]),
  ]);
}

export function csvOfDays({ days }: UsageTotals): string {
  return writeCsv([["day", ...USAGE_HEADS], ...days.map((usage) => [usage.day, ...usageCells(usage)])]);
}
