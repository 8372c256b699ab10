import { parse as parseProperties } from "dot-properties";
import fc from "fast-check";
import { parse as parseToml } from "smol-toml";
import { describe, expect, test } from "vitest";
import { parse as parseYaml } from "yaml";
import { reversing, upper } from "../support/providers.js";
import { extract, translate } from "../support/translate.js";

const always = (answer) => ({ translate: async () => answer });
const upperOf = async (name, content, settings) => (await translate(name, content, upper, settings)).text;
const textsOf = async (name, content, settings) =>
  (await extract(name, content, settings)).segments.map(({ text }) => text);

describe("JSON", () => {
  test("keeps comments, order, spacing, numbers, escapes and edge spaces", async () => {
    const source = '\ufeff{ // note\r\n  "z": " Sign in ", "10": 1.50,\r\n  "a":"Read <\\/b> caf\\u00e9", }';
    expect(await upperOf("a.jsonc", source)).toBe(
      '\ufeff{ // note\r\n  "z": " SIGN IN ", "10": 1.50,\r\n  "a":"READ <\\/b> CAF\\u00c9", }',
    );
  });

  test("translates words and sentences that hold placeholders or addresses, and no identifiers", async () => {
    const kept = [
      "https://a.example/b",
      "en-US",
      "de",
      "snake_case",
      "#ff0000",
      "YYYY-MM-DD",
      "%Y-%m-%d",
      "/u/{id}/posts",
      "{a} {b}",
    ];
    const sent = [
      "Save",
      "no",
      "sign-in",
      "Hi {{name}}",
      "See https://a.example/b now",
      "{n} left",
      "100% sure",
    ];
    expect(
      await textsOf("a.json", JSON.stringify({ kept, sent, icon: "home", plantId: "malus-pumila" })),
    ).toEqual([...["Save", "no", "sign-in", "Hi <x1/>", "See <x1/> now", "<x1/> left", "100% sure"]]);
  });

  test("gives each segment its key path, even where keys repeat or are an object's own", async () => {
    const source = '{"a":{"b":["One"]},"a.b.0":"Two","__proto__":"Three","constructor":"Four"}';
    const { text, document } = await translate("a.json", source, upper);
    expect(document.segments.map(({ place }) => place)).toEqual([
      "a.b.0",
      "a.b.0",
      "__proto__",
      "constructor",
    ]);
    expect(text).toBe('{"a":{"b":["ONE"]},"a.b.0":"TWO","__proto__":"THREE","constructor":"FOUR"}');
  });

  test.each([
    [{ keys: ["settings.*"] }, ["Sound"]],
    [{ keys: ["settings.**"] }, ["Sound", "Deep"]],
    [{ exclude_keys: ["settings"] }, ["Name"]],
    [{ keys: ["**.name", "settings.**"], exclude_keys: ["**.deep"] }, ["Sound", "Name"]],
  ])("filters keys by %j", async (settings, texts) => {
    const source = '{"settings":{"sound":"Sound","more":{"deep":"Deep"}},"user":{"name":"Name"}}';
    expect(await textsOf("a.json", source, settings)).toEqual(texts);
  });

  test("in ARB and Chrome files, descriptions are context and stay", async () => {
    const arb = await translate(
      "a.arb",
      '{"@@locale":"en","a":"Open","@a":{"description":"A verb"}}',
      upper,
      { to: "pt-BR" },
    );
    expect(arb.text).toBe('{"@@locale":"pt_BR","a":"OPEN","@a":{"description":"A verb"}}');
    const source =
      '{"a":{"message":"Open $WHAT$","description":"A verb","placeholders":{"what":{"example":"The door"}}}}';
    const chrome = await translate("messages.json", source, upper);
    expect(chrome.text).toBe(source.replace("Open", "OPEN"));
    for (const { document } of [arb, chrome]) expect(document.segments[0].context.comment).toBe("A verb");
  });

  test("numbers arguments that a translation reorders", async () => {
    expect((await translate("a.json", '["%s has %d"]', reversing)).text).toBe('["%2$d HAS %1$s"]');
  });

  test("an elision does not quote the placeholder after it", async () => {
    expect((await translate("a.json", '["The {thing}"]', always("L'<x1/>"))).text).toBe('["L’{thing}"]');
  });
});

describe("YAML", () => {
  test("keeps anchors, tags, comments, documents and the shape of blocks", async () => {
    const source = (words) =>
      `a: &x ${words("Good day")} # Stays\nb: *x\nc: !secret Hidden word\nd: yes\n---\n- |-\n  ${words("First line\n    set in\n\n  Last")}\n- >+\n  ${words("A folded text\n  that runs on.\n\n  And more")}\n\n- ${words("plain text\n  on two")}\n`;
    expect(await upperOf("a.yml", source(String))).toBe(source((words) => words.toUpperCase()));
  });

  test.each(["no", "null", "1.5", "12:30", "2020-01-02", "a: b", "- a", "a #b", "*a", "~"])(
    "the translation %s stays a string",
    async (answer) => {
      const { text } = await translate("a.yml", "a: Never\nb: [Never]\n", always(answer));
      for (const version of ["1.1", "1.2"])
        expect(parseYaml(text, { version })).toEqual({ a: answer, b: [answer] });
    },
  );

  test.each([
    ["da-DK", "da-DK"],
    ["no", '"no"'],
  ])("the Rails root becomes %s", async (to, root) => {
    expect(await upperOf("a.yml", "en:\n  a: Open\n  b: Shut\n", { to, keys: ["a"] })).toBe(
      `${root}:\n  a: OPEN\n  b: Shut\n`,
    );
  });

  test("a lone key that only looks like a language stays", async () => {
    expect(await upperOf("a.yml", "id:\n  label: Number\n")).toBe("id:\n  label: NUMBER\n");
  });
});

