// How a workbook reads once it is translated: widths and heights, direction, and what is left out.
import JSZip from "jszip";
import { describe, expect, onTestFinished, test } from "vitest";
import { startLlmServer } from "../support/llm-server.mjs";
import { recording, upper } from "../support/providers.js";
import { translate } from "../support/translate.js";
import { partOf } from "./ooxml.js";
import { openDocument, table } from "./open-documents.js";
import { DRAWING_NAMESPACES, NAMESPACES, readWorkbook, workbook } from "./workbooks.js";

const SHEET = "xl/worksheets/sheet1.xml";
const STYLES = {
  type: "styles",
  path: "xl/styles.xml",
  xml: `<styleSheet ${NAMESPACES}><fonts count="1"><font><sz val="11"/><name val="Calibri"/></font></fonts><cellXfs count="2"><xf fontId="0"/><xf fontId="0"><alignment horizontal="left" wrapText="1"/></xf></cellXfs></styleSheet>`,
};
const columns = (...widths) =>
  `<cols>${widths.map((width, index) => `<col min="${index + 1}" max="${index + 1}" width="${width}"/>`).join("")}</cols>`;
const saying = (answer) => ({ translate: async (text) => (text === "Staff costs" ? answer : text) });
const longer = saying("Kosten van het personeel");

async function run(sheets, provider, settings, after = "") {
  const result = await translate(
    "book.xlsx",
    await workbook(sheets, { parts: [STYLES], after }),
    provider,
    settings,
  );
  return { ...result, ...(await readWorkbook(result.bytes)) };
}

describe("a drawing near the end of a printed page", () => {
  const corner = (name, row) =>
    `<xdr:${name}><xdr:col>1</xdr:col><xdr:row>${row - 1}</xdr:row></xdr:${name}>`;
  const drawn = (top, bottom) => ({
    type: "drawing",
    path: "xl/drawings/drawing1.xml",
    xml: `<xdr:wsDr ${DRAWING_NAMESPACES}><xdr:twoCellAnchor>${corner("from", top)}${corner("to", bottom)}</xdr:twoCellAnchor></xdr:wsDr>`,
  });
  const rows = [["Staff costs", 45]];

  test("is reported where a taller row pushes it over that end", async () => {
    const warned = async (bottom) =>
      (await run({ Sheet1: { rows, before: columns(12, 78), parts: [drawn(30, bottom)] } }, longer)).report
        .warnings;
    expect(await warned(45)).toMatchObject([{ code: "text-overflow", place: "Sheet1!B30" }]);
    expect(await warned(35)).toEqual([]);
  });

  test("keeps the columns of a sheet that is scaled to its page's width, and so the scale", async () => {
    const before = `<sheetPr><pageSetUpPr fitToPage="1"/></sheetPr>${columns(12, 120)}`;
    const widths = async (bottom) => {
      const sheet = {
        rows,
        before,
        after: '<pageSetup fitToHeight="0"/>',
        parts: [drawn(bottom - 2, bottom)],
      };
      return (await run({ Sheet1: sheet }, longer)).part(SHEET);
    };
    expect(await widths(70)).toContain(columns(12, 120));
    expect(await widths(10)).not.toContain(columns(12, 120));
  });
});

