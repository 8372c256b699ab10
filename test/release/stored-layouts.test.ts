// A job keeps each file's layout, and renders it again after an edit, perhaps in a later release.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { isLoss, mergeSettings } from "@isoglot/model";
import { renderDocument, withSession } from "@isoglot/pipeline";
import { describe, expect, test } from "vitest";
import { probe, startErrors } from "../audio/testing/sound.js";
import { samples, squash } from "../conformance/samples.js";
import { ROOT } from "../support/cli.js";
import { upper } from "../support/providers.js";
import { extract } from "../support/translate.js";

const stored = readFileSync(join(ROOT, "test/fixtures/stored/layouts-v1.jsonl"), "utf8")
  .trim()
  .split("\n")
  .map((line) => JSON.parse(line))
  .map((file) => ({ ...file, bytes: Buffer.from(file.source, "base64") }));

const named = (files, wanted) => files.find(({ name }) => name === wanted);

async function renderInCapitals({ name, bytes, settings, document }) {
  const translations = {};
  for (const { id, text } of document.segments) translations[id] = { text: await upper.translate(text) };
  const rendered = await withSession({ settings: mergeSettings(settings) }, (session) =>
    renderDocument(session, { name, bytes }, document, { to: "nl", translations }),
  );
  expect(rendered.warnings.filter(isLoss)).toEqual([]);
  return Buffer.from(rendered.bytes);
}

describe("layouts, version 1", () => {
  test.each(stored.filter(({ name }) => !["sign.png", "note.mp3"].includes(name)))("$name", async (file) => {
    const text = await named(samples, file.name).read(await renderInCapitals(file));
    for (const phrase of file.says) expect(squash(text)).toContain(squash(phrase.toUpperCase()));
  });

  test("a picture", async () => {
    const bytes = await renderInCapitals(named(stored, "sign.png"));
    const { segments } = await extract("sign.png", bytes, { from: "en" });
    expect(segments.map(({ text }) => text).join(" ")).toContain("FRESH BREAD");
  });

  test("a recording", async () => {
    const file = named(stored, "note.mp3");
    const dub = await renderInCapitals(file);
    expect(dub.equals(file.bytes)).toBe(false);
    expect(startErrors(dub, [0.5])[0]).toBeLessThan(0.2);
    expect(Number(probe(dub).format.duration)).toBeCloseTo(Number(probe(file.bytes).format.duration), 0);
  });
});
