import { readFileSync } from "node:fs";
import { join } from "node:path";
import { loadFonts } from "@isoglot/page/fonts";
import sharp from "sharp";
import { expect, test } from "vitest";
import { ROOT, runCli, scratchFolder, UPPER } from "../support/cli.js";
import { startLlmServer } from "../support/llm-server.mjs";
import { extract, translate } from "../support/translate.js";
import { drawPicture } from "./testing/draw.mjs";
import { readOutside } from "./testing/pixels.js";
import { makeSlide, recall } from "./testing/slides.mjs";

const NOTICE =
  "The library opens at nine every morning\nand closes at six in the evening, except\nduring the long summer holidays.";
const notice = (look = {}) =>
  drawPicture({ height: 200, ...look, texts: [{ text: NOTICE, x: 40, y: 40, ...look }] });
const textsOf = ({ segments }) => segments.map(({ text }) => text);
const read = async (bytes, settings = { from: "en" }, name = "a.png") =>
  textsOf(await extract(name, bytes, settings));
const WHOLE_NOTICE = [NOTICE.replaceAll("\n", " ")];

async function lettered(text, language, family) {
  const file = (await loadFonts(text, { language })).fallbacks[0]?.regular;
  return { text, family, file };
}

test("slides with coloured buttons and banners are read", async () => {
  const slides = [await makeSlide(31), await makeSlide(32), await makeSlide(33)];
  const texts = [];
  for (const { bytes } of slides) texts.push(...(await read(bytes)));
  const { found, total } = recall(slides.map(({ truth }) => truth).join("\n"), texts.join("\n"));
  expect(found / total).toBeGreaterThanOrEqual(0.95);
  expect(texts.join()).not.toMatch(/[•*«»]/);
});

test("the example poster gives its paragraphs in reading order", async () => {
  const document = await extract("poster.png", readFileSync(join(ROOT, "examples/poster.png")));
  expect(document.from).toBe("en");
  expect(textsOf(document).slice(0, 5)).toEqual([
    "The music festival",
    "Three nights of concerts beside the river",
    "Cheese and wine",
    "Thirty kitchens serve dishes from all the world.",
    "For the children",
  ]);
});

test.each([90, 180, 270, 6, -17])("a scan turned by %d degrees is read", async (angle) => {
  const turned = await sharp(await notice())
    .rotate(angle, { background: "#fff" })
    .toBuffer();
  expect(await read(turned)).toEqual(WHOLE_NOTICE);
});

test.each([
  ["white on transparency", { ground: "none", color: "#fff" }],
  ["black on transparency", { ground: "none", color: "#000" }],
  ["11 pixels high", { size: 11 }],
])("text that is %s is read", async (_, look) => {
  expect(await read(await notice(look))).toEqual(WHOLE_NOTICE);
});

test("columns are read in turn, with hyphens mended and a sentence followed into the next column", async () => {
  const column = (text, x) => ({ text, x, y: 90, size: 22, family: "Tinos" });
  const texts = [
    { text: "News from the harbour and the town", x: 40, y: 24, size: 36, bold: true },
    column(
      "The boats came back to the har-\nbour before the storm, and every\ncrew was safe when the first of",
      40,
    ),
    column(
      "the waves broke over the wall.\nNobody in the village had seen\nsuch weather for many years.",
      390,
    ),
  ];
  expect(await read(await drawPicture({ width: 720, height: 200, texts }))).toEqual([
    "News from the harbour and the town",
    "The boats came back to the harbour before the storm, and every crew was safe when the first of the waves broke over the wall. Nobody in the village had seen such weather for many years.",
  ]);
});

test("a table is read cell by cell and row by row, and numbers and addresses are not sent", async () => {
  const cells = [
    ["Item", "Colour", "Price"],
    ["Chair", "Green", "120"],
    ["Table", "Brown", "450"],
  ];
  const texts = cells.flatMap((row, y) =>
    row.map((text, x) => ({ text, x: 40 + 170 * x, y: 30 + 50 * y, size: 22 })),
  );
  texts.push({ text: "Order at www.example.com today", x: 40, y: 230, size: 22 });
  expect((await read(await drawPicture({ texts }))).join("|")).toBe(
    "Item|Colour|Price|Chair|Green|Table|Brown|Order at <x1/> today",
  );
});

test.each([
  ["de", "Die Bücherei öffnet täglich um neun Uhr für größere Gruppen", "Arimo"],
  ["vi", "Cấm hút thuốc trong khu vực này, cám ơn quý khách rất nhiều", "Arimo"],
  ["ru", "Сегодня хорошая погода, и мы всей семьёй пошли в парк", "Arimo"],
  ["ja", "今日は天気がとても良いので公園へ行きました", "Noto Sans JP"],
  ["ar", "تفتح المكتبة أبوابها كل يوم في الساعة التاسعة", "Noto Sans Arabic"],
])("with no source language given, %s is found from the picture", async (language, text, family) => {
  const texts = [{ ...(await lettered(text, language, family)), x: 20, y: 30 }];
  const document = await extract("a.png", await drawPicture({ width: 900, height: 100, texts }));
  expect([document.from, ...textsOf(document)]).toEqual([language, text]);
});

