import { baseFace } from "@isoglot/page/fonts";
import sharp from "sharp";
import { expect, test } from "vitest";
import { HOSTILE_TEXT, identity, upper } from "../support/providers.js";
import { extract, translate } from "../support/translate.js";
import { drawPicture } from "./testing/draw.mjs";
import { distance, findPixels, pixelsOf, readOutside } from "./testing/pixels.js";

const saying = (text) => ({ translate: async () => text });
const replace = (picture, provider, settings = {}) =>
  translate("a.png", picture, provider, { layout: "replace", ...settings });
const sign = (text = "Welcome to the harbour", look = {}) =>
  drawPicture({ height: 140, texts: [{ text, x: 60, y: 50, size: 32, ...look }] });
const BUTTON = `<rect x="200" y="40" width="240" height="60" rx="10" fill="#1d4ed8"/>`;
const button = () =>
  drawPicture({
    height: 140,
    shapes: BUTTON,
    texts: [{ text: "Sign up", x: 320, y: 70, color: "#fff", centred: true }],
  });

test("after replace, OCR finds the translation and not the source", async () => {
  const { bytes, codes } = await replace(await sign(), saying("Bienvenidos al puerto"));
  expect(readOutside(bytes).trim()).toBe("Bienvenidos al puerto");
  expect(await sharp(bytes).metadata()).toMatchObject({ width: 640, height: 140, hasAlpha: false });
  expect(codes).toEqual([]);
});

test("old text is erased into a gradient, and the new has its colour, size and place", async () => {
  const shapes = `<linearGradient id="g" y2="1"><stop stop-color="#0f172a"/><stop offset="1" stop-color="#7c3aed"/></linearGradient>
    <rect width="640" height="140" fill="url(#g)"/>`;
  const picture = (text) =>
    drawPicture({
      height: 140,
      shapes,
      texts: text ? [{ text, x: 60, y: 50, size: 40, color: "#fde047" }] : [],
    });
  const result = await pixelsOf(
    (await replace(await picture("Welcome to the harbour"), saying("Hola"))).bytes,
  );
  const [ground, expected] = [await pixelsOf(await picture()), await pixelsOf(await picture("Hola"))];
  const changed = (pixels) => findPixels(pixels, (color, x, y) => distance(color, ground.at(x, y)) > 4);
  for (const side of ["left", "top", "right", "bottom"]) {
    expect(Math.abs(changed(result)[side] - changed(expected)[side])).toBeLessThan(40 / 5);
  }
  expect(findPixels(result, (color) => distance(color, [0xfd, 0xe0, 0x47]) < 4).count).toBeGreaterThan(300);
});

test("a longer label stays white, centred and inside its button", async () => {
  const { bytes } = await replace(await button(), saying("Jetzt kostenlos anmelden"));
  const [result, empty] = [
    await pixelsOf(bytes),
    await pixelsOf(await drawPicture({ height: 140, shapes: BUTTON })),
  ];
  const ink = findPixels(result, (color, x, y) => distance(color, empty.at(x, y)) > 0);
  expect(Math.min(ink.left - 200, 440 - ink.right, ink.top - 40, 100 - ink.bottom)).toBeGreaterThan(2);
  expect(Math.abs((ink.left + ink.right) / 2 - 320)).toBeLessThan(4);
  const label = sharp(bytes).extract({ left: 205, top: 43, width: 230, height: 54 }).negate({ alpha: false });
  expect(readOutside(await label.resize(690).toBuffer())).toContain("Jetzt kostenlos anmelden");
});

test("text that cannot stay readable is reported, with its place", async () => {
  const { report } = await replace(await button(), saying("palabra ".repeat(90)));
  expect(report.warnings).toContainEqual(
    expect.objectContaining({ code: "text-overflow", place: "region 1" }),
  );
});

test("transparency stays transparent where the old text was", async () => {
  const picture = await drawPicture({
    height: 140,
    ground: "none",
    texts: [{ text: "Welcome to the harbour", x: 60, y: 50 }],
  });
  const result = await pixelsOf((await replace(picture, saying("Hola"))).bytes);
  expect(findPixels(result, ([, , , alpha]) => alpha > 0).right).toBeLessThan(130);
});

test("an address comes back as it was, and text that comes back unchanged keeps its bytes", async () => {
  const picture = await sign("Write to shop@example.com now");
  expect(readOutside((await replace(picture, upper)).bytes)).toContain("WRITE TO shop@example.com NOW");
  expect((await replace(picture, identity)).bytes).toBe(picture);
});

test.each([
  ["ja", "港へようこそおいでください"],
  ["ar", "مرحبا بكم في الميناء الجديد"],
  ["hi", "बंदरगाह में आपका स्वागत है"],
])("%s is set so that it can be read back", async (to, text) => {
  const { bytes, codes } = await replace(await sign(), saying(text), { to });
  expect(codes).not.toContain("glyph-missing");
  expect((await extract("a.png", bytes, { from: to })).segments.map((segment) => segment.text)).toEqual([
    text,
  ]);
});

test("a character that no font has is reported, and markup in an answer is only text", async () => {
  const { bytes, codes } = await translate("a.png", await sign(), saying(`${HOSTILE_TEXT} \u{10fffd}`), {
    ocr: { font_size: 24 },
  });
  expect(codes).toContain("glyph-missing");
  expect(readOutside(bytes)).toContain("Q&A <b>x</b>");
});

test("the numbered layout covers no text, and lists identical translations once", async () => {
  const texts = ["Open the door", "Close the window", "Open the door"].map((text, row) => ({
    text,
    x: 4,
    y: 4 + 70 * row,
  }));
  const picture = await drawPicture({ height: 190, texts });
  const { bytes } = await translate("a.png", picture, upper, {
    ocr: { font_size: 24, stroke_color: "#0000ff", fill_color: "#ffffcc" },
  });
  const [source, result] = [await pixelsOf(picture), await pixelsOf(bytes)];
  expect(
    findPixels(source, (color, x, y) => color[0] < 128 && distance(color, result.at(x, y)) > 0).count,
  ).toBe(0);
  expect(
    findPixels(result, (color, _, y) => y < 190 && distance(color, [0, 0, 255]) === 0).bottom,
  ).toBeGreaterThan(150);
  expect(result.at(2, result.height - 2)).toEqual([255, 255, 204, 255]);
  const list = await sharp(bytes)
    .extract({ left: 0, top: 195, width: 640, height: result.height - 195 })
    .toBuffer();
  expect(readOutside(list).trim()).toBe(
    "(1) Open the door: OPEN THE DOOR (2) Close the window: CLOSE THE WINDOW",
  );
});

test("the font settings choose the typeface", async () => {
  const picture = await sign();
  const widthWith = async (ocr) => {
    const { left, right } = findPixels(
      await pixelsOf((await replace(picture, saying("little fill"), { ocr })).bytes),
      ([red]) => red < 128,
    );
    return right - left;
  };
  const mono = await widthWith({ font_family: "mono" });
  expect(mono).toBeGreaterThan(1.5 * (await widthWith({})));
  expect(await widthWith({ font_path: baseFace({ family: "mono" }).path })).toBe(mono);
});

test.each([{ text_color: '"/><script>' }, { font_path: import.meta.filename }])(
  "the setting %o is refused",
  async (ocr) => {
    await expect(translate("a.png", await sign(), upper, { ocr })).rejects.toMatchObject({
      code: "invalid-setting",
    });
  },
);
