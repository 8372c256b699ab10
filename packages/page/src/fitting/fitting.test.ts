import { expect, test } from "vitest";
import { BASE_FONTS } from "../fonts/font-set.js";
import { shapeParagraph } from "../typesetting/index.js";
import { Flows, fitPage, measureStacks } from "./index.js";

const SIZE = 10;
const LEADING = 12;

/** A frame at a line of the page, with room for `spare` more lines. */
function frameAt(row: number, text: string, { width = 60, lines = 1, spare = 0, left = 0, ...more } = {}) {
  const baseline = 20 + row * LEADING;
  const box = {
    left,
    right: left + width,
    top: baseline - 7.5,
    bottom: baseline + (lines - 1) * LEADING + 2.2,
  };
  const room = { ...box, bottom: box.bottom + spare * LEADING };
  const plain = { angle: 0, cutouts: [], indent: 0, align: "left", rightToLeft: false, running: false };
  const leading = lines > 1 ? LEADING : undefined;
  return { ...plain, segment: text, length: 1, box, room, baseline, lines, leading, ...more };
}

function fit(frames, hyphenator?) {
  const compose = (frame) => {
    const shaped = shapeParagraph([{ text: frame.segment, font: {} }], BASE_FONTS);
    return { frame, shaped, size: SIZE, look: "" };
  };
  return fitPage(frames, new Flows(frames, compose, hyphenator));
}
const placedOf = (stacks) => stacks.flatMap(({ placed }) => placed);
const scalesOf = (frames) => placedOf(fit(frames)).map(({ setting }) => setting.scale);
const linesOf = ({ lines }) => lines.map(({ clusters }) => clusters.map(({ text }) => text).join(""));

test("one tight cell shrinks alone", () => {
  const scales = scalesOf(["Tax", "Outstanding fees", "Sum"].map((text, row) => frameAt(row, text)));
  expect(scales.map((scale) => scale < 1)).toEqual([false, true, false]);
});

test("the rest of a table follows most of its cells, and a footer does not", () => {
  const cells = ["Outstanding fees", "Outstanding tips", "Outstanding bills", "Sum"];
  const scales = scalesOf([...cells.map((text, row) => frameAt(row, text)), frameAt(30, "Page one")]);
  expect(scales[3]).toBeLessThan(0.9);
  expect(scales[4]).toBe(1);
});

test("paragraphs share the size of the tightest, unless it is far tighter than the rest", () => {
  const scalesWith = (words: number) =>
    scalesOf(
      [2, 3, words].map((count, at) => frameAt(at * 9, "word ".repeat(count), { running: true, lines: 2 })),
    );
  expect(new Set(scalesWith(6)).size).toBe(1);
  expect(scalesWith(9).map((scale) => scale < 1)).toEqual([false, false, true]);
});

test("a label shrinks a little before it takes a second line, but not much", () => {
  const [slightly, far] = placedOf(
    fit([
      frameAt(0, "Date of arrival", { width: 58, spare: 1 }),
      frameAt(9, "Date of first arrival", { spare: 1 }),
    ]),
  );
  expect(linesOf(slightly)).toEqual(["Date of arrival"]);
  expect(linesOf(far)).toEqual(["Date of first", "arrival"]);
  expect(far.setting.scale).toBe(1);
});

test("a word shrinks rather than be cut in two", () => {
  const [placed] = placedOf(fit([frameAt(0, "Bezugsquelle", { width: 40, spare: 2 })]));
  expect(linesOf(placed)).toEqual(["Bezugsquelle"]);
});

test("a paragraph takes the space that the one below it does not need", () => {
  const prose = { running: true, lines: 2 };
  const frames = [
    frameAt(0, "one two three four five six", { ...prose, next: 1 }),
    frameAt(2, "seven", prose),
  ];
  const [upper, lower] = placedOf(fit(frames));
  expect([upper.lines.length, upper.setting.scale]).toEqual([3, 1]);
  expect(lower.baseline).toBeCloseTo(upper.baseline + 3 * LEADING);
});

test("a paragraph that runs on fills the last line of its first column", () => {
  const text = "aa bb cc dd ee ff gg hh ii jj kk";
  const prose = { running: true, lines: 2, width: 40 };
  const placed = placedOf(
    fit([frameAt(0, text, prose), frameAt(0, text, { ...prose, left: 50, length: 2, spare: 1 })]),
  );
  expect(placed.flatMap(linesOf).join(" ")).toBe(text);
  expect(linesOf(placed[0])).toEqual(["aa bb cc", "dd ee ff"]);
});

test("a long word is divided in a narrow column, unless it is the last", () => {
  const set = (text: string) =>
    placedOf(fit([frameAt(0, text, { running: true, lines: 3 })], () => new Set([8]))).flatMap(linesOf);
  expect(set("an underpinning of it")).toEqual(["an under-", "pinning of it"]);
  expect(set("an underpinning")).toEqual(["an", "underpinning"]);
});

test("text that ends up too small to read does not count as fitting", () => {
  const frames = [frameAt(0, "word ".repeat(40))];
  const measuring = { page: 0, frames, placeOf: () => "page 1", legible: { size: 4, unit: "points" } };
  expect(measureStacks(fit(frames), measuring)).toMatchObject([
    { fits: false, fault: expect.stringContaining("too small to read") },
  ]);
});
