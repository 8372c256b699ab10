import { mergeSettings } from "@isoglot/model";
import { overlaps } from "@isoglot/page/geometry";
import { expect, test } from "vitest";
import { buildLegend } from "./legend.js";
import { placeLabels } from "./place-labels.js";
import { readingOf } from "./readings.js";

test.each([
  ["ja", "私は東京へ行きました", "watashi wa toukyou e ikimashita"],
  ["zh-Hant", "銀行在哪裡", "yín háng zài nǎ lǐ"],
  ["ko", "한국어 신라", "hangugeo silla"],
  ["ru", "Добрый день", "Dobryy den'"],
  ["fr", "Déjà vu", undefined],
])("the reading of %s %s is %s", async (language, text, reading) => {
  expect(await readingOf(text, language, {})).toBe(reading);
});

test("a reading that only an LLM can give is used, and its absence is reported", async () => {
  const segments = [{ id: "a", text: "مرحبا", wantsReading: true }];
  const legendOf = (answer) => buildLegend(segments, { a: answer }, { settings: mergeSettings({}) });
  expect(await legendOf({ text: "Hello", reading: "marhaban" })).toMatchObject({
    entries: [{ reading: "marhaban" }],
    warnings: [],
  });
  expect((await legendOf({ text: "Hello" })).warnings).toMatchObject([{ code: "option-ignored" }]);
});

test("where text fills the picture, labels stand outside it and apart", () => {
  const text = [0, 10, 20].map((top) => ({ left: 0, top, right: 100, bottom: top + 10 }));
  const labels = text.map((beside) => ({ beside, width: 14, height: 14 }));
  const places = placeLabels(labels, text, { left: 0, top: 0, right: 100, bottom: 30 });
  const meetings = places.map(
    (place) => [...text, ...places].filter((other) => overlaps(place, other)).length,
  );
  expect(meetings).toEqual([1, 1, 1]);
});
