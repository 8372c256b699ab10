import { attributeOf, childElements, descendants, findChild, parseXml, textOf } from "@isoglot/platform/xml";
import { createZip, openZip } from "@isoglot/platform/zip";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { reversing, upper } from "../support/providers.js";
import { extract, translate } from "../support/translate.js";
import { buildDocument, field, fieldMark, fieldStart, paragraph, run, wordPart } from "./documents.js";
import { CHART_GRAPHIC, chartPart, paragraphsOf, partOf, readPackage, smartArtParts } from "./ooxml.js";

const BOLD = "<w:b/>";
const answering = (answers) => ({ translate: async (text) => answers[text] ?? text });

async function translated(body, provider = upper, { parts, title, ...options } = {}) {
  const source = await buildDocument(body, { parts, title });
  const result = await translate("letter.docx", source, provider, options);
  const xml = await partOf(result.bytes, "word/document.xml");
  const sent = result.document.segments.map(({ text }) => text);
  return { ...result, source, xml, sent, paragraphs: paragraphsOf(xml) };
}

/** Each run that has text, with the names of its properties and of the element around it. */
const runsOf = (xml) =>
  descendants(parseXml(xml), "r")
    .filter((element) => findChild(element, "t"))
    .map((element) => {
      const properties = childElements(findChild(element, "rPr") ?? { children: [] });
      const marks = [element.parent, ...properties].map(({ local }) => local);
      return [textOf(element), ...marks.filter((local) => !["p", "lang"].includes(local))];
    });

describe("a paragraph", () => {
  test("is one segment without tags, however editing has split its runs", async () => {
    const { sent, paragraphs } = await translated(
      paragraph(
        `${run("The har")}<w:bookmarkStart w:id="0" w:name="_GoBack"/><w:bookmarkEnd w:id="0"/><w:proofErr w:type="spellStart"/>${run("bour", '<w:lang w:val="en-US"/>')}`,
      ) + paragraph(run("It is") + run(" ", BOLD) + run("closed")),
    );
    expect(sent).toEqual(["The harbour", "It is closed"]);
    expect(paragraphs).toEqual(["THE HARBOUR", "IT IS CLOSED"]);
  });

  test("keeps each word's format and link when the words change places", async () => {
    const link = `<w:hyperlink w:anchor="house">${run("house", "<w:i/>")}</w:hyperlink>`;
    const { xml } = await translated(
      paragraph(`${run("We saw the ") + run("white", BOLD) + run(" ") + link}`),
      answering({ "We saw the <g1>white</g1> <g2>house</g2>": "Vimos la <g2>casa</g2> <g1>blanca</g1>" }),
    );
    expect(xml).toContain('<w:hyperlink w:anchor="house">');
    expect(runsOf(xml)).toEqual([["Vimos la "], ["casa", "hyperlink", "i"], [" "], ["blanca", "b"]]);
  });

  test("gives every letter its own format back, for any split into runs", async () => {
    const piece = fc.tuple(fc.stringMatching(/^[a-z ]{1,6}$/), fc.subarray([BOLD, "<w:i/>", "<w:strike/>"]));
    const drawn = fc.sample(fc.array(piece, { minLength: 1, maxLength: 8 }), { seed: 1, numRuns: 200 });
    const body = drawn.map((runs) =>
      paragraph(runs.map(([text, marks]) => run(text, marks.join(""))).join("")),
    );
    const letters = (xml) =>
      runsOf(xml).flatMap(([text, ...marks]) =>
        [...text.replaceAll(" ", "")].map((letter) => letter.toUpperCase() + marks),
      );
    const before = letters(`<body>${body.join("")}</body>`);
    const { xml } = await translated(body.join(""));
    expect(xml).toMatch(/>[A-Z]{4}/);
    expect(letters(xml)).toEqual(before);
    expect(letters((await translated(body.join(""), reversing)).xml).sort()).toEqual(before.sort());
  });

  test("leaves addresses, equations and symbols out of what is sent", async () => {
    const equation = "<m:oMath><m:r><m:t>a+b</m:t></m:r></m:oMath>";
    const symbol = run("q", '<w:rFonts w:ascii="Wingdings"/>');
    const { sent, xml } = await translated(
      paragraph(run("See https://example.org/a for ") + equation + run(" and ") + symbol),
    );
    expect(sent).toEqual(["See <x1/> for <x2/> and <x3/>"]);
    for (const kept of [equation, symbol, "https://example.org/a"]) expect(xml).toContain(kept);
  });

  test("translates a tracked insertion, which stays tracked, and not a deletion", async () => {
    const deletion = '<w:del w:id="1" w:author="A"><w:r><w:delText>Monday</w:delText></w:r></w:del>';
    const { xml } = await translated(
      paragraph(`${run("We open on ") + deletion}<w:ins w:id="2" w:author="A">${run("Friday")}</w:ins>`),
    );
    expect(xml).toContain(deletion);
    expect(runsOf(xml)).toEqual([["WE OPEN ON "], ["FRIDAY", "ins"]]);
  });

  test("keeps a range's start before its end when a translation swaps them", async () => {
    const range = `<w:commentRangeStart w:id="3"/>${run("this part")}<w:commentRangeEnd w:id="3"/>`;
    const { xml } = await translated(paragraph(run("Please read ") + range + run(" again")), reversing);
    expect(xml).toMatch(/AGAIN.*commentRangeStart.*THIS PART.*commentRangeEnd.*PLEASE/);
  });
});

