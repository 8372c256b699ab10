import { describe, expect, test } from "vitest";
import { upper } from "../support/providers.js";
import { extract, translate } from "../support/translate.js";
import { answering, shout, textsOf } from "./rewrite.js";

describe("HTML", () => {
  test("a block is one segment, and a row of links is a menu", async () => {
    const page =
      "<p>We <b>open</b> at\n<code>9</code>.<p>Next<nav><a href=a>Home</a> | <a href=b>Shop</a></nav>";
    expect(await textsOf("a.html", page)).toEqual(["We <g1>open</g1> at <x2/>.", "Next", "Home", "Shop"]);
  });

  test("attributes that people read are translated, and gain quotes where they need them", async () => {
    const page =
      '<meta name="description" content="A shop"><input name="your name" placeholder=Name aria-label=\'Your name\'>';
    expect(await shout("a.html", page)).toBe(
      '<meta name="description" content="A SHOP"><input name="your name" placeholder="NAME" aria-label=\'YOUR NAME\'>',
    );
  });

  test("translate=no, code, scripts and styles stay", async () => {
    const kept =
      '<pre>a b</pre><script>"a <p>b"</script><style>p{}</style><div translate="no" title="a b">keep <i translate="yes">';
    expect(await shout("a.html", `${kept}this</i></div>`)).toBe(`${kept}THIS</i></div>`);
  });

  test("tips and templates that scripts show are translated, and a field's value and a frame's page are reported", async () => {
    const page = (tip, words) =>
      `<a data-tooltip="${tip}" data-id="the key"></a><script type="text/x-template"><p class="a b">${words} {{ name }}</p></script>` +
      '<input value="Your name"><iframe srcdoc="<p>Inner words</p>"></iframe>';
    const { text, codes } = await translate("a.html", page("Close it", "Hello"), upper);
    expect([text, codes.sort()]).toEqual([page("CLOSE IT", "HELLO"), ["text-kept", "text-skipped"]]);
  });

  test("the language, direction and charset follow the target", async () => {
    const { text } = await answering("a.html", '<html lang="en"><head></head><p>Hello', "مرحبا", {
      to: "ar",
    });
    expect(text).toBe('<html lang="ar" dir="rtl"><head><meta charset="utf-8"></head><p>مرحبا');
  });

  test("a phrase in another language is kept and reported", async () => {
    const { text, codes } = await translate("a.html", '<p>Say <i lang="fr">merci</i> twice', upper);
    expect(text).toBe('<p>SAY <i lang="fr">merci</i> TWICE');
    expect(codes).toContain("text-kept");
  });

  test("a phrase in another language is reported at its line in a script's template too", async () => {
    const page =
      '<html lang="en">\n<script type="text/x-template">\n<p>Say <i lang="fr">merci</i> twice</script>';
    const { text, report } = await translate("a.html", page, upper);
    expect(text).toContain('SAY <i lang="fr">merci</i> TWICE');
    expect(report.warnings).toMatchObject([{ code: "text-kept", place: "line 3" }]);
  });
});

describe("XML", () => {
  test("values that programs read stay", async () => {
    const kept =
      '<id>first item</id><on>true</on><at>2024-01-02T10:00</at><u>https://a.org/b</u><b translate="no">a b</b>';
    expect(
      await shout("a.xml", `<r xml:lang="en">${kept}<c kind="for sale" label="for sale">Chair</c></r>`),
    ).toBe(`<r xml:lang="nl">${kept}<c kind="for sale" label="FOR SALE">CHAIR</c></r>`);
  });

  test("mixed content is one sentence, and a footnote is its own", async () => {
    const source = "<p>We <em>open</em><footnote><p>On weekdays</p></footnote> at <code>nine</code></p>";
    expect(await textsOf("a.xml", source)).toEqual(["We <g1>open</g1><x2/> at <x3/>", "On weekdays"]);
  });

  test("HTML that is held as text is translated as HTML, and escaped twice", async () => {
    const source =
      "<r><a>&lt;p&gt;Tea &lt;b&gt;now&lt;/b&gt;&lt;/p&gt;</a><b><![CDATA[<p>Tea <b>now</b></p>]]></b></r>";
    expect((await answering("a.xml", source, "<g1>A</g1> & B")).text).toBe(
      "<r><a>&lt;p&gt;&lt;b&gt;A&lt;/b&gt; &amp;amp; B&lt;/p&gt;</a><b><![CDATA[<p><b>A</b> &amp; B</p>]]></b></r>",
    );
  });

  test("a document's own entities are neither expanded nor lost", async () => {
    const doctype = '<!DOCTYPE r [<!ENTITY shop "Corner shop">]>';
    expect(await shout("a.xml", `${doctype}<r>Visit &shop; today</r>`)).toBe(
      `${doctype}<r>VISIT &shop; TODAY</r>`,
    );
  });

  test("a syntax error names its line and column", async () => {
    await expect(extract("a.xml", "<r>\n<a></b></r>")).rejects.toThrow(/line 2, column 7/);
  });
});

test.each([
  [
    "a.html",
    "<!-- Shown on\n  top --><!--[if IE]>old one<![endif]-->",
    "<!-- SHOWN ON\n  TOP --><!--[if IE]>old one<![endif]-->",
  ],
  [
    "a.xml",
    "<!-- The root --><r><!-- <a>old one</a> --></r>",
    "<!-- THE ROOT --><r><!-- <a>old one</a> --></r>",
  ],
  [
    "a.md",
    "<!-- Check this -->\n\n<!-- prettier-ignore -->",
    "<!-- CHECK THIS -->\n\n<!-- prettier-ignore -->",
  ],
  ["a.mmd", "graph TD\n%% Entry points\na-->b", "graph TD\n%% ENTRY POINTS\na-->b"],
  ["a.vtt", "WEBVTT\n\nNOTE Check\nthis\n", "WEBVTT\n\nNOTE CHECK\nTHIS\n"],
  [
    "a.ts",
    "// Adds two\n// numbers\n// @ts-ignore why not\n// run(a);\n/**\n * @param a The first `x`\n */",
    "// ADDS TWO\n// NUMBERS\n// @ts-ignore why not\n// run(a);\n/**\n * @param a THE FIRST `x`\n */",
  ],
])("comments in %s are translated only on request, and directives never", async (name, source, expected) => {
  expect(await shout(name, source)).toBe(source);
  expect(await shout(name, source, { comments: true })).toBe(expected);
});
