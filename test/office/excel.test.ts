import { createZip, openZip } from "@isoglot/platform/zip";
import { describe, expect, test } from "vitest";
import { recording, upper, wordsProvider } from "../support/providers.js";
import { extract, translate } from "../support/translate.js";
import { buildDocument, paragraph } from "./documents.js";
import { chartPart, partOf } from "./ooxml.js";
import {
  drawingPart,
  NAMESPACES,
  notesPart,
  readWorkbook,
  tableSheet,
  withBold,
  workbook,
} from "./workbooks.js";

/** Translates the texts that it is given, and upper-cases the others. */
const dictionary = (words) => ({ translate: async (text) => words[text] ?? upper.translate(text) });

async function run(sheets, provider = upper, options = {}) {
  const result = await translate("book.xlsx", await workbook(sheets, options), provider);
  return {
    ...result,
    ...(await readWorkbook(result.bytes)),
    messages: result.report.warnings.map(({ message }) => message),
  };
}

const SHEET = "xl/worksheets/sheet1.xml";
const validation = (attributes, formula = "") =>
  `<dataValidations><dataValidation sqref="A1:A9" ${attributes}>${formula && `<formula1>${formula}</formula1>`}</dataValidation></dataValidations>`;

describe("cells", () => {
  test("numbers, dates and codes are not sent, and a repeated text is sent once", async () => {
    const provider = recording();
    const rows = [
      [
        "Paid",
        12,
        "2024-03-01",
        "SKU-1042",
        "ops@example.com",
        "10:30 AM",
        "{{item.Name}}",
        { inline: "<t> Paid </t>" },
      ],
    ];
    const { sheets } = await run({ Sheet1: rows }, provider);
    expect(provider.sent).toEqual(["nl: Paid"]);
    expect(sheets[0]).toMatchObject({ A1: "PAID", B1: 12, D1: "SKU-1042", H1: " PAID " });
  });

  test("a cell is sent with its place, its column's header and its row's label", async () => {
    const { segments } = await extract("book.xlsx", await workbook({ Sheet1: [["State"], ["Open"]] }));
    expect(segments[1]).toMatchObject({ text: "Open", place: "Sheet1!A2", context: { column: "State" } });
    const rows = [
      ["Item", "State"],
      ["Chair", "Open"],
    ];
    const labelled = await extract("book.xlsx", await workbook({ Sheet1: rows }));
    expect(labelled.segments[3].context).toEqual({ column: "State", row: "Chair" });
  });

  test("a rich string is one sentence, and its bold word stays bold where it moves", async () => {
    const provider = dictionary({ "Pay by <g1>Friday</g1> please": "<g1>Vrijdag</g1> betalen graag" });
    const { part } = await run({ Sheet1: [[{ rich: withBold("Pay by ", "Friday", " please") }]] }, provider);
    expect(part("xl/sharedStrings.xml")).toContain("<si><r><rPr><b/></rPr><t>Vrijdag</t></r><r><t xml:space");
  });

  test("a translation that begins with = stays text", async () => {
    const { sheets, part } = await run({ Sheet1: [["Total"]] }, dictionary({ Total: "=SUM(B1:B9)" }));
    expect(sheets[0].A1).toBe("=SUM(B1:B9)");
    expect(part(SHEET)).toContain('<c r="A1" t="s">');
  });

  test("phonetic guides go with the text that is translated, and only with that", async () => {
    const guided = (text, reading) => ({
      rich: `<t>${text}</t><rPh sb="0" eb="2"><t>${reading}</t></rPh><phoneticPr fontId="0"/>`,
    });
    const rows = [[guided("東京", "トウキョウ"), guided("大阪", "オオサカ")]];
    const strings = (await run({ Sheet1: rows }, dictionary({ 東京: "Tokio" }))).part("xl/sharedStrings.xml");
    expect(strings).toContain("<t>Tokio</t><phoneticPr");
    expect(strings).toContain("オオサカ");
  });

  test("text that reads like an escape stays text", async () => {
    const { part } = await run({ Sheet1: [["Name"]] }, dictionary({ Name: "Naam _x0041_" }));
    expect(part("xl/sharedStrings.xml")).toContain("Naam _x005f_x0041_");
  });

  test("a sentence that a formula joins is sent whole, and can be reordered", async () => {
    const formula = { raw: 't="str"><f>"Sales in "&amp;A1&amp;" so far"</f><v>Sales in March so far</v>' };
    const provider = dictionary({ "Sales in <x1/> so far": '<x1/>: "omzet"', March: "Maart" });
    const { sheets, part } = await run({ Sheet1: [["March", formula]] }, provider);
    expect(sheets[0].B1).toBe('=A1&": ""omzet"""');
    expect(part(SHEET)).toContain('<v>Maart: "omzet"</v>');
    expect(part("xl/workbook.xml")).toContain('</sheets><calcPr fullCalcOnLoad="1"/>');
  });
});

