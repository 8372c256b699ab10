import { expect, test } from "vitest";
import { DocumentText } from "./document-text.js";

test("a copy shares the latest segment with its text, even one that was added since the last copy", () => {
  const [text, details] = [new DocumentText(), { place: "body" }];
  const first = text.add("Tickets", details);
  expect(text.share("Tickets", details)).toBe(first);
  const second = text.add("Tickets", details);
  expect(text.share("Tickets", details)).toBe(second);
  expect(text.share("Fares", details)).toBe(text.share("Fares", details));
  expect(text.segments).toHaveLength(3);
});
