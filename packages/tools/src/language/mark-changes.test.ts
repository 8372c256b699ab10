import { expect, test } from "vitest";
import { findChanges, markChanges } from "./mark-changes.js";

const marked = (original: string, corrected: string, columns?: number) =>
  markChanges(corrected, findChanges(original, corrected), columns).flatMap(({ text, markers }) => [
    text,
    markers,
  ]);

test("a removal gets one caret, also at the very end", () => {
  expect(marked("It is is good!", "It is good")).toEqual(["It is good", "      ^   ^"]);
});

test("emoji, combining marks and tabs take their own width", () => {
  expect(marked("👩‍👩‍👧 e\u0301\tteh", "👩‍👩‍👧 e\u0301\tthe")[1]).toBe("        ^^^");
});

test("a long line is broken between words, each row with its own markers", () => {
  expect(marked("one two thre four", "one two three four", 10)).toEqual([
    "one two ",
    "",
    "three four",
    "^^^^^",
  ]);
});
