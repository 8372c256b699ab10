import { expect, test } from "vitest";
import { scriptsByLikeness } from "./try-script.js";

const orderFor = (...widths) =>
  scriptsByLikeness([{ shape: { height: 10, blobs: widths.map((right) => ({ left: 0, right })) } }]).map(
    ({ languages }) => languages[0],
  );

test("where whole words are one shape, the joined scripts are tried first and none is left out", () => {
  expect(orderFor(30, 3, 22, 8)).toEqual(["ar", "hi", "ja", "ru", "ko", "he", "el", "th"]);
  expect(orderFor(6, 6, 7, 13, 6, 5, 6, 6)).toEqual(["ja", "ru", "ar", "hi", "ko", "he", "el", "th"]);
});

test("upright lines that read as Latin letters from end to end are tried only in scripts that can pass for them", () => {
  const shape = { left: 0, right: 100, top: 0, bottom: 10, height: 10, blobs: [] };
  const triedFor = (text, isRightWayUp) =>
    scriptsByLikeness([{ shape, text, model: { network: {} } }], isRightWayUp).map(
      ({ languages }) => languages[0],
    );
  expect(triedFor("PexuM paboTbI", true)).toEqual(["ja", "ru", "he", "el", "th"]);
  expect(triedFor("PexuM paboTbI", false)).toHaveLength(8);
  expect(triedFor("PDF 2017", true)).toHaveLength(8);
});
