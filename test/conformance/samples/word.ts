import { buildDocument, DOCX, field, paragraph, run, wordPart } from "../../office/documents.js";
import { readPackage } from "../../office/ooxml.js";

const body = [
  paragraph("Opening hours"),
  paragraph(
    `${run("The shop opens ") + run("at nine", "<w:b/>")}<w:hyperlink w:anchor="days">${run(" on weekdays")}</w:hyperlink>`,
  ),
  `<w:tbl><w:tr><w:tc>${paragraph("Type &lt;g1&gt; to start")}</w:tc></w:tr></w:tbl>`,
].join("");

const parts = [wordPart("footer", paragraph(run("Leaflet page ") + field("PAGE", "1")))];

const VARIANTS = [
  ["docx", DOCX, `${DOCX}.main+xml`],
  ["dotx", DOCX.replace(/document$/, "template"), DOCX.replace(/document$/, "template.main+xml")],
  [
    "docm",
    "application/vnd.ms-word.document.macroEnabled.12",
    "application/vnd.ms-word.document.macroEnabled.main+xml",
  ],
  [
    "dotm",
    "application/vnd.ms-word.template.macroEnabled.12",
    "application/vnd.ms-word.template.macroEnabledTemplate.main+xml",
  ],
];

export const samples = VARIANTS.map(([extension, mime, mainType]) => ({
  name: `leaflet.${extension}`,
  mime,
  content: () => buildDocument(body, { parts, mainType, title: "Our leaflet" }),
  says: ["Opening hours", "The shop opens", "at nine", "on weekdays", "Leaflet page", "Our leaflet"],
  read: readPackage,
}));
