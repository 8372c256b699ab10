// What keeps longer text readable in documents and on slides. LibreOffice shows where the words come to stand.
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { describe, expect, onTestFinished, test } from "vitest";
import { translate } from "../support/translate.js";
import { buildDeck, graphicFrame, group, shape, paragraph as slideParagraph, solid } from "./decks.js";
import { buildDocument, fieldMark, paragraph, run, wordPart } from "./documents.js";
import { CHART_GRAPHIC, chartPart, partOf, smartArtParts } from "./ooxml.js";
import { openDocument } from "./open-documents.js";

const LONGER = {
  Wages: "Wages and all that is paid for the staff",
  Heating: "Heating of the rooms in the winter months",
  "Keep the door shut": "Keep the door shut at all times, and never leave it open",
};
const longer = { translate: async (text) => LONGER[text] ?? text };
const fitting = ({ report }) => report.warnings.filter(({ code }) => /^text-(shrunk|overflow)/.test(code));

const cell = (width, content) =>
  `<w:tc><w:tcPr><w:tcW w:type="dxa" w:w="${width}"/></w:tcPr>${content}</w:tc>`;
const table = (cells, properties = "") =>
  `<w:tbl><w:tblPr><w:tblLayout w:type="fixed"/></w:tblPr><w:tblGrid><w:gridCol w:w="2000"/><w:gridCol w:w="1500"/></w:tblGrid><w:tr><w:trPr>${properties}</w:trPr>${cells}</w:tr></w:tbl>`;
const paragraphs = (...texts) => texts.map((text) => paragraph(text)).join("");
const joined = (mark, texts) => paragraph(texts.map((text) => run(text)).join(mark));
const tabbed = (label, tabs, figure) => joined("<w:r><w:tab/></w:r>".repeat(tabs), [label, figure]);
const broken = (...texts) => joined("<w:r><w:br/></w:r>", texts);

const STYLES = wordPart(
  "styles",
  '<w:docDefaults><w:rPrDefault><w:rPr><w:rFonts w:ascii="Arial" w:hAnsi="Arial"/><w:sz w:val="20"/></w:rPr></w:rPrDefault></w:docDefaults>',
);

async function word(body) {
  const result = await translate("a.docx", await buildDocument(body, { parts: [STYLES] }), longer);
  return { ...result, xml: await partOf(result.bytes, "word/document.xml") };
}

const odfStyle = (name, family, properties) =>
  `<style:style style:name="${name}" style:family="${family}"><style:${family}-properties ${properties}/></style:style>`;
const odfCell = (...texts) =>
  `<table:table-cell>${texts.map((text) => `<text:p>${text}</text:p>`).join("")}</table:table-cell>`;
const odfTable = (cells, row = "") =>
  `<table:table table:style-name="Narrow"><table:table-column table:style-name="Column" table:number-columns-repeated="2"/><table:table-row ${row}>${cells}</table:table-row></table:table>`;
const ODF_STYLES =
  odfStyle("Narrow", "table", 'style:width="8cm" table:align="left"') +
  odfStyle("Column", "table-column", 'style:column-width="4cm"') +
  odfStyle("Exact", "table-row", 'style:row-height="0.5cm"');

/** For each file, a function from a word to where it stands on the page. */
function printed(files) {
  const cwd = mkdtempSync(join(tmpdir(), "isoglot-fitting-"));
  onTestFinished(() => rmSync(cwd, { recursive: true, force: true }));
  for (const [name, bytes] of Object.entries(files)) writeFileSync(join(cwd, name), bytes);
  const profile = `-env:UserInstallation=${pathToFileURL(join(cwd, "profile"))}`;
  execFileSync("soffice", [profile, "--headless", "--convert-to", "pdf", ...Object.keys(files)], {
    cwd,
    stdio: "ignore",
  });
  return Object.keys(files).map((name) => {
    const words = String(execFileSync("pdftotext", ["-bbox", name.replace(/\w+$/, "pdf"), "-"], { cwd }));
    return (text) => {
      const [, left, top] = new RegExp(`xMin="([\\d.]+)" yMin="([\\d.]+)"[^>]*>${text}<`).exec(words);
      return { left: Math.round(left), top: Math.round(top) };
    };
  });
}

