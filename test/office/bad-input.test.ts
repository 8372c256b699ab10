import { MAX_XML_DEPTH } from "@isoglot/platform/xml";
import { createZip, openZip, ZIP_LIMITS } from "@isoglot/platform/zip";
import { expect, test } from "vitest";
import { readTree, runCli, scratchFolder, UPPER } from "../support/cli.js";
import { upper } from "../support/providers.js";
import { translate } from "../support/translate.js";
import { buildDeck, title } from "./decks.js";
import { buildDocument, paragraph } from "./documents.js";
import { partOf } from "./ooxml.js";

const MAIN = "word/document.xml";
/** Offsets in the zip's directory entry and in its end record (APPNOTE §4.3.12, §4.3.16). */
const ENTRY = { flags: 8, checksum: 16, size: 24, name: 46 };
const END_ENTRY_COUNT = 10;

const letter = async () => Buffer.from(await buildDocument(paragraph("Hello there")));

async function withMain(edit) {
  const zip = await openZip(await letter());
  return zip.rewrite(new Map([[MAIN, Buffer.from(edit(zip.read(MAIN).toString()))]]));
}

async function withEntryField(field, value) {
  const bytes = await letter();
  bytes.writeUIntLE(value, bytes.lastIndexOf(MAIN) - ENTRY.name + ENTRY[field], field === "flags" ? 2 : 4);
  return bytes;
}

/** An OLE file of a header, an allocation table and a directory with one stream ([MS-CFB] §2.2, §2.6). */
function oleFile(stream) {
  const file = Buffer.alloc(3 * 512, 0xff);
  Buffer.from(`d0cf11e0a1b11ae1${"00".repeat(16)}3e000300feff0900`, "hex").copy(file);
  file.writeUInt32LE(1, 48);
  file.writeUInt32LE(0, 76);
  for (const [index, name] of ["Root Entry", stream].entries()) {
    const entry = 1024 + index * 128;
    file.writeUInt16LE(file.write(`${name}\0`, entry, "utf16le"), entry + 64);
  }
  file.writeUInt32LE(1, 1024 + 76);
  return file;
}

async function withManyEntries() {
  const bytes = await letter();
  bytes.writeUInt16LE(ZIP_LIMITS.entries + 1, bytes.lastIndexOf("PK\x05\x06") + END_ENTRY_COUNT);
  return bytes;
}

async function withoutMain() {
  const zip = await openZip(await letter());
  return createZip(
    Object.fromEntries(zip.names.filter((name) => name !== MAIN).map((name) => [name, zip.read(name)])),
  );
}

const nested = (depth) => `<w:body>${"<w:sdt>".repeat(depth)}${"</w:sdt>".repeat(depth)}`;

test.each([
  ["an empty file", async () => Buffer.alloc(0), "empty-file", /empty/],
  ["a truncated file", async () => (await letter()).subarray(0, 400), "corrupt-file", /truncated/],
  ["a password", async () => oleFile("EncryptedPackage"), "password-required", /password/],
  ["a zip password", () => withEntryField("flags", 1), "password-required", /password/],
  ["plain text", async () => Buffer.from("Just a few words."), "wrong-format", /text|zip/],
  ["some other zip", () => createZip({ "notes.txt": "Hello" }), "wrong-format", /zip/],
  ["a missing main part", withoutMain, "corrupt-file", /main part/],
  ["a wrong checksum", () => withEntryField("checksum", 1), "corrupt-file", /document\.xml.*checksum/],
  [
    "malformed XML",
    () => withMain((xml) => xml.replace("</w:p>", "")),
    "corrupt-file",
    /document\.xml.*line/,
  ],
  ["a part larger than it says", () => withEntryField("size", 10), "corrupt-file", /stated size/],
  [
    "a part past the size limit",
    () => withEntryField("size", (ZIP_LIMITS.entryMb + 1) * 2 ** 20),
    "limit-exceeded",
    /MB/,
  ],
  ["a part past the ratio limit", () => withEntryField("size", 100 * 2 ** 20), "limit-exceeded", /times/],
  ["too many entries", withManyEntries, "limit-exceeded", /entries/],
  [
    "too deep nesting",
    () => withMain((xml) => xml.replace("<w:body>", nested(MAX_XML_DEPTH))),
    "limit-exceeded",
    /nested/,
  ],
])("%s is refused with its cause", async (_, build, code, message) => {
  await expect(translate("letter.docx", await build(), upper)).rejects.toMatchObject({
    code,
    message: expect.stringMatching(message),
  });
});

test("a document's own entities are never expanded", async () => {
  const doctype = '<!DOCTYPE w:document [<!ENTITY own "expanded">]>';
  const source = await withMain((xml) =>
    xml.replace("<w:document", `${doctype}$&`).replace("there", "&own;"),
  );
  const { bytes, document } = await translate("letter.docx", source, upper);
  expect(document.segments.map(({ text }) => text)).toEqual(["Hello &own;"]);
  expect(await partOf(bytes, MAIN)).toMatch(/HELLO &amp;own;/i);
});

test("a deck named as a document is translated as a deck, with a warning", async () => {
  const { codes, bytes } = await translate("letter.docx", await buildDeck([title("Hello there")]), upper);
  expect(codes).toContain("format-mismatch");
  expect(await partOf(bytes, "ppt/slides/slide1.xml")).toContain("HELLO THERE");
});

test("the command names the file and the cause, and writes nothing", async () => {
  const cwd = scratchFolder({ "cut.docx": (await letter()).subarray(0, 400) });
  const { code, stderr } = await runCli(["cut.docx", "--to", "nl", "--provider", UPPER], { cwd });
  expect(code).toBe(1);
  expect(stderr).toMatch(/cut\.docx.*truncated/);
  expect(stderr).not.toMatch(/\n\s+at /);
  expect(Object.keys(readTree(cwd))).toEqual(["cut.docx"]);
});
