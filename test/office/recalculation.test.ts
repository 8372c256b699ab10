import { convertWithLibreOffice } from "@isoglot/platform/libreoffice";
import { descendants, findChild, parseXml, textOf } from "@isoglot/platform/xml";
import { openZip } from "@isoglot/platform/zip";
import { beforeAll, expect, test } from "vitest";
import { rot13 } from "../support/providers.js";
import { translate } from "../support/translate.js";
import { partOf } from "./ooxml.js";
import { tableSheet, workbook } from "./workbooks.js";

/** Each formula, with the number that it gives. */
const CHECKS = [
  ['=SUMIF(Orders!B:B,"paid",Orders!C:C)', 40],
  ['=COUNTIFS(Sales[Product],"Chair",Sales[State],"<>Paid")', 1],
  ["=SUMPRODUCT((Sales[Product]='Price list'!A2)*Sales[Amount])", 20],
  ["=VLOOKUP(Orders!A3,'Price list'!A1:B3,2,FALSE)", 8],
  ['=INDEX(Prices,MATCH("Lamp",Products,0))', 9],
  ['=SUM(INDEX(Orders!A2:C5,0,MATCH("Amount",Orders!A1:C1,0)))', 100],
  ['=COUNTIF(Products,"Chair")+COUNTIF(Products,"Lamp")', 2],
  ['=IF(IF(Orders!C2>5,"High","Low")="High",1,0)', 1],
  ["=VLOOKUP(2024&\"|\"&Orders!A2,'Other tests'!A1:B2,2,FALSE)", 6],
  ["=VLOOKUP(\"Maple\",'Other tests'!C1:D3,2)", 2],
  ["=COUNTIF('Other tests'!E1:E3,\"*berry\")", 2],
  ["=LEN('Other tests'!F1)+FIND(\"w\",'Other tests'!F1)", 17],
  ["=IF(LEFT('Other tests'!F2,3)=\"Sou\",1,0)", 1],
  ['=INDIRECT("Archive!A"&1)', 77],
];

const SHEETS = {
  Checks: CHECKS.map(([formula]) => [formula]),
  Orders: tableSheet("Sales", [
    ["Product", "State", "Amount"],
    ["Chair", "Paid", 10],
    ["Seat", "Settled", 20],
    ["Lamp", "PAID", 30],
    ["Chair", "Late", 40],
  ]),
  "Price list": [
    ["Chair", 7],
    ["Seat", 8],
    ["Lamp", 9],
  ],
  "Other tests": [
    ["2024|Seat", 5, "Birch", 1, "Strawberry", "North wing"],
    ["2024|Chair", 6, "Larch", 2, "Blueberry", "South wing"],
    [null, null, "Willow", 3, "Apple"],
  ],
  Archive: [[77]],
};

const NAMES = `<definedNames><definedName name="Products">'Price list'!$A$1:$A$3</definedName><definedName name="Prices">'Price list'!$B$1:$B$3</definedName></definedNames>`;

/** ROT13, but it merges synonyms, changes lengths and brings in characters that lookups obey. */
const careless = {
  async translate(text) {
    const merged = text.replace(/^Seat$/, "Chair").replace(/^Settled$/, "Paid");
    return `${await rot13.translate(merged)}${text.length % 2 ? "*" : "|x"}`;
  },
};

const numbersOf = (content) =>
  descendants(findChild(parseXml(content), "body", "spreadsheet", "table"), "table-cell")
    .filter(({ attributes }) => attributes["table:formula"])
    .map((cell) => Number(textOf(cell)));

/** The workbook holds no results, so LibreOffice has to compute them. */
const compute = async (bytes) => convertWithLibreOffice(bytes, { from: "xlsx", to: "ods" });
const expected = CHECKS.map(([, number]) => number);

let source = Buffer.alloc(0);
let asOds = Buffer.alloc(0);
beforeAll(async () => {
  source = await workbook(SHEETS, { after: NAMES });
  asOds = await compute(source);
});

test("the workbook computes these numbers before it is translated", async () => {
  expect(numbersOf(await partOf(asOds, "content.xml"))).toEqual(expected);
});

test("as Excel, it computes the same numbers under a careless translator", async () => {
  const { bytes, report } = await translate("book.xlsx", source, careless);
  const content = await partOf(await compute(bytes), "content.xml");
  expect(numbersOf(content)).toEqual(expected);
  expect(content).not.toMatch(/Chair|Paid|Product<|Price list|Orders/);
  expect(report.status).toBe("complete");
});

test("as OpenDocument, it computes the same numbers under a careless translator", async () => {
  const { bytes } = await translate("book.ods", asOds, careless);
  const translated = await partOf(bytes, "content.xml");
  const withoutResults = translated.replace(/(table:formula="[^"]*")[^>]*><text:p>[^<]*<\/text:p>/g, "$1>");
  expect(numbersOf(withoutResults)).toEqual(expected.map(() => 0));
  const emptied = await (await openZip(bytes)).rewrite(
    new Map([["content.xml", Buffer.from(withoutResults)]]),
  );
  const computed = await convertWithLibreOffice(emptied, { from: "ods", to: "fods" });
  expect(numbersOf(computed.toString())).toEqual(expected);
  expect(translated).not.toMatch(/Chair|Paid|Price list|[$"]Orders/);
});
