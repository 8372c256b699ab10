import { crc32 } from "node:zlib";
import { joinTiffs, readBmp, toSharp, writeBmp } from "@isoglot/page/pictures";
import { fileTypeFromBuffer } from "file-type";
import sharp from "sharp";
import { expect, test } from "vitest";
import { runCli, scratchFolder, UPPER } from "../support/cli.js";
import { upper } from "../support/providers.js";
import { extract, translate } from "../support/translate.js";
import { drawPicture } from "./testing/draw.mjs";
import { pixelsOf, readOutside } from "./testing/pixels.js";

const REPLACE = { layout: "replace" };
const sign = (text = "Mind the step", look = {}) =>
  drawPicture({ width: 401, height: 100, ...look, texts: [{ text, x: 40, y: 35 }] });
const asPng = (bytes, options) => sharp(bytes, options).png().toBuffer();

test.each(["png", "jpeg", "webp", "tiff", "gif", "avif"])("%s comes back as the same type", async (type) => {
  const { bytes } = await translate(
    `a.${type}`,
    await sharp(await sign())
      .toFormat(type)
      .toBuffer(),
    upper,
    REPLACE,
  );
  expect((await fileTypeFromBuffer(bytes)).mime).toBe(`image/${type}`);
  expect(readOutside(await asPng(bytes))).toContain("MIND THE STEP");
});

test("BMP comes back as BMP, with its transparency", async () => {
  const bmp = async (look) => writeBmp(await pixelsOf(await sign(undefined, look)), Buffer.alloc(54));
  expect(readOutside((await translate("a.bmp", await bmp(), upper, REPLACE)).bytes)).toContain(
    "MIND THE STEP",
  );
  const clear = await readBmp(
    (await translate("a.bmp", await bmp({ ground: "none" }), upper, REPLACE)).bytes,
  );
  expect(clear.data[3]).toBe(0);
  expect(readOutside(await toSharp(clear).flatten({ background: "#fff" }).png().toBuffer())).toContain(
    "MIND THE STEP",
  );
});

test("a run-length BMP that pads and ends every row is read", async () => {
  const header = Buffer.from(
    writeBmp({ data: new Uint8Array(8).fill(255), width: 2, height: 1 }, Buffer.alloc(54)),
  );
  header.writeUInt32LE(58, 10);
  header.writeUInt16LE(8, 28);
  header.writeUInt32LE(1, 30);
  header.writeUInt32LE(1, 46);
  const [palette, runs] = [
    [30, 20, 10, 0],
    [4, 0, 0, 0, 0, 1],
  ];
  const { data } = await readBmp(Buffer.concat([header.subarray(0, 54), Buffer.from([...palette, ...runs])]));
  expect([...data]).toEqual([10, 20, 30, 255, 10, 20, 30, 255]);
});

test("a TIFF keeps its pages, each with its own size, depth and resolution", async () => {
  const fax = { compression: "ccittfax4", bitdepth: 1, xres: 200 / 25.4, yres: 200 / 25.4 };
  const tiff = joinTiffs([
    await sharp(await sign("First page"))
      .removeAlpha()
      .toColourspace("b-w")
      .tiff(fax)
      .toBuffer(),
    await sharp(await drawPicture({ width: 50, height: 60 }))
      .tiff({ compression: "lzw" })
      .toBuffer(),
    await sharp(await sign("Third page", { height: 900, ground: "#fec" }))
      .tiff({ compression: "lzw" })
      .toBuffer(),
  ]);
  const { bytes, document } = await translate("a.tif", tiff, upper, REPLACE);
  expect(document.segments.map(({ place }) => place)).toEqual(["page 1, region 1", "page 3, region 1"]);
  expect(readOutside(bytes)).toMatch(/FIRST PAGE.*THIRD PAGE/);
  expect(await sharp(bytes).metadata()).toMatchObject({ pages: 3, density: 200, bitsPerSample: 1 });
  expect(await sharp(bytes, { page: 2 }).metadata()).toMatchObject({ width: 401, height: 900 });
});

