import { mergeSettings } from "@isoglot/model";
import { extractDocument, formatOfName, runDocument, withSession } from "@isoglot/pipeline";
import { createZip } from "@isoglot/platform/zip";
import { expect, test } from "vitest";
import { buildDocument, paragraph } from "../office/documents.js";
import { recording, upper } from "../support/providers.js";
import { extract, translate } from "../support/translate.js";

const LETTER = await buildDocument(paragraph("Mind the gap"));

function writtenAs(extension, name, bytes, provider = upper) {
  return withSession({ provider, settings: mergeSettings({ from: "en", memory: false }) }, (session) => {
    const open = async () => ({ extension, write: (result) => result });
    return runDocument(session, { name, bytes }, { targets: ["nl"], open })[0];
  });
}

test("an Office result whose name ends in .pdf is a PDF", async () => {
  const { bytes, report } = await writtenAs(".PDF", "a.docx", LETTER);
  expect(report).toMatchObject({ status: "complete", output: "pdf" });
  expect((await extract("a.pdf", bytes)).segments.map(({ text }) => text)).toEqual(["MIND THE GAP"]);
});

test("an extension that would not open is refused before anything is sent, and a harmless one is reported", async () => {
  const provider = recording();
  await expect(writtenAs(".pptx", "a.docx", LETTER, provider)).rejects.toThrow(
    "End the output's name in .docx or .pdf",
  );
  await expect(translate("a.md", "Hello", provider, { output_format: "pdf" })).rejects.toThrow(
    "Markdown cannot be written as PDF",
  );
  expect(provider.sent).toEqual([]);
  const codesFor = async (extension) =>
    (await writtenAs(extension, "a.md", Buffer.from("Hello"))).report.warnings.map(({ code }) => code);
  expect(await Promise.all([".html", ".markdown", ".nl", ""].map(codesFor))).toEqual([
    ["format-mismatch"],
    [],
    [],
    [],
  ]);
});

test("in a folder, an option that another file takes is no fault", async () => {
  const document = await withSession(
    { settings: mergeSettings({ columns: ["Name"], pages: "2" }) },
    (session) =>
      extractDocument(
        session,
        { name: "a.docx", bytes: LETTER },
        { alongside: [formatOfName("b.csv")], detectLanguage: false },
      ),
  );
  expect(document.warnings.map(({ remedy }) => remedy.fixes)).toEqual([
    [{ kind: "unset", setting: "pages" }],
  ]);
});

test("an option that nothing in the file takes is reported by its flag", async () => {
  const cures = async (name, bytes, settings) =>
    (await extract(name, bytes, settings)).warnings
      .filter(({ code }) => code === "option-ignored")
      .map(({ message }) => /--.*(?=\.)/.exec(message)[0]);
  const given = { columns: ["Name"], pages: "2", layout: "numbered", skip_hidden: true, pictures: false };
  expect((await cures("a.docx", LETTER, given)).sort()).toEqual([
    "--columns",
    "--layout numbered",
    "--pages",
  ]);
  const archive = await createZip({ "a.docx": LETTER, "b.csv": "Name\nOld tea\n" });
  expect(await cures("a.zip", archive, { columns: ["Name"], layout: "replace" })).toEqual([]);
});
