import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { translatePaths } from "@isoglot/library/internal";
import { describe, expect, test } from "vitest";
import { readTree, scratchFolder } from "../support/cli.js";
import { reversing, upper } from "../support/providers.js";
import { translate } from "../support/translate.js";

const header = (...fields) => `msgid ""\nmsgstr ""\n${fields.map((field) => `"${field}\\n"\n`).join("")}\n`;
const UTF8 = "Content-Type: text/plain; charset=UTF-8";
const CATS = '#, c-format\nmsgid "One cat"\nmsgid_plural "%d cats"\nmsgstr[0] ""\nmsgstr[1] ""\n';
const TEMPLATE = `#, fuzzy\n${header("Language: ", "Content-Type: text/plain; charset=CHARSET", "Plural-Forms: nplurals=INTEGER; plural=EXPRESSION;")}#. A verb\nmsgctxt "door"\nmsgid "Open"\nmsgstr ""\n\n${CATS}`;

function expectCompiles(input) {
  const { status, stderr } = spawnSync("msgfmt", ["-c", "-o", "-", "-"], { input });
  expect(status, stderr.toString()).toBe(0);
}

async function run(cwd, input, options = {}) {
  const settings = { memory: false, ...options.settings };
  await translatePaths([join(cwd, input)], { provider: upper, from: "en", ...options, settings });
  return readTree(cwd);
}

describe("PO", () => {
  test.each([
    ["ja", 1],
    ["fr", 2],
    ["ru", 3],
    ["sl", 4],
    ["cy", 6],
    ["ar", 6],
  ])("a template in %s gets its header and %i forms, and compiles", async (to, count) => {
    const { text, document } = await translate("a.pot", TEMPLATE, upper, { to });
    expect(text).toContain(`"Language: ${to}\\n"\n"${UTF8}\\n"\n"Plural-Forms: nplurals=${count};`);
    expect(text.match(/msgstr\[\d\] ".+"/g)).toHaveLength(count);
    expect(text).not.toContain("fuzzy");
    expect(document.segments[0].context).toMatchObject({ meaning: "door", comment: "A verb" });
    expectCompiles(text);
  });

  test("fills empty and fuzzy entries and leaves the rest", async () => {
    const head = header("Language: nl", UTF8, "Plural-Forms: nplurals=2; plural=n!=1;");
    const rest = 'msgid "Yes"\nmsgstr ""\n"Ja"\n\n#, fuzzy\n#~ msgid "Old"\n#~ msgstr ""\n\n';
    const source = `${head}${rest}#, fuzzy, c-format\n#| msgid "Shut %s"\nmsgid "Close %s\\n"\nmsgstr "Dicht %s\\n"\n`;
    expect((await translate("a.po", source, upper)).text).toBe(
      `${head}${rest}#, c-format\nmsgid "Close %s\\n"\nmsgstr "CLOSE %s\\n"\n`,
    );
  });

  test("says so where entries hold another language, and replaces them on request", async () => {
    const source = `${header("Language: it", UTF8)}msgid "Yes"\nmsgstr "Sì"\n`;
    expect((await translate("a.po", source, upper)).codes).toContain("text-kept");
    expect((await translate("a.po", source, upper, { merge: false })).text).toContain('msgstr "YES"');
  });

  test("the source language's own file is translated from its translations", async () => {
    const source = `${header("Language: en", UTF8)}msgid "home.title"\nmsgstr "Welcome"\n`;
    expect((await translate("en.po", source, upper)).text).toContain('msgstr "WELCOME"');
  });

  test("reordered arguments still compile, in a file that had no header", async () => {
    const entry = (flag, id) => `#, ${flag}\nmsgid "${id}"\nmsgstr ""\n\n`;
    const source = entry("c-format", "%s has %d") + entry("python-format", "%s got %d");
    const { text, codes } = await translate("a.po", source, reversing);
    expect(text).toContain('"%2$d HAS %1$s"');
    expect(text).toContain('"%s GOT %d"');
    expect(codes).toContain("translation-adjusted");
    expectCompiles(text);
  });

  test("a charset that cannot hold the translation becomes UTF-8", async () => {
    const source = Buffer.from(
      `${header("Content-Type: text/plain; charset=ISO-8859-1")}msgid "Café"\nmsgstr ""\n`,
      "latin1",
    );
    const { text, codes } = await translate("a.po", source, { translate: async () => "Кафе" }, { to: "ru" });
    expect(codes).toContain("encoding-changed");
    expect(text).toMatch(/charset=UTF-8.*"Café"\nmsgstr "Кафе"/s);
  });

  test("a tree is filled in place, each file in the language of its folder or header", async () => {
    const cwd = scratchFolder({
      "locales/ru/LC_MESSAGES/app.po": TEMPLATE,
      "locales/more/app.po": TEMPLATE.replace("Language: ", "Language: ja"),
    });
    const tree = await run(cwd, "locales");
    expect(Object.values(tree).map((text) => /nplurals=(\d)/.exec(text)[1])).toEqual(["1", "3"]);
    expect(await run(cwd, "locales")).toEqual(tree);
  });

  test("a template updates a team's file, under the team's plural rule and with its comments", async () => {
    const head = header(
      "Language: ru",
      "Last-Translator: The team",
      UTF8,
      "Plural-Forms: nplurals=2; plural=n!=1;",
    );
    const own = 'msgid "Gone"\nmsgstr "Нет"\n';
    const cwd = scratchFolder({
      "app.pot": TEMPLATE,
      "ru.po": `${head}# Checked twice\n#, fuzzy\nmsgctxt "door"\nmsgid "Open"\nmsgstr "Что"\n\n${own}`,
    });
    const tree = await run(cwd, "app.pot", { to: "ru" });
    expect(Object.keys(tree)).toEqual(["app.pot", "ru.po"]);
    expect(tree["ru.po"]).toBe(
      `${head}# Checked twice\nmsgctxt "door"\nmsgid "Open"\nmsgstr "OPEN"\n\n${CATS.replaceAll('""', '"%d CATS"')}\n${own}`,
    );
    expectCompiles(tree["ru.po"]);
  });
});