describe("fields", () => {
  test("stay fields: a number is kept, and a reference's words are translated in their sentence", async () => {
    const { sent, xml, paragraphs } = await translated(
      paragraph(
        run("Figure ") + field("SEQ Figure", "1") + run(" is under ") + field("REF _Ref1", "Old maps"),
      ),
    );
    expect(sent).toEqual(["Figure <x1/> is under <g2>Old maps</g2>"]);
    expect(paragraphs).toEqual(["FIGURE 1 IS UNDER OLD MAPS"]);
    expect(xml).toContain(fieldStart("SEQ Figure"));
    expect(xml).toContain(fieldStart("REF _Ref1"));
  });

  test("a table of contents says what its headings say", async () => {
    const entry = `<w:hyperlink w:anchor="_Toc1">${run("Old maps")}<w:r><w:tab/></w:r>${field("PAGEREF _Toc1", "4")}</w:hyperlink>`;
    const contents = paragraph(fieldStart('TOC \\o "1-3"') + entry) + paragraph(fieldMark("end"));
    const heading = paragraph(run("Old ") + run("maps", "<w:i/>"), '<w:outlineLvl w:val="0"/>');
    const { sent, paragraphs } = await translated(contents + heading, reversing);
    expect(sent).toEqual(["Old <g1>maps</g1>"]);
    expect(paragraphs).toEqual(["MAPS OLD4", "", "MAPS OLD"]);
  });
});

