import { readFileSync } from "node:fs";
import { join } from "node:path";
import { PDFString } from "@cantoo/pdf-lib";
import { describe, expect, test } from "vitest";
import { ROOT } from "../support/cli.js";
import { upper } from "../support/providers.js";
import { translate } from "../support/translate.js";
import { addBookmark, buildPdf, lines, link, PROSE, rectangle, runs, text, widthOf } from "./build.js";
import {
  annotationsOf,
  changesAwayFromText,
  collisionsIn,
  decoded,
  pdfjsText,
  pixelsOf,
  popplerText,
  withPdfjs,
  wordsOf,
} from "./readers.js";

const run = async (pages, provider = upper, settings = {}) =>
  translate("a.pdf", await buildPdf(pages), provider, settings);
const answering = (answer) => ({
  translate: async (source) => (typeof answer === "string" ? answer : answer(source)),
});
const repeating = (times) => answering((source) => Array(times).fill(source.toUpperCase()).join(" "));
const find = (words, wanted) => words.find((word) => word.text === wanted);
const heightOf = ({ top, bottom }) => bottom - top;

describe("the page", () => {
  test("is pixel for pixel the same away from its text", async () => {
    const source = readFileSync(join(ROOT, "examples/brochure.pdf"));
    const { bytes, codes } = await translate("a.pdf", source, upper);
    expect(codes).not.toContain("text-shrunk");
    for (const page of [1, 2]) {
      expect(changesAwayFromText(source, bytes, page)).toEqual([]);
      expect(collisionsIn(wordsOf(bytes, page))).toEqual([]);
    }
    expect(popplerText(bytes)).not.toMatch(/[a-z]/);
    expect(bytes.length).toBeLessThan(source.length * 1.5 + 200_000);
  });

  test("no longer holds the old words, even in a form that two pages share", async () => {
    const page = {
      content: `/head Do\n${lines(40, 100, PROSE)}`,
      forms: { head: text(40, 30, "Confidential draft") },
    };
    const source = await buildPdf([page, page]);
    const { bytes } = await translate("a.pdf", source, upper);
    expect(decoded(source)).toMatch(/Confidential.*harbour/s);
    expect(decoded(bytes)).not.toMatch(/Confidential|harbour/);
    expect(popplerText(bytes, "-f", "2")).toContain("CONFIDENTIAL DRAFT");
  });

  test("keeps a number where it was when one operator draws it and words that go", async () => {
    const source = await buildPdf([
      `BT /sans 10 Tf 2 Tc 40 400 Td [(Apples) -9000 (1250)] TJ [-4000 (Pears)] TJ [-4000 (77)] TJ ET`,
    ]);
    const { bytes } = await translate("a.pdf", source, upper);
    const digits = (file) =>
      wordsOf(file)
        .filter((word) => /\d/.test(word.text))
        .map(({ left }) => left.toFixed(2));
    expect(digits(bytes)).toEqual(digits(source));
    expect(popplerText(bytes)).toMatch(/APPLES.*PEARS/);
  });

  test("loses every copy of a word that is drawn once for each tile of flattened artwork", async () => {
    const tile = (top, height) => text(40, 60, "Harbour", { before: rectangle(0, top, 400, height, "W n") });
    const { bytes } = await run([tile(0, 54) + tile(54, 100)]);
    expect(popplerText(bytes, "-raw")).toBe("HARBOUR");
  });

  test("keeps white text white on a dark ground", async () => {
    const { bytes } = await run([
      rectangle(0, 0, 400, 100, "f") + text(40, 60, "Night", { size: 30, before: "1 g" }),
    ]);
    const pixels = pixelsOf(bytes);
    expect(popplerText(bytes)).toBe("NIGHT");
    expect(pixels.all().filter(([x, y]) => y < 100 && pixels.at(x, y)[0] > 200).length).toBeGreaterThan(200);
  });

  test("keeps centred and right-aligned lines aligned, in fonts of the same look", async () => {
    const title = { font: "bold", size: 16 };
    const page =
      text(200 - widthOf("The river", "bold", 16) / 2, 40, "The river", title) +
      ["Monday", "Wednesday night", "Friday"]
        .map((day, row) => text(360 - widthOf(day, "serif"), 200 + row * 20, day, { font: "serif" }))
        .join("") +
      lines(40, 80, PROSE);
    const { bytes } = await run([page]);
    const words = wordsOf(bytes);
    expect((find(words, "THE").left + find(words, "RIVER").right) / 2).toBeCloseTo(200, 0);
    expect(find(words, "FRIDAY").right).toBeCloseTo(360, 0);
    expect(decoded(bytes).match(/(?<=BaseFont \/[A-Z]{6}\+)\S+/g)).toEqual(
      expect.arrayContaining(["Arimo-Bold", "Tinos-Regular"]),
    );
  });

  test.each([90, 180, 270])(
    "turned by %i degrees has its translation where the source was",
    async (Rotate) => {
      const source = await buildPdf([{ content: text(40, 60, "Harbour"), Rotate }]);
      const [[before], [after]] = [
        wordsOf(source),
        wordsOf((await translate("a.pdf", source, answering("Hardour"))).bytes),
      ];
      expect(after.text).toBe("Hardour");
      for (const side of ["left", "top", "right", "bottom"])
        expect(Math.abs(after[side] - before[side])).toBeLessThan(2.5);
    },
  );
});

