import { expect, test } from "vitest";
import { measuredCells } from "./measured-cells.js";

test("of a very large sheet the start and the longest of each column are measured, and that is reported", () => {
  const cells = Array.from({ length: 30_000 }, (_, index) => ({
    column: index % 2,
    length: index === 25_001 ? 90 : 9,
  }));
  const warnings = [];
  const measured = measuredCells("Orders", cells, ({ length }) => length, warnings);
  expect(measured).toHaveLength(20_040);
  expect(measured).toContain(cells[25_001]);
  expect(warnings).toMatchObject([{ code: "text-overflow", place: "sheet Orders" }]);
});
