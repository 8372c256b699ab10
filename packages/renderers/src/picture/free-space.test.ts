import { expect, test } from "vitest";
import { gapToBlank } from "./free-space.js";

const [WIDTH, HEIGHT, BASELINE] = [200, 40, 20];
const LABEL = { left: 10, top: 12, right: 50, bottom: BASELINE };

/** White, with a hairline just under the baseline. */
function gapWithRule(left: number, right: number): number {
  const data = new Uint8Array(WIDTH * HEIGHT * 4).fill(255);
  const row = (BASELINE + 1) * WIDTH;
  for (let x = left; x < right; x++) data.fill(0, (row + x) * 4, (row + x) * 4 + 3);
  const surroundings = { raster: { data, width: WIDTH, height: HEIGHT }, angle: 0, size: 10, others: [] };
  return gapToBlank(surroundings, LABEL, BASELINE, 150);
}

test("a label ends where its blank starts", () => {
  expect(gapWithRule(70, 180)).toBe(20);
});

test("neither the rule under a row nor a speck is a blank", () => {
  expect([gapWithRule(0, 200), gapWithRule(70, 75)]).toEqual([150, 150]);
});
