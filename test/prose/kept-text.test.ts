import { mkdtempSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { upper } from "../support/providers.js";
import { translate } from "../support/translate.js";
import { answering, shout, textsOf } from "./rewrite.js";

describe("the user's patterns", () => {
  test("hide what they match, commas and placeholders in it too", async () => {
    const protect = ["<<.*?>>", "part-[a,b]\\d{1,2}"];
    expect(await shout("a.txt", "Fit <<the {n} arm>> to part-b12.", { protect })).toBe(
      "FIT <<the {n} arm>> TO part-b12.",
    );
    expect(await shout("a.md", "Use **4 of** a,b", { protect: "\\d|a,b" })).toBe("USE **4 OF** a,b");
  });

  test("one that is not valid, or would never end, is refused by name", async () => {
    await expect(shout("a.txt", "Words", { protect: ["(a"] })).rejects.toThrow(
      /\(a is not a regular expression/,
    );
    await expect(shout("a.txt", `Say ${"a".repeat(60)}!`, { protect: ["(a+)+$"] })).rejects.toThrow(
      /takes too long/,
    );
  });
});

test("an engine that knows no glossary cannot change a kept name", async () => {
  const glossary = join(mkdtempSync(join(tmpdir(), "names-")), "names.csv");
  writeFileSync(glossary, "term,keep\nBlue Heron,yes\nNest,yes\n");
  const source = "Blue Heron's Nest is no nest or Nestle.\n\nNest\n";
  const { text, codes } = await translate("a.txt", source, upper, { glossary });
  expect(text).toBe("Blue Heron'S Nest IS NO NEST OR NESTLE.\n\nNest\n");
  expect(codes).not.toContain("glossary-miss");
});

describe("a block too long for one answer", () => {
  const sentences = (mark) =>
    Array.from({ length: 150 }, (_, n) => `Boat ${n} ${mark("left")} the harbour at noon.`).join(" ");
  const limited = {
    translate: async (text) =>
      text.length > 2500 ? Promise.reject(new Error("too long")) : upper.translate(text),
  };

  test.each([
    ["a.md", (write) => `${write("See ")}*${write(sentences((word) => `**${word}**`))}*`],
    ["a.json", (write) => JSON.stringify([write(sentences((word) => `${word} {0}`))])],
    ["a.csv", (write) => `n,text\n1,${write(sentences(String))}\n`],
  ])("is translated in parts and stays one segment in %s", async (name, file) => {
    const { text, report } = await translate(name, file(String), limited);
    expect(text).toBe(file((words) => words.toUpperCase()));
    expect(report.segments).toMatchObject({ total: 1, translated: 1, failed: 0 });
  });

  test("fails as a whole, under its own id, where a part fails", async () => {
    const failing = { translate: async (text) => (text.includes("Boat 70 ") ? "" : upper.translate(text)) };
    const { report, document } = await translate("a.md", `Fine\n\n${sentences(String)}`, failing);
    expect(report.segments).toMatchObject({ total: 2, translated: 1, failed: 1 });
    expect(report.warnings).toContainEqual(
      expect.objectContaining({ code: "segment-failed", segment: document.segments[1].id }),
    );
  });
});

describe("HTML", () => {
  test("a form submits what it did", async () => {
    expect(
      await shout("a.html", '<select><option> A "big"\n one<option value=s>Small<option>12</select>'),
    ).toBe(`<select><option value='A "big" one'> A "BIG"\n ONE<option value=s>SMALL<option>12</select>`);
  });

  test("so does one in JSX", async () => {
    expect(await shout("a.jsx", "<select><option>Small one</option></select>")).toBe(
      '<select><option value={"Small one"}>SMALL ONE</option></select>',
    );
  });

  test("a sentence with ruby is one segment, and its readings go", async () => {
    const source =
      "<p><ruby><rb>山<rb>道<rp>(<rt>やまみち<rp>)</ruby>を<b><ruby>歩<rt>ある</rt></ruby>く</b></p>";
    expect(await textsOf("a.html", source)).toEqual(["山道を<g1>歩く</g1>"]);
    expect((await answering("a.html", source, "<g1>歩</g1>山道")).text).toBe("<p><b>歩</b>山道</p>");
  });
});