describe("parts", () => {
  test("headers, notes, comments, charts, SmartArt, alt text and the title are all translated", async () => {
    const picture = `<w:r><w:drawing><wp:inline><wp:docPr id="1" name="Chart" descr="rising bars"/>${CHART_GRAPHIC}</wp:inline></w:drawing></w:r>`;
    const parts = [
      wordPart("header", paragraph("top line")),
      wordPart("footer", paragraph("bottom line")),
      ...["footnote", "endnote", "comment"].map((kind) =>
        wordPart(`${kind}s`, `<w:${kind} w:id="1">${paragraph(`some ${kind}`)}</w:${kind}>`),
      ),
      chartPart("word", { title: "sales", series: "units", categories: ["north", "south"], values: [1, 2] }),
      ...smartArtParts("word", "plan"),
    ];
    const { bytes, xml, document } = await translated(paragraph(picture), upper, {
      parts,
      title: "our leaflet",
    });
    const text = await readPackage(bytes);
    for (const phrase of [
      "top line",
      "bottom line",
      "some footnote",
      "some endnote",
      "some comment",
      "sales",
      "units",
      "north",
      "plan",
      "our leaflet",
    ]) {
      expect(text).toContain(phrase.toUpperCase());
      expect(text).not.toContain(phrase);
    }
    expect(xml).toContain('descr="RISING BARS"');
    expect(document.segments.find(({ text }) => text === "some footnote").place).toBe("footnote 1");
  });

  test("both copies of a text box get one translation", async () => {
    const box = `<w:txbxContent>${paragraph("Inside the box")}</w:txbxContent>`;
    const copies = `<mc:Choice Requires="wps"><w:drawing><wps:txbx>${box}</wps:txbx></w:drawing></mc:Choice><mc:Fallback><w:pict><v:textbox>${box}</v:textbox></w:pict></mc:Fallback>`;
    const { sent, xml } = await translated(
      paragraph(
        `${run("Before ")}<w:r><mc:AlternateContent>${copies}</mc:AlternateContent></w:r>${run("and after")}`,
      ),
    );
    expect(sent.sort()).toEqual(["Before <x1/>and after", "Inside the box"]);
    expect(xml.match(/INSIDE THE BOX/g)).toHaveLength(2);
  });

  test("text that a box no longer holds is shrunk, unless the box grows by itself", async () => {
    const box = (autofit) =>
      paragraph(
        `<w:r><w:drawing><wps:wsp><wps:spPr><a:xfrm><a:ext cx="1524000" cy="279400"/></a:xfrm></wps:spPr><wps:txbx><w:txbxContent>${paragraph("Inside the small box")}</w:txbxContent></wps:txbx><wps:bodyPr>${autofit}</wps:bodyPr></wps:wsp></w:drawing></w:r>`,
      );
    const saying = (answer) => answering({ "Inside the small box": answer });
    const longer = saying("Im Inneren des kleinen Kastens");
    const { codes, document } = await translated(box(""), longer);
    expect(codes).toEqual(["text-shrunk"]);
    expect(document.segments[0].maxLength).toBeLessThan(30);
    expect((await translated(box(""), saying("Im kleinen Kasten"))).codes).toEqual([]);
    expect((await translated(box("<a:spAutoFit/>"), longer)).codes).toEqual([]);
  });

  test("a content control and the property that fills it agree", async () => {
    const binding =
      '<w:dataBinding w:xpath="/ns1:coreProperties[1]/ns0:title[1]" w:storeItemID="{6C3C8BC8-F283-45AE-878A-BAB7291924A1}"/>';
    const control = `<w:sdt><w:sdtPr>${binding}</w:sdtPr><w:sdtContent>${run("Old maps")}</w:sdtContent></w:sdt>`;
    const { bytes, sent, paragraphs } = await translated(paragraph(run("About ") + control), upper, {
      title: "Old maps",
    });
    expect(sent.sort()).toEqual(["About <x1/>", "Old maps"]);
    expect(paragraphs).toEqual(["ABOUT OLD MAPS"]);
    expect(await partOf(bytes, "docProps/core.xml")).toContain(">OLD MAPS<");
  });

  test("parts without text keep their bytes, and an embedded object is reported", async () => {
    const parts = [
      wordPart("styles", `<w:style w:styleId="Strong"><w:rPr>${BOLD}</w:rPr></w:style>`),
      { type: "oleObject", path: "word/embeddings/object.bin", bytes: Buffer.from([0, 1, 2]) },
    ];
    const { source, bytes, codes } = await translated(paragraph("Hello there"), upper, { parts });
    const [before, after] = [await openZip(source), await openZip(bytes)];
    expect(after.names).toEqual(before.names);
    expect(after.names.filter((name) => !after.read(name).equals(before.read(name)))).toEqual([
      "word/document.xml",
    ]);
    expect(codes).toEqual(["text-skipped"]);
  });

  test("a strict file, with another prefix and in UTF-16, is translated", async () => {
    const zip = await openZip(await buildDocument(paragraph("Hello there")));
    const strict = (path) =>
      zip
        .read(path)
        .toString()
        .replace(
          /schemas\.openxmlformats\.org\/(wordprocessingml|officeDocument)\/2006/g,
          "purl.oclc.org/ooxml/$1",
        );
    const document = strict("word/document.xml")
      .replace(/\bw([:=])/g, "ns0$1")
      .replace("UTF-8", "UTF-16");
    const source = await createZip({
      ...Object.fromEntries(zip.names.map((name) => [name, strict(name)])),
      "word/document.xml": Buffer.from(`\ufeff${document}`, "utf16le"),
    });
    const { bytes } = await translate("strict.docx", source, upper);
    const written = (await openZip(bytes)).read("word/document.xml").toString("utf16le");
    expect(written).toContain('<ns0:lang ns0:val="nl-NL"/></ns0:rPr><ns0:t>HELLO THERE</ns0:t>');
  });

  test("a paragraph is sent with the heading above it", async () => {
    const source = await buildDocument(
      paragraph("Fruit", '<w:outlineLvl w:val="0"/>') + paragraph("Dates are sweet"),
    );
    const { segments } = await extract("menu.docx", source, { from: "en" });
    expect(segments.map(({ context }) => context)).toEqual([{ role: "heading" }, { heading: "Fruit" }]);
  });
});

