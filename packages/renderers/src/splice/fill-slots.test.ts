import fc from "fast-check";
import { expect, test } from "vitest";
import { fillSlots } from "./fill-slots.js";

/** A document as a tree: plain text, or a slot that is kept, replaced, or wraps what it holds. */
const { nodes } = fc.letrec((tie) => ({
  nodes: fc.array(fc.oneof({ maxDepth: 3 }, fc.string({ maxLength: 4 }), tie("slot")), { maxLength: 5 }),
  slot: fc.record({ action: fc.constantFrom("keep", "replace", "wrap"), inside: tie("nodes") }),
}));

function layOut(list, page) {
  return list
    .map((node) => {
      if (typeof node === "string") {
        page.source += node;
        return node;
      }
      const start = page.source.length;
      page.source += "[";
      const inside = layOut(node.inside, page);
      page.source += "]";
      page.slots.push({ start, end: page.source.length, action: node.action });
      return { keep: `[${inside}]`, replace: "NEW", wrap: `(${inside})` }[node.action];
    })
    .join("");
}

test("nested slots are filled, and every other character is kept", () => {
  fc.assert(
    fc.property(nodes, (list) => {
      const page = { source: "", slots: [] };
      const expected = layOut(list, page);
      const filled = fillSlots(page.source, page.slots, ({ start, end, action }, markup) => {
        if (action === "wrap") return `(${markup([start + 1, end - 1])})`;
        return action === "replace" ? "NEW" : undefined;
      });
      expect(filled).toBe(expected);
    }),
    { seed: 1, numRuns: 500 },
  );
});

test("insertions land at the start, beside a slot and at the end", () => {
  const slots = [
    { start: 0, end: 2, text: "X" },
    { start: 4, end: 4, text: ">" },
    { start: 0, end: 0, text: "<" },
    { start: 2, end: 2, text: "|" },
  ];
  expect(fillSlots("abcd", slots, ({ text }) => text)).toBe("<X|cd>");
});

test("thousands of slots come out in order", () => {
  const numbers = Array.from({ length: 5000 }, (_, index) => index);
  const slots = numbers.map((index) => ({ start: 2 * index, end: 2 * index + 1 }));
  const filled = fillSlots("x,".repeat(numbers.length), slots, ({ start }) => String(start / 2));
  expect(filled).toBe(`${numbers.join()},`);
});
