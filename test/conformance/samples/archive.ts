import { createZip } from "@isoglot/platform/zip";
import JSZip from "jszip";
import { buildDocument, paragraph } from "../../office/documents.js";
import { readPackage } from "../../office/ooxml.js";

export const samples = [
  {
    name: "notes.zip",
    mime: "application/zip",
    content: async () =>
      createZip({
        "hours.txt": "The shop opens at nine.\n",
        "more/a.docx": await buildDocument(paragraph("Bring your card")),
      }),
    says: ["The shop opens at nine", "Bring your card"],
    async read(bytes) {
      const { files } = await JSZip.loadAsync(bytes, { checkCRC32: true });
      return (
        (await files["hours.txt"].async("string")) +
        (await readPackage(await files["more/a.docx"].async("nodebuffer")))
      );
    },
  },
];
