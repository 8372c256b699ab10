// Turns the parts of a paragraph that are not language into atoms: code, formulas, typed markers.
import { isCodePhrase } from "../typed/code.js";
import { FORMULA_AFTER, FORMULA_BEFORE, isIndex } from "../typed/formulas.js";
import type { RunLook } from "../typed/look.js";
import { markerLength } from "../typed/markers.js";
import {
  type AtomItem,
  literalAtom,
  type RunFormat,
  type RunItem,
  shownText,
  type TextItem,
} from "./run-items.js";

export type LookOf = (format: RunFormat) => RunLook;

/** An ordinal's ending is this long at most in any language: "th", "ème", "ième". */
const LONGEST_ENDING = 4;

/** Replaces each stretch of neighbouring texts that pass the test. */
export function replaceStretches(
  items: RunItem[],
  test: (item: TextItem) => boolean,
  replace: (stretch: TextItem[]) => RunItem[],
): RunItem[] {
  const result: RunItem[] = [];
  let stretch: TextItem[] = [];
  for (const item of [...items, undefined]) {
    if (item?.kind === "text" && test(item)) {
      stretch.push(item);
      continue;
    }
    if (stretch.length > 0) result.push(...replace(stretch));
    stretch = [];
    if (item) result.push(item);
  }
  return result;
}

/** Makes atoms of the characters from `start` to `end` of neighbouring texts. */
function keepRange(texts: TextItem[], start: number, end: number, role?: AtomItem["role"]): RunItem[] {
  let offset = 0;
  return texts.flatMap((item) => {
    const [from, to] = [Math.max(0, start - offset), Math.max(0, end - offset)];
    offset += item.text.length;
    const parts = [item.text.slice(0, from), item.text.slice(from, to), item.text.slice(to)];
    return parts.flatMap((text, index): RunItem[] => {
      if (!text) return [];
      return [index === 1 ? literalAtom(text, item.format, role) : { ...item, text }];
    });
  });
}

/** The spaces at the edges stay text, so that the translator sees where words end. */
function keepTrimmed(texts: TextItem[]): RunItem[] {
  const text = shownText(texts);
  return keepRange(texts, text.length - text.trimStart().length, text.trimEnd().length);
}

export function keepInlineCode(items: RunItem[], lookOf: LookOf): RunItem[] {
  return replaceStretches(
    items,
    ({ format }) => Boolean(lookOf(format).isFixedPitch),
    (stretch) => {
      const text = shownText(stretch);
      return text.trim() && isCodePhrase(text) ? keepTrimmed(stretch) : stretch;
    },
  );
}

/** A translator moves a span by whole words, so a span round a digit would spread to its word. */
export function keepIndexes(items: RunItem[], lookOf: LookOf): RunItem[] {
  const positionAt = (index: number) => {
    const item = items[index];
    if (item?.kind !== "text") return undefined;
    const { position } = lookOf(item.format);
    return position && isIndex(item.text) ? position : undefined;
  };
  const touches = (index: number, edge: RegExp) =>
    positionAt(index) === "lowered" && edge.test(shownText(items.slice(index, index + 1)));
  return items.flatMap((item, index): RunItem[] => {
    if (item.kind !== "text") return [item];
    if (positionAt(index)) return keepTrimmed([item]);
    if (lookOf(item.format).position && item.text.trim().length <= LONGEST_ENDING && !/\d/.test(item.text))
      return [{ ...item, format: { ...item.format, longest: LONGEST_ENDING } }];
    const head = (touches(index - 1, /\S$/) && FORMULA_AFTER.exec(item.text)?.[0]) || "";
    const rest = item.text.slice(head.length);
    const tail = (touches(index + 1, /^\S/) && FORMULA_BEFORE.exec(rest)?.[0]) || "";
    const others = keepRange([{ ...item, text: rest }], rest.length - tail.length, rest.length);
    return head ? [literalAtom(head, item.format), ...others] : others;
  });
}

/** A marker is a separator, which leaves it outside the sentence. */
export function keepMarker(items: RunItem[]): RunItem[] {
  const first = items.findIndex((item) => item.kind === "text" && item.text.trim());
  const isSaid = (item: RunItem) => item.kind === "atom" && item.role === "word";
  if (first < 0 || items.slice(0, first).some(isSaid)) return items;
  const after = items.findIndex((item, index) => index > first && item.kind !== "text");
  const end = after < 0 ? items.length : after;
  const length = markerLength(shownText(items.slice(first)));
  const texts = items.slice(first, end).filter((item) => item.kind === "text");
  if (length === 0) return items;
  return [...items.slice(0, first), ...keepRange(texts, 0, length, "separator"), ...items.slice(end)];
}
