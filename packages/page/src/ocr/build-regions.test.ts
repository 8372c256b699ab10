import { expect, test } from "vitest";
import { buildRegions } from "./build-regions.js";

/** Whether each is bold, of one-line notices of one size whose stems are so many ems thick. */
function boldOf(weights) {
  const lines = weights.map((weight, row) => ({
    ...{ left: 50, right: 300, top: 100 * row + 34, bottom: 100 * row + 54, baseline: 100 * row + 50 },
    ...{ text: "Keep the gate shut.", size: 20, opening: 45, angle: 0, confidence: 99, color: [0, 0, 0] },
    weight,
  }));
  const picture = { left: 0, top: 0, right: 1000, bottom: 1200 };
  return buildRegions(lines, { picture, walls: new Map() }).regions.map(({ bold }) => bold);
}

test("on a heavily inked page only what is thicker than the body is bold", () => {
  const body = [0.11, 0.113, 0.109, 0.114, 0.111, 0.113, 0.11, 0.112];
  expect(boldOf([0.16, ...body])).toEqual([true, ...body.map(() => false)]);
});

test("a page that is bold throughout stays so, and so does a heading among thin type", () => {
  expect(boldOf(Array(9).fill(0.15))).toEqual(Array(9).fill(true));
  expect(boldOf([0.12, ...Array(8).fill(0.08)])).toEqual([true, ...Array(8).fill(false)]);
});
