import { expect, onTestFinished, test, vi } from "vitest";
import { scratchFolder } from "../support/cli.js";
import { startLlmServer } from "../support/llm-server.mjs";
import { translate } from "../support/translate.js";
import { buildPdf, HEIGHT, lines, PROSE, rectangle, text, widthOf } from "./build.js";
import { annotationsOf, pixelsOf, popplerText, wordsOf } from "./readers.js";

const run = async (page, answer, settings = {}) =>
  translate("a.pdf", await buildPdf([page]), { translate: async (source) => answer(source) }, settings);
const find = (bytes, wanted) => wordsOf(bytes).find((word) => word.text === wanted);
const heightOf = ({ top, bottom }) => bottom - top;
const middleOf = ({ left, top, right, bottom }) => [
  Math.round((left + right) / 2),
  Math.round((top + bottom) / 2),
];
const cells = (names, width) =>
  names.map((name, row) => rectangle(40, 50 + row * 14, width, 14) + text(42, 60 + row * 14, name)).join("");

test("one tight cell shrinks alone", async () => {
  const { bytes } = await run(cells(["Fee due", "Tax", "Sum"], 44), (source) =>
    source === "Fee due" ? "Te betalen nu" : source.toUpperCase(),
  );
  const free = find((await run(text(40, 60, "Sum"), () => "SUM")).bytes, "SUM");
  expect(heightOf(find(bytes, "betalen"))).toBeLessThan(heightOf(free) * 0.8);
  expect(heightOf(find(bytes, "SUM"))).toBeCloseTo(heightOf(free), 1);
});

test("an LLM is asked for shorter wording where a cell is too tight", async () => {
  let asked = 0;
  const server = await startLlmServer({ answer: () => (asked++ ? "Bedrag" : "Te betalen bedrag") });
  onTestFinished(() => server.close());
  const { bytes, codes } = await translate(
    "a.pdf",
    await buildPdf([cells(["Fee due"], 44)]),
    undefined,
    server.settings,
  );
  expect(popplerText(bytes)).toBe("Bedrag");
  expect(codes).not.toContain("text-shrunk");
});

test("text stays on its tilted card", async () => {
  const card = `q 0.9945 0.1045 -0.1045 0.9945 60 -20 cm 0.8 g ${rectangle(34, 46, 240, 58, "f")} 0 g ${lines(40, 60, PROSE)} Q`;
  const { bytes } = await run(card, (source) => `${source} ${source}`.toUpperCase());
  const { at, all } = pixelsOf(bytes);
  const blank = pixelsOf(await buildPdf([card]));
  expect(all().filter(([x, y]) => at(x, y)[0] < 128 && blank.at(x, y)[0] === 255)).toEqual([]);
});

test("a drawn bullet moves down with its item", async () => {
  const item = (y) => rectangle(42, y - 5, 3, 3, "f") + lines(52, y, [PROSE[0], "many miles."]);
  const { bytes } = await run(item(60) + item(86), (source) =>
    `${source} ${source} ${source}`.replace("The", "Start"),
  );
  const second = wordsOf(bytes).findLast((word) => word.text === "Start");
  expect(second.top).toBeGreaterThan(84);
  expect(pixelsOf(bytes).at(43, middleOf(second)[1])[0]).toBeLessThan(128);
  expect(pixelsOf(bytes).at(43, 82)[0]).toBe(255);
});

const [SENTENCE, MARKED] = ["Boats leave at seven every day", "seven"];
const markedAt = 40 + widthOf("Boats leave at ");
const reorder = () => "<g1>Zeven</g1> uur is de tijd waarop boten vertrekken";

test("a highlight that is painted on the page follows its words", async () => {
  const { bytes } = await run(
    `q 1 1 0 rg ${rectangle(markedAt, 51, widthOf(MARKED), 12, "f")} Q ${text(40, 60, SENTENCE)}`,
    reorder,
  );
  const { at, all } = pixelsOf(bytes);
  const yellow = all()
    .filter(([x, y]) => at(x, y)[0] > 250 && at(x, y)[2] < 5)
    .map(([x]) => x);
  expect(Math.min(...yellow)).toBeCloseTo(find(bytes, "Zeven").left, -0.5);
  expect(Math.max(...yellow)).toBeCloseTo(find(bytes, "Zeven").right, -0.5);
});

test("and so does one that a reader added", async () => {
  const [left, right, top, bottom] = [markedAt, markedAt + widthOf(MARKED), HEIGHT - 51, HEIGHT - 63];
  const Annots = [
    {
      Subtype: "Highlight",
      C: [1, 1, 0],
      Rect: [left, bottom, right, top],
      QuadPoints: [left, top, right, top, left, bottom, right, bottom],
    },
  ];
  const { bytes } = await run({ content: text(40, 60, SENTENCE), Annots }, reorder);
  const [{ quadPoints }] = await annotationsOf(bytes);
  expect(quadPoints[0]).toBeCloseTo(find(bytes, "Zeven").left, 0);
  expect(quadPoints[2]).toBeCloseTo(find(bytes, "Zeven").right, 0);
});

test("a narrow column is hyphenated, and a wide one is not", async () => {
  const german = () => "Die Hafenverwaltungsgesellschaft bestätigt sämtliche Fahrplanänderungen rechtzeitig.";
  const narrow =
    rectangle(36, 48, 100, 120) +
    lines(40, 60, ["The harbour office", "confirms all of the", "changes that are", "made in good time."]);
  const { bytes, codes } = await run(narrow, german, { to: "de" });
  expect(popplerText(bytes, "-layout")).toMatch(/Hafen\p{L}*- /u);
  expect(popplerText(bytes, "-layout").replaceAll("- ", "")).toBe(german());
  expect(codes).not.toContain("text-shrunk");
  expect(popplerText((await run(lines(40, 60, PROSE), german, { to: "de" })).bytes, "-layout")).toBe(
    german(),
  );
});

test("where the rules for hyphens cannot be had, words stay whole and the report says so once", async () => {
  vi.stubEnv("XDG_CACHE_HOME", scratchFolder());
  onTestFinished(() => vi.unstubAllEnvs());
  const narrow = lines(40, 60, [
    "The harbour office",
    "confirms all of the",
    "changes that are",
    "made in good time.",
  ]);
  const page = rectangle(36, 48, 100, 120) + narrow;
  const provider = { translate: async () => "Die Hafenverwaltung bestätigt sämtliche Änderungen." };
  const { bytes, codes } = await translate("a.pdf", await buildPdf([page, page]), provider, {
    to: "de",
    offline: true,
  });
  expect(popplerText(bytes, "-layout")).not.toContain("-");
  expect(codes.filter((code) => code === "hyphenation-missing")).toHaveLength(1);
});
