import { mergeSettings } from "@isoglot/model";
import { expect, test } from "vitest";
import { findQuickerModel } from "./quicker-model.js";

const TEXT = "The ferry leaves the north quay at nine";

async function modelFor({ lineCount, pageCount, again = TEXT }) {
  const lines = Array.from({ length: lineCount }, () => ({ letters: 60 }));
  const way = { model: { network: {} }, sample: [{ shape: lines[0], text: TEXT }] };
  const context = { from: "en", settings: mergeSettings({ offline: true }) };
  const read = async () => ({ text: again });
  return (await findQuickerModel(lines, way, { read, context, pageCount }))?.name;
}

test("Tesseract is started for the dense pages of a long file, where it reads a sample alike", async () => {
  expect(await modelFor({ lineCount: 50, pageCount: 10 })).toBe("eng");
  expect(await modelFor({ lineCount: 50, pageCount: 1 })).toBeUndefined();
  expect(await modelFor({ lineCount: 10, pageCount: 100 })).toBeUndefined();
  expect(
    await modelFor({ lineCount: 50, pageCount: 10, again: "The ferny leaves the north" }),
  ).toBeUndefined();
});
