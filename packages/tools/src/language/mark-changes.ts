import type { Range } from "@isoglot/model";
import { diffArrays } from "diff";
import stringWidth from "string-width";

/** A range of the corrected text, and what stood there. The range is empty where words were removed. */
export interface Change extends Range {
  before: string;
  after: string;
}

/** Some of a line, and what goes under it. */
export interface MarkedRow {
  text: string;
  markers: string;
}

const TAB_WIDTH = 8;

const split = (text: string, granularity: "word" | "grapheme") =>
  Array.from(new Intl.Segmenter("en", { granularity }).segment(text), ({ segment }) => segment);

export function findChanges(original: string, corrected: string): Change[] {
  const changes: Change[] = [];
  let position = 0;
  for (const { value, added, removed } of diffArrays(split(original, "word"), split(corrected, "word"))) {
    const text = value.join("");
    if (added || removed) {
      const last = changes.at(-1);
      const change =
        last?.end === position ? last : { start: position, end: position, before: "", after: "" };
      if (change !== last) changes.push(change);
      if (removed) change.before += text;
      else Object.assign(change, { after: change.after + text, end: change.end + text.length });
    }
    if (!removed) position += text.length;
  }
  return changes;
}

/**
 * The text's lines, each with a caret under every terminal column that changed, and one where something
 * was removed. A line wider than `columns` is broken between words, so that the terminal need not.
 */
export function markChanges(
  text: string,
  changes: readonly Range[],
  columns = Number.POSITIVE_INFINITY,
): MarkedRow[] {
  const isChanged = new Uint8Array(text.length + 1);
  for (const { start, end } of changes) isChanged.fill(1, start, Math.max(end, start + 1));
  const rows: MarkedRow[] = [];
  let row = { text: "", markers: "" };
  let position = 0;
  const endRow = () => {
    rows.push({ text: row.text, markers: row.markers.trimEnd() });
    row = { text: "", markers: "" };
  };
  const makeRoom = (width: number) => {
    if (row.text && row.markers.length + width > columns) endRow();
  };
  for (const word of split(text, "word")) {
    makeRoom(stringWidth(word));
    for (const character of split(word, "grapheme")) {
      const marker = isChanged[position] ? "^" : " ";
      position += character.length;
      if (/[\r\n]/.test(character)) {
        row.markers += marker;
        endRow();
        continue;
      }
      const width =
        character === "\t" ? TAB_WIDTH - (row.markers.length % TAB_WIDTH) : stringWidth(character);
      makeRoom(width);
      row.text += character;
      row.markers += marker.repeat(width);
    }
  }
  if (isChanged[position]) row.markers += "^";
  endRow();
  return rows;
}