test("Arabic lines with numbers in them are read on a page that has more lines in Latin letters", async () => {
  const codes = ["Harbour office 2024", "Reference HB-20-117", "Printed in Tangier", "Second edition"];
  const arabic = ["تفتح المكتبة أبوابها كل يوم منذ عام 2017", "جدول الرحلات البحرية"];
  const texts = await Promise.all([
    ...codes.map((text, row) => ({ text, x: 30, y: 30 + 70 * row })),
    ...arabic.map(async (text, row) => ({
      ...(await lettered(text, "ar", "Noto Sans Arabic")),
      x: 60,
      y: 330 + 90 * row,
    })),
  ]);
  const read = textsOf(await extract("a.png", await drawPicture({ width: 700, height: 520, texts })));
  expect(read.join(" ")).toBe([...codes, ...arabic].join(" "));
});

test("a chart's turned label is read among level text", async () => {
  const label = await drawPicture({
    width: 240,
    height: 40,
    texts: [{ text: "Visitors each month", x: 10, y: 10, size: 22 }],
  });
  const chart = await sharp(
    await notice({
      height: 300,
      x: 90,
      shapes: `<path d="M70 20V280H620" fill="none" stroke="#000" stroke-width="14"/><rect x="200" y="170" width="150" height="110"/>`,
    }),
  )
    .composite([{ input: await sharp(label).rotate(-90).toBuffer(), left: 10, top: 30 }])
    .toBuffer();
  expect((await read(chart)).sort()).toEqual([...WHOLE_NOTICE, "Visitors each month"]);
});

test("vertical Japanese is read from the right", async () => {
  const columns = ["今日は天気がとても良いの", "で家族と近くの公園へ散歩", "に行きました"];
  const font = await lettered(columns.join(""), "ja", "Noto Sans JP");
  const texts = columns.flatMap((column, x) =>
    [...column].map((text, y) => ({ ...font, text, x: 160 - 50 * x, y: 40 + 29 * y, centred: true })),
  );
  const picture = await drawPicture({ width: 220, height: 400, texts });
  expect(await read(picture, { from: "ja" })).toEqual([columns.join("")]);
});

test("a language with no OCR data is refused, with the cure", async () => {
  await expect(read(await notice(), { from: "chr" })).rejects.toMatchObject({
    code: "unsupported-language",
    message: expect.stringContaining("chr.traineddata"),
  });
});

test("an LLM's correction of the OCR is what the list shows, from the same request", async () => {
  const answer = () => ({ text: "Bienvenidos al puerto", corrected: "Welcome to the port" });
  const server = await startLlmServer({ answer });
  const picture = await drawPicture({ height: 90, texts: [{ text: "Welcome to the pont", x: 60, y: 30 }] });
  const settings = { ...server.settings, to: "es", ocr: { font_size: 22 } };
  const result = await translate("a.png", picture, undefined, settings).finally(server.close);
  expect(server.requests).toHaveLength(1);
  expect(readOutside(result.bytes)).toContain("Welcome to the port: Bienvenidos al puerto");
});

test("a vision model reads the crops in place of Tesseract", async () => {
  const server = await startLlmServer({ respond: () => ({ json: { t: ["What the mo-\ndel saw"] } }) });
  const settings = { ...server.settings, from: "en", ocr: { engine: "vision" } };
  expect(await read(await notice(), settings).finally(server.close)).toEqual(["What the model saw"]);
  const [, crop] = /base64,([\w+/=]+)/.exec(JSON.stringify(server.requests[0].body));
  expect(readOutside(Buffer.from(crop, "base64"))).toContain("The library opens at nine");
});

test("--debug-ocr writes the boxes as a picture and as JSON", async () => {
  const cwd = scratchFolder({ "a.png": await notice() });
  const flags = ["--from", "en", "--to", "nl", "--provider", UPPER, "--out", "b.png", "--debug-ocr"];
  expect((await runCli(["a.png", ...flags], { cwd })).code).toBe(0);
  const [region] = JSON.parse(readFileSync(join(cwd, "b.ocr.json"), "utf8")).pages[0].regions;
  expect(region).toMatchObject({ text: WHOLE_NOTICE[0], box: { left: expect.closeTo(40, -1) } });
  expect(await sharp(join(cwd, "b.ocr.png")).metadata()).toMatchObject({ width: 640, height: 200 });
});
