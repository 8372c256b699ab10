import type { SegmentContext, StageContext } from "@isoglot/model";
import { type Field, parseTable } from "@isoglot/platform/parse-table";
import { pairTags, readPieces, TEMPLATE_CODE } from "../text/pieces.js";
import { ADDRESS } from "../text/protect.js";
import { buildRun } from "../text/runs.js";
import { addSegment, addSlot, type Scope, warnAt } from "../text/scope.js";
import { textExtractor } from "../text/text-extractor.js";
import {
  findHeader,
  foreignColumns,
  holdsProse,
  isProseCell,
  isReadHeader,
  namedColumns,
} from "./columns.js";

const KEPT = {
  pattern: new RegExp(
    String.raw`(?<silent></?[a-z][^<>]*>|(?<![ \t])[ \t]*[\r\n]\s*)|(?<atom>${TEMPLATE_CODE}|\$?\{[\w.]+\}|%(?:\d\$)?[sd]\b|&#?\w+;|${ADDRESS})`,
    "g",
  ),
};

const tableOf = (text: string, { mime }: StageContext) => parseTable(text, mime === "text/csv" ? "," : "\t");

function addField(scope: Scope, field: Field, separator: string, context: SegmentContext): void {
  const { start, end, value, quoted } = field;
  const pieces = pairTags(value, readPieces(value, { start: 0, end: value.length }, KEPT));
  // The value has had its quotes undone, so its markup is kept as strings and not as ranges of the source.
  const run = buildRun({ text: value, locate: (offset) => offset }, pieces);
  if (!run) return;
  const written = (markup: string | [number, number]) =>
    typeof markup === "string" ? markup : value.slice(...markup);
  const tags = run.tags.map((tag) =>
    typeof tag === "object" && "open" in tag
      ? { open: written(tag.open), close: written(tag.close) }
      : written(tag),
  );
  const padding: [string, string] = [value.slice(0, run.start), value.slice(run.end)];
  addSlot(scope, {
    kind: "field",
    segment: addSegment(scope, start, run.text, context).id,
    start,
    end,
    separator,
    quoted,
    ...(tags.length > 0 && { tags }),
    ...(padding.some(Boolean) && { padding }),
  });
}

function read(scope: Scope, context: StageContext): void {
  const { separator, rows } = tableOf(scope.text, context);
  const wanted = context.settings.columns ?? [];
  const headerIndex = findHeader(rows);
  const header = rows[headerIndex] ?? [];
  const names = header.map(({ value }) => value.trim());
  const body = rows.slice(headerIndex + 1);
  const width = rows.reduce((widest, { length }) => Math.max(widest, length), 0);

  let columns = namedColumns(wanted, names, width);
  if (wanted.length === 0) {
    const foreign = foreignColumns(names, context.from);
    const isProseColumn = (index: number) =>
      !foreign.includes(index) && holdsProse(names[index] ?? "", body, index);
    columns = [...Array(width).keys()].filter(isProseColumn);
    const kept = foreign.map((index) => names[index]).join(", ");
    if (kept)
      warnAt(scope, header[0]?.start ?? 0, "text-kept", `Columns in other languages were kept: ${kept}.`);
    for (const field of rows.slice(0, headerIndex + Number(isReadHeader(header))).flat()) {
      if (headerIndex >= 0 && isProseCell(field.value))
        addField(scope, field, separator, { role: "column header" });
    }
  }
  for (const row of body) {
    for (const index of new Set(columns)) {
      const field = row[index];
      // In a column that the user named, a word that looks like a code is still a word.
      const isText = field && (wanted.length > 0 ? !/^\s*=/.test(field.value) : isProseCell(field.value));
      if (isText) addField(scope, field, separator, { heading: names[index] });
    }
  }
}

export const extractor = textExtractor({ read, parse: tableOf });
