import { descendants, parseXml } from "@isoglot/platform/xml";
import { expect, test } from "vitest";
import { book } from "../office/books.js";
import { buildDocument, field, paragraph, run, wordPart } from "../office/documents.js";
import { paragraphsOf, partOf } from "../office/ooxml.js";
import { upper } from "../support/providers.js";
import { translate } from "../support/translate.js";

const both = (name, content, options) => translate(name, content, upper, { layout: "bilingual", ...options });
const lines = (...all) => `${all.join("\n")}\n`;

test("a Word paragraph is followed by its translation, which repeats no number, note, bookmark or section", async () => {
  const level = '<w:lvl w:ilvl="0"><w:pPr><w:ind w:left="720" w:hanging="360"/></w:pPr></w:lvl>';
  const numbering = wordPart(
    "numbering",
    `<w:abstractNum w:abstractNumId="0">${level}</w:abstractNum><w:num w:numId="1"><w:abstractNumId w:val="0"/></w:num>`,
  );
  const marks =
    '<w:bookmarkStart w:id="1" w:name="a"/><w:bookmarkEnd w:id="1"/><w:r><w:footnoteReference w:id="2"/></w:r>';
  const body = [
    paragraph(run("Lock the gate") + marks, '<w:numPr><w:ilvl w:val="0"/><w:numId w:val="1"/></w:numPr>'),
    paragraph(run("Figure ") + field("SEQ Figure", "3")),
    paragraph("NATO"),
    paragraph(run("Page ") + field("PAGE", "4"), "<w:sectPr/>"),
  ];
  const { bytes, codes } = await both("a.docx", await buildDocument(body.join(""), { parts: [numbering] }), {
    to: "ar",
  });
  const xml = await partOf(bytes, "word/document.xml");
  expect(codes).toEqual([]);
  expect(paragraphsOf(xml)).toEqual([
    "Lock the gate",
    "LOCK THE GATE",
    "Figure 3",
    "FIGURE 3",
    "NATO",
    "Page 4",
    "PAGE 4",
  ]);
  const holders = (local) =>
    descendants(parseXml(xml), "p").flatMap((each, index) =>
      descendants(each, local).length > 0 ? index : [],
    );
  expect(["bookmarkStart", "footnoteReference", "sectPr", "instrText", "bidi"].map(holders)).toEqual([
    [0],
    [0],
    [6],
    [2, 5, 6],
    [1, 3, 6],
  ]);
  expect(xml).toContain('<w:pPr><w:bidi/><w:ind w:left="720" w:firstLine="0"/>');
  expect(xml).toContain(body[0]);
});

test("what cannot hold both languages grows, or is reported", async () => {
  const cell = (...texts) =>
    `<w:tc><w:tcPr><w:tcW w:w="3000" w:type="dxa"/></w:tcPr>${texts.map((text) => paragraph(text)).join("")}</w:tc>`;
  const rows = [
    `<w:trPr><w:trHeight w:val="300" w:hRule="exact"/></w:trPr>${cell("Fares")}`,
    cell("Adult", "Child") + cell("12", "6"),
  ];
  const grid =
    '<w:tblPr><w:tblLayout w:type="fixed"/></w:tblPr><w:tblGrid><w:gridCol w:w="3000"/><w:gridCol w:w="3000"/></w:tblGrid>';
  const table = `<w:tbl>${grid}${rows.map((row) => `<w:tr>${row}</w:tr>`).join("")}</w:tbl>`;
  const { bytes, report } = await both("a.docx", await buildDocument(table));
  expect(await partOf(bytes, "word/document.xml")).toContain('w:hRule="atLeast"');
  expect(report.warnings).toMatchObject([
    { code: "text-overflow", message: expect.stringContaining("line up") },
  ]);
});

test("Markdown keeps its headings' anchors, the numbers of its lists and its code", async () => {
  const source = lines(
    "# Tides {#top}",
    "",
    "**High water**",
    "",
    "> Look out",
    "",
    "1. Cast off",
    "2. [ ] Steer",
    "",
    "| Port |",
    "| --- |",
    "",
    "```",
    "sail()",
    "```",
  );
  expect((await both("a.md", source)).text).toBe(
    lines(
      "# Tides {#top}",
      "",
      "# TIDES",
      "",
      "**High water**",
      "",
      "**HIGH WATER**",
      "",
      "> Look out",
      ">",
      "> LOOK OUT",
      "",
      "1. Cast off  ",
      "   CAST OFF",
      "2. [ ] Steer  ",
      "   STEER",
      "",
      "| Port<br />PORT |",
      "| --- |",
      "",
      "```",
      "sail()",
      "```",
    ),
  );
});

test("a page stays in its language, and marks each translation with the other", async () => {
  const source =
    '<html lang="en"><title>Tides</title><p>See <b id="a">the</b> <img src="a.png" alt="chart"> here</p></html>';
  const { text } = await both("a.html", source, { to: "he" });
  expect(text.replace(/ style="[^"]*"/, "")).toBe(
    '<html lang="en"><title>Tides / TIDES</title><p>See <b id="a">the</b> <img src="a.png" alt="chart / CHART"> here<br/><span lang="he" dir="rtl">SEE <b>THE</b>  HERE</span></p></html>',
  );
});

test("text and subtitles show each translation under its source", async () => {
  expect((await both("a.txt", "Low tide.\r\n\r\n- rope\r\n- oars\r\n")).text).toBe(
    "Low tide.\r\n\r\nLOW TIDE.\r\n\r\n- rope\r\n  ROPE\r\n- oars\r\n  OARS\r\n",
  );
  const timing = "00:00:01,000 --> 00:00:02,000";
  expect((await both("a.srt", lines("1", timing, "All aboard!"))).text).toBe(
    lines("1", timing, "All aboard!", "ALL ABOARD!"),
  );
});

test("a book's chapters stay well-formed", async () => {
  const { bytes, document } = await both("a.epub", await book("<p>It rained all day.</p>"));
  const all = await Promise.all(Object.keys(document.layout.parts).map((path) => partOf(bytes, path)));
  for (const part of all) parseXml(part);
  expect(all.join("")).toMatch(/[a-z.]<br\/><span lang="nl"[^>]*>[A-Z]{2}/);
});
