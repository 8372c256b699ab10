import { expect, test } from "vitest";
import { printedColumns } from "./print-room.js";

const lastOfEachPage = (last, isChosen) =>
  printedColumns(() => 200, { width: 500, isScaled: false, isChosen, first: 1, last, breaks: [] }).map(
    (page) => page.last,
  );

test("a report that spills onto a second page keeps its columns on their pages", () => {
  expect(lastOfEachPage(3, false)).toEqual([2, 3]);
});

test("a wider table is for the screen, unless somebody has set up its print", () => {
  expect(lastOfEachPage(5, false)).toEqual([]);
  expect(lastOfEachPage(5, true)).toEqual([2, 4, 5]);
});
