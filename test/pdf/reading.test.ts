import { expect, test } from "vitest";
import { extract } from "../support/translate.js";
import { buildPdf, HEIGHT, lines, link, PROSE, rectangle, runs, text, widthOf } from "./build.js";

const read = async (...pages) => extract("a.pdf", await buildPdf(pages));
const textsOf = async (...pages) => (await read(...pages)).segments.map((segment) => segment.text);
const PARAGRAPH = PROSE.join(" ");

test("lines make a paragraph, which knows its heading and page", async () => {
  const { segments } = await read(
    text(40, 40, "The river", { font: "bold", size: 16 }) + lines(40, 60, PROSE),
  );
  expect(segments).toMatchObject([
    { text: "The river", context: { role: "heading" } },
    { text: PARAGRAPH, place: "page 1", context: { heading: "The river" } },
  ]);
});

test("columns stay apart, even where the file draws them row by row", async () => {
  const second = [
    "A market opens on the quay at dawn, and by noon",
    "the last of the crates has been sold and carried",
    "up the hill.",
  ];
  const look = { size: 7 };
  const rows = PROSE.map(
    (row, at) => text(30, 60 + at * 9, row, look) + text(200, 60 + at * 9, second[at] ?? "", look),
  );
  expect(await textsOf(rows.join(""))).toEqual([PARAGRAPH, second.join(" ")]);
});

test("a paragraph that runs on to the next page is one segment", async () => {
  expect(await textsOf(lines(40, 440, PROSE.slice(0, 2)), lines(40, 40, PROSE.slice(2)))).toEqual([
    PARAGRAPH,
  ]);
});

test("hyphenation is mended, and a compound keeps its hyphen", async () => {
  const rows = [
    "The well-known river rises in the hills and con-",
    "tinues through many woods to the equally well-",
    "known harbour.",
  ];
  expect(await textsOf(lines(40, 60, rows))).toEqual([
    "The well-known river rises in the hills and continues through many woods to the equally well-known harbour.",
  ]);
});

test("a ligature is read as its letters", async () => {
  const fonts = () => ({
    ligated: { Type: "Font", Subtype: "Type1", BaseFont: "Helvetica", Encoding: { Differences: [1, "fi"] } },
  });
  expect(
    await textsOf({ content: text(40, 60, "The \x01rst o\x66\x01ce", { font: "ligated" }), fonts }),
  ).toEqual(["The first office"]);
});

test("list items are segments without their bullets and numbers", async () => {
  const item = (y, marker, words) => text(40, y, marker) + text(58, y, words);
  const page =
    item(60, "\x95", "Bread") +
    item(72, "\x95", "Fresh milk") +
    item(100, "1.", "Wash") +
    item(112, "2.", "Dry");
  expect(await textsOf(page)).toEqual(["Bread", "Fresh milk", "Wash", "Dry"]);
});

test("labelled lines of one length are not taken for a paragraph", async () => {
  const rows = [
    "Report number: 2024-INV-1234-ABC",
    "Warehouse: Distribution Centre East",
    "Prepared by: The night shift at the quay",
  ];
  expect(await textsOf(lines(40, 60, rows))).toEqual(rows);
});

test("each cell is a segment, with or without rules, and numbers are not sent", async () => {
  const ruled = [
    ["Fruit", "Colour"],
    ["Apple", "Green"],
  ].flatMap((row, y) =>
    row.map((cell, x) => rectangle(40 + x * 34, 50 + y * 14, 34, 14) + text(42 + x * 34, 60 + y * 14, cell)),
  );
  const open =
    text(40, 200, "Population in millions") +
    text(146, 200, "Total area") +
    text(70, 212, "8.9") +
    text(180, 212, "83");
  expect(await textsOf(ruled.join("") + open)).toEqual([
    "Fruit",
    "Colour",
    "Apple",
    "Green",
    "Population in millions",
    "Total area",
  ]);
});

test("rows between two rules stay apart, even where a name fills its cell", async () => {
  const names = ["Delaware", "District of Columbia", "Florida"];
  const rows = names.map(
    (name, row) => text(42, 60 + row * 12, name) + text(140, 60 + row * 12, `${row + 7},000`),
  );
  expect(await textsOf(rectangle(40, 50, 94, 38) + rectangle(134, 50, 60, 38) + rows.join(""))).toEqual(
    names,
  );
});

