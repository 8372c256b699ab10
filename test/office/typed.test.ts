import { stripTags } from "@isoglot/model";
import { descendants, findChild, parseXml, textOf } from "@isoglot/platform/xml";
import { createZip, openZip } from "@isoglot/platform/zip";
import { describe, expect, test } from "vitest";
import { upper } from "../support/providers.js";
import { translate } from "../support/translate.js";
import * as deck from "./decks.js";
import { buildDocument, field, paragraph, run, wordPart } from "./documents.js";
import { paragraphsOf, partOf } from "./ooxml.js";
import * as odf from "./open-documents.js";

const TAB = "<w:r><w:tab/></w:r>";
const HIDDEN = "<w:vanish/>";
const MONO = '<w:rFonts w:ascii="Consolas"/>';
const answering = (answers) => ({ translate: async (text) => answers[text] ?? text });

async function through(name, source, part, provider = upper, options = {}) {
  const result = await translate(name, await source, provider, options);
  const xml = await partOf(result.bytes, part);
  return {
    ...result,
    xml,
    sent: result.document.segments.map(({ text }) => text),
    paragraphs: paragraphsOf(xml),
  };
}

const word = (body, provider, { parts, ...options } = {}) =>
  through("a.docx", buildDocument(body, { parts }), "word/document.xml", provider, options);

const textsWith = (xml, property) =>
  descendants(parseXml(xml), "r")
    .filter((each) => findChild(each, "rPr", property))
    .map(textOf);

async function edited(source, path, change) {
  const zip = await openZip(await source);
  const files = Object.fromEntries(zip.names.map((name) => [name, zip.read(name)]));
  return createZip({ ...files, [path]: change(files[path].toString()) });
}

