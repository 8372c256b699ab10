import { crc32 } from "node:zlib";
import JSZip from "jszip";
import { expect, test } from "vitest";
import { createZip, openZip } from "./zip.js";

const FILES = { "a.xml": "<a/>".repeat(100), "medien/größe 語.txt": "ü", empty: "" };
const END_SIZE = 22;

function byJszip(files, options = {}) {
  const zip = new JSZip();
  for (const [name, content] of Object.entries(files))
    zip.file(name, content, { date: new Date(Date.UTC(2020, 1, 3, 4, 5, 6)), comment: "note" });
  return zip.generateAsync({ type: "nodebuffer", compression: "DEFLATE", ...options });
}

async function contentsOf(bytes) {
  const zip = await openZip(bytes);
  return Object.fromEntries(zip.names.map((name) => [name, zip.read(name).toString()]));
}

/** The same zip of one entry, with its sizes, offsets and counts in Zip64 records alone. */
function asZip64(zip) {
  const start = zip.readUInt32LE(zip.length - 6);
  const record = Buffer.from(zip.subarray(start, -END_SIZE));
  const extra = Buffer.alloc(28);
  extra.writeUInt32LE((24 << 16) | 1);
  for (const [index, field] of [24, 20, 42].entries()) {
    extra.writeUInt32LE(record.readUInt32LE(field), 4 + 8 * index);
    record.writeUInt32LE(0xffffffff, field);
  }
  record.writeUInt16LE(extra.length, 30);
  const tail = Buffer.alloc(56 + 20 + END_SIZE);
  tail.writeUInt32LE(0x06064b50, 0);
  tail.writeUInt32LE(44, 4);
  for (const [index, value] of [1, 1, record.length + extra.length, start].entries())
    tail.writeUInt32LE(value, 24 + 8 * index);
  tail.writeUInt32LE(0x07064b50, 56);
  tail.writeUInt32LE(start + record.length + extra.length, 64);
  tail.writeUInt32LE(0x06054b50, 76);
  tail.fill(0xff, 84, 96);
  return Buffer.concat([zip.subarray(0, start), record, extra, tail]);
}

test.each([
  ["deflated", {}],
  ["stored", { compression: "STORE" }],
  ["with sizes after the data", { streamFiles: true }],
  ["with a comment", { comment: "made by hand" }],
  [
    "with names in a code page, and in Unicode beside",
    { encodeFileName: (name) => Buffer.from(name, "latin1") },
  ],
])("another program's zip is read, and survives a rewrite: %s", async (_, options) => {
  const bytes = await byJszip(FILES, options);
  expect(await contentsOf(bytes)).toEqual(FILES);
  expect(await contentsOf(await (await openZip(bytes)).rewrite(new Map()))).toEqual(FILES);
});

test("bytes before and after the archive are passed over", async () => {
  expect(
    await contentsOf(Buffer.concat([Buffer.from("stub"), await byJszip(FILES), Buffer.alloc(9)])),
  ).toEqual(FILES);
});

test("Zip64 records are followed", async () => {
  const bytes = asZip64(Buffer.from(await createZip({ "a.xml": FILES["a.xml"] })));
  expect(await (await JSZip.loadAsync(bytes)).file("a.xml").async("string")).toBe(FILES["a.xml"]);
  expect(await contentsOf(bytes)).toEqual({ "a.xml": FILES["a.xml"] });
});

test("another program reads a rewritten zip, with its order, dates and comments, and `mimetype` first and stored", async () => {
  const zip = await openZip(await byJszip({ ...FILES, mimetype: "application/epub+zip" }));
  const bytes = Buffer.from(await zip.rewrite(new Map([["a.xml", Buffer.from("<b/>")]])));
  const { files } = await JSZip.loadAsync(bytes, { checkCRC32: true });
  expect(Object.keys(files)).toEqual(["mimetype", "a.xml", "medien/", "medien/größe 語.txt", "empty"]);
  expect(bytes.toString("latin1", 30, 58)).toBe("mimetypeapplication/epub+zip");
  expect(await files["a.xml"].async("string")).toBe("<b/>");
  expect(files["a.xml"]).toMatchObject({ date: new Date(Date.UTC(2020, 1, 3, 4, 5, 6)), comment: "note" });
});

test("no name leads out of the zip", async () => {
  expect(await contentsOf(await createZip({ "../up.xml": "1", "./a//b.xml": "2" }))).toEqual({
    "up.xml": "1",
    "a/b.xml": "2",
  });
});

test("whichever byte is damaged, an entry reads as it was or is refused with a code", async () => {
  const whole = Buffer.from(await createZip({ "a.xml": FILES["a.xml"] }));
  const outcomes = new Set();
  for (const [index, value] of [...whole.keys()].flatMap((at) => [0, 1, 0xff].map((byte) => [at, byte]))) {
    const bytes = Buffer.from(whole).fill(value, index, index + 1);
    const checksumOf = (zip) => crc32(zip.read("a.xml"));
    outcomes.add(
      await openZip(bytes)
        .then(checksumOf)
        .catch(({ code }) => code),
    );
  }
  expect(outcomes).toEqual(
    new Set([crc32(FILES["a.xml"]), "corrupt-file", "password-required", "limit-exceeded"]),
  );
});