describe("longer text", () => {
  test("widens its own column, where a neighbour would cut it off", async () => {
    const before = '<cols><col min="1" max="3" width="12" style="0"/></cols>';
    const { part, codes } = await run({ Sheet1: { rows: [[1, "Staff costs", 45]], before } }, longer);
    const widths = [...part(SHEET).matchAll(/<col min="(\d)" max="\1" width="([\d.]+)" style="0"/g)];
    expect(widths.map(([, , width]) => Math.round(width))).toEqual([12, 23, 12]);
    expect(codes).toEqual([]);
  });

  test("changes nothing where it can run on over empty cells", async () => {
    const { part } = await run(
      { Sheet1: { rows: [["Staff costs", null, null, 45]], before: columns(12) } },
      longer,
    );
    expect(part(SHEET)).toContain(columns(12));
    expect(part("xl/styles.xml")).toContain(STYLES.xml);
  });

  test("wraps in a taller row, where a wider column would push another off the page", async () => {
    const { part } = await run({ Sheet1: { rows: [["Staff costs", 45]], before: columns(12, 78) } }, longer);
    expect(part(SHEET)).toContain(columns(12, 78));
    expect(part(SHEET)).toMatch(/<row r="1" ht="[34]\d[\d.]*"><c r="A1" t="s" s="2">/);
    expect(part("xl/styles.xml")).toMatch(/<cellXfs count="3">.*<alignment wrapText="1"\/><\/xf><\/cellXfs>/);
  });

  test("shrinks where one word can neither wrap nor have room, and says so", async () => {
    const sheet = { rows: [["Staff costs", 45]], before: columns(12, 78) };
    const { part, report } = await run({ Sheet1: sheet }, saying("Personeelskost"));
    expect(part("xl/styles.xml")).toMatch(/<fonts count="2">.*<font><sz val="[89]"\/>/);
    expect(report.warnings).toMatchObject([{ code: "text-shrunk", place: "Sheet1!A1" }]);
  });

  test("wraps where it would run off the paper", async () => {
    const sheet = { rows: [["Staff costs"], [1, 2]], before: columns(60, 20) };
    const { part } = await run({ Sheet1: sheet }, saying("Kosten van het personeel ".repeat(5).trim()));
    expect(part(SHEET)).toContain('<c r="A1" t="s" s="2">');
  });

  test("gives a row of one line a height once it wraps, in a sheet that states heights", async () => {
    const rows = [[{ raw: 's="1" t="inlineStr"><is><t>Staff costs</t></is>' }], ["Total"]];
    const zip = await JSZip.loadAsync(
      await workbook({ Sheet1: { rows, before: columns(14) } }, { parts: [STYLES] }),
    );
    const sheetOf = async () =>
      partOf(
        (await translate("book.xlsx", await zip.generateAsync({ type: "nodebuffer" }), longer)).bytes,
        SHEET,
      );
    expect(await sheetOf()).toContain('<row r="1">');
    zip.file(SHEET, (await zip.file(SHEET).async("string")).replace('<row r="2"', '<row r="2" ht="18"'));
    expect(await sheetOf()).toMatch(/<row r="1" ht="30[\d.]*">/);
  });

  test("widens a pivot table's column whatever the print, since a refresh would undo any wrapping", async () => {
    const cache = {
      type: "pivotCacheDefinition",
      path: "xl/pivotCache/cache1.xml",
      xml: `<pivotCacheDefinition ${NAMESPACES}><cacheSource type="worksheet"><worksheetSource ref="B2:B3" sheet="Sheet1"/></cacheSource></pivotCacheDefinition>`,
    };
    const xml = `<pivotTableDefinition ${NAMESPACES} name="Totals"><location ref="A1:B1"/></pivotTableDefinition>`;
    const parts = [{ type: "pivotTable", path: "xl/pivotTables/pivot1.xml", xml, parts: [cache] }];
    const { part, report } = await run(
      { Sheet1: { rows: [["Staff costs", 45]], before: columns(12, 78), parts } },
      longer,
    );
    expect(part(SHEET)).toMatch(/<col min="1" max="1" width="2[23]/);
    expect(report.warnings).toMatchObject([
      { place: "Sheet1!A1", message: expect.stringContaining("printed page") },
    ]);
  });

  test("is reported where one section of a page header comes to lie over the next", async () => {
    const header = (codes) => ({
      rows: [["Total"]],
      after: `<headerFooter><oddHeader>&amp;L${codes}Staff costs&amp;C&amp;P</oddHeader></headerFooter>`,
    });
    expect((await run({ Sheet1: header("") }, longer)).codes).toEqual([]);
    expect((await run({ Sheet1: header("&amp;28") }, longer)).report.warnings).toMatchObject([
      { code: "text-overflow", place: "sheet Sheet1, header" },
    ]);
  });

  test("makes the row of a merged cell taller, which no application does by itself", async () => {
    const rows = [[{ raw: 's="1" t="inlineStr"><is><t>Staff costs</t></is>' }]];
    const after = '<mergeCells><mergeCell ref="A1:B1"/></mergeCells>';
    const { part } = await run({ Sheet1: { rows, before: columns(7, 7), after } }, longer);
    expect(part(SHEET)).toMatch(/<row r="1" ht="30[\d.]*" customHeight="1">/);
  });

  test("widens a column in OpenDocument too", async () => {
    const bytes = await openDocument("spreadsheet", table("Sheet1", [["Staff costs", 45]]));
    const xml = await partOf((await translate("book.ods", bytes, longer)).bytes, "content.xml");
    expect(xml).toContain('<table:table-column table:style-name="fitted1"/>');
    expect(xml).toMatch(/style:column-width="1[12]\d[\d.]*pt"/);
  });
});

test("a sheet turns round for a language that runs the other way, and only then", async () => {
  const sheets = { Sheet1: { rows: [["Staff costs", 45]] } };
  const hebrew = await run(sheets, saying("עלויות הצוות"), { to: "he" });
  expect(hebrew.part(SHEET)).toMatch(/<sheetView rightToLeft="1" workbookViewId="0"\/><\/sheetViews><cols>/);
  expect(hebrew.part("xl/styles.xml")).toContain('horizontal="right"');
  expect((await run(sheets, upper)).part(SHEET)).not.toContain("rightToLeft");
  const before = '<sheetViews><sheetView rightToLeft="1" workbookViewId="0"/></sheetViews>';
  const turned = { Sheet1: { ...sheets.Sheet1, before } };
  expect((await run(turned, upper, { from: "he" })).part(SHEET)).toContain('rightToLeft="0"');
  expect((await run(turned, upper, { from: "he", to: "ar" })).part(SHEET)).toContain('rightToLeft="1"');
});

describe("leaving out", () => {
  test("a hidden sheet is not sent, but its keys and references follow", async () => {
    const provider = recording();
    const Salaries = {
      isHidden: true,
      rows: [["Secret plan", { inline: "<t>Chair</t>" }, "=COUNTIF(Orders!A:A,B1)"]],
    };
    const { sheets, names } = await run({ Salaries, Orders: [["Chair"]] }, provider, { skip_hidden: true });
    expect(provider.sent.sort()).toEqual(["nl: Chair", "nl: Orders"]);
    expect(names).toEqual(["Salaries", "ORDERS"]);
    expect(sheets[0]).toMatchObject({
      A1: "Secret plan",
      B1: "CHAIR",
      C1: expect.stringContaining("ORDERS"),
    });
  });

  test("an LLM sees nothing of a hidden sheet, in a study or as context", async () => {
    const server = await startLlmServer();
    onTestFinished(() => server.close());
    const Salaries = {
      isHidden: true,
      rows: [
        ["Secret name", "Secret seat"],
        ["Secret person", "Chair"],
      ],
    };
    const sentences = Array.from({ length: 150 }, (_, row) => [
      `The chair of order ${row} was sent by post today.`,
    ]);
    await run({ Salaries, Orders: [["Chair"], ...sentences] }, undefined, {
      ...server.settings,
      skip_hidden: true,
    });
    expect(server.studies).not.toEqual([]);
    expect([...server.studies, ...server.requests].map(({ raw }) => raw).join()).not.toMatch(
      /Secret|Salaries/,
    );
  });

  const rows = [
    ["Name", "Remark"],
    ["Chair", "Chair"],
    ["Table", "Very heavy"],
  ];

  test.each(["remark", "2", "B"])(
    "--columns %s translates one column, even of a string that another shares",
    async (name) => {
      const provider = recording();
      const { sheets, names } = await run({ Orders: rows }, provider, { columns: [name] });
      expect(sheets[0]).toEqual({
        A1: "Name",
        B1: "REMARK",
        A2: "Chair",
        B2: "CHAIR",
        A3: "Table",
        B3: "VERY HEAVY",
      });
      expect(provider.sent).toHaveLength(3);
      expect(names).toEqual(["Orders"]);
    },
  );

  test("--columns applies to OpenDocument, and refuses a name that no sheet has", async () => {
    const bytes = await openDocument("spreadsheet", table("Orders", rows));
    const result = await translate("book.ods", bytes, upper, { columns: ["Remark"] });
    expect(
      (await partOf(result.bytes, "content.xml"))
        .match(/chair|table<|very heavy/gi)
        .filter((text) => !text.startsWith("t")),
    ).toEqual(["Chair", "CHAIR", "Table<", "VERY HEAVY"]);
    await expect(translate("book.ods", bytes, upper, { columns: ["Remarks"] })).rejects.toThrow(
      /no column "Remarks".*Remark/,
    );
  });
});

test("a sheet keeps its name where the new one would make a formula longer than Excel allows", async () => {
  const formula = `=${Array(600).fill("Costs!A1").join("+")}`;
  const provider = {
    translate: async (text) => (text === "Costs" ? "Kosten van dit jaar" : text.toUpperCase()),
  };
  const { names, sheets, report } = await run({ Costs: [[1]], Totals: [[formula]] }, provider);
  expect(names).toEqual(["Costs", "TOTALS"]);
  expect(sheets[1].A1).toBe(formula);
  expect(report.warnings).toMatchObject([{ code: "text-kept", message: expect.stringContaining("formula") }]);
});
