import { mergeSettings } from "@isoglot/model";
import { expect, test } from "vitest";
import { findWay } from "./choose-reading.js";

const lineOf = (text, confidence, height = 16) => ({
  ...{ left: 0, top: 0, right: 200, bottom: height, height, angle: 0, likeness: 1, blobs: [] },
  letters: text.length,
  reading: { text, confidence },
});

/** The way that is chosen, and the names of the models that were asked. */
async function search(lines) {
  const asked = new Set();
  const read = async (shape, model) => {
    asked.add(model.name);
    return { shape, model, words: [], ...shape.reading, ...(shape.angle !== 0 && { confidence: 10 }) };
  };
  const context = { settings: mergeSettings({ offline: true }) };
  const way = await findWay(lines, { read, neural: { name: "neural", network: {} }, context });
  return { way, asked: [...asked] };
}

const garbled = (height) =>
  Array.from({ length: 3 }, () => lineOf("Tlhiere iss oa fexot nbotxe", 60, height));

test("a few long lines that nothing can read do not send a page to another script", async () => {
  const clear = Array.from({ length: 6 }, () => lineOf("North quay gate", 99));
  const { way, asked } = await search([...garbled(), ...clear]);
  expect([way.model.name, ...asked]).toEqual(["neural", "neural"]);
});

test("lines that no script reads are marked so, and those too small for any are tried in none", async () => {
  const lines = garbled();
  expect((await search(lines)).way.hopeless).toEqual(lines);
  expect(await search(garbled(6))).toEqual({
    way: expect.not.objectContaining({ hopeless: expect.anything() }),
    asked: ["neural"],
  });
});
