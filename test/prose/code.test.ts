import { expect, test } from "vitest";
import { upper } from "../support/providers.js";
import { extract, translate } from "../support/translate.js";
import { answering, shout, textsOf } from "./rewrite.js";

const template = (text) => `\`${text.replaceAll("#{", "${")}\``;

test.each([
  '"use strict"; import a from "some module"; require("other module"); await import("third module");',
  'const a = { "First key": 1 }; a["Second key"];',
  'type State = "Not paid"; enum Kind { A = "Gift card" }',
  'if (a === "Not found" || a.includes("Timed out")) switch (a) { case "Page up": }',
  'const a = <p className={cx("big red box", on && "Very Wide")} id="main text" data-x="Some words" />;',
  'const a = ["flex items-center", "1px solid red", "application/json", "GET", "Enter", "SELECT a FROM b"];',
  'el.addEventListener("my own event", f); el.className = "big red box"; document.querySelector("main nav ul");',
  `const a = css${template("color is red")}; headers.Authorization = ${template("Bearer #{token}")};`,
  'const a = <p translate="no">Brand name</p>, b = <code>let it be</code>;',
])("nothing is taken from %s", async (source) => {
  expect(await textsOf("a.tsx", source)).toEqual([]);
});

test.each([
  ['throw new Error("No such file");', "No such file"],
  ['const a = { label: "Save", type: "Save As" };', "Save"],
  ['a("Hello {{name}}, see https://a.org/b now\\n");', "Hello <x1/>, see <x2/> now"],
  [`a(${template("Dear #{user.name}, welcome")});`, "Dear <x1/>, welcome"],
  ['a("You have " + n + " new messages");', "You have <x1/> new messages"],
  ['a(<p>\n  Dear {name},{" "}\n  <a href="/b">sign\n  in</a>\n  .\n</p>);', "Dear <x1/>, <g2>sign in</g2>."],
  ['a(<b>{busy ? "Saving" : null}</b>);', "Saving"],
  ['a("設定を保存しました");', "設定を保存しました"],
])("%s gives one whole text", async (source, text) => {
  expect(await textsOf("a.tsx", source)).toEqual([text]);
});

test("a string that is compared elsewhere is kept and reported", async () => {
  const source = 'let state = "Not found"; if (state === "Not found") retry();';
  const { text, codes } = await translate("a.js", source, upper);
  expect(text).toBe(source);
  expect(codes).toContain("text-kept");
});

test("escapes, and strings inside a template's expressions, survive", async () => {
  const source = (outer, inner) => `a('${outer}\\t', ${template(`${outer} #{b ? "${inner}" : c}`)});`;
  expect(await shout("a.js", source("It\\'s here", "Come in"))).toBe(source("IT\\'S HERE", "COME IN"));
});

test("the parts of a sum can change places", async () => {
  const { text } = await answering("a.js", 'a("You have " + n + " messages");', '<x1/> "Nachrichten"');
  expect(text).toBe('a("" + n + " \\"Nachrichten\\"");');
});

test("a syntax error names its line and column", async () => {
  await expect(extract("a.ts", "let a;\nlet b = );")).rejects.toThrow(/line 2, column 9/);
});