test("each figure stays beside its label, by lines and by tabs", async () => {
  const docx = await word(
    table(
      cell(2000, paragraphs("Wages", "Rent", "Heating", "Total")) +
        cell(1500, paragraphs("11", "12", "13", "14")),
    ) +
      tabbed("Wages", 2, "31") +
      tabbed("Tax", 2, "32"),
  );
  const body =
    odfTable(odfCell("Wages", "Rent", "Heating", "Total") + odfCell("11", "12", "13", "14")) +
    "<text:p>Wages<text:tab/><text:tab/>31</text:p><text:p>Tax<text:tab/><text:tab/>32</text:p>";
  const odt = await translate("b.odt", await openDocument("text", body, { styles: ODF_STYLES }), longer);
  expect([...fitting(docx), ...fitting(odt)]).toEqual([]);
  for (const at of printed({ "a.docx": docx.bytes, "b.odt": odt.bytes })) {
    expect(["12", "13", "14"].map((figure) => at(figure).top)).toEqual(
      ["Rent", "Heating", "Total"].map((label) => at(label).top),
    );
    expect(at("31").left).toBe(at("32").left);
  }
}, 120_000);

const CHECK_BOX = `<w:r><w:fldChar w:fldCharType="begin"><w:ffData><w:checkBox><w:sizeAuto/></w:checkBox></w:ffData></w:fldChar></w:r><w:r><w:instrText> FORMCHECKBOX </w:instrText></w:r>${fieldMark("end")}`;

test.each([
  ["a form's check box", CHECK_BOX],
  ["a box from a symbol font", '<w:r><w:sym w:font="Wingdings" w:char="F06F"/></w:r>'],
  ["a typed box", run("☐")],
])("%s in a cell of its own stays beside its label", async (_, box) => {
  const { xml } = await word(
    table(cell(2000, paragraphs("Wages", "Rent")) + cell(1500, paragraphs(box, box))),
  );
  const [first, second] = xml.split("</w:tc>")[1].split("</w:p>");
  expect([first, second].map((own) => own.includes("<w:br/>"))).toEqual([true, false]);
});

test("columns that are made with spaces stay where they were", async () => {
  const gap = " ".repeat(70);
  const docx = await word(paragraphs(`Wages${gap}31`, `Waged${gap}32`));
  const spaced = (label, figure) => `<text:p>${label} <text:s text:c="69"/>${figure}</text:p>`;
  const body = spaced("Wages", "31") + spaced("Waged", "32");
  const odt = await translate("b.odt", await openDocument("text", body), longer);
  const lines = slideParagraph(`Wages${gap}31`) + slideParagraph(`Waged${gap}32`);
  const pptx = await translate(
    "c.pptx",
    await buildDeck([shape(lines, { box: [20, 60, 660, 200] })]),
    longer,
  );
  expect([docx, odt, pptx].flatMap(fitting)).toEqual([]);
  expect(docx.xml).toMatch(/staff(<[^>]+>)* {10,30}(<[^>]+>)*31/);
  expect(await partOf(pptx.bytes, "ppt/slides/slide1.xml")).toMatch(/staff(<[^>]+>)* {10,30}(<[^>]+>)*31/);
  for (const at of printed({ "a.docx": docx.bytes, "b.odt": odt.bytes }))
    expect(Math.abs(at("31").left - at("32").left)).toBeLessThan(12);
}, 120_000);

