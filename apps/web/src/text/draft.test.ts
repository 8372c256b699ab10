import { expect, test } from "vitest";
import { isRevision } from "./draft";

test.each([
  ["The harbour", "The harbour is calm", false, true],
  ["The harbuor is calm", "The harbour is calm", false, true],
  ["Dear customer, it has shipped", "Dear customer, it is late", false, false],
  ["It is late. Kind regards, Sales", "It has shipped. Kind regards, Sales", false, false],
  ["Order 17 is ready", "Order 18 is ready", false, false],
  ["Hello Tom", "Hello Tim", true, false],
])("%j, then %j (pasted over: %s), is one entry: %s", (before, after, wasReplaced, isOne) => {
  expect(isRevision(before, after, wasReplaced)).toBe(isOne);
});
