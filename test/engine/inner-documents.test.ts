import { readFileSync } from "node:fs";
import { join } from "node:path";
import { mergeSettings } from "@isoglot/model";
import { guessWorkload, loadExtraction, renderDocument, withSession } from "@isoglot/pipeline";
import { convertWithLibreOffice } from "@isoglot/platform/libreoffice";
import { createZip } from "@isoglot/platform/zip";
import JSZip from "jszip";
import { expect, test } from "vitest";
import { buildDocument, DOCX, paragraph } from "../office/documents.js";
import { ROOT } from "../support/cli.js";
import { recording, upper } from "../support/providers.js";
import { extract, translate } from "../support/translate.js";

const open = async (bytes) => (await JSZip.loadAsync(bytes, { checkCRC32: true })).files;

test("an archive comes back with its documents translated, and all else as it was", async () => {
  const zip = new JSZip();
  zip.file("guide.md", "# Opening hours\n");
  zip.file("run.sh", "echo Good morning", { unixPermissions: 0o100755 });
  zip.file("link.md", "guide.md", { unixPermissions: 0o120777 });
  zip.file("package.json", '{ "description": "A small shop" }');
  zip.file("old/more.zip", await createZip({ "a.txt": "Bring your card" }));
  const bytes = await zip.generateAsync({ type: "nodebuffer", platform: "UNIX" });
  const result = await translate("notes.zip", bytes, upper);
  expect(result.report.status).toBe("complete");
  expect(result.document.segments.map(({ place }) => place)).toEqual([
    "notes.zip › guide.md › line 1",
    "notes.zip › old/more.zip › a.txt › line 1",
  ]);
  expect(result.report.warnings).toMatchObject([
    { code: "text-skipped", message: expect.stringContaining("run.sh") },
  ]);
  const files = await open(result.bytes);
  expect(Object.keys(files)).toEqual(Object.keys(zip.files));
  expect(await files["guide.md"].async("string")).toContain("OPENING HOURS");
  expect(await (await open(await files["old/more.zip"].async("nodebuffer")))["a.txt"].async("string")).toBe(
    "BRING YOUR CARD",
  );
  for (const name of ["run.sh", "link.md", "package.json"])
    expect(await files[name].async("string")).toBe(await zip.files[name].async("string"));
  expect([files["run.sh"].unixPermissions, files["link.md"].unixPermissions]).toEqual([0o100755, 0o120777]);
});

test("a damaged file or a failed segment makes the result partial, with its place", async () => {
  const bytes = await createZip({
    "a.docx": "PK\x03\x04\0\0 cut short",
    "b.txt": "Good morning\n\nThis one fails\n",
  });
  const { report, bytes: output } = await translate("notes.zip", bytes, recording(/fails/));
  expect(report.status).toBe("partial");
  expect(report.warnings).toMatchObject([
    { code: "part-failed", place: "notes.zip › a.docx" },
    { code: "segment-failed", place: "notes.zip › b.txt › line 3" },
  ]);
  expect(await (await open(output))["b.txt"].async("string")).toBe("GOOD MORNING\n\nThis one fails\n");
});

test("each file in an archive is translated from its own language", async () => {
  const seen = [];
  const provider = {
    translate: async (text, _, from) => seen.push(`${from}: ${text}`) && text.toUpperCase(),
  };
  const bytes = await createZip({
    "de.json": '{ "a": "Speichern" }',
    "locales/fr/app.json": '{ "a": "Fermer" }',
  });
  await translate("app.zip", bytes, provider, { from: "auto" });
  expect(seen.sort()).toEqual(["de: Speichern", "fr: Fermer"]);
});

const nested = async (levels, files) =>
  levels === 0 ? createZip(files) : createZip({ "in.zip": await nested(levels - 1, files) });
const zeros = (megabytes) => Buffer.alloc(megabytes * 2 ** 20, "a");

test.each([
  ["one huge text", () => nested(1, { "big.txt": zeros(200) })],
  [
    "many large texts",
    () => nested(1, Object.fromEntries([..."abcdefgh"].map((name) => [`${name}.txt`, zeros(30)]))),
  ],
  ["archives without end", () => nested(5, { "a.txt": "Hello" })],
])("a bomb inside a zip is refused, and nothing is sent: %s", async (_, build) => {
  const provider = recording();
  const bytes = await createZip({ "first.txt": "Good morning", "bomb.zip": await build() });
  await expect(translate("notes.zip", bytes, provider)).rejects.toMatchObject({
    code: "limit-exceeded",
    message: expect.stringContaining("bomb.zip"),
  });
  expect(provider.sent).toEqual([]);
});

test("a zip that is some other format is not taken for an archive", async () => {
  await expect(extract("app.jar", await createZip({ "a.txt": "Hello" }))).rejects.toMatchObject({
    code: "unsupported-format",
  });
});

test.each([
  ["documents", { "a.txt": "x", "__MACOSX/b.mp3": "x" }],
  ["ocr", { "a.txt": "x", "scans/b.png": "x" }],
  ["audio", { "b.png": "x", "c.mp3": "x" }],
])("an archive goes to the queue of its heaviest content: %s", async (queue, files) => {
  for (const levels of [0, 2])
    expect(await guessWorkload("a.zip", { tail: Buffer.from(await nested(levels, files)) })).toBe(queue);
});

test("a mail goes to the queue of its attachments", async () => {
  const withFile = (name) => Buffer.from(`Content-Disposition: attachment;\r\n filename="${name}"\r\n`);
  const queues = ["a.docx", "scan.v2.pdf", "call.mp3"].map((name) =>
    guessWorkload("a.eml", { tail: withFile(name) }),
  );
  expect(await Promise.all(queues)).toEqual(["documents", "ocr", "audio"]);
});

test("a .doc has its conversion as an inner document, and one that the first release stored still renders", async () => {
  const modern = Buffer.from(await buildDocument(paragraph("Bring your card")));
  const bytes = await convertWithLibreOffice(modern, { from: "docx", to: "doc" });
  const extracted = await extract("a.doc", bytes);
  expect([extracted.layout, extracted.inner.map(({ document }) => document.mime)]).toEqual([
    { kind: "container" },
    [DOCX],
  ]);

  const { layout, ...rest } = await extract("a.docx", modern);
  const converted = { mime: DOCX, extension: "docx", base64: modern.toString("base64") };
  const document = await loadExtraction({
    document: { ...rest, mime: "application/msword" },
    layout: { ...layout, original: "doc", converted },
  });
  const translations = { [rest.segments[0].id]: { text: "Neem uw kaart mee" } };
  const rendered = await withSession({ settings: mergeSettings() }, (session) =>
    renderDocument(session, { name: "a.doc", bytes }, document, { to: "nl", translations }),
  );
  expect((await extract("a.doc", rendered.bytes)).segments.map(({ text }) => text)).toEqual([
    "Neem uw kaart mee",
  ]);
});

test("a slide's warning inside an archive says where both are", async () => {
  const longer = { translate: async (text) => `${text} ${"and many more words ".repeat(8)}`.trim() };
  const bytes = await createZip({ "deck.pptx": readFileSync(join(ROOT, "examples/deck.pptx")) });
  const { report, document } = await translate("talks.zip", bytes, longer);
  const shrunk = report.warnings.find(({ code }) => code === "text-shrunk");
  expect(shrunk.place).toMatch(/^talks\.zip › deck\.pptx › slide \d/);
  expect(document.segments.map(({ id }) => id)).toContain(shrunk.segment);
});