describe("Word", () => {
  const exact = '<w:trHeight w:val="260" w:hRule="exact"/>';
  const oldBox = (style) =>
    paragraph(
      `<w:r><w:pict><v:rect xmlns:v="urn:schemas-microsoft-com:vml" style="${style}width:170pt;height:21pt"><v:textbox><w:txbxContent>${paragraph("Keep the door shut")}</w:txbxContent></v:textbox></v:rect></w:pict></w:r>`,
    );

  test("a row of exact height grows only where its text does", async () => {
    expect((await word(table(cell(2000, paragraph("Keep the door shut")), exact))).xml).toContain(
      'hRule="atLeast"',
    );
    expect((await word(table(cell(2000, paragraph("Stays short")), exact))).xml).toContain(exact);
  });

  test("an old text box grows in the line, and shrinks its text where it floats over the page", async () => {
    const inline = await word(oldBox(""));
    expect(Number(/height:([\d.]+)pt/.exec(inline.xml)[1])).toBeGreaterThan(30);
    expect(fitting(inline)).toEqual([]);
    const floating = await word(oldBox("position:absolute;"));
    expect(floating.xml).toContain("height:21pt");
    expect(floating.xml).toContain('<w:sz w:val="16"/>');
    expect(fitting(floating)).toHaveLength(1);
  });

  test("the paragraphs of a frame of exact height shrink together, and those of one that grows do not", async () => {
    const framed = (rule) =>
      ["Keep the door shut", "Rent"]
        .map((text) =>
          paragraph(text, `<w:framePr w:w="4400" w:h="500" w:hRule="${rule}" w:x="900" w:y="900"/>`),
        )
        .join("") + paragraph("Heating");
    const fixed = await word(framed("exact"));
    expect(fitting(fixed)).toMatchObject([
      { code: "text-shrunk", message: expect.stringContaining("a frame") },
    ]);
    const sizes = fixed.xml.split("</w:p>").map((own) => /<w:sz w:val="(\d+)"/.exec(own)?.[1]);
    expect(sizes.slice(0, 3)).toEqual(["16", "16", undefined]);
    expect(fitting(await word(framed("atLeast")))).toEqual([]);
  });

  const placed = (text, attributes, properties = "") =>
    paragraph(text, `<w:framePr w:hAnchor="page" w:vAnchor="page" ${attributes}/>${properties}`);

  test("a frame that grows with its text stays clear of the next one on its page", async () => {
    const upper = placed("Keep the door shut", 'w:w="4400" w:x="900" w:y="900"');
    const lower = placed("12", 'w:w="4400" w:x="900" w:y="1160"');
    const shrunk = [{ code: "text-shrunk", place: "body, paragraph 1" }];
    expect(fitting(await word(upper + lower))).toMatchObject(shrunk);
    expect(fitting(await word(upper + paragraph('<w:r><w:br w:type="page"/></w:r>') + lower))).toEqual([]);
    const beside = placed("Keep the door shut", 'w:x="900" w:y="900"') + placed("12", 'w:x="5300" w:y="900"');
    expect(fitting(await word(beside))).toMatchObject(shrunk);
  });

  test("the space above a frame's first paragraph takes up its height", async () => {
    const frame = 'w:w="4400" w:h="520" w:hRule="exact"';
    expect(fitting(await word(placed("Keep the door shut", frame)))).toEqual([]);
    const spaced = placed("Keep the door shut", frame, '<w:spacing w:before="240"/>');
    expect(fitting(await word(spaced))).toHaveLength(1);
  });

  test("text that runs under a drawing which floats over its paragraph is reported", async () => {
    const stamp = (left) =>
      `<w:r><w:pict><v:rect xmlns:v="urn:schemas-microsoft-com:vml" style="position:absolute;margin-left:${left}pt;margin-top:0;width:80pt;height:14pt"/></w:pict></w:r>`;
    const beside = async (left) => fitting(await word(paragraph(stamp(left) + run("Keep the door shut"))));
    expect(await beside(100)).toMatchObject([{ message: expect.stringContaining("runs into a drawing") }]);
    expect(await beside(300)).toEqual([]);
  });

  test("a word that a fixed column would break shrinks its own cell, or is reported", async () => {
    const body = table(cell(2000, paragraph("Rent")) + cell(1500, paragraph("Personnel")));
    const saying = async (answer) => {
      const provider = { translate: async (text) => (text === "Personnel" ? answer : text) };
      return translate("a.docx", await buildDocument(body, { parts: [STYLES] }), provider);
    };
    const shrunk = await saying("Personeelskost");
    const cells = (await partOf(shrunk.bytes, "word/document.xml")).split("</w:tc>");
    expect(cells.slice(0, 2).map((own) => own.includes("<w:sz "))).toEqual([false, true]);
    expect(fitting(await saying("Personeelsadministratiekosten"))).toMatchObject([
      { code: "text-overflow", place: "body, paragraph 2", message: expect.stringContaining("broken") },
    ]);
  });

  test("the cells of one column that shrink get one size and one warning", async () => {
    const row = (text) => `${cell(2000, paragraph("Rent"))}${cell(1500, paragraph(text))}`;
    const body = table(["Personnel", "Personnel", "Materials"].map(row).join("</w:tr><w:tr>"));
    const provider = { translate: async (text) => (text === "Personnel" ? "Personeelskost" : text) };
    const result = await translate("a.docx", await buildDocument(body, { parts: [STYLES] }), provider);
    const rows = (await partOf(result.bytes, "word/document.xml")).split("</w:tr>").slice(0, 3);
    expect(rows.map((own) => own.includes("<w:sz "))).toEqual([true, true, false]);
    expect(fitting(result)).toHaveLength(1);
  });

  test("cells whose lines were never level with each other get no empty lines", async () => {
    const airy = ["Name", "Street", "Town", "Country"].map((text) =>
      paragraph(text, '<w:spacing w:after="160"/>'),
    );
    const { xml } = await word(
      table(cell(2000, paragraphs("Wages", "Rent", "Tax")) + cell(1500, airy.join(""))),
    );
    expect(xml).not.toContain("<w:br/>");
  });

  test("the last of three tabbed headings does not wrap to under the first in silence", async () => {
    const stops = '<w:tabs><w:tab w:val="left" w:pos="2400"/><w:tab w:val="left" w:pos="6400"/></w:tabs>';
    const line = ["Name", "Town", "Keep the door shut"].map((text) => run(text)).join("<w:r><w:tab/></w:r>");
    expect(fitting(await word(paragraph(line, stops)))).toHaveLength(1);
  });

  test("a label with line breaks takes its figures along", async () => {
    const provider = { translate: async (text) => text.replace("Wages", LONGER.Wages) };
    const body = table(cell(2000, broken("Wages", "Rent")) + cell(1500, broken("21", "22")));
    const { bytes } = await translate("a.docx", await buildDocument(body), provider);
    expect(await partOf(bytes, "word/document.xml")).toMatch(/>21<\/w:t><\/w:r><w:r>(<w:br\/>){2}<\/w:r>/);
  });

  test("columns that no stop can save are reported", async () => {
    const provider = { translate: async (text) => `${text} `.repeat(40).trim() };
    const body = tabbed("Wages", 2, "31") + tabbed("Tax", 2, "32");
    expect(fitting(await translate("a.docx", await buildDocument(body), provider))).toMatchObject([
      { code: "text-overflow", message: expect.stringContaining("no longer lines up") },
    ]);
  });
});