describe("XLIFF", () => {
  const first = (body, label = "") =>
    `<xliff version="1.2"><file source-language="en"${label}><body>${body}</body></file></xliff>`;
  const unit = (id, source, target = "", more = "") =>
    `<trans-unit id="${id}"${more}><source>${source}</source>${target}</trans-unit>`;

  test("1.2 fills what is missing or new, with its inline codes", async () => {
    const kept = unit("a", "Yes", "<target>Ja</target>") + unit("b", "Brand", "", ' translate="no"');
    const coded = '<ph id="1">&lt;br title="x"&gt;</ph>';
    const source = first(kept + unit("c", `Go ${coded} on`, '<target state="new">Go on</target>'));
    expect((await translate("a.xlf", source, upper)).text).toBe(
      first(
        kept + unit("c", `Go ${coded} on`, `<target state="translated">GO ${coded} ON</target>`),
        ' target-language="nl"',
      ),
    );
  });

  test("2.0 fills each segment, and passes notes on", async () => {
    const second = (label, state, target) =>
      `<xliff version="2.0" srcLang="en"${label}><file id="f"><unit id="a"><notes><note>A verb</note></notes><segment state="${state}"><source>Open <pc id="1">it</pc></source>${target}</segment></unit></file></xliff>`;
    const { text, document } = await translate("a.xliff", second("", "initial", ""), upper);
    expect(text).toBe(second(' trgLang="nl"', "translated", ' <target>OPEN <pc id="1">IT</pc></target>'));
    expect(document.segments[0].context.comment).toBe("A verb");
  });

  test("an existing translation gains new units and keeps a person's", async () => {
    const label = ' target-language="nl"';
    const own = unit("a", "Yes", "<target>Ja</target>");
    const cwd = scratchFolder({
      "app.xlf": first(unit("a", "Yes") + unit("b", "Stop")),
      "app.nl.xlf": first(own, label),
    });
    expect((await run(cwd, "app.xlf", { to: "nl" }))["app.nl.xlf"]).toBe(
      first(`${own} ${unit("b", "Stop", " <target>STOP</target>")}`, label),
    );
  });
});
