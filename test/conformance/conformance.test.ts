import { findTagFault, stripTags } from "@isoglot/model";
import { allFormats, loadExtraction, storeExtraction } from "@isoglot/pipeline";
import { beforeAll, describe, expect, test } from "vitest";
import { HOSTILE_TEXT, hostile, identity, reversing, upper } from "../support/providers.js";
import { extract, translate } from "../support/translate.js";
import { samples, squash } from "./samples.js";

test("every format that is not pictures or sound has a sample", () => {
  const covered = samples.map(({ mime }) => mime);
  const documents = allFormats().filter(({ mime }) => !/^(image|audio|video)\//.test(mime));
  expect(documents.map(({ mime }) => mime).filter((mime) => !covered.includes(mime))).toEqual([]);
});

describe.each(samples)(
  "$name",
  ({ name, mime, content, says, read, settings = {}, rewritten, lossy, converted }) => {
    let bytes = Buffer.alloc(0);
    beforeAll(async () => {
      bytes = Buffer.from(await content());
    });
    const run = (provider, to = "nl") => translate(name, bytes, provider, { ...settings, to });
    const readBack = async (result) => squash(await read(Buffer.from(result.bytes)));

    test("extracts whole, well-tagged segments and a layout, as plain JSON", async () => {
      const document = await extract(name, bytes, { from: "en", ...settings, targets: ["nl"] });
      expect(document.mime).toBe(mime);
      const files = new Map();
      const json = JSON.parse(JSON.stringify(storeExtraction(document, files)));
      expect(await loadExtraction(json, async (file) => files.get(file))).toEqual(document);
      expect(new Set(document.segments.map(({ id }) => id)).size).toBe(document.segments.length);
      for (const { text, place } of document.segments) {
        expect(findTagFault(text, text)).toBeUndefined();
        expect(place).toBeTruthy();
      }
      const texts = document.segments.map(({ text }) => stripTags(text).toLowerCase());
      for (const phrase of says) expect(texts).toContainEqual(expect.stringContaining(phrase.toLowerCase()));
    });

    test.skipIf(rewritten)("unchanged segments give unchanged bytes", async () => {
      expect(Buffer.from((await run(identity, "en")).bytes).equals(bytes)).toBe(true);
    });

    test("every phrase is translated, and the result is the same kind of file", async () => {
      const result = await run(upper);
      expect(result.report.status).toBe("complete");
      const text = await readBack(result);
      for (const phrase of says)
        expect(lossy ? text.toUpperCase() : text).toContain(squash(phrase.toUpperCase()));
      if (!lossy && !converted) expect((await extract(name, result.bytes, settings)).mime).toBe(mime);
    });

    test.skipIf(lossy || converted)(
      "spans in reverse order give a valid file that has lost no word",
      async () => {
        const result = await run(reversing);
        expect(result.report.status).toBe("complete");
        const text = await readBack(result);
        for (const word of says.flatMap((phrase) => phrase.split(" ")))
          expect(text).toContain(word.toUpperCase());
      },
    );

    test.skipIf(lossy || converted)(
      "markup, newlines, emoji and control characters in an answer stay text",
      async () => {
        const result = await run(hostile);
        expect(result.report.status).toBe("complete");
        const text = await readBack(result);
        expect(text).toContain(squash(HOSTILE_TEXT));
        expect(text).toContain("SECOND");
      },
    );
  },
);