test("a contents page gives each entry alone, without its leader and page number", async () => {
  const entry = (y, title, number) => text(40, y, `${title} ${". ".repeat(30)}${number}`);
  expect(
    await textsOf(entry(60, "Preface", "vii") + entry(72, "The hills", "1") + entry(84, "The sea", "14")),
  ).toEqual(["Preface", "The hills", "The sea"]);
});

test("each entry of an index is a segment", async () => {
  const entries = ["harbour, 12", "hills and their woods, 3, 40", "market, 7", "river, 1-9"];
  expect(await textsOf(lines(40, 60, entries))).toEqual(entries);
});

test("a heading run in with small capitals stays in its paragraph", async () => {
  const first = runs(40, 60, [
    ["FOR FURTHER INFORMATION CONTACT: ", { font: "bold", size: 8 }],
    ["the keeper of"],
  ]);
  expect(await textsOf(first + lines(40, 72, PROSE.slice(1)))).toEqual([
    `<g1>FOR FURTHER INFORMATION CONTACT:</g1> the keeper of ${PROSE.slice(1).join(" ")}`,
  ]);
});

test("bold, colour and links become spans, and a footnote mark an atom", async () => {
  const red = { before: "1 0 0 rg" };
  const parts = [
    ["Read the "],
    ["new", { font: "bold" }],
    [" and "],
    ["urgent", red],
    [" rules"],
    ["2", { size: 6, rise: 4 }],
    [" today."],
  ];
  const Annots = [link(40, 60, widthOf("Read"), "https://example.org/")];
  expect(await textsOf({ content: runs(40, 60, parts), Annots })).toEqual([
    "<g1>Read</g1> the <g2>new</g2> and <g3>urgent</g3> rules<x4/> today.",
  ]);
});

test("an inline formula is an atom; display formulas and listings are not sent", async () => {
  const math = { font: "math" };
  const page =
    runs(40, 60, [["We assume that "], ["a + b = g", math], [" holds for every angle of the triangle."]]) +
    text(150, 90, "p = 2a + d", math) +
    lines(40, 130, ["function add(a, b) {", "  return a + b;", "}"], { font: "mono" });
  expect(await textsOf(page)).toEqual(["We assume that <x1/> holds for every angle of the triangle."]);
});

test("turned text and text drawn twice for weight are read once", async () => {
  const turned = `BT /sans 10 Tf 0 1 -1 0 30 ${HEIGHT - 300} Tm (Depth of water) Tj ET\n`;
  expect(await textsOf(turned + text(80, 60, "Warning") + text(80.3, 60, "Warning"))).toEqual([
    "Depth of water",
    "Warning",
  ]);
});

test("right-to-left text is put in reading order, with its Latin words and numbers intact", async () => {
  // The letters a to z stand for the Hebrew alphabet.
  const map = "1 begincodespacerange <00><ff> endcodespacerange 1 beginbfrange <61><7a><05d0> endbfrange";
  const fonts = (stream) => ({
    hebrew: { Type: "Font", Subtype: "Type1", BaseFont: "Helvetica", ToUnicode: stream(map) },
  });
  const content = text(200, 60, "nmfs PDF 12 nfmz", { font: "hebrew" });
  expect(await textsOf({ content, fonts })).toEqual(["שלום PDF 12 עולם"]);
});

test("text that nobody sees is not sent, and is reported once", async () => {
  const unseen =
    text(40, 200, "Written in white on the white page", { before: "1 g" }) +
    text(40, 220, "Lying under a black bar") +
    rectangle(30, 205, 200, 25, "f");
  const { segments, warnings } = await read(lines(40, 60, PROSE) + unseen, lines(40, 60, PROSE) + unseen);
  expect(segments.map((segment) => segment.text)).toEqual([PARAGRAPH, PARAGRAPH]);
  expect(warnings).toMatchObject([{ code: "text-skipped", place: "pages 1-2" }]);
});
