import { expect, test } from "vitest";
import { alignPieces } from "./align-pieces.js";
import { joinSentences } from "./join-sentences.js";

const spans = (...times) => times.map(([start, end, text]) => ({ start, end, text }));

test("lines that break in mid-sentence become whole sentences, each starting with its own sound", () => {
  const bursts = spans([0.5, 2.4], [3, 4], [4.15, 6], [6.8, 8]);
  const lines = spans(
    [0, 4.3, "Dr. Lee has gone to the market. She will be back"],
    [4.3, 8.5, "before the shops are closed. Wait for her here."],
  );
  expect(joinSentences(alignPieces(lines, bursts))).toMatchObject([
    { start: 0.5, end: 2.4, text: "Dr. Lee has gone to the market." },
    { start: 3, end: 6, text: "She will be back before the shops are closed." },
    { start: 6.8, end: 8, text: "Wait for her here." },
  ]);
});

test("a long pause ends a sentence that has no full stop", () => {
  expect(joinSentences(spans([0, 1, "well then"], [4, 5, "let us go"]))).toHaveLength(2);
});

test("Japanese pieces are joined without a space", () => {
  expect(joinSentences(spans([0, 1, "明日は、"], [1.3, 2, "雨です。"]))[0].text).toBe("明日は、雨です。");
});