describe("Word", () => {
  test("a sentence typed over paragraphs is sent whole, without its marker, and comes back over them", async () => {
    const lines =
      paragraph("(b) The crew must close the forward") +
      paragraph(run("   hatch ", "") + run("first", "<w:b/>") + run("."));
    const cell = (content) => `<w:tc>${paragraph(content)}</w:tc>`;
    const cells = `<w:tbl><w:tr>${cell("The last word in this cell is the")}${cell("start of another.")}</w:tr></w:tbl>`;
    const source = "The crew must close the forward hatch <g1>first</g1>.";
    const answer = "Die Besatzung muss <g1>zuerst</g1> die vordere Luke schließen.";
    const { sent, paragraphs, xml } = await word(lines + cells, answering({ [source]: answer }));
    expect(sent).toEqual([source, "The last word in this cell is the", "start of another."]);
    expect(paragraphs.slice(0, 2)).toEqual([
      "(b) Die Besatzung muss zuerst die vordere",
      "   Luke schließen.",
    ]);
    expect(textsWith(xml, "b")).toEqual(["zuerst"]);
  });

  test("a drop cap, or a large first letter, goes to the first letter of the translation", async () => {
    const large = '<w:sz w:val="120"/>';
    const body =
      paragraph(run("W", large), '<w:framePr w:dropCap="drop"/>') +
      paragraph("hy wait?") +
      paragraph(run("W", large) + run("inter came"));
    const answers = answering({ "Why wait?": "¿Por qué esperar?", "Winter came": "Llegó el invierno" });
    const { paragraphs, xml } = await word(body, answers);
    expect(paragraphs).toEqual(["¿P", "or qué esperar?", "Llegó el invierno"]);
    expect(textsWith(xml, "sz")).toEqual(["¿P", "L"]);
    const arabic = await word(body, answering({ "Why wait?": "لماذا" }), { to: "ar" });
    expect(arabic.paragraphs.slice(0, 2)).toEqual(["", "لماذا"]);
  });

  test("columns made with tabs or spaces are separate segments, and one may fail alone", async () => {
    const row = run("a.") + TAB + run("Ship") + TAB + run("12") + TAB + run("Home port      Master");
    const { sent, xml } = await word(paragraph(row), answering({ "Home port": "Thuishaven" }));
    expect(sent).toEqual(["Ship", "Home port", "Master"]);
    expect(textOf(parseXml(xml.replaceAll("<w:tab/>", "|")))).toBe("a.|Ship|12|Thuishaven      Master");
  });

  test("spaces that only stretch a line make no columns", async () => {
    const line = "Notice     of     the     Annual     Meeting";
    expect((await word(paragraph(line))).sent).toEqual([line]);
  });

  test("code stays, by its font or its style, and a letter typed in Courier does not", async () => {
    const styles = wordPart(
      "styles",
      `<w:style w:type="character" w:styleId="C"><w:rPr>${MONO}</w:rPr></w:style>`,
    );
    const body = [
      run("Call ") + run("open door", '<w:rStyle w:val="C"/>') + run(" first"),
      run("if (isOpen) {", MONO),
      run("stop", MONO),
      run("We thank you for the letter.", MONO),
    ];
    const { paragraphs, document, codes } = await word(body.map((each) => paragraph(each)).join(""), upper, {
      parts: [styles],
    });
    expect(paragraphs).toEqual([
      "CALL open door FIRST",
      "if (isOpen) {",
      "stop",
      "WE THANK YOU FOR THE LETTER.",
    ]);
    expect(document.segments[0].context.standsFor).toEqual({ 1: "open door" });
    expect(codes).toEqual(["text-kept"]);
  });

  test("a formula is kept whole, and a raised ending never lifts a word", async () => {
    const [low, high] = ["subscript", "superscript"].map((value) => `<w:vertAlign w:val="${value}"/>`);
    const body =
      run("Less CO") +
      run("2", low) +
      run(" per m") +
      run("3", high) +
      run(" since the 19") +
      run("th", high) +
      run(" century, page ") +
      field("PAGE", "4");
    const source = "Less <x1/> per m<x2/> since the 19<g3>th</g3> century, page <x4/>";
    const { xml, document } = await word(
      paragraph(body),
      answering({ [source]: "Menos <x1/> por m<x2/> desde el <g3>siglo XIX</g3>, <x4/>" }),
    );
    expect(document.segments[0]).toMatchObject({
      text: source,
      context: { standsFor: { 1: "CO2", 4: "page number" } },
    });
    expect(textsWith(xml, "vertAlign")).toEqual(["2", "3"]);
  });

  test("hidden text is a segment of its own, and stays hidden whatever the answer", async () => {
    const body =
      paragraph(run("We ") + run("can go as low as ten if they insist ", HIDDEN) + run("agree.")) +
      paragraph(run("Secret note", HIDDEN));
    const careless = {
      translate: async (text) => stripTags(text, "").toUpperCase() + (text.match(/<x\d\/>/) ?? ""),
    };
    const { sent, xml } = await word(body, careless);
    expect(sent).toEqual(["We <x1/>agree.", "can go as low as ten if they insist", "Secret note"]);
    expect(textsWith(xml, "vanish")).toEqual(["CAN GO AS LOW AS TEN IF THEY INSIST ", "SECRET NOTE"]);
    const skipped = await word(body, upper, { skip_hidden: true });
    expect(JSON.stringify(skipped.document.segments)).not.toMatch(/ten|Secret/);
    expect(textsWith(skipped.xml, "vanish")).toEqual(["can go as low as ten if they insist ", "Secret note"]);
  });

  test("a cell is sent with its column's header and its row's label", async () => {
    const row = (...texts) =>
      `<w:tr>${texts.map((text) => `<w:tc>${paragraph(text)}</w:tc>`).join("")}</w:tr>`;
    const look = '<w:tblPr><w:tblLook w:val="04A0"/></w:tblPr>';
    const { document } = await word(`<w:tbl>${look}${row("Gate", "State")}${row("North", "Open")}</w:tbl>`);
    expect(document.segments.map(({ context }) => context)).toEqual([
      undefined,
      undefined,
      { column: "Gate" },
      { column: "State", row: "North" },
    ]);
  });

  test("a link's tip is cut to the length that Word accepts, with a warning", async () => {
    const link = `<w:hyperlink w:anchor="a" w:tooltip="See the map">${run("12")}</w:hyperlink>`;
    const { xml, codes } = await word(
      paragraph(link),
      answering({ "See the map": "Zie de kaart ".repeat(30).trim() }),
    );
    expect(/w:tooltip="([^"]*)"/.exec(xml)[1]).toMatch(/^.{240,259}…$/);
    expect(codes).toContain("translation-adjusted");
  });

  test("Arabic that was only pushed to the right starts on the left in English", async () => {
    const { xml } = await word(paragraph("مرحبا", '<w:jc w:val="right"/>'), answering({ مرحبا: "Hello" }), {
      from: "ar",
      to: "en",
    });
    expect(xml).toContain('<w:pPr><w:jc w:val="left"/></w:pPr>');
  });
});

