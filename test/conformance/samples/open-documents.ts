import { convertWithLibreOffice } from "@isoglot/platform/libreoffice";
import { parseXml, textOf } from "@isoglot/platform/xml";
import { openZip } from "@isoglot/platform/zip";
import { book } from "../../office/books.js";
import { readPackage } from "../../office/ooxml.js";
import { ODF, openDocument, paragraph, slide, span, table } from "../../office/open-documents.js";

const SENTENCE = `Sow the ${span("Bold", "broad beans")} in ${span("Italic", "early")} spring`;
const says = ["Sow the broad beans in early spring", "Water them weekly"];

const KINDS = [
  ["odt", "text", paragraph(SENTENCE) + paragraph(says[1]), "doc", "application/msword"],
  ["odp", "presentation", slide(SENTENCE, says[1]), "ppt", "application/vnd.ms-powerpoint"],
  ["ods", "spreadsheet", table("Garden", [[SENTENCE, 4], [says[1]]]), "xls", "application/vnd.ms-excel"],
];

async function readBook(bytes) {
  const zip = await openZip(bytes);
  const parts = zip.names.filter((name) => name.startsWith("book/"));
  return parts.map((name) => textOf(parseXml(zip.read(name).toString()))).join("\n");
}

/** The binary formats hold their text as it reads, in one byte or two for each character. */
function readCompoundFile(bytes) {
  if (bytes.toString("hex", 0, 4) !== "d0cf11e0") throw new Error("Not a compound file.");
  return bytes.toString("latin1").replaceAll("\0", "");
}

export const samples = [
  ...KINDS.flatMap(([extension, kind, body, legacy, legacyMime]) => [
    {
      name: `garden.${extension}`,
      mime: `${ODF}.${kind}`,
      content: () => openDocument(kind, body),
      says,
      read: readPackage,
    },
    {
      name: `garden.${legacy}`,
      mime: legacyMime,
      content: async () =>
        convertWithLibreOffice(await openDocument(kind, body), { from: extension, to: legacy }),
      says,
      read: readCompoundFile,
      converted: true,
    },
  ]),
  {
    name: "garden.epub",
    mime: "application/epub+zip",
    content: () => book("<p>Sow the <b>broad beans</b> in <i>early</i> spring</p><p>Water them weekly</p>"),
    says: [...says, "The garden year", "Contents"],
    read: readBook,
  },
];