describe("what moves with the words", () => {
  test("a formula, in its own glyphs", async () => {
    const page = runs(40, 60, [["We assume that "], ["a + b", { font: "math" }], [" holds."]]);
    const { bytes } = await run([page], answering("<x1/> geldt, nemen we aan."));
    expect(popplerText(bytes)).toBe("α + β geldt, nemen we aan.");
    expect(wordsOf(bytes)[0].left).toBeCloseTo(40, 0);
  });

  test("a link", async () => {
    const Annots = [
      link(40 + widthOf("Please read the "), 60, widthOf("rules"), "https://example.org/rules"),
    ];
    const { bytes } = await run(
      [{ content: text(40, 60, "Please read the rules today."), Annots }],
      answering("<g1>Regels</g1> graag vandaag lezen."),
    );
    const [{ url, rect }, ...others] = await annotationsOf(bytes);
    const word = find(wordsOf(bytes), "Regels");
    expect([url, others]).toEqual(["https://example.org/rules", []]);
    expect(Math.abs(rect[0] - word.left) + Math.abs(rect[2] - word.right)).toBeLessThan(2);
  });

  test("a leader, which gives way while its page number stays", async () => {
    const source = await buildPdf([text(40, 60, `Sea ${". ".repeat(40)}14`)]);
    const words = wordsOf((await translate("a.pdf", source, answering("De zee en haar havens"))).bytes);
    expect(collisionsIn(words)).toEqual([]);
    expect(find(words, "14").left).toBeCloseTo(find(wordsOf(source), "14").left, 2);
    expect(words.filter((word) => word.text === ".").length).toBeGreaterThan(15);
  });
});

test("bookmarks and the title are translated, the language is set, and fields and comments stay", async () => {
  const Annots = [{ Subtype: "Text", Rect: [300, 20, 320, 40], Contents: PDFString.of("Check this") }];
  const source = await buildPdf([{ content: lines(40, 60, PROSE), Annots }], (document) => {
    const [page] = document.getPages();
    document.setTitle("River guide");
    addBookmark(document, "First chapter", page);
    const field = document.getForm().createTextField("name");
    field.setText("Some answer");
    field.addToPage(page, { x: 40, y: 200 });
  });
  const { bytes, report } = await translate("a.pdf", source, upper, { to: "pt-BR" });
  await withPdfjs(bytes, async (document) => {
    expect((await document.getMetadata()).info).toMatchObject({ Title: "RIVER GUIDE", Language: "pt-BR" });
    expect(await document.getOutline()).toMatchObject([{ title: "FIRST CHAPTER", dest: expect.any(Array) }]);
  });
  expect(await annotationsOf(bytes)).toMatchObject([
    { contentsObj: { str: "Check this" } },
    { fieldValue: "Some answer" },
  ]);
  expect(report.warnings.map(({ message }) => message).join()).toMatch(/Comments.*Form fields/);
});