describe("sheet names", () => {
  test("every kind of reference follows the new name", async () => {
    const chart = chartPart("xl", { title: "Costs", series: "Amount", categories: ["Rent"], values: [9] });
    const links = '<hyperlinks><hyperlink ref="A1" location="Data!A1" tooltip="Go there"/></hyperlinks>';
    const sheets = {
      Sheet1: {
        rows: [["=Data!B2+SUM(Data:Sheet3!B2)+[1]Data!B2"]],
        after: `${validation('type="list"', "Data!$A$2:$A$2")}${links}<drawing r:id="drawing"/>`,
        parts: [drawingPart(chart)],
      },
      Data: [
        [null, "Amount"],
        ["Rent", 9],
      ],
      Sheet3: [],
    };
    const after = '<definedNames><definedName name="Rent">Data!$B$2</definedName></definedNames>';
    const result = await run(sheets, dictionary({ Data: "Jan's cijfers" }), { after });
    const quoted = "'Jan''s cijfers'";
    expect(result.names).toEqual(["Sheet1", "Jan's cijfers", "Sheet3"]);
    expect(result.sheets[0].A1).toBe(`=${quoted}!B2+SUM('Jan''s cijfers:Sheet3'!B2)+[1]Data!B2`);
    expect(result.part("xl/workbook.xml")).toContain(`name="Rent">${quoted}!$B$2<`);
    expect(result.part(SHEET)).toContain(`<formula1>${quoted}!$A$2:$A$2<`);
    expect(result.part(SHEET)).toContain(
      `location="${quoted.replaceAll("'", "&apos;")}!A1" tooltip="GO THERE"`,
    );
    expect(result.part("xl/charts/chart1.xml")).toContain(`<c:f>${quoted}!$B$1</c:f>`);
    expect(result.part("xl/charts/chart1.xml")).toContain("<c:v>RENT</c:v>");
  });

  test("they are made legal, short enough and different from each other", async () => {
    const long = "Een naam die veel te lang is voor een blad";
    const provider = dictionary({ Costs: "In/uit [netto]?", Sales: long, Income: long, Past: "History" });
    const { names, codes } = await run({ Costs: [], Sales: [], Income: [], Past: [] }, provider);
    expect(names).toEqual([
      "In uit netto",
      long.slice(0, 31).trim(),
      "Een naam die veel te lang i (2)",
      "History (2)",
    ]);
    expect(codes.filter((code) => code === "translation-adjusted")).toHaveLength(4);
  });

  test("a name that INDIRECT spells out stays, and is reported", async () => {
    const { names, messages } = await run({ Summary: [['=INDIRECT("Prices!B"&1)']], Prices: [[1, 2]] });
    expect(names).toEqual(["SUMMARY", "Prices"]);
    expect(messages).toContainEqual(expect.stringMatching(/Summary!A1.*"Prices"/));
  });

  test("macros keep the names of sheets and columns", async () => {
    const parts = [{ type: "vbaProject", path: "xl/vbaProject.bin", bytes: Buffer.from("code") }];
    const { names, sheets, messages } = await run(
      { Orders: tableSheet("T", [["Product"], ["Chair"]]) },
      upper,
      { parts },
    );
    expect([names[0], sheets[0].A1, sheets[0].A2]).toEqual(["Orders", "Product", "CHAIR"]);
    expect(messages).toContainEqual(expect.stringContaining("Macros are not"));
  });
});

describe("tables", () => {
  test("columns equal their headers, stay unique, and structured references follow", async () => {
    const rows = [
      ["Price", "Cost", { rich: withBold("Net ", "gain", ""), name: "Net gain" }],
      [3, 2, "=[@Price]-Sales[[#This Row],[Cost]]", "=SUM(Sales[Net gain])"],
    ];
    const provider = dictionary({ Price: "Prijs [€]", Cost: "prijs [€]" });
    const { sheets, part } = await run({ Sheet1: tableSheet("Sales", rows) }, provider);
    const columns = [...part("xl/tables/table1.xml").matchAll(/Column id="\d" name="([^"]*)"/g)].map(
      ([, name]) => name,
    );
    expect(columns).toEqual(["Prijs [€]", "prijs [€] (2)", "NET GAIN"]);
    expect([sheets[0].A1, sheets[0].B1, sheets[0].C1]).toEqual(columns);
    expect(sheets[0].C2).toBe("=[@[Prijs '[€']]]-Sales[[#This Row],[prijs '[€'] (2)]]");
    expect(sheets[0].D2).toBe("=SUM(Sales[NET GAIN])");
  });
});

