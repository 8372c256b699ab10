import { execFileSync } from "node:child_process";
import { beforeAll, expect, test } from "vitest";
import { recording, rot13, upper } from "../support/providers.js";
import { translate } from "../support/translate.js";
import { buildPdf, HEIGHT, lines, PROSE, rectangle, text, WIDTH } from "./build.js";
import {
  changesAwayFromText,
  collisionsIn,
  decoded,
  draw,
  pixelsOf,
  popplerText,
  squash,
  wordsOf,
} from "./readers.js";

const PARAGRAPH = PROSE.join(" ");
const WHOLE_PAGE = `q ${WIDTH} 0 0 ${HEIGHT} 0 0 cm /picture Do Q\n`;
const PAPER = `q 0.95 0.9 0.8 rg ${rectangle(0, 0, WIDTH, HEIGHT, "f")} 0 0.3 0.6 rg ${rectangle(40, 160, 320, 80, "f")} Q `;
const scan = async (page) => draw(await buildPdf([page]), { dpi: 200, format: ["-jpeg"] });
const seenIn = (bytes) => {
  const options = {
    input: draw(bytes, { dpi: 200, format: ["-gray"] }),
    stdio: "pipe",
    env: { ...process.env, OMP_THREAD_LIMIT: "1" },
  };
  return squash(execFileSync("tesseract", ["-", "-"], options).toString());
};

let picture = Buffer.alloc(0);
beforeAll(async () => {
  picture = await scan(PAPER + lines(40, 100, PROSE));
});

test("a scanned page among typed ones gets real text, and shows none of its old words", async () => {
  const source = await buildPdf([{ content: WHOLE_PAGE, picture }, text(40, 60, "Typed page")]);
  const provider = {
    translate: async () => "Water comes down from high ground and flows along green valleys to a busy port.",
  };
  const { bytes, document } = await translate("a.pdf", source, provider);
  expect(document.segments.map(({ text, fromOcr }) => [text, fromOcr])).toEqual([
    [PARAGRAPH, true],
    ["Typed page", undefined],
  ]);
  expect(popplerText(bytes, "-l", "1")).toBe(await provider.translate());
  expect(seenIn(bytes)).toBe(await provider.translate());
  expect(changesAwayFromText(source, bytes).filter(([, y]) => y < 88 || y > 143)).toEqual([]);
  const [before, after] = [pixelsOf(source), pixelsOf(bytes)];
  for (let x = 40; x < 120; x++) expect(Math.abs(after.at(x, 133)[2] - before.at(10, 10)[2])).toBeLessThan(8);
});

test("a hidden OCR layer is replaced, a stamp is translated once, and text keeps off the figure", async () => {
  const hidden =
    lines(40, 100, PROSE, { before: "3 Tr" }) + text(40, 300, "misread speck", { before: "3 Tr" });
  const source = await buildPdf([
    { content: WHOLE_PAGE + hidden + text(40, 490, "Scanned by the library"), picture },
  ]);
  const twice = {
    translate: async (words) =>
      `${await upper.translate(words)} ${words.length > 40 ? words.toUpperCase() : ""}`.trim(),
  };
  const { bytes } = await translate("a.pdf", source, twice);
  expect(popplerText(bytes, "-raw")).toBe(`${PARAGRAPH} ${PARAGRAPH} Scanned by the library`.toUpperCase());
  expect(decoded(bytes)).not.toMatch(/harbour|misread/);
  expect(collisionsIn(wordsOf(bytes))).toEqual([]);
  expect(wordsOf(bytes).filter(({ top, bottom }) => bottom > 160 && top < 240)).toEqual([]);
});

test("a scan that is stored on its side is translated as it is shown", async () => {
  const sideways = await scan({ content: lines(40, 100, PROSE), Rotate: 270 });
  const content = `q ${HEIGHT} 0 0 ${WIDTH} 0 0 cm /picture Do Q`;
  const source = await buildPdf([
    { content, picture: sideways, MediaBox: [0, 0, HEIGHT, WIDTH], Rotate: 90 },
  ]);
  const [first] = wordsOf((await translate("a.pdf", source, rot13)).bytes);
  expect(first.text).toBe("Gur");
  expect(Math.abs(first.left - 40) + Math.abs(first.bottom - 102)).toBeLessThan(3);
});

test.each([
  ["private characters", "<20><7e><e020>"],
  ["the wrong letters", "<41><7a><24>"],
])("a text layer of %s is read by OCR and removed", async (_, range) => {
  const map = `1 begincodespacerange <00><ff> endcodespacerange 1 beginbfrange ${range} endbfrange`;
  const fonts = (stream) => ({
    broken: { Type: "Font", Subtype: "Type1", BaseFont: "Helvetica", ToUnicode: stream(map) },
  });
  const source = await buildPdf([
    { content: lines(40, 100, PROSE, { font: "broken" }) + lines(40, 200, PROSE, { font: "broken" }), fonts },
  ]);
  const provider = recording();
  const { bytes } = await translate("a.pdf", source, provider);
  expect(provider.sent).toContain(`nl: ${PARAGRAPH}`);
  expect(popplerText(bytes)).toBe(`${PARAGRAPH} ${PARAGRAPH}`.toUpperCase());
});

test("a picture behind real text is not read, and that is said", async () => {
  const source = await buildPdf([
    { content: WHOLE_PAGE + text(60, 300, "A slide with a photograph behind it"), picture },
  ]);
  const { document, codes } = await translate("a.pdf", source, upper);
  expect(document.segments).toHaveLength(1);
  expect(codes).toContain("text-skipped");
});

test.each([
  ["a stamp among the text is", "120 0 0 40 140 200", true],
  ["a logo in the margin is not", "120 0 0 30 140 460", false],
  ["an icon is not", "20 0 0 20 140 200", false],
  ["the ground of a typed label is not", "120 0 0 40 40 380", false],
])("%s reported as a picture that was not read", async (_, matrix, isReported) => {
  const content = `q ${matrix} cm /picture Do Q ${text(50, 100, "Harbour dues for May")}`;
  const { codes } = await translate("a.pdf", await buildPdf([{ content, picture }]), upper);
  expect(codes.includes("text-skipped")).toBe(isReported);
});

test("real text on a picture spreads over its plain ground, and not over what it shows", async () => {
  const content = WHOLE_PAGE + text(60, 200, "A caption on the blue band", { before: "1 g" });
  const { bytes } = await translate("a.pdf", await buildPdf([{ content, picture }]), {
    translate: async () => "een onderschrift op de blauwe band ".repeat(14).trim(),
  });
  const words = wordsOf(bytes);
  expect(Math.max(...words.map(({ right }) => right))).toBeGreaterThan(300);
  expect(words.filter(({ top, bottom, right }) => top < 160 || bottom > 240 || right > 360)).toEqual([]);
});