describe("slides", () => {
  const textBox = (text, options) => shape(text, options).replace("<p:cNvSpPr/>", '<p:cNvSpPr txBox="1"/>');
  const sizesIn = (xml) => [...xml.matchAll(/<a:rPr[^>]* sz="(\d+)"/g)].map(([, size]) => size / 100);
  async function slide(content) {
    const result = await translate("a.pptx", await buildDeck([content]), longer);
    return { ...result, xml: await partOf(result.bytes, "ppt/slides/slide1.xml") };
  }

  test("a text box wraps into empty space, but not into a shape", async () => {
    const label = textBox("Keep the door shut", { box: [60, 60, 260, 30] });
    const alone = await slide(label);
    expect(fitting(alone)).toEqual([]);
    expect(alone.xml).toMatch(/cx="3302000" cy="[6-9]\d{5}"/);
    const wall = (box) => shape("<a:p></a:p>", { box, fill: solid("accent1") });
    const hemmed = await slide(label + wall([60, 92, 260, 100]) + wall([322, 60, 100, 130]));
    expect(hemmed.xml).toContain('cx="3302000" cy="381000"');
    expect(fitting(hemmed)).toHaveLength(1);
  });

  test("a line that cannot run on sideways begins to wrap", async () => {
    const label = textBox("Keep the door shut", { box: [60, 60, 260, 30], body: '<a:bodyPr wrap="none"/>' });
    const result = await slide(
      label + shape("<a:p></a:p>", { box: [322, 60, 100, 130], fill: solid("accent1") }),
    );
    expect(result.xml).toContain('<a:bodyPr wrap="square"/>');
    expect(fitting(result)).toEqual([]);
  });

  test("like boxes get one size, and another box keeps its own", async () => {
    const card = (text, top, width = 280) => shape(text, { box: [60, top, width, 30] });
    const result = await slide(
      card("Wages", 60) + card("Tax", 100) + card("Rent", 140) + card("Total", 200, 400),
    );
    const sizes = sizesIn(result.xml);
    expect(sizes).toEqual(Array(3).fill(sizes[0]));
    expect(sizes[0]).toBeLessThan(18);
    expect(fitting(result)).toHaveLength(1);
  });

  test("a box of labels shrinks with its box of figures, so that none wraps", async () => {
    const list = (texts, left) =>
      shape(texts.map((text) => slideParagraph(text)).join(""), { box: [left, 60, 280, 300] });
    const sizes = sizesIn((await slide(list(["Wages", "Rent"], 60) + list(["11", "12"], 360))).xml);
    expect(sizes).toEqual(Array(4).fill(sizes[0]));
    expect(sizes[0]).toBeLessThan(18);
  });

  test("a brace that is now beside other items is reported", async () => {
    const outline = `<a:ln>${solid("accent1")}</a:ln>`;
    const brace = shape("<a:p></a:p>", {
      name: "Brace",
      preset: "rightBrace",
      box: [270, 106, 20, 44],
      fill: outline,
    });
    const list = (...texts) =>
      shape(texts.map((text) => slideParagraph(text)).join(""), { box: [60, 60, 200, 300] });
    expect(fitting(await slide(list("Wages", "Rent", "Tax", "Food") + brace))).toMatchObject([
      { code: "text-overflow", place: "slide 1", message: expect.stringContaining('lines up with "Brace"') },
    ]);
    expect(fitting(await slide(list("Rent", "Tax", "Food", "Cars", "Wages") + brace))).toEqual([]);
  });

  const listOf = (box, ...texts) => shape(texts.map((text) => slideParagraph(text)).join(""), { box });
  const leftBehind = (name) => [
    { place: "slide 1", message: expect.stringContaining(`lines up with "${name}"`) },
  ];

  test("a shape with words that a text was typed round is reported once other lines are beside it", async () => {
    const badge = shape("1", { name: "Badge", box: [220, 106, 36, 44], fill: solid("accent1") });
    const list = listOf([60, 60, 200, 300], "Wages", "Rent", "Tax", "Food");
    expect(fitting(await slide(list + badge))).toMatchObject(leftBehind("Badge"));
  });

  test("a panel under text that hangs out of its box is reported once the text has left it", async () => {
    const panel = shape("<a:p></a:p>", { name: "Panel", box: [50, 215, 220, 22], fill: solid("accent1") });
    const list = listOf([60, 60, 200, 30], ...Array(8).fill("Rent"), "Wages");
    expect(fitting(await slide(panel + list))).toMatchObject(leftBehind("Panel"));
  });

  test("a tick of drawn lines is reported where its text goes to the other side", async () => {
    const stroke = shape("<a:p></a:p>", { name: "Tick", preset: "line", box: [48, 68, 8, 14] })
      .replaceAll("p:sp>", "p:cxnSp>")
      .replace(/<p:txBody>.*<\/p:txBody>/, "");
    const box = [48, 68, 8, 14];
    const deck = await buildDeck([listOf([60, 60, 600, 300], "Rent", "Tax") + group(box, box, stroke)]);
    const hebrew = { translate: async () => "שכר דירה" };
    expect(fitting(await translate("a.pptx", deck, hebrew, { to: "he" }))).toMatchObject(leftBehind("Tick"));
    expect(fitting(await translate("a.pptx", deck, { translate: async () => "Huur" }))).toEqual([]);
  });

  test("SmartArt that was saved without its shapes is reported where a word is longer than any before", async () => {
    const deck = await buildDeck([{ shapes: "", parts: smartArtParts("ppt", "Assistant").slice(0, 1) }]);
    const saying = async (answer) =>
      fitting(await translate("a.pptx", deck, { translate: async () => answer }));
    expect(await saying("Directiemedewerker")).toMatchObject([{ code: "text-overflow", place: "slide 1" }]);
    expect(await saying("Hulp van de baas")).toEqual([]);
  });

  test("a chart's upright labels have only the room above a note that lies on its foot", async () => {
    const chart = chartPart("ppt", { title: "Costs", series: "Euros", categories: ["Wages"], values: [1] });
    const sides = Object.entries({ x: 0.1, y: 0.1, w: 0.8, h: 0.3 }).map(
      ([name, share]) => `<c:${name} val="${share}"/>`,
    );
    chart.xml = chart.xml
      .replace("<c:plotArea>", `$&<c:layout><c:manualLayout>${sides.join("")}</c:manualLayout></c:layout>`)
      .replace('<c:crossAx val="2"/>', '<c:txPr><a:bodyPr rot="-5400000"/><a:p/></c:txPr>$&');
    const frame = graphicFrame("Chart", [60, 60, 400, 400], CHART_GRAPHIC);
    const note = shape("Source: our books", { box: [60, 280, 400, 30] });
    expect(fitting(await slide({ shapes: frame, parts: [chart] }))).toEqual([]);
    expect(fitting(await slide({ shapes: frame + note, parts: [chart] }))).toMatchObject([
      { code: "text-overflow", message: expect.stringContaining("a chart's labels") },
    ]);
  });

  test("a word of bold Verdana that just filled its box is not broken", async () => {
    const bold =
      '<a:p><a:r><a:rPr b="1" sz="1800"><a:latin typeface="Verdana"/></a:rPr><a:t>Responsiveness</a:t></a:r></a:p>';
    const deck = await buildDeck([shape(bold, { box: [60, 60, 180, 200] })]);
    const result = await translate("a.pptx", deck, { translate: async () => "Responsivenesses" });
    expect(fitting(result)).toMatchObject([{ code: "text-shrunk", scale: 0.83 }]);
  });

  test("a text box that lies on a chart does not grow over its plot", async () => {
    const chart = chartPart("ppt", { title: "Costs", series: "Euros", categories: ["Rent"], values: [1] });
    const caption = textBox("Keep the door shut", { box: [80, 70, 260, 30] });
    const shapes = graphicFrame("Chart", [60, 60, 400, 300], CHART_GRAPHIC) + caption;
    expect((await slide({ shapes, parts: [chart] })).xml).toContain('cx="3302000" cy="381000"');
  });

  test("a chart's labels shrink together where they no longer fit under their columns", async () => {
    const categories = ["Wages", "Rent", "Tax", "Food", "Cars"];
    const chart = chartPart("ppt", {
      title: "Costs",
      series: "Euros",
      categories,
      values: [1, 2, 3, 4, 5],
      size: 1400,
    });
    const { bytes, report } = await slide({
      shapes: graphicFrame("Chart", [60, 60, 400, 300], CHART_GRAPHIC),
      parts: [chart],
    });
    expect(await partOf(bytes, chart.path)).toMatch(/<\/c:chart><c:txPr.*?sz="(8|9|1[0-3])00"/);
    expect(report.warnings.map(({ message }) => message).join()).toContain("a chart's labels");
  });
});