describe("text that something depends on", () => {
  test("two keys never become one, and a key reads alike in cells, criteria, lists and filters", async () => {
    const filter =
      '<autoFilter ref="A1:A3"><filterColumn colId="0"><filters><filter val="Settled"/></filters></filterColumn></autoFilter>';
    const sheet = {
      rows: [["Paid", '=COUNTIF(A:A,"<>settled")'], ["Settled"]],
      after: filter + validation('type="list"', '"Paid,Settled,Late"'),
    };
    const provider = dictionary({
      Paid: "Betaald",
      Settled: "Betaald",
      settled: "betaald",
      Late: "Laat, erg*",
    });
    const { sheets, part } = await run({ Sheet1: sheet }, provider);
    expect([sheets[0].A1, sheets[0].A2].sort()).toEqual(["Betaald", "Betaald (2)"]);
    expect(sheets[0].B1.toLowerCase()).toBe(`=countif(a:a,"<>${sheets[0].A2.toLowerCase()}")`);
    expect(part(SHEET)).toContain(`<filter val="${sheets[0].A2}"/>`);
    expect(part(SHEET)).toContain(`"${sheets[0].A1},${sheets[0].A2},Laat erg"`);
  });

  test("a key whose translation failed stays in every place", async () => {
    const { sheets, report } = await run(
      { Sheet1: [["Paid", '=IF(A1="Paid",1,0)', "Note"]] },
      recording(/Paid/),
    );
    expect(sheets[0]).toEqual({ A1: "Paid", B1: '=IF(A1="Paid",1,0)', C1: "NOTE" });
    expect(report.status).toBe("partial");
  });

  test("text that a formula takes apart stays everywhere, and the warning names the formula", async () => {
    const { sheets, report } = await run({
      Sheet1: [["North wing", "=LEN(A1)", "north wing", "South wing"]],
    });
    expect(sheets[0]).toMatchObject({ A1: "North wing", C1: "north wing", D1: "SOUTH WING" });
    expect(report.warnings).toEqual([
      {
        code: "text-kept",
        place: "Sheet1!A1",
        message: expect.stringMatching(/formula in Sheet1!B1.*"North wing"/),
      },
    ]);
  });

  test("a conditional format follows an equal text, and keeps one that it searches", async () => {
    const rule = (cells, attributes, formula) =>
      `<conditionalFormatting sqref="${cells}"><cfRule priority="1" ${attributes}><formula>${formula}</formula></cfRule></conditionalFormatting>`;
    const after =
      rule("A1", 'type="cellIs" operator="equal"', '"Late"') +
      rule(
        "B1",
        'type="containsText" operator="containsText" text="urgent"',
        'NOT(ISERROR(SEARCH("urgent",B1)))',
      );
    const { sheets, part } = await run({ Sheet1: { rows: [["Late", "Very urgent"]], after } });
    expect(sheets[0]).toEqual({ A1: "LATE", B1: "Very urgent" });
    expect(part(SHEET)).toContain('<formula>"LATE"</formula>');
    expect(part(SHEET)).toContain('text="urgent"><formula>NOT(ISERROR(SEARCH("urgent"');
  });

  test("a list that would outgrow Excel's limit stays, with its cells", async () => {
    const sheet = { rows: [["Yes"]], after: validation('type="list"', '"Yes,No"') };
    const { sheets, part, codes } = await run(
      { Sheet1: sheet },
      wordsProvider((words) => words.repeat(60)),
    );
    expect(sheets[0].A1).toBe("Yes");
    expect(part(SHEET)).toContain('"Yes,No"');
    expect(codes).toContain("text-kept");
  });

  function pivotSheets(sortType) {
    const items = '<sharedItems><s v="Chair"/><s v="Seat"/></sharedItems>';
    const cache = {
      type: "pivotCacheDefinition",
      path: "xl/pivotCache/cache1.xml",
      xml: `<pivotCacheDefinition ${NAMESPACES}><cacheSource type="worksheet"><worksheetSource ref="A1:B3" sheet="Orders"/></cacheSource><cacheFields><cacheField name="Product">${items}</cacheField><cacheField name="Note"/></cacheFields></pivotCacheDefinition>`,
      parts: [
        {
          type: "pivotCacheRecords",
          path: "xl/pivotCache/records1.xml",
          xml: `<pivotCacheRecords ${NAMESPACES}><r><x v="0"/><s v="Fragile"/></r></pivotCacheRecords>`,
        },
      ],
    };
    const xml = `<pivotTableDefinition ${NAMESPACES} name="Totals"><location ref="D1:E3"/><pivotFields><pivotField axis="axisRow" sortType="${sortType}"/><pivotField/></pivotFields><dataFields><dataField name="Notes" fld="1"/></dataFields></pivotTableDefinition>`;
    const parts = [{ type: "pivotTable", path: "xl/pivotTables/pivot1.xml", xml, parts: [cache] }];
    return { Orders: { rows: [["Product", "Note"], ["Chair", "Fragile"], ["Seat"]], parts } };
  }

  test("a pivot's source, fields and items read like the cells, and stay apart", async () => {
    const provider = dictionary({ Chair: "Stoel", Seat: "Stoel", Note: "Notitie", Notes: "Notitie" });
    const { sheets, part } = await run(pivotSheets("manual"), provider);
    expect([sheets[0].A2, sheets[0].A3].sort()).toEqual(["Stoel", "Stoel (2)"]);
    const cache = part("xl/pivotCache/cache1.xml");
    expect(cache).toContain(`name="PRODUCT"><sharedItems><s v="${sheets[0].A2}"/><s v="${sheets[0].A3}"/>`);
    expect(cache).toContain('sheet="ORDERS"');
    expect(cache).toContain(`<cacheField name="${sheets[0].B1}"/>`);
    expect(part("xl/pivotCache/records1.xml")).toContain('<s v="FRAGILE"/>');
    expect(part("xl/pivotTables/pivot1.xml")).toMatch(/name="Notitie/);
    expect(part("xl/pivotTables/pivot1.xml")).not.toContain(`name="${sheets[0].B1}"`);
  });

  test("a pivot that sorts by letters is translated, and keeps the order that it has", async () => {
    const { sheets, part, report } = await run(pivotSheets("ascending"));
    expect(sheets[0]).toMatchObject({ A1: "PRODUCT", A2: "CHAIR", B2: "FRAGILE" });
    expect(part("xl/pivotTables/pivot1.xml")).toContain('sortType="manual"');
    expect(report.status).toBe("complete");
  });

  test("items that a pivot filters by their letters stay, and the result is partial", async () => {
    const book = pivotSheets("manual");
    const [table] = book.Orders.parts;
    table.xml = table.xml.replace(
      "</dataFields>",
      '$&<filters><filter fld="0" type="captionBeginsWith"/></filters>',
    );
    const { sheets, messages, report } = await run(book);
    expect(sheets[0]).toMatchObject({ A1: "PRODUCT", A2: "Chair" });
    expect(messages).toContainEqual(expect.stringContaining("pivot table Totals"));
    expect(report.status).toBe("partial");
  });
});

describe("text outside the cells", () => {
  test("a page header keeps its codes, and no translation reads as one", async () => {
    const after =
      '<headerFooter><oddHeader>&amp;L&amp;"Arial,Bold"&amp;12Profit &amp;&amp; loss&amp;RPage &amp;P of &amp;N&amp;C&amp;D</oddHeader></headerFooter>';
    const provider = dictionary({
      "Profit & loss": "1 W&V",
      "Page <x1/> of <x2/>": "<x2/> bladen, blad <x1/>",
    });
    const { part } = await run({ Sheet1: { after } }, provider);
    expect(part(SHEET).replaceAll("&amp;", "&")).toContain(
      '>&L&"Arial,Bold"&12 1 W&&V&R&N bladen, blad &P&C&D<',
    );
  });

  test("a prompt is given Excel's limit, and is cut to it with a warning", async () => {
    const after = validation('promptTitle="Your choice" prompt="Pick one"');
    const { part, codes, document } = await run(
      { Sheet1: { after } },
      dictionary({ "Your choice": "Keuze ".repeat(8) }),
    );
    expect(document.segments[0]).toMatchObject({ text: "Your choice", maxLength: 32 });
    expect(/promptTitle="([^"]*)" prompt="PICK ONE"/.exec(part(SHEET))[1]).toHaveLength(32);
    expect(codes).toContain("translation-adjusted");
  });

  test("a threaded comment's mention keeps pointing at its name, and the note that quotes it agrees", async () => {
    const thread = {
      type: "threadedComment",
      path: "xl/threadedComments/thread1.xml",
      xml: '<ThreadedComments><threadedComment ref="A1"><text>Ask @Sales team today</text><mentions><mention startIndex="4" length="11"/></mentions></threadedComment></ThreadedComments>',
    };
    const notes = notesPart({ A1: "<t>[Threaded comment] Comment: Ask @Sales team today</t>" });
    const provider = dictionary({ "Ask <x1/> today": "Vraag vandaag <x1/>" });
    const { part, document } = await run({ Sheet1: { parts: [thread, notes] } }, provider);
    expect(document.segments).toHaveLength(1);
    expect(part(thread.path)).toContain(
      'Vraag vandaag @Sales team</text><mentions><mention startIndex="14" length="11"',
    );
    expect(part(notes.path)).toContain("Comment: Vraag vandaag @Sales team<");
  });

  test("text boxes, buttons and their links are read", async () => {
    const box =
      '<xdr:sp textlink="Inputs!$A$1"><xdr:txBody><a:bodyPr/><a:p><a:r><a:t>Read me first</a:t></a:r></a:p></xdr:txBody></xdr:sp>';
    const drawing = drawingPart({ type: "hyperlink", url: "#Inputs!A1" }, { more: box });
    const button = {
      type: "vmlDrawing",
      path: "xl/drawings/legacy1.vml",
      xml: '<xml><v:textbox><div><font face="Arial">Show all<br></font></div></v:textbox><x:FmlaLink>Inputs!$B$1</x:FmlaLink></xml>',
    };
    const { part } = await run({ Inputs: { parts: [drawing, button] } }, dictionary({ Inputs: "Invoer" }));
    expect(part(drawing.path)).toMatch(/textlink="&apos;Invoer&apos;!\$A\$1".*READ ME FIRST/);
    expect(part("xl/drawings/_rels/drawing1.xml.rels")).toContain('Target="#&apos;Invoer&apos;!A1"');
    expect(part(button.path)).toMatch(/SHOW ALL<br>.*'Invoer'!\$B\$1/);
  });

  test("words in a number format are reported", async () => {
    const xml = `<styleSheet ${NAMESPACES}><numFmts><numFmt numFmtId="164" formatCode="0 &quot;days&quot;"/></numFmts></styleSheet>`;
    const { messages } = await run({ Sheet1: [["Time"]] }, upper, {
      parts: [{ type: "styles", path: "xl/styles.xml", xml }],
    });
    expect(messages).toEqual(['Words in number formats are kept: "days".']);
  });
});

