import { expect, test } from "vitest";
import { turnColumns } from "./vertical.js";

const letter = (text, left, baseline) => ({
  text,
  left,
  right: left + 10,
  baseline,
  size: 10,
  angle: 0,
  source: { font: {} },
});
const down = (text, left, pitch = 10) => [...text].map((sign, row) => letter(sign, left, row * pitch));
const across = (text, baseline) => [...text].map((sign, at) => letter(sign, at * 10, baseline));
function anglesOf(characters) {
  turnColumns(characters);
  return characters.map(({ angle }) => angle);
}

test("letters that stand one under another are turned, and the level text after them is not", () => {
  const characters = [...down("足音を聞い", 100), ...down("た。", 82), ...across("注釈", 90)];
  expect(anglesOf(characters)).toEqual([90, 90, 90, 90, 90, 90, 90, 0, 0]);
  expect(characters[1].left).toBeCloseTo(characters[0].right);
  expect(characters[5].baseline - characters[0].baseline).toBeCloseTo(18);
});

test("rows of one letter each stay level", () => {
  expect(anglesOf(down("月火水木", 0, 12))).toEqual([0, 0, 0, 0]);
});
