import { expect, test } from "vitest";
import { readOperations } from "./lexer.js";

const read = (source: string) =>
  [...readOperations(source)].map(({ operator, operands }) => [operator, ...operands]);

test("strings may nest, escape, continue on the next line and be hexadecimal", () => {
  expect(read("[(a(b)\\)\\101\\\nc) -.5<4 14>]TJ")).toEqual([["TJ", ["a(b))Ac", -0.5, "A@"]]]);
});

test("comments are passed over, and dictionaries are operands", () => {
  expect(read("% (not) Tj\n/P<</MCID 3>>BDC")).toEqual([["BDC", { name: "P" }, new Map([["MCID", 3]])]]);
});

test("an operation knows where it stands", () => {
  const source = "q 1 0 0 rg\n(x)Tj";
  expect([...readOperations(source)].map(({ start, end }) => source.slice(start, end))).toEqual([
    "q",
    "1 0 0 rg",
    "(x)Tj",
  ]);
});

test("an array that is never closed ends with its text object", () => {
  expect(read("BT [(a) TJ ET 0 g").at(-1)).toEqual(["g", 0]);
});
