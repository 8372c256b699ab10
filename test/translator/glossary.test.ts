import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { createTermFinder, readGlossary } from "@isoglot/translator/glossary";
import { afterEach, expect, test, vi } from "vitest";
import { workbook } from "../office/workbooks.js";
import { scratchFolder } from "../support/cli.js";
import { serve, translateWith } from "./setup.js";

afterEach(() => vi.unstubAllEnvs());

const fileOf = (name, content) => join(scratchFolder({ [name]: content }), name);
const rulesIn = async (name, content, text = "Empty the cart") =>
  createTermFinder(await readGlossary(fileOf(name, content)), "en", "de")(text);

const FULL = { source: "cart", target: "Körbchen", avoid: ["Karre", "Wagen"], severity: "error" };

test.each([
  ["g.csv", 'term,de,do_not_use,severity\ncart,Körbchen,"Karre, Wagen",error\n'],
  [
    "g.csv",
    Buffer.from(
      "sep=;\r\nShop glossary;;;;\r\nID;English;German (Germany);Do not use (de);Severity\r\n1; cart ;Körbchen;Karre|Wagen;High\r\n;;;;\r\n",
      "latin1",
    ),
  ],
  [
    "g.txt",
    Buffer.from("\ufeffSource\tTarget\tForbidden\tLevel\ncart\tKörbchen\tKarre;Wagen\tblock", "utf16le"),
  ],
  [
    "g.json",
    '[{"canonical":"cart","translations":{"de_DE":"Körbchen"},"doNotUse":{"de":["Karre","Wagen"],"fr":["char"]},"severity":"error",},]',
  ],
  [
    "g.yaml",
    "version: 1\nterms:\n  - canonical: cart\n    translations: {de: Körbchen}\n    do_not_use: [Karre, Wagen]\n    severity: error\n",
  ],
  ["g.yml", "cart:\n  de: Körbchen\n  do_not_use: Karre, Wagen\n  severity: error\n"],
])("a full entry is read from %s (%#)", async (name, content) => {
  expect(await rulesIn(name, content)).toEqual([FULL]);
});

test.each([
  ["g.csv", "cart,Körbchen\nbag,Tasche\n"],
  ["g.csv", "bag,Tasche\ncart,Körbchen\n"],
  ["g.csv", "de,en,id\nKörbchen,cart,keranjang\n"],
  ["g.json", '{"cart":"Körbchen"}'],
  ["g.yaml", "```yaml\rbag: Tasche\rcart: Körbchen\r```\r"],
  ["g.json", '{"de":{"cart":"Körbchen"},"fr":{"cart":"panier"}}'],
  ["g.json", '{"glossary":{"cart":{"de":"Körbchen"}}}'],
])("a plain pair is read from %s (%#)", async (name, content) => {
  expect(await rulesIn(name, content)).toMatchObject([{ source: "cart", target: "Körbchen" }]);
});

test("a workbook is read past its sheet of instructions, with shared, rich and inline strings", async () => {
  const bytes = await workbook({
    Help: [["Please fill in the next sheet"]],
    Terms: [
      [],
      [null, { inline: "<t>Term</t>" }, null, "de"],
      [null, { rich: "<r><t>ca</t></r><r><t>rt</t></r><rPh><t>カート</t></rPh>" }, null, "Körbchen"],
      [null, 112, null, "Notruf"],
    ],
  });
  expect(await readGlossary(fileOf("g.xlsx", bytes))).toMatchObject([
    { term: "cart", translations: { de: "Körbchen" } },
    { term: "112", translations: { de: "Notruf" } },
  ]);
});

test.each([
  ["g.csv", "", /no terms/],
  ["g.csv", 'term,de\n"cart,Korb\nbag,Tasche', /line 2/],
  ["g.csv", "term,de,severity\ncart,Korb,sometimes", /"cart".*"sometimes"/],
  ["g.csv", "cart,Korb,panier\nbag,Tasche,sac", /name the columns/],
  ["g.json", '{\n"cart": }', /line 2/],
  ["g.yaml", "cart: [Korb", /line 1/],
  ["g.xlsx", "PK\x03\x04 cut short", /g\.xlsx/],
])("a bad %s is refused with its cause (%#)", async (name, content, message) => {
  await expect(readGlossary(fileOf(name, content))).rejects.toMatchObject({
    code: "invalid-glossary",
    message: expect.stringMatching(message),
  });
});

test.each([
  ["Two CARTS and their policies", ["cart", "the policy"]],
  ["A <g1>shopping</g1> cart", ["shopping cart"]],
  ["The cartography of boxes", ["box"]],
  ["Ask IT about it", ["IT"]],
  ["Eat it with an apple", []],
  ["Apple's C++ and C", ["Apple", "C++"]],
  ["新しい東京タワーとcartへ", ["東京タワー", "cart"]],
])("the terms in %j are %j", async (text, found) => {
  const glossary =
    "term,de,keep\ncart,a\nshopping cart,b\nthe policy,c\nbox,d\nIT,e\nApple,,yes\nC++,,yes\n東京タワー,f\n";
  expect((await rulesIn("g.csv", glossary, text)).map(({ source }) => source)).toEqual(found);
});

