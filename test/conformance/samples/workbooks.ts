import { chartPart, readPackage } from "../../office/ooxml.js";
import { drawingPart, notesPart, withBold, workbook, XLSX } from "../../office/workbooks.js";

const chart = chartPart("xl", {
  title: "Spending by month",
  series: "Amount spent",
  categories: ["Office rent"],
  values: [900],
});

const sheet = {
  rows: [
    ["Kind of cost", "Amount spent"],
    ["Office rent", 900, '=IF(B2>500,"Over the limit","Within the limit")'],
    [
      { rich: withBold("Pay before the ", "first day", " of the month") },
      { inline: "<t>Ask the landlord</t>" },
    ],
  ],
  after:
    '<headerFooter><oddFooter>&amp;CPage &amp;P of the budget</oddFooter></headerFooter><drawing r:id="drawing"/>',
  parts: [drawingPart(chart), notesPart({ A2: "<t>Includes the heating</t>" })],
};

const VARIANTS = [
  ["xlsx", XLSX, `${XLSX}.main+xml`],
  ["xltx", XLSX.replace(/sheet$/, "template"), XLSX.replace(/sheet$/, "template.main+xml")],
  [
    "xlsm",
    "application/vnd.ms-excel.sheet.macroEnabled.12",
    "application/vnd.ms-excel.sheet.macroEnabled.main+xml",
  ],
];

export const samples = VARIANTS.map(([extension, mime, mainType]) => ({
  name: `costs.${extension}`,
  mime,
  content: () => workbook({ Data: sheet }, { mainType }),
  says: [
    "Office rent",
    "Over the limit",
    "Pay before the first day of the month",
    "Ask the landlord",
    "of the budget",
    "Spending by month",
    "Includes the heating",
  ],
  read: readPackage,
}));
