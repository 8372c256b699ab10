import { expect, test, vi } from "vitest";
import { remembering } from "./remembering.js";

const inLowerCase = (word: string) => word.toLowerCase();

test("a result is worked out once for each key, even where it is nothing", () => {
  const workOut = vi.fn((word: string) => (word === "none" ? undefined : word.length));
  const lengthOf = remembering(100, inLowerCase, workOut);
  expect(["ship", "SHIP", "none", "none"].map((word) => lengthOf(word))).toEqual([
    4,
    4,
    undefined,
    undefined,
  ]);
  expect(workOut.mock.calls).toEqual([["ship"], ["none"]]);
});

test("everything is forgotten once the keys reach the limit", () => {
  const workOut = vi.fn((word: string) => word.length);
  const lengthOf = remembering(8, inLowerCase, workOut);
  for (const word of ["ship", "boat", "ship", "raft", "ship", "raft"]) lengthOf(word);
  expect(workOut.mock.calls.flat()).toEqual(["ship", "boat", "raft", "ship"]);
});
