import { cutLines } from "@isoglot/model";
import { expect, test } from "vitest";
import { isCodeParagraph, isFixedPitch } from "./code.js";
import { groupLines, joinTypedLines } from "./lines.js";
import { markerLength, startsItem } from "./markers.js";

const grouped = (...texts) =>
  groupLines(texts, (text) => ({ text, look: "", startsItem: startsItem(text) })).map(({ length }) => length);

test.each([
  ["(a) the tenant", "(a) "],
  ["iv. Notice", "iv. "],
  ["B)  Payment", "B)  "],
  ["• Bring a coat", "• "],
  ["E. coli grows", ""],
  ["z. B. im Haus", ""],
  ["p. 5 says so", ""],
  ["1. Januar", ""],
  ["- 5 degrees", ""],
])("the marker of %j is %j", (line, marker) => expect(line.slice(0, markerLength(line))).toBe(marker));

test("lines are one sentence only where it plainly goes on", () => {
  expect(grouped("The ferry leaves the harbour when", "both ramps are up.", "It is late")).toEqual([2, 1]);
  expect(grouped("Results of the", "Annual Survey")).toEqual([2]);
  expect(grouped("Sehr geehrte Damen und Herren,", "wir danken Ihnen.")).toEqual([1, 1]);
  expect(grouped("Things that we still need", "more chairs", "a new kettle")).toEqual([1, 1, 1]);
  expect(grouped("Bring these:", "a warm coat for the night", "some dry socks.")).toEqual([1, 1, 1]);
  expect(grouped("The tenant shall keep the garden", "a) free of weeds.")).toEqual([1, 1]);
  expect(grouped("Prepared for", "Harbour Board")).toEqual([1, 1]);
  expect(
    grouped(
      "本装置を使用する前に必ず取扱説明書をよく読んで内容を十分に理解して",
      "から電源を入れてください。",
    ),
  ).toEqual([2]);
});

test("a sentence is cut between words, where its lines ended", () => {
  const { text, lines } = joinTypedLines([
    { text: "Close <g1>the red</g1>", tags: [1] },
    { text: "<g1>valve</g1> first.", tags: [2] },
  ]);
  expect(text).toBe("Close <g1>the red</g1> <g2>valve</g2> first.");
  const { ends } = lines[0];
  expect(cutLines(text, ends)).toEqual(["Close <g1>the red</g1>", "<g2>valve</g2> first."]);
  expect(cutLines("Cierre <g1>la gran válvula</g1> antes.", ends)).toEqual([
    "Cierre <g1>la gran</g1>",
    "<g1>válvula</g1> antes.",
  ]);
  expect(cutLines("Aa <g1>bb cc</g1> dddd", [0.4], () => true)).toEqual(["Aa <g1>bb cc</g1>", "dddd"]);
  expect(cutLines("赤い弁を、先に閉じる", [0.4]).map((line) => line.at(0))).not.toContain("、");
  expect(cutLines("Stop", [0.3, 0.6])).toEqual(["Stop", "", ""]);
});

test("a typewriter's font alone does not make code", () => {
  const code = [
    "for (const x of xs) {",
    "total = price * 2",
    "git commit -m done",
    "<item>Name</item>",
    "print(name)",
    "(module (x y)",
    "(defun area (side)",
  ];
  const prose = [
    "The tenant(s) shall pay under clause 4(a);",
    "INT. KITCHEN - NIGHT",
    "Yours sincerely,",
    "(see clause (a))",
    "(default values apply)",
    "if the rent is late:",
  ];
  expect(code.filter((line) => !isCodeParagraph(line, false))).toEqual([]);
  expect(prose.filter((line) => isCodeParagraph(line, false))).toEqual([]);
  expect([isCodeParagraph("end", true), isCodeParagraph("This prints the total.", true)]).toEqual([
    true,
    false,
  ]);
  expect(["Courier New", "Fira Code", "Monotype Corsiva", "MS Gothic"].map(isFixedPitch)).toEqual([
    true,
    true,
    false,
    false,
  ]);
});
