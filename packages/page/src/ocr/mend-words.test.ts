import { expect, test } from "vitest";
import { inOneGreekSpelling, isPlainlyLatin, withLatinWords } from "./mend-words.js";

test("a stray ancient accent becomes the modern one, and ancient Greek keeps its own", () => {
  const mended = (text) => inOneGreekSpelling([{ text }])[0].text;
  expect(mended("Το πλοίο εἶναι έτοιμο τώρα")).toBe("Το πλοίο είναι έτοιμο τώρα");
  expect(mended("ἐν ἀρχῇ ἦν ὁ λόγος")).toBe("ἐν ἀρχῇ ἦν ὁ λόγος");
});

test("a doubtful word is taken as Latin only for letters that Cyrillic lacks", async () => {
  const blobs = [60, 70, 80].map((left) => ({
    left,
    right: left + 8,
    top: 0,
    bottom: 10,
    area: 30,
    stroke: 1,
  }));
  const words = [
    { text: "файл", confidence: 95, spaced: true, left: 0, right: 50 },
    { text: "сор", confidence: 50, spaced: true, left: 60, right: 90 },
  ];
  const line = { shape: { blobs, angle: 0 }, model: { name: "kir" }, words, text: "файл сор" };
  const readAs = async (text) => {
    const read = async () => ({ text, words: [{ text, confidence: 99 }] });
    return (await withLatinWords(line, { read, neural: {} })).text;
  };
  expect(await readAs("PDF")).toBe("файл PDF");
  expect(await readAs("cop")).toBe("файл сор");
});

/** Each word is its text, its confidence, and its sure letters where those are not all. */
function lineOf(words, letters = 0) {
  return {
    shape: { letters },
    text: words.map(([text]) => text).join(" "),
    words: words.map(([text, confidence, sure = text]) => ({ text, confidence, sure })),
  };
}

test.each([
  [
    "a doubtful letter",
    [
      ["Boats", 99],
      ["leave", 99],
      ["lsland", 50, "sland"],
    ],
  ],
  ["a footnote's mark", [["Harbourside¹1", 51, "Harbourside"]]],
])("%s does not put a line's script in doubt", (_, words) => {
  expect(isPlainlyLatin(lineOf(words))).toBe(true);
});

test.each([
  [
    "words that Cyrillic could pass for",
    [
      ["cop", 99],
      ["pyka", 97],
      ["Mope", 50],
    ],
  ],
  [
    "such a word beside a Latin one",
    [
      ["Wifi", 99],
      ["6ecnnaTHO", 60, "ecnnaTHO"],
    ],
  ],
  [
    "Serbian's J",
    [
      ["Onuuje", 70],
      ["janancke", 70],
    ],
  ],
  [
    "shapes that were passed over",
    [
      ["Gate", 99],
      ["Lisbon", 99],
    ],
    30,
  ],
])("a line with %s may be in another script", (_, words, letters) => {
  expect(isPlainlyLatin(lineOf(words, letters))).toBe(false);
});
