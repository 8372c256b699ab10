import { readFileSync } from "node:fs";
import { join } from "node:path";
import { PDFHexString, PDFName } from "@cantoo/pdf-lib";
import { expect, test } from "vitest";
import { runCli, scratchFolder, UPPER } from "../support/cli.js";
import { recording, upper } from "../support/providers.js";
import { translate } from "../support/translate.js";
import { buildPdf, lines, PROSE, text } from "./build.js";
import { draw, popplerText, qpdf } from "./readers.js";

const HELLO = text(40, 60, "Hello there");
const edited = (bytes, edit) => Buffer.from(edit(bytes.toString("latin1")), "latin1");
const locked = async (password, ...strength) =>
  qpdf(await buildPdf([HELLO]), "--allow-weak-crypto", "--encrypt", password, "owner", ...strength, "--");

test.each([["40"], ["128", "--use-aes=y"], ["256"]])(
  "a password opens a file with a key of %s bits",
  async (...strength) => {
    const { bytes, codes } = await translate("a.pdf", await locked("sésame", ...strength), upper, {
      password: "sésame",
    });
    expect(popplerText(qpdf(bytes))).toBe("HELLO THERE");
    expect(codes).toContain("encryption-removed");
  },
);

test("a missing or wrong password is named, and one that is not needed does no harm", async () => {
  const source = await locked("secret", "256");
  const refusal = (message) => ({ code: "password-required", message: expect.stringContaining(message) });
  await expect(translate("a.pdf", source, upper)).rejects.toMatchObject(refusal("--password"));
  await expect(translate("a.pdf", source, upper, { password: "guess" })).rejects.toMatchObject(
    refusal("does not open"),
  );
  expect(
    popplerText((await translate("a.pdf", await locked("", "256"), upper, { password: "guess" })).bytes),
  ).toBe("HELLO THERE");
});

test("a signed file is translated with a warning", async () => {
  const source = await buildPdf([HELLO], ({ context, catalog }) => {
    const V = { Type: "Sig", ByteRange: [0, 10, 20, 10], Contents: PDFHexString.of("00") };
    catalog.set(
      PDFName.of("AcroForm"),
      context.obj({ Fields: [context.register(context.obj({ FT: "Sig", V }))], SigFlags: 3 }),
    );
  });
  expect((await translate("a.pdf", source, upper)).codes).toContain("signature-broken");
});

test.each([
  ["a wrong offset of its table", (file) => file.replace(/startxref\s+\d+/, "startxref\n12")],
  ["no table and no trailer", (file) => file.slice(0, file.lastIndexOf("\nxref"))],
  ["objects that have moved", (file) => file.replace("1 0 obj", `%${"x".repeat(50)}\n1 0 obj`)],
])("a file with %s is repaired", async (_, damage) => {
  const { bytes, codes } = await translate("a.pdf", edited(await buildPdf([HELLO]), damage), upper);
  expect(popplerText(qpdf(bytes))).toBe("HELLO THERE");
  expect(codes).toContain("file-repaired");
});

test.each([
  ["a wrong stream length", (file) => file.replace(/Length \d\d/, "Length 10")],
  ["a page that does not say it is one", (file) => file.replace("/Type /Page\n", "           \n")],
  ["bytes before its header", (file) => `\r\n\r\n${file}`],
  ["bytes after its end", (file) => `${file}\0\0<html>`],
])("a file with %s is translated", async (_, damage) => {
  const { bytes } = await translate("a.pdf", edited(await buildPdf([HELLO]), damage), upper);
  expect(popplerText(qpdf(bytes))).toBe("HELLO THERE");
});

test.each([
  ["leaves its state changed and open", `q 2 0 0 2 0 -440 cm BT /sans 5 Tf 20 440 Td (Hello there) Tj`],
  ["restores more than it saved", `Q Q ${HELLO} 0 0 1 1 re W n`],
  [
    "has a picture whose data reads as operators",
    `q BI /W 8 /H 1 /BPC 8 /CS /G ID ( EI Tj\x80 EI Q ${HELLO}`,
  ],
])("a page that %s is translated", async (_, content) => {
  const { bytes } = await translate("a.pdf", await buildPdf([content]), upper);
  const expected = await translate("a.pdf", await buildPdf([HELLO]), upper);
  expect(popplerText(bytes)).toBe("HELLO THERE");
  expect(draw(bytes).subarray(0, 200_000).equals(draw(expected.bytes).subarray(0, 200_000))).toBe(true);
});

test("what no reader can open is a clear error", async () => {
  for (const content of ["%PDF-1.7\nnothing of the kind", (await buildPdf([HELLO])).subarray(0, 60)]) {
    await expect(translate("a.pdf", content, upper)).rejects.toMatchObject({
      code: "corrupt-file",
      message: expect.stringContaining("damaged"),
    });
  }
});

test("a file with no text comes back as it was, with a warning", async () => {
  const source = await buildPdf([""]);
  const { bytes, codes } = await translate("a.pdf", source, upper);
  expect([source.equals(bytes), codes]).toEqual([true, ["no-text"]]);
});

test("a paragraph that fails keeps its own text", async () => {
  const { bytes, report } = await translate(
    "a.pdf",
    await buildPdf([HELLO + lines(40, 100, PROSE)]),
    recording(/river/),
  );
  expect([report.status, popplerText(bytes)]).toEqual(["partial", `HELLO THERE ${PROSE.join(" ")}`]);
});

test("text in a font that the file lacks is reported, and the rest of its page is translated", async () => {
  const source = await buildPdf([text(40, 30, "Lost", { font: "absent" }) + HELLO]);
  const { bytes, report, codes } = await translate("a.pdf", source, upper);
  expect([report.status, codes, popplerText(bytes)]).toEqual(["partial", ["part-failed"], "HELLO THERE"]);
});

test("one bad page is kept as it was, and the command says that the result is partial", async () => {
  const source = await buildPdf([HELLO, "not compressed at all", HELLO], (document) => {
    document.getPage(1).node.Contents().dict.set(PDFName.of("Filter"), PDFName.of("FlateDecode"));
  });
  const cwd = scratchFolder({ "a.pdf": source });
  const { code, stderr } = await runCli(["a.pdf", "--to", "nl", "--provider", UPPER, "--out", "b.pdf"], {
    cwd,
  });
  const bytes = readFileSync(join(cwd, "b.pdf"));
  expect([code, popplerText(bytes)]).toEqual([3, "HELLO THERE HELLO THERE"]);
  expect(stderr).toMatch(/page 2.*damaged/);
  expect(draw(bytes, { page: 2 }).equals(draw(source, { page: 2 }))).toBe(true);
});