test("only the terms in a batch are sent, and answers are checked against them", async () => {
  const glossary = fileOf(
    "g.csv",
    "term,de,do_not_use,severity\ncart,der Warenkorb,Karre\nbill,Rechnung,,error\nship,Schiff\ndog,Hund,,info\n",
  );
  const answers = {
    "Two carts": "Zwei Warenkörbe",
    "One cart": "Warenkorb oder Karre",
    "The bill": "Die Quittung",
    "A dog": "Ein Köter",
  };
  const server = await serve({ answer: (text) => answers[text] });
  const { warnings, terms } = await translateWith({ ...server.settings, glossary }, Object.keys(answers));
  expect(server.requests[0].task.glossary).toEqual([
    "cart → der Warenkorb; never Karre",
    "bill → always Rechnung",
    "dog → preferably Hund",
  ]);
  expect(terms).toEqual(["cart", "bill", "dog"]);
  expect(warnings).toMatchObject([
    { code: "glossary-miss", place: "line 2", message: expect.stringContaining('"Karre" must not') },
    { code: "glossary-miss", place: "line 3", message: expect.stringContaining('should be "Rechnung"') },
  ]);
});

async function detecting(terms_mode) {
  vi.stubEnv("XDG_CACHE_HOME", scratchFolder());
  const found = (to) => [
    "Zephyr|Zephyr|=a product, or so",
    `widget|Ding-${to}|jargon`,
    "invented|invented|not in the text",
  ];
  const server = await serve({ study: ({ to }) => ({ lines: found(to) }) });
  const terms_file = join(scratchFolder(), "terms.csv");
  const run = async (to) => {
    server.requests.length = 0;
    await translateWith(
      { ...server.settings, detect_terms: true, terms_file, terms_mode },
      ["Zephyr has a widget."],
      { to },
    );
    return {
      asked: server.studies.splice(0).map(({ task }) => task),
      glossary: server.requests.at(-1).task.glossary,
    };
  };
  const read = () => readFileSync(terms_file, "utf8");
  return { run, read, edit: (from, to) => writeFileSync(terms_file, read().replace(from, to)) };
}

test("detected terms go into a file that can be edited, and serve later runs and languages", async () => {
  const { run, read, edit } = await detecting("merge");
  expect((await run("de")).glossary).toEqual(["Zephyr → keep as it is", "widget → Ding-de"]);
  edit("Ding-de", "Dings");
  expect(await run("de")).toEqual({ asked: [], glossary: ["Zephyr → keep as it is", "widget → Dings"] });
  expect((await run("fr")).asked).toEqual([{ to: "fr", terms: ["widget"] }]);
  expect(read()).toBe(
    `\ufeffterm,keep,status,reason,de,fr\nZephyr,yes,approved,"'=a product, or so",,\nwidget,no,approved,jargon,Dings,Ding-fr\n`,
  );
});

test("terms that are exported for review apply only once approved", async () => {
  const { run, edit } = await detecting("review");
  expect((await run("de")).glossary).toBeUndefined();
  edit("proposed,jargon", "approved,jargon");
  expect((await run("de")).glossary).toEqual(["widget → Ding-de"]);
});

test.each([
  ["Term;Deutsch;Status\ncart;Karre;Forbidden\ncart;Warenkorb;Approved\n", ["Karre"]],
  [
    "Englisch;Deutsch;Status\ncart;Karre;nicht freigegeben\ncart;Wagen;zugelassen\ncart;Warenkorb;bevorzugt\n",
    [],
  ],
  ["Terme;Allemand;Approved\ncart;Karre;FAUX\ncart;Warenkorb;VRAI\n", []],
  ["en,de,forbidden,preferred\ncart,Karre,TRUE,FALSE\ncart,Warenkorb,FALSE,TRUE\n", ["Karre"]],
  [
    "English,Status,Deutsch,Status\ncart,preferred,Karre,deprecatedTerm-admn-sts\ncart,preferred,Warenkorb,preferred\n",
    ["Karre"],
  ],
  [
    "term,日本語,Deutsch (Deutschland),status\ncart,,Karre,Not approved\ncart,,Korb,Rejected\ncart,カート,Warenkorb,\n",
    [],
  ],
])("only the approved row of %j gives the term", async (glossary, avoid) => {
  expect(await rulesIn("g.csv", glossary, "A cart")).toMatchObject([
    { source: "cart", target: "Warenkorb", avoid },
  ]);
});

test.each([
  ["WAHR", 1],
  ["VRAI", 1],
  ["FALSCH", 0],
])("%s keeps %i names", async (value, count) => {
  expect(await rulesIn("g.csv", `Begriff;Nicht übersetzen\nZephyr;${value}\n`, "Zephyr")).toHaveLength(count);
});

test.each([
  ["term,fr\ncart,panier\n", /no terms from English into German. Its languages are French/],
  ["term,de,status\ncart,Korb,draft\n", /none of its rows is approved/],
  ["term,de\nship,Schiff\n", /^$/],
  ["Zephyr\nAcme\n", /^$/],
])("the glossary %j is said to give nothing only where that is so", async (content, message) => {
  const { warnings } = await translateWith(
    { ...(await serve()).settings, glossary: fileOf("g.csv", content) },
    ["A cart"],
  );
  expect(warnings.map((warning) => warning.message).join()).toMatch(message);
});
