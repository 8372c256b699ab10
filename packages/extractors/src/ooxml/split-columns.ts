import { COLUMN_GAP } from "@isoglot/model";
import { indentsSentence, spacesMakeColumns } from "../typed/lines.js";
import { startsItem } from "../typed/markers.js";
import { literalAtom, type RunItem, shownText } from "./run-items.js";

const isSeparator = (item: RunItem) => item.kind === "atom" && item.role === "separator";
const hasLetters = (items: RunItem[]) =>
  items.some((item) => item.kind === "text" && /\p{L}/u.test(item.text));

function markGaps(item: RunItem): RunItem[] {
  if (item.kind !== "text") return [item];
  return item.text.split(COLUMN_GAP).flatMap((text, index): RunItem[] => {
    if (!text) return [];
    return [index % 2 ? literalAtom(text, item.format, "separator") : { ...item, text }];
  });
}

/** Whether a link or a field that begins or ends among these words has its other end elsewhere. */
function cutsContainer(items: RunItem[]): boolean {
  const isSaid = (item: RunItem) =>
    item.kind === "text" ? item.text.trim() !== "" : item.kind === "atom" && item.role === "word";
  const [first, last] = [items.findIndex(isSaid), items.findLastIndex(isSaid)];
  const opened: number[] = [];
  const loose: number[] = [];
  for (const [index, { kind }] of items.entries()) {
    if (kind === "open") opened.push(index);
    if (kind === "close" && opened.pop() === undefined) loose.push(index);
  }
  return [...opened, ...loose].some((index) => index > first && index < last);
}

/** Each cell is the separators in front of it, and then what stands up to the next one. */
function cellsOf(items: RunItem[]): { gap: RunItem[]; content: RunItem[] }[] {
  const cells = [{ gap: [] as RunItem[], content: [] as RunItem[] }];
  for (const item of items) {
    const isStarted = shownText(cells.at(-1)?.content ?? []).trim() !== "";
    if (isSeparator(item) && isStarted) cells.push({ gap: [], content: [] });
    const cell = cells.at(-1);
    if (isSeparator(item)) cell?.gap.push(...cell.content.splice(0), item);
    else cell?.content.push(item);
  }
  return cells;
}

/** A row of spaces inside a sentence is text again. */
function asSpace(item: RunItem): RunItem {
  const isSpaces = item.kind === "atom" && item.format && /^ +$/.test(item.text ?? "");
  return isSpaces && item.format ? { kind: "text", text: item.text ?? "", format: item.format } : item;
}

/**
 * Cuts a paragraph where tabs or rows of spaces make columns. A line break cuts too, where the lines are the
 * rows of such a table or the items of a list.
 */
export function splitColumns(items: RunItem[]): RunItem[][] {
  const spaced = cellsOf(items.flatMap(markGaps));
  const gaps = spaced.flatMap(({ gap, content }, index) =>
    index > 0 && /^ +$/.test(shownText(gap))
      ? { before: shownText(spaced[index - 1]?.content ?? []), after: shownText(content) }
      : [],
  );
  const cells = spacesMakeColumns(gaps) ? spaced : cellsOf(items);
  const startsColumn = cells.map(({ gap, content }, index) => {
    const before = cells[index - 1];
    if (!before || shownText(gap).includes("\n")) return false;
    return !indentsSentence(shownText(before.content), shownText(content));
  });
  const isTable = startsColumn.includes(true);
  const columns: RunItem[][] = [];
  for (const [index, { gap, content }] of cells.entries()) {
    const [before, text] = [shownText(cells[index - 1]?.content ?? []), shownText(content)];
    const startsRow = (isTable && !indentsSentence(before, text)) || startsItem(text);
    const column = columns.at(-1);
    if (!column || startsColumn[index] || startsRow) columns.push([...gap, ...content]);
    else column.push(...gap.map(asSpace), ...content);
  }
  return columns.some((column) => hasLetters(column) && cutsContainer(column)) ? [items] : columns;
}
