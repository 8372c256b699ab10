import { expect, test } from "vitest";
import { widthFor } from "./pool-width.js";

const WORD = "application/vnd.openxmlformats-officedocument.wordprocessingml.document";

test.each([
  [20, "text/markdown", 5000, 1],
  [20, "text/markdown", 25_000, 2],
  [20, WORD, 100_000, 1],
  [20, WORD, 1_000_000, 3],
  [200, WORD, 1_000_000, 4],
  [20, "image/png", 5000, 4],
  [2, "image/png", 5000, 2],
])("%i files of %s, each of %i bytes, get %i of four cores", (count, mime, size, width) => {
  expect(widthFor(Array(count).fill({ mime, size }), 4)).toBe(width);
});
