import { expect, test } from "vitest";
import { choosePages } from "./page-ranges.js";

test.each([
  ["1-3,7", [0, 1, 2, 6]],
  [" 7 , 2 – 3, 3", [1, 2, 6]],
  ["-2,8-", [0, 1, 7]],
  ["8-99", [7]],
])("%s names its pages once each, in order", (ranges, indices) => {
  expect(choosePages(ranges, 8)).toEqual(indices);
});

test.each(["", "0", "3-1", "two", "1,,2", "-"])("'%s' is refused", (ranges) => {
  expect(() => choosePages(ranges, 8)).toThrow(/such as 1-3,7/);
});
