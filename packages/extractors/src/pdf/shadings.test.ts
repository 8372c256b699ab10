import { expect, test } from "vitest";
import { mergeShadings } from "./shadings.js";

const fill = (top, bottom, grey) => ({
  kind: "fill",
  box: { left: 0, right: 200, top, bottom },
  state: { fill: { values: [grey] } },
});
const steps = (make) => Array.from({ length: 10 }, (_, step) => make(step));

test.each([
  ["nested", steps((step) => fill(step * 5, 50, step / 50))],
  ["side by side", steps((step) => fill(step * 5, step * 5 + 5, step / 50))],
])("the steps of a shading that are %s become one fill", (_, fills) => {
  expect(mergeShadings(fills).map(({ box }) => box)).toEqual([{ left: 0, right: 200, top: 0, bottom: 50 }]);
});

test("the rows of a heat map stay apart", () => {
  expect(mergeShadings(steps((step) => fill(step * 14, step * 14 + 14, step / 50)))).toHaveLength(10);
});
