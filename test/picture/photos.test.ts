import { mkdirSync, symlinkSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { joinTiffs } from "@isoglot/page/pictures";
import sharp from "sharp";
import { expect, onTestFinished, test, vi } from "vitest";
import { scratchFolder } from "../support/cli.js";
import { upper } from "../support/providers.js";
import { extract, translate } from "../support/translate.js";
import { drawPicture } from "./testing/draw.mjs";
import { photograph } from "./testing/photograph.mjs";
import { distance, findPixels, pixelsOf } from "./testing/pixels.js";

const DISHES = [
  "Onion soup with toast",
  "Roast duck with red cabbage",
  "Baked apples and cream",
  "Black tea with honey",
];
const textsOf = ({ segments }) => segments.map(({ text }) => text);
const read = async (bytes, settings = {}) =>
  textsOf(await extract("a.png", bytes, { from: "en", ...settings }));
const replace = (bytes, provider = upper, name = "a.png") =>
  translate(name, bytes, provider, { layout: "replace" });
const menu = () =>
  drawPicture({
    width: 700,
    height: 520,
    texts: DISHES.flatMap((text, row) => [
      { text, x: 70, y: 90 + 90 * row },
      { text: `${4 + row}.50`, x: 560, y: 90 + 90 * row },
    ]),
  });
const notice = () =>
  drawPicture({ height: 100, texts: [{ text: "Mind the step by the door", x: 40, y: 30 }] });

async function changesIn(source, result, { left, top, right, bottom }) {
  const [before, after] = [await pixelsOf(source), await pixelsOf(result)];
  const isInside = (x, y) => x >= left && x < right && y >= top && y < bottom;
  return findPixels(after, (color, x, y) => isInside(x, y) && distance(color, before.at(x, y)) > 0).count;
}

test("a menu taken from the side is read, and written back along its own rows", async () => {
  const { bytes: photo, placeOf } = await photograph(await menu(), { yaw: 35, pitch: 10, roll: 4 });
  const source = await sharp(photo).png().toBuffer();
  const { bytes, document } = await replace(source, { translate: async () => "Hot meal" });
  expect(textsOf(document)).toEqual(DISHES);
  expect(document.layout.pages[0].perspective).toBeDefined();
  expect(await read(bytes)).toEqual(DISHES.map(() => "Hot meal"));

  const result = await pixelsOf(bytes);
  const inkAlong = (from, to, y) =>
    Array.from({ length: to - from }, (_, step) => placeOf(from + step, y).map(Math.round)).filter(
      ([x, down]) => result.at(x, down)[1] < 90,
    ).length;
  for (const top of [90, 360]) {
    expect(inkAlong(70, 170, top + 13)).toBeGreaterThan(10);
    expect(inkAlong(220, 540, top + 13) + inkAlong(60, 540, top - 8) + inkAlong(60, 540, top + 32)).toBe(0);
  }
  const [[left], [right]] = [placeOf(550, 230), placeOf(640, 230)];
  expect(await changesIn(source, bytes, { left, right, top: 0, bottom: 520 })).toBe(0);
});

test("a flat picture is not straightened, although its last column is in italics", async () => {
  const rows = DISHES.map(
    (text, row) =>
      `<text x="30" y="${50 + 50 * row}">${text}</text><text x="420" y="${50 + 50 * row}" font-style="italic">fill the little mill</text>`,
  );
  const picture = await drawPicture({
    width: 680,
    height: 240,
    shapes: `<g font-size="24">${rows.join("")}</g>`,
  });
  const { layout } = await extract("a.png", picture, { from: "en" });
  expect(layout.pages[0].regions.length).toBeGreaterThan(1);
  expect(layout.pages[0].perspective).toBeUndefined();
});

test("each label keeps its own slant", async () => {
  const label = async (text, angle) =>
    sharp(await drawPicture({ width: 240, height: 44, ground: "none", texts: [{ text, x: 8, y: 8 }] }))
      .rotate(angle, { background: "#0000" })
      .toBuffer();
  const picture = await sharp(
    await drawPicture({ texts: [{ text: "Summer market on the square", x: 40, y: 24 }] }),
  )
    .composite([
      { input: await label("Fresh flowers", -25), left: 40, top: 130 },
      { input: await label("Local cheese", 15), left: 340, top: 170 },
    ])
    .toBuffer();
  const { layout } = await extract("a.png", picture, { from: "en" });
  const angles = Object.fromEntries(layout.pages[0].regions.map(({ text, angle }) => [text, angle / 4]));
  expect(angles).toEqual({
    "Summer market on the square": 0,
    "Fresh flowers": expect.closeTo(-25 / 4, 0),
    "Local cheese": expect.closeTo(15 / 4, 0),
  });
});

test.each(["auto", "tesseract"])(
  "with %s, tick boxes, bullets and a formula keep their pixels",
  async (engine) => {
    const box = (x, y) =>
      `<rect x="${x}" y="${y}" width="22" height="22" fill="none" stroke="#111" stroke-width="2"/>`;
    const picture = await drawPicture({
      height: 250,
      shapes: `${box(41, 31)}${box(231, 31)}<circle cx="52" cy="111" r="5"/>`,
      texts: [
        { text: "Send a copy", x: 74, y: 32, size: 26 },
        { text: "Keep the letter", x: 264, y: 32, size: 26 },
        { text: "Bring your ticket", x: 74, y: 100, size: 26 },
        { text: "y = ax + by + 12", x: 74, y: 190, size: 26 },
      ],
    });
    const { bytes, document } = await translate("a.png", picture, upper, {
      layout: "replace",
      ocr: { engine },
    });
    expect(textsOf(document)).toEqual(["Send a copy", "Keep the letter", "Bring your ticket"]);
    for (const area of [
      { left: 38, top: 28, right: 66, bottom: 125 },
      { left: 229, top: 28, right: 256, bottom: 56 },
      { left: 0, top: 185, right: 640, bottom: 250 },
    ])
      expect(await changesIn(picture, bytes, area)).toBe(0);
  },
);

test("nothing joins across the rules of a table whose cells are as tight as their words", async () => {
  const shapes = `<path d="M20 20H276V92H20ZM20 53H276M116 20V92" fill="none" stroke="#000" stroke-width="2"/>`;
  const texts = [
    { text: "Harbour", x: 25, y: 28 },
    { text: "ships per day", x: 121, y: 28 },
    { text: "East", x: 42, y: 63 },
    { text: "48", x: 180, y: 63 },
  ].map((text) => ({ ...text, size: 25 }));
  const picture = await drawPicture({ width: 300, height: 112, shapes, texts });
  expect((await read(picture)).sort()).toEqual(["East", "Harbour", "ships per day"]);
});

test("a tight cell shrinks alone", async () => {
  const shapes = `<path d="M20 20H460V120H20ZM20 70H460M200 20V120" fill="none" stroke="#000"/>`;
  const texts = ["Garden chair", "Green", "Kitchen table", "Brown"].map((text, index) => ({
    text,
    x: 30 + 180 * (index % 2),
    y: 35 + 50 * (index >> 1),
    size: 24,
  }));
  const picture = await drawPicture({ width: 480, height: 140, shapes, texts });
  const provider = { translate: async (text) => (text === "Garden chair" ? "Gartenklappstuhl" : "Holz") };
  const { bytes, report } = await replace(picture, provider);
  expect(report.warnings.filter(({ code }) => code === "text-shrunk").map(({ place }) => place)).toEqual([
    "region 1",
  ]);
  const below = findPixels(
    await pixelsOf(bytes),
    ([red], x, y) => red < 128 && x > 24 && x < 196 && y > 74 && y < 116,
  );
  expect(below.bottom - below.top).toBeGreaterThanOrEqual(16);
});

test("a line that is seen and cannot be read keeps its pixels, and the report says where it is", async () => {
  const picture = await drawPicture({
    texts: [
      { text: "Welcome to the museum", x: 40, y: 30 },
      { text: "ברוכים הבאים למוזיאון", x: 360, y: 300 },
    ],
  });
  const { bytes, report } = await replace(picture);
  expect(report.warnings).toContainEqual(
    expect.objectContaining({
      code: "text-skipped",
      message: expect.stringContaining("at the bottom right"),
    }),
  );
  expect(await changesIn(picture, bytes, { left: 0, top: 200, right: 640, bottom: 360 })).toBe(0);
});

test("a sign in two scripts is read in both", async () => {
  const texts = [
    "Please keep your ticket until the end",
    "Сохраняйте билет до конца поездки",
    "Thank you for travelling with us today",
  ];
  const picture = await drawPicture({
    height: 260,
    texts: texts.map((text, row) => ({ text, x: 40, y: 30 + 80 * row })),
  });
  const document = await extract("a.png", picture);
  expect(textsOf(document)).toEqual(texts);
  expect(document.from).not.toBe("ru");
});

test("where the hub refuses the models, it is asked once, that is said once, and Tesseract reads", async () => {
  const asked = [];
  const hub = createServer((request, response) => {
    asked.push(request.url);
    response.writeHead(403).end();
  });
  await new Promise((listening) => hub.listen(0, "127.0.0.1", listening));
  onTestFinished(() => {
    hub.close();
    vi.unstubAllEnvs();
  });
  vi.stubEnv("HF_ENDPOINT", `http://127.0.0.1:${hub.address().port}`);
  vi.stubEnv("XDG_CACHE_HOME", scratchFolder());
  vi.stubEnv("ISOGLOT_OCR_MODEL_FOLDER", "");
  const page = await sharp(await notice())
    .tiff({ compression: "lzw" })
    .toBuffer();
  const document = await extract("a.tif", joinTiffs([page, page, page]), { from: "en" });
  expect(textsOf(document)).toEqual(Array(3).fill("Mind the step by the door"));
  expect(document.warnings).toMatchObject([
    { code: "ocr-fallback", message: expect.stringContaining("403") },
  ]);
  expect(asked).toEqual([
    expect.stringMatching(/^\/PaddlePaddle\/PP-OCRv6_small_det_onnx\/resolve\/[0-9a-f]{40}\//),
  ]);
  await expect(read(await notice(), { offline: true, ocr: { engine: "neural" } })).rejects.toMatchObject({
    code: "pack-missing",
    message: expect.stringContaining("isoglot setup ocr-neural"),
  });
});

test("a folder of models that do not fit is refused with the cause, or passed over with a warning", async () => {
  const folder = scratchFolder();
  const settings = (engine) => ({ from: "en", ocr: { engine, model_folder: folder } });
  await expect(read(await notice(), settings("neural"))).rejects.toThrow("det/inference.onnx is missing");

  const models = process.env.ISOGLOT_OCR_MODEL_FOLDER;
  symlinkSync(join(models, "det"), join(folder, "det"));
  mkdirSync(join(folder, "rec"));
  symlinkSync(join(models, "rec/inference.onnx"), join(folder, "rec/inference.onnx"));
  writeFileSync(join(folder, "rec/inference.yml"), "PostProcess:\n  character_dict:\n  - a\n");
  const document = await extract("a.png", await notice(), settings("auto"));
  expect(document.warnings).toMatchObject([
    { code: "ocr-fallback", message: expect.stringContaining("are not those of the recogniser") },
  ]);
  expect(textsOf(document)).toEqual(["Mind the step by the door"]);
});

test("the labels of a diagram are whole, in ovals, diamonds and roomy boxes", async () => {
  const shapes = `<g fill="#dde6f3" stroke="#345" stroke-width="2">
    <ellipse cx="150" cy="120" rx="130" ry="90"/><ellipse cx="450" cy="120" rx="130" ry="90"/>
    <path d="M750 10 L895 120 L750 230 L605 120 Z"/>
    <rect x="40" y="270" width="220" height="220"/><rect x="340" y="270" width="220" height="220"/></g>`;
  const labels = [
    [150, 120, ["Harbour", "Traffic", "Office"]],
    [450, 120, ["Customs", "Border", "Police"]],
    [750, 120, ["Final", "Ticket", "Check"]],
    [150, 380, ["Waiting", "Room", "North"]],
    [450, 380, ["Baggage", "Hall", "South"]],
  ];
  const texts = labels.flatMap(([x, y, rows]) =>
    rows.map((text, row) => ({ text, x, y: y + 33 * (row - 1), centred: true })),
  );
  const found = await read(await drawPicture({ width: 910, height: 520, shapes, texts }));
  expect(found.toSorted()).toEqual(labels.map(([, , rows]) => rows.join(" ")).sort());
});

test("a rule that touches the letters of a row does not tie its cells together", async () => {
  const rows = [
    ["Ferries that sail in the", "Tickets bought online or", "Cars and vans"],
    ["spring", "at the pier", ""],
  ];
  const texts = rows.flatMap((cells, row) =>
    cells.flatMap((text, at) =>
      text ? { text, x: 20 + 315 * at, y: [30, 62][row] + (text === "spring" ? 1 : 0), size: 26 } : [],
    ),
  );
  const shapes = '<rect x="10" y="83" width="860" height="3"/>';
  const found = await read(await drawPicture({ width: 880, height: 130, shapes, texts }));
  expect(found).toContain("Cars and vans");
  expect(found.join(" ")).toContain("at the pier");
});