describe("a chart in a document", () => {
  const documentWith = (data) =>
    buildDocument(paragraph("Costs"), {
      parts: [
        chartPart("word", {
          title: "Costs",
          series: "Amount",
          categories: ["Rent", "Lease"],
          values: [1, 2],
          workbook: data,
        }),
      ],
    });

  test("reads like its embedded workbook, even under a provider that never answers alike twice", async () => {
    let count = 0;
    const data = await workbook({
      Data: tableSheet("T", [
        ["Kind", "Amount"],
        ["Rent", 1],
        ["Lease", 2],
      ]),
    });
    const { bytes } = await translate(
      "a.docx",
      await documentWith(data),
      wordsProvider((words) => `${words} ${++count}`),
    );
    const { names, sheets } = await readWorkbook((await openZip(bytes)).read("word/embeddings/data.xlsx"));
    const cached = [...(await partOf(bytes, "word/charts/chart1.xml")).matchAll(/<c:v>(\D[^<]*)/g)].map(
      ([, text]) => text,
    );
    expect(cached).toEqual([sheets[0].B1, sheets[0].A2, sheets[0].A3]);
    expect(cached[1]).toMatch(/^Rent \d/);
    expect(names).toEqual(["Data"]);
  });

  test("is still translated where that workbook is damaged, with a warning", async () => {
    const { bytes, codes } = await translate("a.docx", await documentWith(Buffer.from("PK broken")), upper);
    expect(await partOf(bytes, "word/charts/chart1.xml")).toContain("<c:v>RENT</c:v>");
    expect(codes).toEqual(["text-skipped"]);
  });
});

test("a damaged or missing sheet is named in the error", async () => {
  const zip = await openZip(await workbook({ Costs: [["Rent"]] }));
  const damaged = await zip.rewrite(new Map([[SHEET, Buffer.from("<worksheet><row>")]]));
  await expect(extract("a.xlsx", damaged)).rejects.toMatchObject({
    code: "corrupt-file",
    message: expect.stringContaining(SHEET),
  });
  const others = zip.names.filter((name) => name !== SHEET).map((name) => [name, zip.read(name)]);
  await expect(extract("a.xlsx", await createZip(Object.fromEntries(others)))).rejects.toThrow(
    /sheet Costs is missing/,
  );
});
