import sharp from "sharp";
import { expect, test } from "vitest";
import { answering, shout, textsOf } from "./rewrite.js";

const svg = (body) =>
  `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 400 100" width="400" height="100">${body}</svg>`;
const BUTTON = svg(
  '<style>.l { font: 20px Arial; font-family: Arial; text-anchor: middle }</style><g transform="translate(150 30)"><rect width="100" height="40" fill="none"/><text class="l" x="50" y="27">Save</text></g>',
);

test("a sentence over several lines is one segment, and the items of a list are not", async () => {
  const lines = (...texts) =>
    `<text>${texts.map((text) => `<tspan x="5" dy="1.2em">${text}</tspan>`).join("")}</text>`;
  const source = svg(lines("We open the shop", "at nine.") + lines("Bread", "Milk"));
  expect(await textsOf("a.svg", source)).toEqual(["We open the shop at nine.", "Bread", "Milk"]);
  expect(await shout("a.svg", source)).toBe(
    svg(lines("WE OPEN THE SHOP", "AT NINE.") + lines("BREAD", "MILK")),
  );
});

test("a label shrinks to stay on its shape", async () => {
  const { bytes, codes } = await answering("a.svg", BUTTON, "Alles speichern");
  expect(codes).toEqual(["text-shrunk"]);
  const { info } = await sharp(Buffer.from(bytes))
    .flatten({ background: "white" })
    .trim()
    .toBuffer({ resolveWithObject: true });
  expect(info.width).toBeGreaterThan(80);
  expect(info.width).toBeLessThan(112);
});

test("a label that cannot fit is reported, with what it meets", async () => {
  const { report } = await answering("a.svg", BUTTON, "Alle offenen Dateien jetzt speichern");
  expect(report.warnings).toContainEqual(
    expect.objectContaining({ code: "text-overflow", message: expect.stringContaining("side of its shape") }),
  );
});

test("styles, paths and other languages' versions stay, and places of single letters go", async () => {
  const kept =
    '<style>text { fill: red }</style><path d="M0 0 L9 9"/><text systemLanguage="fr">Bonjour</text>';
  expect(await shout("a.svg", svg(`${kept}<text x="5 14 23" y="20">Hey</text>`))).toBe(
    svg(`${kept}<text x="5" y="20">HEY</text>`),
  );
});
