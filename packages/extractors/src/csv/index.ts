import type { ExtractContext, SegmentContext, StageContext } from "@isoglot/model";
import { isFieldProse, isSentence } from "@isoglot/text";
import { type Field, parseTable } from "@isoglot/text/table";
import { addSlot, isWantedCode, type Scope } from "../text/scope.js";
import { textExtractor } from "../text/text-extractor.js";
import { findHeader, isImporterHeader, isReadHeader, kindOfColumn, namedColumns } from "./columns.js";
import { readField } from "./fields.js";
import { fillColumns, NOTE_COLUMN } from "./fill-columns.js";
import { findLanguageTable } from "./languages.js";

const MAX_ROW_LABEL = 80;

const tableOf = (text: string, { mime }: StageContext) => parseTable(text, mime === "text/csv" ? "," : "\t");

/** A spreadsheet would run it. */
const isFormula = (value: string) => /^\s*=/.test(value) && !isFieldProse(value);

function read(scope: Scope, context: ExtractContext): void {
  const { separator, rows } = tableOf(scope.text, context);
  const { settings, from, targets } = context;
  const wanted = settings.columns ?? [];
  const headerIndex = findHeader(rows);
  const header = rows[headerIndex] ?? [];
  const names = header.map(({ value }) => value.trim());
  const body = rows.slice(headerIndex + 1);
  const width = rows.reduce((widest, { length }) => Math.max(widest, length), 0);
  scope.collection.kept.otherCure = { words: "--columns names the columns to translate", setting: "columns" };

  const languages = wanted.length === 0 ? findLanguageTable(names, from, targets) : undefined;
  if (languages) {
    const others = targets.filter((target) => target !== from);
    fillColumns(scope, languages, { header, body, separator }, { targets: others, merges: settings.merge });
  }
  // Beside "title_en" and "title_de" a further column of words is content too. Beside "en" and "de" it is about them.
  const isCatalog = languages?.sources.every(({ stem }) => stem === "");

  const add = (field: Field, given: SegmentContext) => {
    const found = readField(scope, field, separator, given);
    if (found) addSlot(scope, found.slot);
  };
  const isWanted = ({ start, value }: Field) => !isFormula(value) && isWantedCode(scope, start, value);
  const isImported = isImporterHeader(names);
  if (wanted.length === 0 && headerIndex >= 0) {
    for (const field of rows.slice(0, headerIndex).flat()) {
      if (isFieldProse(field.value)) add(field, { role: "column header" });
    }
    for (const field of isReadHeader(header) && !languages ? header : []) {
      if (isFieldProse(field.value) && (!isImported || isWanted(field)))
        add(field, { role: "column header" });
    }
  }

  const named = new Set(namedColumns(wanted, names, width));
  const isForProgram = isImported || !isReadHeader(header) || names.includes("SKU");
  const kinds = Array.from({ length: width }, (_, index) =>
    isCatalog ? "keys" : kindOfColumn(names[index] ?? "", body, index, { isImported, isForProgram }),
  );
  function isText(field: Field, index: number): boolean {
    // In a column that the user named, a word that looks like a code is still a word.
    if (wanted.length > 0) return named.has(index) && !isFormula(field.value);
    if (languages && !languages.others.includes(index)) return false;
    if (isCatalog && (index === 0 || NOTE_COLUMN.test(names[index] ?? ""))) return false;
    if (kinds[index] === "prose" && isFieldProse(field.value)) return true;
    return (
      (kinds[index] === "codes" && isFieldProse(field.value) && isSentence(field.value)) || isWanted(field)
    );
  }
  for (const row of body) {
    const label = row[0]?.value.trim().slice(0, MAX_ROW_LABEL);
    for (const [index, field] of row.entries()) {
      if (isText(field, index)) add(field, { column: names[index], row: index > 0 ? label : undefined });
    }
  }
}

export const extractor = textExtractor({ read, parse: tableOf });
