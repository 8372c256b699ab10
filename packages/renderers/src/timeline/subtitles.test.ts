import { expect, test } from "vitest";
import { columnsOf } from "../splice/prose/write-cue.js";
import { printSrt, printVtt, toCues } from "./subtitles.js";

test.each([
  [
    "de",
    "Der Zug hat heute Verspätung, deshalb komme ich erst am Nachmittag an, und ihr solltet mit der Besprechung lieber schon ohne mich anfangen, wenn das geht.",
  ],
  [
    "ja",
    "今日は電車が遅れているので、到着するのは午後になりそうですから、もしよろしければ私を待たずに会議を始めておいてください。",
  ],
])("a long sentence in %s becomes cues of two short lines that share its time", (language, text) => {
  const cues = toCues([{ text, start: 2, end: 12 }], language, 20);
  const lines = cues.map((cue) => cue.text.split("\n"));
  expect(lines.flat().join("").replaceAll(" ", "")).toBe(text.replaceAll(" ", ""));
  expect(Math.max(...lines.map(({ length }) => length))).toBe(2);
  expect(Math.max(...lines.flat().map(columnsOf))).toBeLessThanOrEqual(42);
  expect([...cues.map(({ start }) => start), 12]).toEqual([2, ...cues.map(({ end }) => end)]);
});

test("markup and arrows in a translation stay text", () => {
  const cues = [{ text: "<b>a</b> --> b & c", start: 3661.5, end: 3662 }];
  expect(printVtt(cues)).toBe(
    "WEBVTT\n\n01:01:01.500 --> 01:01:02.000\n&lt;b&gt;a&lt;/b&gt; --&gt; b &amp; c\n",
  );
  expect(printSrt(cues).match(/<b>|-->/g)).toEqual(["-->"]);
});