describe("OpenDocument", () => {
  async function content(name, kind, body) {
    const result = await translate(name, await openDocument(kind, body, { styles: ODF_STYLES }), longer);
    return { ...result, xml: await partOf(result.bytes, "content.xml") };
  }
  const frame = (top, text) =>
    `<draw:frame svg:x="1cm" svg:y="${top}cm" svg:width="8cm" svg:height="0.6cm"><draw:text-box><text:p>${text}</text:p></draw:text-box></draw:frame>`;

  test("a row of exact height grows", async () => {
    const { xml } = await content(
      "a.odt",
      "text",
      odfTable(odfCell("Keep the door shut"), 'table:style-name="Exact"'),
    );
    expect(xml).toContain('<table:table-row table:style-name="fitted1">');
    expect(xml).toMatch(
      /"fitted1" style:family="table-row"><style:table-row-properties style:min-row-height="\d+/,
    );
  });

  test("a box on a slide takes free room, and otherwise shrinks", async () => {
    const page = (shapes) => content("a.odp", "presentation", `<draw:page>${shapes}</draw:page>`);
    const alone = await page(frame(2, "Keep the door shut"));
    expect(alone.xml).toMatch(/svg:height="[23]\d[\d.]*pt"/);
    expect(fitting(alone)).toEqual([]);
    const wall = '<draw:rect svg:x="9cm" svg:y="1cm" svg:width="3cm" svg:height="5cm"/>';
    const hemmed = await page(frame(2, "Keep the door shut") + frame(2.6, "12") + wall);
    expect(hemmed.xml).toMatch(/fo:font-size="(8|9|10|11)pt"/);
    expect(fitting(hemmed)).toMatchObject([{ code: "text-shrunk", place: "slide 1" }]);
  });
});
