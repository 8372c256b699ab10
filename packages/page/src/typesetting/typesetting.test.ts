import { expect, test } from "vitest";
import { BASE_FONTS, loadFonts } from "../fonts/font-set.js";
import { setLines, shapeParagraph } from "./index.js";

async function shaped(text, language = "en") {
  return shapeParagraph([{ text, font: {} }], await loadFonts(text, { language }));
}
const visual = (lines) => lines.map(({ clusters }) => clusters.map(({ text }) => text).join(""));
const glyphsOf = ({ clusters }) => clusters.flatMap(({ glyphs }) => glyphs.map(({ id }) => id));

test("lines break at spaces and line feeds, and drop their trailing spaces", async () => {
  const lines = setLines(await shaped("one two three\nfour"), { size: 10, width: 40 });
  expect(visual(lines)).toEqual(["one two", "three", "four"]);
});

test("justified lines fill their own measure, and the last is left short", async () => {
  const width = (line) => (line === 0 ? { left: 10, width: 70 } : { left: 0, width: 80 });
  const lines = setLines(await shaped("aa bb cc dd ee ff gg hh ii jj kk ll mm"), {
    size: 10,
    width,
    align: "justify",
  });
  expect(lines[0].left).toBe(10);
  expect(lines[0].width).toBeCloseTo(70);
  expect(lines.at(-1).width).toBeLessThan(70);
});

test("an object takes its width and keeps its place among the words", () => {
  const spans = [{ text: "a ", font: {} }, { width: 3 }, { text: " b", font: { bold: true } }];
  const [{ clusters }] = setLines(shapeParagraph(spans, BASE_FONTS), { size: 10, width: 100 });
  expect(clusters.map(({ span }) => span)).toEqual([0, 0, 1, 2, 2]);
  expect(clusters[3].x - clusters[2].x).toBeCloseTo(30);
});

test("Hebrew runs from the right, with numbers and Latin words left to right inside it", async () => {
  const lines = setLines(await shaped("אב 12 cd גד", "he"), { size: 10, width: 200 });
  expect(visual(lines)).toEqual(["דג cd 12 בא"]);
  expect(lines[0].left + lines[0].width).toBeCloseTo(200);
});

test("Arabic letters take their joined forms", async () => {
  const [alone, joined] = [await shaped("ع", "ar"), await shaped("ععع", "ar")];
  expect(new Set([...glyphsOf(alone), ...glyphsOf(joined)]).size).toBe(4);
});

test("a Hindi vowel sign moves before its consonant", async () => {
  const [consonant] = glyphsOf(await shaped("क", "hi"));
  expect(glyphsOf(await shaped("कि", "hi")).indexOf(consonant)).toBe(1);
});

test("no Japanese line starts with closing punctuation", async () => {
  const lines = setLines(await shaped("今日は晴れ。明日は雨、です。", "ja"), { size: 10, width: 52 });
  expect(visual(lines)).toEqual(["今日は晴", "れ。明日は", "雨、です。"]);
});

test("Thai breaks between its words", async () => {
  const lines = setLines(await shaped("ภาษาไทยง่ายมาก", "th"), { size: 10, width: 30 });
  expect(visual(lines).slice(0, 2)).toEqual(["ภาษา", "ไทย"]);
});

test.each(["23.7.R1", "2024-03-15", "5G"])("%s keeps its order in Arabic", async (code) => {
  expect(visual(setLines(await shaped(`الإصدار ${code} متاح`, "ar"), { size: 10, width: 200 }))[0]).toContain(
    code,
  );
});
