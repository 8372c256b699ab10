import { PDFDocument, StandardFonts } from "@cantoo/pdf-lib";
import { mergeSettings } from "@isoglot/model";
import {
  loadExtraction,
  renderDocument,
  storeExtraction,
  withSession,
  workloadWith,
} from "@isoglot/pipeline";
import { openZip } from "@isoglot/platform/zip";
import sharp from "sharp";
import { expect, test } from "vitest";
import { book } from "../office/books.js";
import { buildDeck, title } from "../office/decks.js";
import { buildDocument, paragraph } from "../office/documents.js";
import { partOf } from "../office/ooxml.js";
import { openDocument } from "../office/open-documents.js";
import { drawingPart, workbook } from "../office/workbooks.js";
import { recording, upper } from "../support/providers.js";
import { extract, translate } from "../support/translate.js";

const drawn = (words, ground = '<rect width="600" height="120" fill="white"/>') =>
  sharp(
    Buffer.from(
      `<svg width="600" height="120">${ground}<text x="20" y="70" font-family="sans-serif" font-size="32">${words}</text></svg>`,
    ),
  )
    .png()
    .toBuffer();
const [SIGN, BRAND, BLANK] = await Promise.all([
  drawn("Wait behind the line"),
  drawn("Northwind Ferries"),
  drawn(""),
]);

const media = (folder, id, bytes) => ({ id, type: "image", path: `${folder}/media/${id}.png`, bytes });
const extent = (points) => `cx="${points * 12_700}" cy="${(points / 5) * 12_700}"`;
const onSlide = (id, points = 400) =>
  `<p:pic><p:nvPicPr><p:cNvPr id="9" name="Picture"/></p:nvPicPr><p:blipFill><a:blip r:embed="${id}"/></p:blipFill><p:spPr><a:xfrm><a:off x="0" y="0"/><a:ext ${extent(points)}/></a:xfrm></p:spPr></p:pic>`;

const DECK = await buildDeck([
  {
    shapes: title("Boarding") + onSlide("sign") + onSlide("brand", 120),
    parts: [media("ppt", "sign", SIGN), media("ppt", "brand", BRAND)],
  },
  {
    shapes: onSlide("copy") + onSlide("blank"),
    parts: [media("ppt", "copy", SIGN), media("ppt", "blank", BLANK)],
  },
]);

const textsOf = ({ segments }) => segments.map(({ text }) => text);

test("without the flag, one warning lists where pictures were not read", async () => {
  const { report } = await translate("a.pptx", DECK, upper);
  expect(report.warnings).toMatchObject([
    { code: "text-skipped", place: "slides 1, 2", message: expect.stringContaining("--pictures") },
  ]);
  const inline = `<w:r><w:drawing><wp:inline><wp:extent ${extent(400)}/><a:blip r:embed="sign"/></wp:inline></w:drawing></w:r>`;
  const letter = await buildDocument(paragraph("Dear guest") + paragraph(inline), {
    parts: [media("word", "sign", SIGN)],
  });
  expect((await extract("a.docx", letter)).warnings).toMatchObject([{ place: "body, paragraph 2" }]);
  const frame =
    '<text:p><draw:frame svg:width="9cm" svg:height="2cm"><draw:image xlink:href="Pictures/a.png"/></draw:frame></text:p>';
  const zip = await openZip(await openDocument("text", frame));
  const text = await zip.rewrite(new Map([["Pictures/a.png", SIGN]]));
  expect((await extract("a.odt", text)).warnings).toMatchObject([{ place: "paragraph 1" }]);
});

