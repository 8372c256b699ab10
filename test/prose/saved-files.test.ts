import iconv from "iconv-lite";
import { describe, expect, test } from "vitest";
import { upper } from "../support/providers.js";
import { translate } from "../support/translate.js";
import { answering, shout, textsOf } from "./rewrite.js";

const FILES = {
  "a.txt": "Café hours\n\nWe open at nine.\n",
  "a.md": "---\ntitle: Café hours\n---\n\n::: tip Note\nWe open\nat nine.\n:::\n",
  "a.html": "<h1>Café hours</h1>\n<p>We open\nat nine.</p>\n",
  "a.xml": "<r>\n<a>Café hours</a>\n<b>We open\nat nine.</b></r>\n",
  "a.mmd": "graph TD\na[Café hours]\nb[We open]\n",
  "a.srt": "1\n00:00:01,000 --> 00:00:02,000\nCafé hours\n",
  "a.vtt": "WEBVTT\n\n00:01.000 --> 00:02.000\nCafé hours\n",
  "a.csv": "id,text\n1,Café hours\n",
  "a.jsx": 'a("Café hours", <p>We open\nat nine.</p>);\n',
};

describe.each([
  ["utf-8", true],
  ["utf-16le", true],
  ["utf-16be", false],
  ["windows-1252", false],
])("in %s with CRLF", (encoding, addBOM) => {
  const save = (text) => iconv.encode(text.replaceAll("\n", "\r\n"), encoding, { addBOM });

  test.each(Object.entries(FILES))(
    "%s gives the clean file's result, saved the same way",
    async (name, source) => {
      const { bytes } = await translate(name, save(source), upper);
      expect(await shout(name, source)).toContain("CAFÉ HOURS");
      expect(Buffer.from(bytes)).toEqual(save(await shout(name, source)));
    },
  );
});

test.each([
  ["a.xml", (charset, text) => `<?xml version="1.0" encoding="${charset}"?><r>${text}</r>`],
  ["a.html", (charset, text) => `<meta charset="${charset}"><p>${text}</p>`],
])("%s keeps a declared charset that can hold the translation, and else says UTF-8", async (name, build) => {
  const source = iconv.encode(build("Shift_JIS", "営業時間"), "shift_jis");
  const kept = await answering(name, source, "Hours", { from: "ja", to: "en" });
  expect(kept.text).toBe(build("Shift_JIS", "Hours"));
  const changed = await answering(name, source, "영업 시간", { from: "ja", to: "ko" });
  expect(changed.text).toBe(build("UTF-8", "영업 시간"));
  expect(changed.codes).toContain("encoding-changed");
});

describe("plain text", () => {
  const wrapped =
    "The shop on the corner opens at nine in the morning and\ncloses at six in the evening, except on Sundays.\n";

  test("a wrapped paragraph is one segment, and short lines and list items are their own", async () => {
    expect(await textsOf("a.txt", `${wrapped}\nHours\n- Monday\n- Friday\n`)).toEqual([
      wrapped.replace("\n", " ").trim(),
      "Hours",
      "Monday",
      "Friday",
    ]);
  });

  test("wrapping and addresses stay", async () => {
    expect(await shout("a.txt", `${wrapped}\nSee https://a.org/b.`)).toBe(
      `${wrapped.toUpperCase()}\nSEE https://a.org/b.`,
    );
  });

  test("a very long paragraph is split between sentences", async () => {
    const texts = await textsOf("a.txt", "We asked Dr. Lee about the hours. ".repeat(150));
    expect(texts.length).toBeGreaterThan(2);
    for (const text of texts) expect(text).toMatch(/^We .*hours\.$/);
  });
});
