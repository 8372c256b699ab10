import type { Box } from "@isoglot/model";
import { findBlocks } from "../find-blocks.js";
import type { PageEvidence, PageLine } from "../page.js";

/** Type of size 10, whose letters are half an em wide and whose ideographs a whole one. */
const widthOf = (text: string) => [...text].reduce((sum, letter) => sum + (letter > "\u2e80" ? 10 : 5), 0);

export const line = (
  left: number,
  baseline: number,
  text: string,
  more: Partial<PageLine> = {},
): PageLine => ({
  text,
  left,
  right: left + widthOf(text),
  top: baseline - 7.5,
  bottom: baseline + 2.2,
  baseline,
  size: 10,
  opening: widthOf(text.charAt(0) > "\u2e80" ? text.charAt(0) : text.replace(/ .*/, "")),
  ...more,
});
export const column = (left: number, top: number, texts: readonly string[], pitch = 12) =>
  texts.map((text, row) => line(left, top + row * pitch, text));
export const centred = (middle: number, top: number, texts: readonly string[], pitch = 12) =>
  texts.map((text, row) => line(middle - widthOf(text) / 2, top + row * pitch, text));
export const rule = (left: number, right: number, y: number): Box => ({ left, right, top: y, bottom: y });
export const frame = (left: number, top: number, right: number, bottom: number): Box[] => [
  rule(left, right, top),
  rule(left, right, bottom),
  { left, right: left, top, bottom },
  { left: right, right, top, bottom },
];
/** The borders of a table, from the places of its uprights and its level rules. */
export const grid = (xs: readonly number[], ys: readonly number[]) =>
  xs
    .slice(1)
    .flatMap((right, x) => ys.slice(1).flatMap((bottom, y) => frame(xs[x] ?? 0, ys[y] ?? 0, right, bottom)));

type More = Partial<PageEvidence<PageLine>>;
export const blocksOf = (lines: readonly PageLine[], more: More = {}) =>
  findBlocks({ lines, walls: [], estimated: false, ...more });
export const textsOf = (lines: readonly PageLine[], more: More = {}) =>
  blocksOf(lines, more).map((block) => block.lines.map(({ text }) => text).join(" "));