test.each(["gif", "webp"])("an animated %s keeps its frames and timing", async (type) => {
  const frames = sharp([await sign("Stop here"), await sign("Walk on slowly")], { join: { animated: true } });
  const animation = await frames.toFormat(type, { delay: [300, 700], loop: 3 }).toBuffer();
  const { bytes } = await translate(`a.${type}`, animation, upper, { ocr: { font_size: 22 } });
  expect(await sharp(bytes).metadata()).toMatchObject({ pages: 2, delay: [300, 700], loop: 3 });
  expect(readOutside(await asPng(bytes, { page: 1 }))).toContain("(2) Walk on slowly: WALK ON SLOWLY");
});

test("a photograph comes back upright, with its EXIF and no orientation left to apply", async () => {
  const stored = await sharp(await sign())
    .rotate(-90)
    .toBuffer();
  const photo = await sharp(stored)
    .withMetadata({ orientation: 6 })
    .withExifMerge({ IFD0: { Copyright: "Harbour Office" } })
    .jpeg()
    .toBuffer();
  const { bytes } = await translate("a.jpg", photo, upper, REPLACE);
  const { width, orientation = 1, exif } = await sharp(bytes).metadata();
  expect([width, orientation]).toEqual([401, 1]);
  expect(exif.includes("Harbour Office")).toBe(true);
  expect(readOutside(bytes)).toContain("MIND THE STEP");
});

test("a colour profile is kept, and so are the values of untouched pixels", async () => {
  const picture = await sharp(await sign(undefined, { ground: "#40e080" }))
    .removeAlpha()
    .withIccProfile("p3")
    .toBuffer();
  const { bytes } = await translate("a.png", picture, upper);
  const [before, after] = [await sharp(picture).metadata(), await sharp(bytes).metadata()];
  expect(after.icc).toEqual(before.icc);
  expect(after.hasAlpha).toBe(false);
  const corner = async (file) => (await pixelsOf(file, { ignoreIcc: true })).at(400, 0);
  expect(await corner(bytes)).toEqual(await corner(picture));
});

test.each([
  [
    "shapes",
    () =>
      drawPicture({ shapes: `<circle cx="200" cy="150" r="90" fill="teal"/><path d="M350 50h200v200z"/>` }),
  ],
  ["one pixel", () => drawPicture({ width: 1, height: 1 })],
])("a picture of %s comes back unchanged, with a warning", async (_, make) => {
  const picture = await make();
  const { bytes, codes } = await translate("a.png", picture, upper);
  expect(bytes).toBe(picture);
  expect(codes).toEqual(["no-text"]);
});

test.each(["png", "jpeg", "webp", "tiff", "avif"])("half a %s is called damaged", async (type) => {
  const whole = await sharp(await sign())
    .toFormat(type)
    .toBuffer();
  await expect(extract(`a.${type}`, whole.subarray(0, whole.length >> 1))).rejects.toMatchObject({
    code: "corrupt-file",
  });
});

test("a header that claims too many pixels is refused, and the other files are still translated", async () => {
  const huge = Buffer.from(await sign());
  huge.writeUInt32BE(60_000, 16);
  huge.writeUInt32BE(60_000, 20);
  huge.writeUInt32BE(crc32(huge.subarray(12, 29)), 29);
  const bmp = Buffer.from(writeBmp(await pixelsOf(await sign()), Buffer.alloc(54)));
  const files = { "huge.png": huge, "cut.bmp": bmp.subarray(0, 3000), "good.png": await sign() };
  const flags = ["--from", "en", "--to", "nl", "--provider", UPPER];
  const { code, stderr } = await runCli([...Object.keys(files), ...flags], { cwd: scratchFolder(files) });
  expect(code).not.toBe(0);
  expect(stderr).toMatch(/huge\.png.*60000 × 60000 pixels, past the limit of 100 megapixels/);
  expect(stderr).toMatch(/cut\.bmp.*damaged/);
  expect(stderr).toMatch(/Translated.*good\.png/);
});
