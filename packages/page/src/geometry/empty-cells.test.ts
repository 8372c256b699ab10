import { expect, test } from "vitest";
import { BoxIndex } from "./box-index.js";
import { emptyCellsBeside } from "./empty-cells.js";

const cellAt = (column: number, row: number) => ({
  left: column * 100,
  right: column * 100 + 40,
  top: row * 20,
  bottom: row * 20 + 10,
});
const TABLE = [1, 2].flatMap((row) => [0, 1, 2].map((column) => cellAt(column, row)));

test("the other rows of a table show where a row has an empty cell", () => {
  const lines = new BoxIndex([...TABLE, cellAt(0, 3), cellAt(2, 3)]);
  expect(emptyCellsBeside(cellAt(0, 3), 10, lines)).toContainEqual(cellAt(1, 3));
});

test("a heading over a table is in none of its columns", () => {
  expect(emptyCellsBeside(cellAt(0, 0), 10, new BoxIndex([cellAt(0, 0), ...TABLE]))).toEqual([]);
});

test("nor is one that has a sentence between it and the table", () => {
  const above = [cellAt(0, -1), cellAt(2, -1), { ...cellAt(0, 0), right: 180 }];
  expect(emptyCellsBeside(cellAt(0, -1), 10, new BoxIndex([...above, ...TABLE]))).toEqual([]);
});
