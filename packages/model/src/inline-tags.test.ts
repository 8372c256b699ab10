import fc from "fast-check";
import { expect, test } from "vitest";
import { InlineBuilder } from "./inline-builder.js";
import { findTagFault, parseInline, printInline } from "./inline-tags.js";

const seeded = { seed: 1, numRuns: 500 };
const pieces = fc.constantFrom(
  "<",
  "g",
  "x",
  "1",
  "2",
  ">",
  "/",
  "/>",
  "<g1>",
  "</g1>",
  "<x2/>",
  "&",
  " ",
  "word",
  "😀",
);
const rawText = fc.array(pieces, { maxLength: 8 }).map((list) => list.join(""));
const steps = fc.array(fc.tuple(fc.constantFrom("text", "text", "atom", "open", "close"), rawText), {
  maxLength: 20,
});

function build(list) {
  const builder = new InlineBuilder((text) => ({ stands: text }));
  let expected = "";
  for (const [step, text] of list) {
    if (step === "text") builder.text(text);
    if (step === "atom") builder.atom({ stands: text });
    if (step === "open") builder.open({ stands: "" });
    if (step === "close") builder.close();
    if (step === "text" || step === "atom") expected += text;
  }
  return { ...builder.finish(), expected };
}

test("whatever is built reads back as the text that went in, even text that looks like tags", () => {
  fc.assert(
    fc.property(steps, (list) => {
      const { text, tags, expected } = build(list);
      const tokens = parseInline(text);
      expect(
        tokens.map((token) => (token.kind === "text" ? token.text : tags[token.id - 1].stands)).join(""),
      ).toBe(expected);
      expect(printInline(tokens)).toBe(text);
      expect(findTagFault(text, text)).toBeUndefined();
    }),
    seeded,
  );
});

test("dropping or repeating any one tag is a fault", () => {
  fc.assert(
    fc.property(steps, (list) => {
      const tokens = parseInline(build(list).text).map((token) =>
        token.kind === "text" ? { ...token, text: "w" } : token,
      );
      const source = printInline(tokens);
      for (const [index, token] of tokens.entries()) {
        if (token.kind === "text") continue;
        expect(findTagFault(source, printInline(tokens.toSpliced(index, 1)))).toBeDefined();
        expect(findTagFault(source, printInline(tokens.toSpliced(index, 0, token)))).toBeDefined();
      }
    }),
    seeded,
  );
});

test("tags may change order, but spans may not cross", () => {
  const source = "<g1>a</g1> <x2/> <g3>b</g3>";
  expect(findTagFault(source, "<g3>b</g3><g1>a <x2/></g1>")).toBeUndefined();
  expect(findTagFault(source, "<g1>a <g3></g1> b</g3><x2/>")).toBe("</g1> closes out of turn");
  expect(findTagFault(source, `${source}<x9/>`)).toBe("<x9/> is not in the source");
});
