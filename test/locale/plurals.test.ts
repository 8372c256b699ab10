import { isLiteralElement, parse } from "@formatjs/icu-messageformat-parser";
import { describe, expect, test } from "vitest";
import { recording, upper } from "../support/providers.js";
import { translate } from "../support/translate.js";

async function icu(message, to, provider = upper) {
  const result = await translate("en.json", JSON.stringify({ a: message }), provider, { to });
  return { ...result, message: JSON.parse(result.text).a };
}

describe("ICU", () => {
  test("each branch is a whole sentence, in the target's categories", async () => {
    const { message, document } = await icu(
      "You have {n, plural, =0 {no files} one {# file} other {# files}} in {dir}.",
      "pl",
    );
    const files = "{YOU HAVE # FILES IN {dir}.}";
    expect(message).toBe(
      `{n, plural, =0 {YOU HAVE NO FILES IN {dir}.} one {YOU HAVE # FILE IN {dir}.} few ${files} many ${files} other ${files}}`,
    );
    expect(document.segments[2].context.meaning).toBe('plural form "few", as for 2, 3, 4, 22, 23');
  });

  test("a language without plurals gets one branch, and ordinals their own categories", async () => {
    expect((await icu("{n, plural, one {A day} other {# days}}", "ja")).message).toBe(
      "{n, plural, other {# DAYS}}",
    );
    expect(
      (await icu("{n, selectordinal, one {#st} two {#nd} few {#rd} other {#th}} floor", "fr")).message,
    ).toBe("{n, selectordinal, one {#ST FLOOR} other {#TH FLOOR}}");
  });

  test("a form that is also for 21 shows its number", async () => {
    expect((await icu("{n, plural, one {A day} other {# days}}", "ru")).message).toContain("one {# DAYS}");
  });

  test("a count that moves into another choice keeps its meaning", async () => {
    expect((await icu("{a, plural, other {# cats}} and {b, plural, other {# dogs}}", "ja")).message).toBe(
      "{a, plural, other {{b, plural, other {{a, number} CATS AND # DOGS}}}}",
    );
    expect(
      (await icu("{a, plural, offset:1 other {# cats}} and {b, select, other {dogs}}", "ja")).message,
    ).toBe("{a, plural, offset:1 other {# CATS}} AND {b, select, other {DOGS}}");
  });

  test("markup around a choice stays around each sentence", async () => {
    expect((await icu('<a href="{url}">{g, select, she {Her} other {Their}} page</a>', "nl")).message).toBe(
      '{g, select, she {<a href="{url}">HER PAGE</a>} other {<a href="{url}">THEIR PAGE</a>}}',
    );
  });

  test.each(["l'", "a # { b }", "a '{' b '}'", "a '' b", "a {'}", "a #'b"])(
    "the words %s stay words",
    async (words) => {
      const { message } = await icu("{n, plural, other {The {x}}}", "ja", {
        translate: async () => `${words}<x1/>`,
      });
      const parts = parse(message)[0].options.other.value;
      expect(parts.map((part) => (isLiteralElement(part) ? part.value : part.type))).toEqual([words, 1]);
    },
  );

  test("a message stays whole where a branch fails or it is not valid", async () => {
    const source = "{n, plural, one {# cat} other {# dogs}}";
    expect(await icu(source, "de", recording(/cat/))).toMatchObject({
      message: source,
      report: { status: "partial" },
    });
    expect((await icu("{n, plural, one {# cat}", "de")).codes).toContain("text-kept");
  });
});

describe("plural keys", () => {
  const i18next = '{\n  "cat_one": "{{count}} cat",\n  "cat_other": "{{count}} cats"\n}';
  const upperOf = async (name, source, to) => (await translate(name, source, upper, { to })).text;

  test("i18next keys are added and dropped", async () => {
    expect(await upperOf("en.json", i18next, "ja")).toBe('{\n  "cat_other": "{{count}} CATS"\n}');
    const forms = ["zero", "one", "two", "few", "many", "other"];
    const lines = forms.map((form) => `  "cat_${form}": "{{count}} CAT${form === "one" ? "" : "S"}"`);
    expect(await upperOf("en.json", i18next, "ar")).toBe(`{\n${lines.join(",\n")}\n}`);
  });

  test("dropping the last key takes the comma before it", async () => {
    expect(JSON.parse(await upperOf("en.json", '{"a_other":"Cats", "a_one":"Cat"}', "ja"))).toEqual({
      a_other: "CATS",
    });
  });

  test("Rails forms follow the target, and zero stays", async () => {
    const source = 'en:\n  cats:\n    zero: No cats\n    one: One cat\n    other: "%{count} cats"\n';
    const counted = ["one", "few", "many", "other"].map((form) => `    ${form}: "%{count} CATS"\n`);
    expect(await upperOf("en.yml", source, "ru")).toBe(
      `ru:\n  cats:\n    zero: NO CATS\n${counted.join("")}`,
    );
    expect(await upperOf("en.yml", source, "ja")).toBe(`ja:\n  cats:\n    zero: NO CATS\n${counted[3]}`);
  });

  test("Android quantities follow the target", async () => {
    const plurals = (...items) =>
      `<resources>\n  <plurals name="a">\n${items.map(([form, text]) => `    <item quantity="${form}">${text}</item>\n`).join("")}  </plurals>\n</resources>`;
    expect(await upperOf("strings.xml", plurals(["one", "%d cat"], ["other", "%d cats"]), "cs")).toBe(
      plurals(["one", "%d CAT"], ["few", "%d CATS"], ["many", "%d CATS"], ["other", "%d CATS"]),
    );
  });

  test("keys that only end like forms are left as they are", async () => {
    const source =
      '{"step_one":"A b","step_two":"C d","step_other":"E f","gender":{"male":"Man","other":"Other"}}';
    expect(Object.keys(JSON.parse(await upperOf("en.json", source, "ja")))).toEqual(
      Object.keys(JSON.parse(source)),
    );
  });
});
