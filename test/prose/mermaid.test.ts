import { expect, test } from "vitest";
import { upper } from "../support/providers.js";
import { translate } from "../support/translate.js";
import { DIAGRAMS } from "./diagrams.js";
import { answering, shout } from "./rewrite.js";

test.each(DIAGRAMS)("labels are translated, and ids and arrows stay: diagram %#", async (diagram) => {
  const expected = diagram.replace(/«(.*?)»/g, (_, text) => text.toUpperCase());
  expect(await shout("a.mmd", diagram.replace(/[«»]/g, ""))).toBe(expected);
});

test.each([
  ["graph TD\na[Start]", 'graph TD\na["Go (#quot;now#quot;); ok"]'],
  ["erDiagram\nA ||--o{ B : starts", 'erDiagram\nA ||--o{ B : "Go #40;#quot;now#quot;#41;#59; ok"'],
  ["graph TD\nsubgraph Front desk", 'graph TD\nsubgraph "Go #40;#quot;now#quot;#41;#59; ok"'],
  ["sequenceDiagram\na->>b: Start", 'sequenceDiagram\na->>b: Go ("now")#59; ok'],
])("punctuation in a translation does not end its label", async (source, expected) => {
  expect((await answering("a.mmd", source, 'Go ("now"); ok')).text).toBe(expected);
});

test("a kind of diagram that is not known is reported", async () => {
  expect((await translate("a.mmd", 'gitGraph\n  commit id: "First one"', upper)).codes).toContain(
    "text-skipped",
  );
});
