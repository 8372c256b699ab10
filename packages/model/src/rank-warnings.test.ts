import { expect, test } from "vitest";
import { budgetsByTrial, cutToShare } from "./fit.js";
import { describePlacesToCheck, isSlight, rankWarnings } from "./rank-warnings.js";

const warning = (code, place, scale) => ({ code, message: "", place, scale });

test("the worst warning comes first, and a slight one last", () => {
  const ranked = rankWarnings([
    warning("text-shrunk", "a", 0.97),
    warning("converted", "b"),
    warning("text-shrunk", "c", 0.8),
    warning("text-shrunk", "d", 0.55),
    warning("text-overflow", "e"),
    warning("segment-failed", "f"),
  ]);
  expect(ranked.map(({ place }) => place).join("")).toBe("fedcba");
  expect(ranked.filter(isSlight).map(({ place }) => place)).toEqual(["a"]);
});

test.each([
  [["slide 14", "slide 6, notes", "slide 6"], "Check slides 6 and 14."],
  [["Costs!B7", "Costs!C2"], "Check Costs!B7 and Costs!C2."],
  [["body, paragraph 9", "body, paragraph 2", "footnote 1"], "Check paragraphs 2 and 9; footnote 1."],
  [["slide 6", "slides 2, 6", "slide 9; slide 1"], "Check slides 1, 2, 6 and 9."],
  [["a.zip › body, paragraphs 3, 9; header and 2 more"], "Check a.zip › paragraphs 3 and 9; a.zip › header."],
  [["a.pdf › page 2", "a.pdf › page 1"], "Check a.pdf › pages 1 and 2."],
  [
    [..."0123456789"].map((n) => `line ${n}`),
    "Check lines 0, 1, 2, 3, 4, 5, 6 and 7 first, and then 2 more.",
  ],
])("%j are named in one line", (places, line) => {
  expect(describePlacesToCheck(places.map((place) => warning("text-overflow", place)))).toBe(line);
});

test("slight shrinking sends nobody to look", () => {
  expect(describePlacesToCheck([warning("text-shrunk", "slide 1", 0.95)])).toBeUndefined();
});

test("a budget is the length that was tried and fitted, and a cut text keeps its tags", () => {
  expect(cutToShare("<g1>abcd</g1>efgh<x2/>", 0.25)).toBe("<g1>ab</g1><x2/>");
  expect(budgetsByTrial({ a: "x".repeat(64) }, ({ a }) => a.length <= 41)).toEqual({ a: 41 });
});
