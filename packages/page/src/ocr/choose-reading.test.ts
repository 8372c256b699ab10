import { mergeSettings } from "@isoglot/model";
import { expect, test } from "vitest";
import { findWay } from "./choose-reading.js";

const lineOf = (text, confidence) => ({
  ...{ left: 0, top: 0, right: 200, bottom: 16, height: 16, angle: 0, likeness: 1, blobs: [] },
  letters: text.length,
  reading: { text, confidence },
});

test("a few long lines that nothing can read do not send a page to another script", async () => {
  const lines = [
    ...Array.from({ length: 3 }, () => lineOf("Tlhiere iss oa fexot nbotxe", 60)),
    ...Array.from({ length: 6 }, () => lineOf("North quay gate", 99)),
  ];
  const neural = { name: "neural", network: {} };
  const asked = new Set();
  const read = async (shape, model) => {
    asked.add(model.name);
    return { shape, model, words: [], ...shape.reading, ...(shape.angle !== 0 && { confidence: 10 }) };
  };
  const way = await findWay(lines, { read, neural, context: { settings: mergeSettings({ offline: true }) } });
  expect([way.model, ...asked]).toEqual([neural, "neural"]);
});
