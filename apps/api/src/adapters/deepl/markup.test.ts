import { translateText } from "@isoglot/library/internal";
import { expect, test } from "vitest";
import { frameHtml, framePlain, frameXml } from "./markup.js";

const NONE = {
  ignored: [],
  joining: [],
  splitting: [],
  joinsOthers: false,
  keepsLines: true,
  terms: new Map(),
};
/** Brackets show where each segment begins and ends. */
const provider = {
  translate: async (text) =>
    `[${text.replace(/(<[^>]*>)|[a-z]/g, (letter, tag) => tag ?? letter.toUpperCase())}]`,
};

async function translated(format, { text, unframe }) {
  return unframe(
    (await translateText(text, { from: "en", to: "de", provider, settings: { format, memory: false } })).text,
  );
}

test.each([
  ["Press <x>start <b>now</b></x> to go", { ignored: ["x"] }, "[PRESS <x>start <b>now</b></x> TO GO]"],
  ['Found <x id="6"></x> files &amp; more', { ignored: ["x"] }, '[FOUND <x id="6"></x> FILES &amp; MORE]'],
  [
    'Keep <x translate="yes">$& this</x> too'.replace("&", "&amp;"),
    { ignored: ["x"] },
    '[KEEP <x translate="yes">$&amp; this</x> TOO]',
  ],
  ["<par>It had been </par><par>a long day</par>", {}, "<par>[IT HAD BEEN] </par><par>[A LONG DAY]</par>"],
  [
    "<h>A title</h><s>It had been</s> <s>a long day</s>",
    { joining: ["s"] },
    "<h>[A TITLE]</h>[<s>IT HAD BEEN</s> <s>A LONG DAY</s>]",
  ],
  ["First part<cut>second part</cut>", { splitting: ["cut"] }, "[FIRST PART]<cut>[SECOND PART]</cut>"],
  [
    "<d><t>One thing</t><a>then</a> <b>more</b></d>",
    { joinsOthers: true, splitting: ["t"] },
    "<d><t>[ONE THING]</t>[<a>THEN</a> <b>MORE</b>]</d>",
  ],
  ["One line\nand another", {}, "[ONE LINE\nAND ANOTHER]"],
  [
    "Cart, carts, R&amp;D and a cart wheel <x>cart</x>",
    {
      ignored: ["x"],
      terms: new Map([
        ["cart", "Korb"],
        ["cart wheel", "Rad"],
        ["R&D", "F&E"],
        ["amp", "Ampere"],
      ]),
    },
    "[Korb, CARTS, F&amp;E AND A Rad <x>cart</x>]",
  ],
])("XML: %s", async (source, options, expected) => {
  const result = await translated("xml", frameXml(source, { ...NONE, ...options }));
  // Whether an edge's tag falls inside a segment is the extractor's business.
  const bare = (text) => text.replace(/[[\]]/g, "");
  expect([bare(result), result.split("[").length]).toEqual([bare(expected), expected.split("[").length]);
});

test.each([
  [
    '<p>Use <B class="a">the brand</B> here</p><script>a<b</script>',
    { ignored: ["b"] },
    '<p>[USE <B class="a">the brand</B> HERE]</p><script>a<b</script>',
  ],
  ["One <p>long</p> sentence", { joining: ["p"] }, "[ONE <p>LONG</p> SENTENCE]"],
  ["One thing<br/>and another", { splitting: ["br"] }, "[ONE THING]<br/>[AND ANOTHER]"],
])("HTML: %s", async (source, options, expected) => {
  expect(await translated("html", frameHtml(source, { ...NONE, ...options }))).toBe(expected);
});

test("plain text is translated line by line, or as one", async () => {
  const source = "Salt & pepper\r\n\r\nless < more";
  expect(await translated("xml", framePlain(source, NONE, true))).toBe(
    "[SALT & PEPPER]\r\n\r\n[LESS < MORE]",
  );
  expect(await translated("xml", framePlain(source, NONE, false))).toBe("[SALT & PEPPER\r\n\r\nLESS < MORE]");
});