describe("language and direction", () => {
  test("Japanese gets its proofing language and a font", async () => {
    const { xml } = await translated(
      paragraph("Good morning"),
      answering({ "Good morning": "おはようございます" }),
      { to: "ja" },
    );
    const properties = descendants(parseXml(xml), "rPr")[0];
    expect(attributeOf(findChild(properties, "lang"), "eastAsia")).toBe("ja-JP");
    expect(attributeOf(findChild(properties, "rFonts"), "eastAsia")).toBe("Yu Gothic");
  });

  test("Arabic turns paragraphs, tables and runs round, and stays bold", async () => {
    const cell = paragraph(run("We use Linux", BOLD), '<w:keepNext/><w:jc w:val="center"/>');
    const { xml, bytes } = await translated(
      `<w:tbl><w:tblPr><w:tblW w:w="0"/></w:tblPr><w:tr><w:tc>${cell}</w:tc></w:tr></w:tbl>`,
      answering({ "We use Linux": "نحن نستخدم Linux" }),
      { to: "ar", parts: [wordPart("styles", '<w:style><w:rPr><w:b/><w:sz w:val="40"/></w:rPr></w:style>')] },
    );
    expect(xml).toContain("<w:tblPr><w:bidiVisual/><w:tblW");
    expect(xml).toContain("<w:keepNext/><w:bidi/><w:jc");
    expect(runsOf(xml)).toEqual([
      ["نحن نستخدم ", "b", "bCs", "rtl"],
      ["Linux", "b", "bCs"],
    ]);
    expect(await partOf(bytes, "word/styles.xml")).toContain(
      '<w:b/><w:bCs/><w:sz w:val="40"/><w:szCs w:val="40"/>',
    );
  });

  test("Hebrew into English turns back, even where a style set the direction", async () => {
    const parts = [
      wordPart("styles", '<w:style w:type="paragraph" w:default="1"><w:pPr><w:bidi/></w:pPr></w:style>'),
    ];
    const { xml } = await translated(
      paragraph(run("בוקר טוב", "<w:bCs/><w:rtl/>")),
      answering({ "בוקר טוב": "Good morning" }),
      { from: "he", to: "en", parts },
    );
    expect(xml).toContain('<w:bidi w:val="0"/>');
    expect(runsOf(xml)).toEqual([["Good morning", "b", "bCs"]]);
  });

  test("a run that is split by script keeps its tracked change of format, each piece under its own id", async () => {
    const changed = (id) =>
      paragraph(
        run("We use Linux", `<w:b/><w:rPrChange w:id="${id}" w:author="Editor"><w:rPr/></w:rPrChange>`),
      );
    const { xml } = await translated(
      changed(1) + changed(2),
      answering({ "We use Linux": "نحن نستخدم Linux كثيرا" }),
      { to: "ar" },
    );
    const ids = descendants(parseXml(xml), "rPrChange").map((change) => attributeOf(change, "id"));
    expect([ids.length, new Set(ids).size]).toEqual([6, 6]);
    expect([ids[0], ids[3]]).toEqual(["1", "2"]);
  });

  test("a table that turns back loses its flag", async () => {
    const { xml } = await translated(
      `<w:tbl><w:tblPr><w:bidiVisual/><w:tblW w:w="0"/></w:tblPr><w:tr><w:tc>${paragraph(run("בוקר טוב"))}</w:tc></w:tr></w:tbl>`,
      answering({ "בוקר טוב": "Good morning" }),
      { from: "he", to: "en" },
    );
    expect(xml).toContain("<w:tblPr><w:tblW");
  });
});
