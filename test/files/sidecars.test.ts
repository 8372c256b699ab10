import { existsSync, readFileSync, rmSync } from "node:fs";
import { basename, join } from "node:path";
import { translatePaths } from "@isoglot/library";
import sharp from "sharp";
import { expect, test } from "vitest";
import { scratchFolder } from "../support/cli.js";
import { upper } from "../support/providers.js";

// OCR's debug files stand for every further file, such as the subtitles of a recording.
const background = "white";
const picture = await sharp({ create: { width: 64, height: 64, channels: 3, background } })
  .png()
  .toBuffer();

async function run(input, options) {
  const settings = { memory: false, ocr: { debug: true } };
  const { files } = await translatePaths([input], {
    to: "de",
    from: "en",
    provider: upper,
    settings,
    ...options,
  });
  return Object.fromEntries(files.map(({ input: path, status }) => [basename(path), status]));
}

test("further files are not taken for inputs, and a missing one is made again", async () => {
  const root = scratchFolder({ "a.png": picture });
  const glob = join(root, "*.png");
  await run(glob);
  expect(await run(glob)).toEqual({ "a.png": "unchanged" });
  rmSync(join(root, "a_translated.ocr.json"));
  await run(glob);
  expect(existsSync(join(root, "a_translated.ocr.json"))).toBe(true);
});

test("in place, a further file spares an input of its name, and is not translated next time", async () => {
  const root = scratchFolder({ "a.png": picture, "a.ocr.json": '{ "note": "Some words of mine" }' });
  await run(root, { overwrite: true });
  expect(JSON.parse(readFileSync(join(root, "a.ocr.json"), "utf8"))).toEqual({ note: "SOME WORDS OF MINE" });
  expect(await run(root, { overwrite: true })).toEqual({
    "a.png": "unchanged",
    "a.ocr.json": "unchanged",
    "a.ocr.png": "unchanged",
    "a.png.ocr.json": "unchanged",
  });
});
