import { expect, test } from "vitest";
import { upper } from "../support/providers.js";
import { translate } from "../support/translate.js";
import { buildPdf, HEIGHT, lines, link, PROSE, text, WIDTH, widthOf } from "./build.js";
import { annotationsOf, collisionsIn, pixelsOf, popplerText, qpdf, wordsOf } from "./readers.js";

const PARAGRAPH = PROSE.join(" ");

test("bilingual sets the translation beside the untouched original, with links on both", async () => {
  const Annots = [link(40, 60, widthOf("The river"), "https://example.org/")];
  const source = await buildPdf([{ content: lines(40, 60, PROSE), Annots }]);
  const bytes = qpdf((await translate("a.pdf", source, upper, { layout: "bilingual" })).bytes);
  const words = wordsOf(bytes);
  expect(pixelsOf(bytes)).toMatchObject({ width: WIDTH * 2, height: HEIGHT });
  expect(words.filter(({ left }) => left < WIDTH)).toEqual(wordsOf(source));
  expect(words.flatMap((word) => (word.left > WIDTH ? word.text : [])).join(" ")).toBe(
    PARAGRAPH.toUpperCase(),
  );
  expect((await annotationsOf(bytes)).map(({ rect }) => rect[0] > WIDTH)).toEqual([false, true]);
});

test.each(["bilingual", "numbered"])("%s grows a turned page as it is shown", async (layout) => {
  const source = await buildPdf([{ content: text(40, 60, "Harbour"), Rotate: 90 }]);
  const { width, height } = pixelsOf((await translate("a.pdf", source, upper, { layout })).bytes);
  expect([width > HEIGHT, height > WIDTH]).toEqual([layout === "bilingual", layout === "numbered"]);
});

test("numbered keeps the page and lists its paragraphs below it, equal ones under one number", async () => {
  const source = await buildPdf([text(40, 40, "Exit") + lines(40, 100, PROSE) + text(40, 300, "Exit")]);
  const settings = { layout: "numbered", ocr: { stroke_color: "blue" } };
  const bytes = qpdf((await translate("a.pdf", source, upper, settings)).bytes);
  const words = wordsOf(bytes);
  const onPage = words.filter(({ top }) => top < HEIGHT);
  expect(onPage).toEqual(expect.arrayContaining(wordsOf(source)));
  expect(onPage.flatMap((word) => (/\d/.test(word.text) ? word.text : [])).sort()).toEqual(["1", "1", "2"]);
  expect(collisionsIn(words)).toEqual([]);
  expect(popplerText(bytes, "-raw")).toContain(`(1) Exit: EXIT (2) ${PARAGRAPH} ${PARAGRAPH.toUpperCase()}`);
  const pixels = pixelsOf(bytes);
  expect(pixels.all().some(([x, y]) => pixels.at(x, y)[2] - pixels.at(x, y)[0] > 100)).toBe(true);
});

test("pages limits the translation to some pages", async () => {
  const source = await buildPdf(["One", "Two", "Three", "Four"].map((word) => text(40, 60, word)));
  const { bytes, report } = await translate("a.pdf", source, upper, { pages: "1,3-" });
  expect([popplerText(bytes), report.status]).toEqual(["ONE Two THREE FOUR", "complete"]);
  await expect(translate("a.pdf", source, upper, { pages: "9" })).rejects.toThrow(/has 4 pages/);
});