describe("fitting", () => {
  const usualHeight = async () => heightOf(wordsOf((await run([text(40, 60, "River")])).bytes)[0]);
  const boxed = (y, height) => rectangle(36, y - 11, 235, height) + lines(40, y, PROSE);

  test("free space is used before the size, and pushes the next paragraph down", async () => {
    const words = wordsOf((await run([lines(40, 60, PROSE) + lines(40, 116, PROSE)], repeating(2))).bytes);
    expect(words).toHaveLength(PROSE.join(" ").split(" ").length * 4);
    expect(collisionsIn(words)).toEqual([]);
    expect(heightOf(words.at(-1))).toBeCloseTo(await usualHeight(), 1);
  });

  test("a shorter translation leaves no hole between paragraphs", async () => {
    const [first, second] = wordsOf(
      (await run([lines(40, 60, PROSE) + lines(40, 116, PROSE)], answering("Kort."))).bytes,
    );
    expect(second.top - first.top).toBeCloseTo(20, 0);
  });

  test("paragraphs of one style shrink together, and stay in their boxes", async () => {
    const { bytes, codes } = await run([boxed(60, 52) + boxed(200, 200)]);
    const words = wordsOf(bytes);
    expect(new Set(words.map((word) => heightOf(word).toFixed(1))).size).toBe(1);
    expect(heightOf(words[0])).toBeLessThan(await usualHeight());
    expect(words.filter(({ right, top, bottom }) => right > 271 || (bottom > 101 && top < 189))).toEqual([]);
    expect(codes.filter((code) => code === "text-shrunk")).toHaveLength(1);
  });

  test("what needs far less than its size is reported, and loses no word", async () => {
    const { bytes, report } = await run([boxed(60, 52)], repeating(5));
    const words = wordsOf(bytes);
    expect(report.warnings).toContainEqual(expect.objectContaining({ code: "text-shrunk", place: "page 1" }));
    expect(words.filter((word) => word.text === "NIGHT.")).toHaveLength(5);
    expect(Math.max(...words.map(({ bottom }) => bottom))).toBeLessThan(101);
    expect(collisionsIn(words)).toEqual([]);
  });

  test.each([1, 3])(
    "a paragraph over two pages, %i times as long, has each word once and in order",
    async (times) => {
      const { bytes } = await run(
        [lines(40, 440, PROSE.slice(0, 2)), lines(40, 40, PROSE.slice(2))],
        repeating(times),
      );
      expect(popplerText(bytes, "-raw")).toBe(Array(times).fill(PROSE.join(" ").toUpperCase()).join(" "));
      expect(wordsOf(bytes, 2).length).toBeGreaterThan(0);
    },
  );

  test("a paragraph over two pages survives a translation of one word", async () => {
    const { bytes, report } = await run(
      [lines(40, 440, PROSE.slice(0, 2)), lines(40, 40, PROSE.slice(2))],
      answering("Rivier"),
    );
    expect([report.status, popplerText(bytes)]).toEqual(["complete", "Rivier"]);
  });

  test("lines go round a figure as the source's did", async () => {
    const beside = [
      "The river rises in the northern hills and",
      "runs for many miles through woods and",
      "open fields before it reaches the small",
    ];
    const below = ["old harbour, where the boats unload the catch of the night", "and the market opens."];
    const page = rectangle(40, 50, 74, 36, "f") + lines(122, 60, beside) + lines(40, 96, below);
    const words = wordsOf((await run([page])).bytes);
    expect(words.filter(({ left, top }) => left < 114 && top < 85)).toEqual([]);
    expect(Math.min(...words.map(({ left }) => left))).toBeCloseTo(40, 0);
  });

  test("a cell that wraps stays in the middle of its row", async () => {
    const words = wordsOf(
      (
        await run(
          [rectangle(40, 50, 70, 40) + text(44, 72.6, "Price")],
          answering("Prijs per persoon per nacht"),
        )
      ).bytes,
    );
    expect(Math.abs((words[0].top + words.at(-1).bottom) / 2 - 70)).toBeLessThan(1.5);
  });
});

