import { expect, test } from "vitest";
import { findCandidates } from "./candidates.js";

const found = (...texts) =>
  findCandidates(texts, 50)
    .map(({ text }) => text)
    .sort();

test("a candidate recurs in several texts, and is given in its plainest form", () => {
  expect(
    found(
      "Crews report to the Safety Officer, with their gear.",
      "The Safety Officer briefs the crew, with care.",
    ),
  ).toEqual(["Officer", "Safety", "Safety Officer", "crew"]);
});

test("a phrase does not run across punctuation", () => {
  expect(found("Check the brakes. Lights next.", "Test brakes; lights too.")).toEqual(["brakes", "lights"]);
});

test("words are found in text without spaces", () => {
  expect(found("機長は燃料を確認します。", "燃料が足りないときは機長に知らせます。")).toEqual([
    "機長",
    "燃料",
  ]);
});
