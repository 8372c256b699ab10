import { expect, test } from "vitest";
import { describeWarnings } from "./describe-report.js";

const shrunk = (slide, scale) => ({
  code: "text-shrunk",
  message: `At ${scale}.`,
  place: `slide ${slide}`,
  scale,
});
const WARNINGS = [
  shrunk(1, 0.97),
  shrunk(14, 0.6),
  { code: "text-overflow", message: "Cut off.", place: "slide 6", quote: "Offen" },
];

test("the worst comes first with its words, a slight one is only counted, and the last line says where to look", () => {
  expect(describeWarnings(WARNINGS, false)).toEqual([
    "  warning: slide 6: Cut off. “Offen” [text-overflow]",
    "  warning: slide 14: At 0.6. [text-shrunk]",
    "  1 slight change of size; see --verbose.",
    "  Check slides 6 and 14.",
  ]);
  expect(describeWarnings(WARNINGS, true)[2]).toBe("  warning: slide 1: At 0.97. [text-shrunk]");
});
