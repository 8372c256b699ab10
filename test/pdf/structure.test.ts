import { expect, onTestFinished, test } from "vitest";
import { startLlmServer } from "../support/llm-server.mjs";
import { recording, upper } from "../support/providers.js";
import { extract, translate } from "../support/translate.js";
import { buildPdf, lines, PROSE, rectangle, runs, text, widthOf } from "./build.js";

const textsOf = async (page, finish) =>
  (await extract("a.pdf", await buildPdf([page], finish))).segments.map((segment) => segment.text);

test("the entries of a menu, and a tick box's answer and the question beside it, are apart", async () => {
  const menu = text(40, 40, "Our Boats") + text(95, 40, "Day Trips") + text(148, 40, "About Us");
  const question = "Will you bring a bicycle or any other large";
  const form =
    rectangle(40, 72, 8, 8) +
    text(52, 80, "No") +
    text(75, 80, question) +
    text(40, 92, "item of luggage on board?");
  expect(await textsOf(menu + form)).toEqual([
    "Our Boats",
    "Day Trips",
    "About Us",
    "No",
    `${question} item of luggage on board?`,
  ]);
});

test("a narrow justified column is whole, however far its spaces stretch", async () => {
  const spread = (y, first, last) => text(40, y, first) + text(140 - widthOf(last), y, last);
  const full = "boats that leave at six";
  const page =
    spread(60, "Several", "wooden") +
    text(40, 72, full, { before: `${(100 / widthOf(full)) * 100} Tz` }) +
    spread(84, "return", "before") +
    text(40, 96, "nightfall.");
  expect(await textsOf(page)).toEqual([`Several wooden ${full} return before nightfall.`]);
});

test("structure tags part paragraphs that look like one", async () => {
  const first = [...PROSE.slice(0, 2), "it reaches the old harbour and then the open sea."];
  const marked = (id, operators) => `/Body <</MCID ${id}>> BDC ${operators} EMC\n`;
  const page = marked(0, lines(40, 60, first)) + marked(1, lines(40, 96, PROSE));
  const addTree = (document) => {
    const { context, catalog } = document;
    const K = [0, 1].map((id) => ({ S: "Body", Pg: document.getPage(0).ref, K: id }));
    catalog.set(
      context.obj("StructTreeRoot"),
      context.obj({ K: { S: "Document", K }, RoleMap: { Body: "P" } }),
    );
  };
  expect(await textsOf(page)).toHaveLength(1);
  expect(await textsOf(page, addTree)).toEqual([first.join(" "), PROSE.join(" ")]);
});

test("small capitals are read as the letters they stand for, with no tags", async () => {
  const [large, small] = [{ size: 16 }, { size: 12 }];
  const heading = runs(40, 60, [
    ["H", large],
    ["ARBOUR OF THE ", small],
    ["N", large],
    ["ORTH", small],
  ]);
  expect(await textsOf(heading)).toEqual(["Harbour of the North"]);
});

test("a medium weight among a light one is a span", async () => {
  const font = (BaseFont) => ({
    Type: "Font",
    Subtype: "Type1",
    BaseFont,
    FirstChar: 32,
    LastChar: 126,
    Widths: Array.from({ length: 95 }, (_, code) => widthOf(String.fromCharCode(code + 32), "sans", 1000)),
  });
  const content =
    text(40, 60, "Boats may be late.", { font: "light" }) +
    text(43 + widthOf("Boats may be late."), 60, "Come early", { font: "medium" });
  expect(
    await textsOf({ content, fonts: () => ({ light: font("Inter-Light"), medium: font("Inter-Medium") }) }),
  ).toEqual(["Boats may be late. <g1>Come early</g1>"]);
});

const NAMES = ["Northern Coastal Ferry Company", "Harbour Services Division"];

test("lines that may belong together stay apart and are reported, where no LLM can tell", async () => {
  const { document, report } = await translate("a.pdf", await buildPdf([lines(40, 60, NAMES)]), upper);
  expect(document.segments.map((segment) => segment.text)).toEqual(NAMES);
  expect(report.warnings).toContainEqual(expect.objectContaining({ code: "lines-apart", place: "page 1" }));
});

test.each([
  [[1], [NAMES.join(" ")]],
  [[], NAMES],
])("an LLM that answers %j settles them, in one request for all pages", async (join, texts) => {
  const server = await startLlmServer({ respond: ({ task }) => task?.pairs && { json: { join } } });
  onTestFinished(() => server.close());
  const source = await buildPdf([lines(40, 60, NAMES), lines(40, 60, NAMES)]);
  const { document, codes } = await translate("a.pdf", source, undefined, server.settings);
  expect(document.segments.map((segment) => segment.text)).toEqual([...texts, ...texts]);
  expect(server.requests.filter(({ task }) => task?.pairs)).toHaveLength(1);
  expect(codes).not.toContain("lines-apart");
});

test("ocr_pages reads a page as it is shown, whatever it claims to say", async () => {
  const map = "1 begincodespacerange <00><ff> endcodespacerange 1 beginbfchar <65><0061> endbfchar";
  const fonts = (stream) => ({
    wrong: { Type: "Font", Subtype: "Type1", BaseFont: "Helvetica", ToUnicode: stream(map) },
  });
  const page = { content: text(40, 60, "Seven green steamers", { font: "wrong", size: 16 }), fonts };
  const provider = recording();
  await translate("a.pdf", await buildPdf([page, page]), provider, { ocr_pages: "2" });
  expect(provider.sent.toSorted()).toEqual(["nl: Savan graan staamars", "nl: Seven green steamers"]);
});

test("a cell is sent with its column's header and its row's label", async () => {
  const rows = [
    ["Room", "Door", "Light"],
    ["Kitchen", "Open", "Off"],
  ];
  const content = rows
    .flatMap((row, y) =>
      row.map(
        (words, x) => rectangle(40 + x * 80, 40 + y * 20, 80, 20) + text(44 + x * 80, 54 + y * 20, words),
      ),
    )
    .join("");
  const { segments } = await extract("a.pdf", await buildPdf([content]));
  expect(segments.find((segment) => segment.text === "Open")?.context).toEqual({
    column: "Door",
    row: "Kitchen",
  });
});

test("cells that stand no further apart than words are parted where the next row shows their column", async () => {
  const [first, second] = ["Night ferry", "20 to 30 cars"];
  const [middle, last] = [43 + widthOf(first), 46 + widthOf(first) + widthOf(second)];
  const page =
    text(40, 60, first) +
    text(middle, 60, second) +
    text(last, 60, "North pier") +
    text(40, 75, "Tug") +
    text(middle, 75, "None") +
    text(last, 75, "Old dock");
  expect((await textsOf(page)).toSorted()).toEqual(
    [first, second, "North pier", "Tug", "None", "Old dock"].sort(),
  );
});

test("a Greek letter to which Word gave a private code is no tick box", async () => {
  const map = "1 begincodespacerange <00> <FF> endcodespacerange 1 beginbfchar <71> <F071> endbfchar";
  const fonts = (stream) => ({
    math: { Type: "Font", Subtype: "Type1", BaseFont: "Symbol", ToUnicode: stream(map) },
  });
  const content = runs(40, 60, [["The ramp lies at an angle "], ["q", { font: "math" }], [" to the deck."]]);
  expect(await textsOf({ content, fonts })).toEqual(["The ramp lies at an angle <x1/> to the deck."]);
});
