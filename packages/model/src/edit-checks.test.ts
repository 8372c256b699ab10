import { expect, test } from "vitest";
import { findEditFault, findLostSpans, repeatsSource } from "./edit-checks.js";

test.each(["", " ", "<g1></g1><x2/>", "<g1> </g1>\u200b<x2/>"])("%j is no translation of words", (text) => {
  expect(findEditFault("See <g1>this</g1><x2/>", text)).toBe("it is empty");
});

test("a source of tags alone may stay so, and words may become a number", () => {
  expect(findEditFault("<x1/>", "<x1/>")).toBeUndefined();
  expect(findEditFault("Two", "2")).toBeUndefined();
});

test("a span that is dropped or left empty is flagged by its words", () => {
  const source = "See <g1>the shop</g1> and <g2><x3/></g2>";
  expect(findLostSpans(source, "Siehe <g1>Laden</g1> <g2><x3/></g2>")).toBeUndefined();
  for (const text of ["Laden<g1> </g1><g2><x3/></g2>", "Laden <g2><x3/></g2>"])
    expect(findLostSpans(source, text)?.message).toContain("“the shop”");
});

test("spaces and marks do not make the source a translation", () => {
  expect(repeatsSource("Open <g1>now</g1>", "Open now. <g1></g1>")).toBe(true);
  expect(repeatsSource("Open", "Offen")).toBe(false);
  expect(repeatsSource("12", "12")).toBe(false);
});