test("a repeated picture is read once and replaced everywhere; a logo and a blank keep their bytes", async () => {
  const provider = recording();
  const { bytes, document, report, translations } = await translate("a.pptx", DECK, provider, {
    pictures: true,
  });
  expect(document.segments.map(({ text, place }) => [text, place])).toEqual([
    ["Boarding", "slide 1"],
    ["Wait behind the line", "slide 1 › picture 1 › region 1"],
  ]);
  expect(report.warnings.filter(({ code }) => code !== "text-shrunk")).toMatchObject([
    { code: "text-kept", place: "slide 1 › picture 2" },
  ]);
  const zip = await openZip(bytes);
  const [sign, copy, brand, blank] = ["sign", "copy", "brand", "blank"].map((id) =>
    zip.read(`ppt/media/${id}.png`),
  );
  expect([copy.equals(sign), brand.equals(BRAND), blank.equals(BLANK)]).toEqual([true, true, true]);
  expect(await sharp(sign).metadata()).toMatchObject({ width: 600, height: 120 });
  expect(textsOf(await extract("sign.png", sign, { from: "en" }))).toEqual(["WAIT BEHIND THE LINE"]);

  const files = new Map();
  const stored = JSON.parse(JSON.stringify(storeExtraction(document, files)));
  const loaded = await loadExtraction(stored, async (name) => files.get(name));
  const again = await withSession({ settings: mergeSettings({ pictures: true }) }, (session) =>
    renderDocument(session, { name: "a.pptx", bytes: DECK }, loaded, { to: "nl", translations }),
  );
  expect((await openZip(again.bytes)).read("ppt/media/sign.png").equals(sign)).toBe(true);
});

test("an image in a PDF is translated in place, also where only its mask draws the letters", async () => {
  const pdf = await PDFDocument.create();
  const page = pdf.addPage([500, 400]);
  page.drawText("The notice below hangs at every gate of the harbour.", {
    x: 40,
    y: 350,
    size: 12,
    font: await pdf.embedFont(StandardFonts.Helvetica),
  });
  page.drawImage(await pdf.embedPng(await drawn("Wait behind the line", "")), {
    x: 40,
    y: 200,
    width: 420,
    height: 84,
  });
  const source = await pdf.save();
  expect((await extract("a.pdf", source)).warnings).toMatchObject([
    { place: "page 1", message: expect.stringContaining("--pictures") },
  ]);
  const { bytes, codes } = await translate("a.pdf", source, upper, { pictures: true });
  expect(codes).not.toContain("text-skipped");
  expect(textsOf(await extract("b.pdf", bytes, { from: "en", pictures: true })).at(-1)).toBe(
    "WAIT BEHIND THE LINE",
  );
});

test("a book's pictures and a workbook's are put back too", async () => {
  const items = '<item id="map" href="map.svg" media-type="image/svg+xml"/>';
  const files = { "book/map.svg": '<svg xmlns="http://www.w3.org/2000/svg"><text>North pier</text></svg>' };
  const novel = await translate("a.epub", await book("<p>Sail.</p>", { items, files }), upper, {
    pictures: true,
  });
  expect(await partOf(novel.bytes, "book/map.svg")).toContain("NORTH PIER");

  const more =
    '<xdr:oneCellAnchor><xdr:pic><xdr:blipFill><a:blip r:embed="sign"/></xdr:blipFill></xdr:pic></xdr:oneCellAnchor>';
  const source = await workbook({ Notices: { parts: [drawingPart(media("xl", "sign", SIGN), { more })] } });
  const { bytes, document } = await translate("a.xlsx", source, upper, { pictures: true });
  expect(document.segments.at(-1)).toMatchObject({
    text: "Wait behind the line",
    place: expect.stringMatching(/^sheet Notices › picture 1/),
  });
  expect((await openZip(bytes)).read("xl/media/sign.png").equals(SIGN)).toBe(false);
});

test("with pictures, documents wait in the queue for OCR", () => {
  const queues = ["a.docx", "a.zip", "a.md"].map((name) =>
    workloadWith({ pictures: true }, name, "documents"),
  );
  expect([...queues, workloadWith({}, "a.docx", "documents")]).toEqual([
    "ocr",
    "ocr",
    "documents",
    "documents",
  ]);
});