describe.each([
  ["ja", "川は北の丘から流れ出し、「古い港」へ向かう。"],
  ["ar", "ينبع النهر من التلال الشمالية ولا يتوقف إلا عند الميناء"],
  ["he", "הנהר נובע בגבעות הצפון"],
  ["hi", "नदी उत्तरी पहाड़ियों से निकलकर क्षेत्र की स्थिति बदलती है।"],
  ["th", "แม่น้ำไหลจากเนินเขาทางเหนือสู่ท่าเรือเก่าที่นี่"],
  ["vi", "Dòng sông bắt nguồn từ những ngọn đồi phía bắc"],
])("a translation into %s", (to, sentence) => {
  test("is extracted exactly by poppler and pdf.js", async () => {
    const { bytes, codes } = await run([text(40, 60, "The river rises in the hills.")], answering(sentence), {
      to,
    });
    expect(codes).not.toContain("glyph-missing");
    expect(popplerText(bytes)).toBe(sentence);
    expect(await pdfjsText(bytes)).toBe(sentence);
  });

  test("loses no character when it wraps", async () => {
    const long = Array(5).fill(sentence).join(" ");
    const { bytes } = await run([lines(40, 60, PROSE)], answering(long), { to });
    for (const read of [popplerText(bytes), await pdfjsText(bytes)])
      expect(read.replaceAll(" ", "")).toBe(long.replaceAll(" ", ""));
  });
});

test("Arabic with bold words, Latin, numbers and punctuation is extracted in order", async () => {
  const answer = "افتح ملف PDF الآن، <g1>ثم اقرأ</g1> الصفحة 12 من الدليل.";
  const page = runs(40, 60, [["Open it and "], ["then read", { font: "bold" }], [" the page."]]);
  const { bytes } = await run([page], answering(answer), { to: "ar" });
  const plain = answer.replace(/<\/?g1>/g, "");
  expect(await pdfjsText(bytes)).toBe(plain);
  // Whatever wrote the file, poppler moves the space after a left-to-right word to its other side.
  expect(popplerText(bytes).replaceAll(" ", "")).toBe(plain.replaceAll(" ", ""));
});

test("in Arabic a cell changes sides within its padding, and a label stays by its tick box", async () => {
  const page =
    rectangle(40, 40, 200, 30) +
    text(50, 58, "Price") +
    rectangle(40, 112, 8, 8) +
    text(52, 120, "Yes") +
    rectangle(120, 112, 8, 8);
  const [cell, label] = wordsOf((await run([page], answering("نعم"), { to: "ar" })).bytes);
  expect(Math.abs(cell.right - 230)).toBeLessThan(1);
  expect(label.left).toBeCloseTo(52, 0);
});

test("a paragraph in Arabic starts at the right, with its bullet", async () => {
  const page = text(40, 60, "\x95") + lines(52, 60, PROSE);
  const words = wordsOf((await run([page], answering("ينبع النهر من التلال"), { to: "ar" })).bytes);
  const bullet = find(words, "•");
  expect(bullet.left).toBeGreaterThan(250);
  expect(
    bullet.left - Math.max(...words.filter((word) => word !== bullet).map(({ right }) => right)),
  ).toBeCloseTo(8.5, 0);
});
