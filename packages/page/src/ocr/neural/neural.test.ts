import { expect, test } from "vitest";
import { readCharacterList } from "./characters.js";
import { linesInMap } from "./detect.js";
import { bandOfLetters, hasLostLetter, widthToRead } from "./recognise.js";
import { decodeSigns, toWords } from "./signs.js";

test("the list of characters is read in each of YAML's ways to quote, and ends at the next key", () => {
  const items = [
    "'!'",
    "'\"'",
    "''''",
    "a",
    "\\",
    "'-'",
    '"\\u3000"',
    '"\\\\"',
    '"\\U0001F600"',
    "\u3000",
    "語",
  ];
  const yaml = `Global:\n  - x\nPostProcess:\n  character_dict:\n${items.map((item) => `  - ${item}\r\n`).join("")}Next:\n  - y\n`;
  expect(readCharacterList(yaml)).toEqual([
    "!",
    '"',
    "'",
    "a",
    "\\",
    "-",
    "\u3000",
    "\\",
    "😀",
    "\u3000",
    "語",
  ]);
});

test("a repeated class is one letter, unless a blank parts the two", () => {
  const classes = ["", "a", "l", " "];
  const steps = Float32Array.from(
    [1, 1, 2, 0, 2, 3, 1].flatMap((winner) => classes.map((_, at) => Number(at === winner))),
  );
  expect(
    decodeSigns(steps, classes)
      .map(({ text }) => text)
      .join(""),
  ).toBe("all a");
});

test("the likeliest class wins wherever it stands in the list, however close the others come", () => {
  const steps = Float32Array.from([0.3, 0.33, 0.34, 0.03, 0.1, 0.2, 0.3, 0.4]);
  expect(decodeSigns(steps, ["", "a", "l", " "]).map(({ text }) => text)).toEqual(["l", " "]);
});

test("a word is as sure as its weakest letter, and a bullet is no part of it", () => {
  const signs = [..."•to go,"].map((text, at) => ({
    text,
    at: 10 * at,
    likelihood: { t: 0.5, ",": 0.1 }[text] ?? 1,
  }));
  expect(toWords(signs, 10).map(({ text, confidence }) => [text, confidence])).toEqual([
    ["•", 100],
    ["to", 50],
    ["go,", 100],
  ]);
});

test("a core of the map gives its own slant, and a round one takes that of the lines around it", () => {
  const map = Float32Array.from({ length: 200 * 200 }, (_, at) => {
    const [x, y] = [at % 200, Math.floor(at / 200)];
    const isLine = x > 20 && x < 180 && Math.abs(y - 40 - 0.25 * x) < 4;
    return isLine || Math.hypot(x - 50, y - 150) < 5 ? 0.9 : Math.hypot(x - 150, y - 150) < 5 ? 0.35 : 0;
  });
  expect(linesInMap(map, 200, 2, 2)).toMatchObject([
    { angle: expect.closeTo(14, 0), hasDirection: true },
    { angle: expect.closeTo(14, 0), hasDirection: false },
  ]);
});

test("a long line of roomy letters is read narrower, and no letter gets too little room", () => {
  const blobs = (count, width, height) =>
    Array.from({ length: count }, (_, at) => ({
      left: 20 * at,
      right: 20 * at + width,
      top: 0,
      bottom: height,
    }));
  const widthFor = (...some) => widthToRead({ blobs: some.flat() }, 30, 1000);
  expect(widthFor(blobs(40, 15, 20))).toBe(780);
  expect(widthFor(blobs(5, 15, 20))).toBe(1000);
  expect(widthFor(blobs(40, 15, 20), blobs(20, 15, 10))).toBe(1000);
  expect(widthFor(blobs(40, 15, 20), blobs(10, 31, 20))).toBe(1000);
  expect(widthFor(blobs(70, 12, 20))).toBe(1190);
});

test("a line with a shape or two more than were read has lost a letter, and one with many is in another script", () => {
  const line = { blobs: Array.from({ length: 8 }, () => ({ top: 0, bottom: 10 })) };
  const hasLost = (read) =>
    hasLostLetter(
      line,
      14,
      [...read].map((text) => ({ text })),
    );
  expect(["brown fox.", "brow fox.", "b o"].map(hasLost)).toEqual([false, true, false]);
});

test("an icon does not set the height at which a long line is read, and a tall sign of a short one does", () => {
  const bandWith = (count) => {
    const letters = Array.from({ length: count }, (_, at) => ({
      left: 12 * at,
      right: 12 * at + 10,
      top: 10,
      bottom: 30,
    }));
    const icon = [
      { left: 300, right: 340, top: 5, bottom: 55 },
      { left: 310, right: 330, top: 40, bottom: 43 },
    ];
    return bandOfLetters({ left: 0, height: 20, blobs: [...letters, ...icon] });
  };
  expect(bandWith(20)).toMatchObject({ top: 10, bottom: 30 });
  expect(bandWith(3)).toMatchObject({ top: 5, bottom: 55 });
});
