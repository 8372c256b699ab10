import { expect, test } from "vitest";
import { respellTags, stripChatter } from "./clean.js";

test.each([
  "Sure! Here is the German translation:\n\nGuten Tag",
  "**Translation:** Guten Tag",
  "<think>Formal: yes.</think>\nGuten Tag",
  "It should be formal.</think>Guten Tag",
  "```text\nGuten Tag\n```",
  '"Guten Tag"',
  "„Guten Tag“\n\nNote: this is the formal greeting.",
  "Guten Tag (Note: formal)",
])("%j is stripped to its answer", (answer) => {
  expect(stripChatter("Good day", answer)).toBe("Guten Tag");
});

test.each([
  ["« Bonjour »", '"Hello"'],
  ["Traduction : le chat", "Translation: the cat"],
  ["Fin.\nRemarque : rien", "End.\nNote: nothing"],
  ["```\nun\n```", "```\none\n```"],
  ["Oui ou non", '"Yes" or "no"'],
])("what %j accounts for stays", (source, answer) => {
  expect(stripChatter(source, answer)).toBe(answer);
});

test("misspelt tags are read as they were meant", () => {
  expect(respellTags("< G1 >a</ g1> <x2 /> <x3></x3> &lt;x4/&gt;")).toBe("<g1>a</g1> <x2/> <x3/> <x4/>");
});