describe("slides", () => {
  const SLIDE = "ppt/slides/slide1.xml";
  const BOX = { box: [60, 60, 800, 300] };
  const slide = (shapes, options) => through("a.pptx", deck.buildDeck([shapes]), SLIDE, upper, options);

  test("typed lines are joined, but not bullets; columns are parted; code stays", async () => {
    const lines = deck.paragraph("We shall sail as soon as the") + deck.paragraph("tide has turned.");
    const code = deck.paragraph(deck.run("sail(tide);", "", '<a:latin typeface="Menlo"/>'));
    const { sent, paragraphs } = await slide(
      deck.shape(lines + deck.paragraph("Port\tDeparture") + code, BOX) + deck.bullets(lines),
    );
    expect(sent).toEqual([
      "We shall sail as soon as the tide has turned.",
      "Port",
      "Departure",
      "We shall sail as soon as the",
      "tide has turned.",
    ]);
    expect(paragraphs.slice(0, 4)).toEqual([
      "WE SHALL SAIL AS SOON AS THE",
      "TIDE HAS TURNED.",
      "PORT\tDEPARTURE",
      "sail(tide);",
    ]);
  });

  test("alignment and tables turn round only when the direction does", async () => {
    const shapes =
      deck.shape(deck.paragraph("Sales", 'rtl="1" algn="l"'), BOX) +
      deck.table([["Port", "Day"]], [60, 400, 400, 40]);
    const same = await slide(shapes, { to: "es" });
    expect(same.xml).toContain('<a:pPr rtl="1" algn="l"/>');
    expect(same.xml).toContain("<a:tblPr/>");
    const turned = await slide(shapes, { to: "he" });
    expect(turned.xml).toContain('<a:pPr rtl="1" algn="r"/>');
    expect(turned.xml).toContain('<a:tblPr rtl="1"/>');
  });

  test("--skip-hidden leaves hidden slides and shapes unsent", async () => {
    const aside = deck.shape("Aside", BOX).replace("<p:cNvPr ", '<p:cNvPr hidden="1" ');
    const source = edited(
      deck.buildDeck([deck.title("Shown") + aside, deck.title("Backup")]),
      "ppt/slides/slide2.xml",
      (xml) => xml.replace("<p:sld ", '<p:sld show="0" '),
    );
    expect((await through("a.pptx", source, SLIDE)).sent).toEqual(["Shown", "Aside", "Backup"]);
    expect((await through("a.pptx", source, SLIDE, upper, { skip_hidden: true })).sent).toEqual(["Shown"]);
  });
});

test("OpenDocument text is read as it was typed", async () => {
  const styles = Object.entries({
    Hidden: 'text:display="none"',
    Code: 'style:font-name="Liberation Mono"',
    Low: 'style:text-position="sub 58%"',
  }).map(
    ([name, look]) =>
      `<style:style style:name="${name}" style:family="text"><style:text-properties ${look}/></style:style>`,
  );
  const body = [
    "a) The crew must close the forward",
    "hatch before sailing.",
    odf.span("Bold", "Ship<text:tab/>Home port"),
    `Run ${odf.span("Code", "make all")} with H${odf.span("Low", "2")}O nearby. ${odf.span("Hidden", "Not really.")}`,
    odf.span("Code", "total = 1;"),
  ];
  const source = edited(odf.openDocument("text", body.map(odf.paragraph).join("")), "content.xml", (xml) =>
    xml.replace("<office:automatic-styles>", `$&${styles.join("")}`),
  );
  const { sent, xml } = await through("a.odt", source, "content.xml");
  expect(sent.slice(0, 3)).toEqual([
    "The crew must close the forward hatch before sailing.",
    "Ship",
    "Home port",
  ]);
  expect(descendants(parseXml(xml), "p").map(textOf)).toEqual([
    "a) THE CREW MUST CLOSE THE FORWARD",
    "HATCH BEFORE SAILING.",
    "SHIPHOME PORT",
    "RUN make all WITH H2O NEARBY. NOT REALLY.",
    "total = 1;",
  ]);
  expect(xml).toContain(odf.span("Hidden", "NOT REALLY."));
  expect((await through("a.odt", source, "content.xml", upper, { skip_hidden: true })).sent).toEqual(
    sent.slice(0, -1),
  );
});
