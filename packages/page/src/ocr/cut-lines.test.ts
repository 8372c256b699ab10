import { expect, test } from "vitest";
import { indexBoxes } from "../geometry/box-index.js";
import { cutLine, guttersIn } from "./cut-lines.js";

const boxOf = (left, right, top = 0) => ({ left, right, top, bottom: top + 20 });
const lineOf = (...words) => ({ ...boxOf(0, 400), height: 20, blobs: words.map((ends) => boxOf(...ends)) });
const columnAt = (left) => indexBoxes([boxOf(left, 380, 40), boxOf(left, 350, 80)]);

test("a wide gap parts a line where a column starts after it", () => {
  const row = lineOf([0, 90], [97, 180], [200, 290], [297, 400]);
  expect(guttersIn(row, columnAt(200))).toMatchObject([{ left: 190 }]);
  expect(guttersIn(row, columnAt(230))).toEqual([]);
});

test("the spaces of a justified line and the gap after an item's number are no gutters", () => {
  expect(guttersIn(lineOf([0, 80], [100, 180], [200, 290], [310, 400]), columnAt(200))).toEqual([]);
  expect(guttersIn(lineOf([0, 20], [50, 180], [187, 400]), columnAt(50))).toEqual([]);
});

test("a line is cut at a rule whose own ink lies a little to one side of its wall", () => {
  const row = lineOf([0, 90], [101, 106], [116, 200]);
  expect(cutLine(row, [boxOf(100, 104)])).toMatchObject([{ right: 90 }, { left: 116 }]);
});
