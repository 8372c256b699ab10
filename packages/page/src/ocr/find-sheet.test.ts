import { expect, test } from "vitest";
import { invert, project } from "../geometry/perspective.js";
import { findSheet, ontoCorners } from "./find-sheet.js";

const CORNERS = [
  [22, 12],
  [141, 25],
  [152, 186],
  [9, 174],
];

/** `levelAt` gets a place on the sheet, which reaches from 0 to 1. */
function photo(levelAt) {
  const [width, height] = [160, 200];
  const back = invert(ontoCorners(CORNERS));
  const data = new Uint8Array(width * height * 4);
  for (let at = 0; at < width * height; at++)
    data.fill(
      levelAt(...project(back, (at % width) + 0.5, Math.floor(at / width) + 0.5)),
      4 * at,
      4 * at + 4,
    );
  return { data, width, height };
}
const isWithin = (x, y, margin = 0) => Math.min(x, y, 1 - x, 1 - y) > margin;

test.each([
  ["paper on a desk", 230, 80],
  ["a dark slide on a wall", 20, 150],
])("the corners of %s are found, and not those of a panel on it", (_, sheet, ground) => {
  const corners = findSheet(photo((x, y) => (isWithin(x, y, 0.2) ? 120 : isWithin(x, y) ? sheet : ground)));
  for (const [index, value] of CORNERS.flat().entries())
    expect(Math.abs(corners.flat()[index] - value)).toBeLessThan(1.5);
});

test("a thin frame is no sheet, and nor is one with an edge out of sight", () => {
  expect(findSheet(photo((x, y) => (isWithin(x, y) && !isWithin(x, y, 0.008) ? 0 : 230)))).toBeUndefined();
  expect(findSheet(photo((x, y) => (isWithin(x, Math.min(y, 0.5)) ? 230 : 80)))).toBeUndefined();
});
