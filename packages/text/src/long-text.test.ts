import { findTagFault } from "@isoglot/model";
import fc from "fast-check";
import { expect, test } from "vitest";
import { splitLongText } from "./long-text.js";

const cut = (text: string, limit: number) =>
  splitLongText(text, limit).map((part) => ("tag" in part ? part.tag : part.text));

test.each([
  [
    "sentences",
    "Dr. Lee came. <g1>She sat.</g1> It rained on.",
    ["Dr. Lee came. ", "<g1>She sat.</g1> ", "It rained on."],
  ],
  ["line breaks", "one two three<x1/>four five six seven", ["one two three<x1/>", "four five six seven"]],
  ["words", "one two three four five six seven", ["one two three four five ", "six seven"]],
  [
    "a long span",
    "<g1>The first one is here. The second one.</g1>",
    ["<g1>", "The first one is here. ", "The second one.", "</g1>"],
  ],
])("cuts at %s", (_, text, parts) => {
  expect(cut(text, 26)).toEqual(parts);
});

test("the parts add up to the text, keep to the limit and hold whole spans", () => {
  const word = fc.constantFrom("Word", "word ", ". ", "\n", "港", "。", "😀", "<x1/>", " < ");
  const words = fc.array(word, { maxLength: 30 }).map((all) => all.join(""));
  const texts = fc
    .array(words)
    .map((all) => all.map((text, id) => (id % 2 ? `<g${id}>${text}</g${id}>` : text)).join(""));
  const property = fc.property(texts, (text) => {
    expect(cut(text, 40).join("")).toBe(text);
    for (const part of splitLongText(text, 40)) {
      if ("tag" in part) continue;
      expect(part.text.length).toBeLessThanOrEqual(40);
      expect(part.text).not.toMatch(/\p{Cs}/u);
      expect(findTagFault(part.text, part.text)).toBeUndefined();
      expect(part.text.split("<g").length).toBe(part.text.split("</g").length);
    }
  });
  fc.assert(property, { seed: 5, numRuns: 200 });
});
