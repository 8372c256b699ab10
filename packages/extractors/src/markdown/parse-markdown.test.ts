import fc from "fast-check";
import { expect, test } from "vitest";
import { findTokens, parseMarkdown } from "./parse-markdown.js";

const READ = [
  "paragraph",
  "tableContent",
  "atxHeading",
  "setextHeading",
  "definition",
  "htmlFlow",
  "codeFenced",
];
const LINES = [
  ...[
    "",
    "",
    "",
    "Some *words*",
    "See [key] and[^n]",
    "[key]: /a",
    "[^n]: Note",
    "# Head",
    "===",
    "---",
    "```",
  ],
  ...[
    "- item",
    "  more",
    "1. one",
    "2. two",
    "> quote",
    "    code",
    "<div>",
    "<!--",
    "-->",
    "$$",
    "a | b",
    "-|-",
  ],
];

test("a document read in windows has the blocks that it has when read whole", () => {
  const blocksOf = (text: string, windowLength: number) =>
    findTokens([...parseMarkdown(text, windowLength)], ...READ);
  const documents = fc.array(fc.constantFrom(...LINES), { minLength: 10, maxLength: 30 });
  const property = fc.property(documents, fc.constantFrom("\n", "\r\n"), (lines, lineEnd) => {
    const text = lines.join(lineEnd);
    expect(blocksOf(text, 12)).toEqual(blocksOf(text, text.length));
  });
  fc.assert(property, { seed: 2, numRuns: 150 });
});
