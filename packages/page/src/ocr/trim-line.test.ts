import { expect, test } from "vitest";
import { withoutOrnaments } from "./trim-line.js";

/** A line 20 pixels high whose first word stands a little apart. */
function trimmed(text, confidence) {
  const words = [
    { text, confidence, left: 0, right: 18, spaced: true },
    { text: "long", confidence: 96, left: 32, right: 80, spaced: true },
  ];
  const blobs = words.map(({ left, right }, id) => ({ left, right, top: 0, bottom: 20, id }));
  return withoutOrnaments({ shape: { blobs, height: 20 }, words, text: `${text} long` }).text;
}

test("an equals sign that is read surely stays, since a sum may go on from the line above", () => {
  expect(trimmed("=", 99)).toBe("= long");
  expect(trimmed("=", 70)).toBe("long");
});

test("a short first word that is read with some doubt stays, and an icon that is hardly read goes", () => {
  expect(trimmed("so", 60)).toBe("so long");
  expect(trimmed("Ce", 35)).toBe("long");
  expect(trimmed("Q", 60)).toBe("long");
});
