import { expect, test } from "vitest";
import { mendRows } from "./mend-rows.js";

/** Fixed-pitch type of size 10, at a column and a row. */
const line = (column, row, text) => ({
  text,
  left: column * 6,
  right: (column + text.length) * 6,
  top: row * 12 - 8,
  bottom: row * 12 + 2,
  baseline: row * 12,
  size: 10,
  confidence: 95,
});
const rowsAbove = (last) =>
  mendRows(
    [
      line(0, 0, "Water the seedlings early, and"),
      line(0, 1, "shade them from the sun."),
      line(26, 1, "Return"),
      line(0, 2, last),
    ],
    [],
  ).map(({ text }) => text);

test("two spaces after a full stop do not cut a line whose sentence goes on below", () => {
  expect(rowsAbove("the hose to the shed.")).toContain("shade them from the sun. Return");
  expect(rowsAbove("The hose is in the shed.")).toContain("Return");
});

const textsOf = (lines, walls = []) => mendRows(lines, walls).map(({ text }) => text);
const COLUMN = [line(0, 0, "The ferry leaves at"), line(0, 2, "and calls at no pier")].map((one) => ({
  ...one,
  right: 120,
}));

test("the stretched words of a justified line are one line, and the cells of a row are not", () => {
  const words = [line(0, 1, "ten"), line(8, 1, "or"), line(16, 1, "noon")];
  expect(textsOf([...COLUMN, ...words])).toContain("ten or noon");
  expect(textsOf([...COLUMN, ...words], [{ left: 80, right: 81, top: 0, bottom: 30 }])).toContain("noon");
  expect(textsOf([...COLUMN, line(0, 1, "Ten"), line(8, 1, "Or"), line(16, 1, "Noon")])).toContain("Noon");
});

test("the blank half of an ideographic comma does not cut a line", () => {
  const part = (left, text) => ({ ...line(0, 0, text), left, right: left + 10 * text.length - 6 });
  expect(textsOf([part(0, "苹果、"), part(32, "香蕉、"), part(64, "葡萄")])).toEqual(["苹果、香蕉、葡萄"]);
  expect(textsOf([part(0, "苹果、"), part(50, "香蕉")])).toHaveLength(2);
});

test("evenly stretched words with capitals are one line where the sentence goes on below", () => {
  const words = [line(0, 1, "Old"), line(8, 1, "Sea"), line(16, 1, "Lane")];
  expect(textsOf([...COLUMN, ...words])).toContain("Old Sea Lane");
  expect(textsOf([COLUMN[0], { ...COLUMN[1], text: "Tickets are on sale" }, ...words])).toContain("Lane");
});