test("properties keep their escapes, and MessageFormat its doubled apostrophes", async () => {
  const source = "a = It''s {0}\nb = It's here\n";
  const provider = { translate: async (text) => text.replace("It's", "C'est là") };
  expect((await translate("a.properties", source, provider)).text).toBe(
    "a = C''est l\\u00e0 {0}\nb = C'est l\\u00e0 here\n",
  );
});

test.each([
  [
    "a.yml",
    "a: Word\nb: 'Word'\nc: \"Word\"\nd: [Word]\ne: |-\n  Word\nf: >-\n  Word\n  more\ng: Word\n  more\n",
    parseYaml,
  ],
  ["a.toml", `a = "Word"\nb = 'Word'\nc = """\nWord"""\nd = '''Word'''\n`, parseToml],
  ["a.properties", "a=Word\nb Word\n", parseProperties],
])("any answer reads back from %s as it was given", async (name, source, parse) => {
  const pieces = fc.constantFrom(..."ab é'\"\\#:-=,[]{}|>\n\t", "'''", '"""', " b ", "\n\n", "\n ");
  const answers = fc
    .array(pieces, { maxLength: 12 })
    .map((all) => `${all.join("")}`.trim())
    .filter((answer) => /\p{L}/u.test(answer));
  const property = fc.asyncProperty(answers, async (answer) => {
    const { text, report } = await translate(name, source, always(answer));
    fc.pre(report.status === "complete");
    expect([...new Set(Object.values(parse(text)).flat())]).toEqual([answer]);
  });
  await fc.assert(property, { numRuns: 150, seed: 1 });
});

test.each([
  ["a.json", '{\n  "a": "One"\n  "b": "Two"\n}', "line 3, column 3"],
  ["a.yml", "a: One\nb: [Two\nc: Three\n", "line 3, column 1"],
  ["a.toml", 'a = "One"\nb = Two\n', "line 2, column 5"],
  ["a.properties", "a=One\nb=\\u12\n", "line 2, column 3"],
  ["a.po", 'msgid "One"\nmsgstr "Een\n', "line 2, column 8"],
  ["a.xlf", "<xliff>\n<file></xliff>", "line 2"],
])("a syntax error in %s names its place", async (name, source, place) => {
  await expect(extract(name, source)).rejects.toMatchObject({
    code: "syntax-error",
    message: expect.stringContaining(place),
  });
});

test.each([
  ["a.yml", "# The first words\n# run on here.\n# old: Dead entry\na: 1 # Beside it\n"],
  ["a.jsonc", "// The first words\n// run on here.\n[1] /* Beside it */\n"],
  ["a.toml", "# The first words\n# run on here.\na = 1 # Beside it\n"],
  ["a.properties", "# The first words\n# run on here.\na = 1\n! Beside it\n"],
  [
    "a.xml",
    '<resources><!-- The first words\n run on here. --><string name="a">1</string><!-- Beside it --></resources>',
  ],
])("comments in %s are translated only on request", async (name, source) => {
  expect(await upperOf(name, source)).toBe(source);
  expect(await upperOf(name, source, { comments: true })).toBe(
    source.replace(/The first words|run on here|Beside it/g, (words) => words.toUpperCase()),
  );
});

test.each([
  [
    "a.yml",
    "# 1\r1: >\r  some words\r  and more\r2: last\r",
    "# 1\r1: >\r  SOME WORDS\r  AND MORE\r2: LAST\r",
  ],
  ["a.properties", "1=some \\\r  words\r2=last\r", "1=SOME WORDS\r2=LAST\r"],
])("a lone carriage return ends a line in %s", async (name, source, translated) => {
  expect(await upperOf(name, source)).toBe(translated);
});

describe("Android and .NET", () => {
  const resources = (body) => `<resources xmlns:xliff="urn:x">${body}</resources>`;

  test("Android escapes are read, and written for their place", async () => {
    const source = resources(
      `<string name="a">Don\\'t\n   go, <xliff:g id="n">%1$s</xliff:g></string><string name="b">@string/a</string><string name="c" translatable="false">Brand</string>`,
    );
    expect(await textsOf("s.xml", source)).toEqual(["Don't go, <x1/>"]);
    const { text } = await translate("s.xml", source, always(`@l'eau "5%" & <x1/>`));
    expect(text).toContain(`>\\@l\\'eau \\"5%%\\" &amp; <xliff:g id="n">%1$s</xliff:g><`);
  });

  test("resx translates strings, and not types, designer data or locked values", async () => {
    const data = (attributes, value, more = "") =>
      `<data ${attributes}><value>${value}</value>${more}</data>`;
    const source = `<root>${data('name="A"', "Hello {0}")}${data('name="&gt;&gt;b.Name"', "Button")}${data('name="C" type="Color"', "Blue")}${data('name="D"', "Brand", "<comment>{Locked}</comment>")}</root>`;
    expect((await translate("a.resx", source, always("Dag <x1/> {}"))).text).toBe(
      source.replace("Hello {0}", "Dag {0} {{}}"),
    );
  });
});
