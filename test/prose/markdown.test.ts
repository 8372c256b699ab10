import { readdirSync, readFileSync } from "node:fs";
import { posix } from "node:path";
import GithubSlugger from "github-slugger";
import { describe, expect, test } from "vitest";
import { parse as parseYaml } from "yaml";
import { rot13 } from "../support/providers.js";
import { extract, translate } from "../support/translate.js";
import { markdownToHtml } from "./readers.js";
import { answering, shout, textsOf } from "./rewrite.js";

test.each([
  [
    "blank lines and list markers",
    "* one\n\n\n* two\n  more\n\n3) [x] done\n",
    "* ONE\n\n\n* TWO\n  MORE\n\n3) [x] DONE\n",
  ],
  [
    "code",
    "Run `npm ci` now\n\n    make all\n\n~~~sh\nls here\n~~~\n",
    "RUN `npm ci` NOW\n\n    make all\n\n~~~sh\nls here\n~~~\n",
  ],
  [
    "addresses and paths",
    "See https://a.org/b_c, ./docs/x and notes.md.",
    "SEE https://a.org/b_c, ./docs/x AND notes.md.",
  ],
  [
    "reference keys",
    'See [the docs].\n\n[the docs]: /d "Read me"',
    'SEE [THE DOCS][the docs].\n\n[the docs]: /d "READ ME"',
  ],
  ["footnote labels", "So[^note].\n\n[^note]: It is\n    true.", "SO[^note].\n\n[^note]: IT IS\n    TRUE."],
  [
    "maths, but not prices",
    "If $x_i$ costs $5 or $6\n\n$$\na+b\n$$",
    "IF $x_i$ COSTS $5 OR $6\n\n$$\na+b\n$$",
  ],
  [
    "container keywords",
    "::: tip Read this {open}\nbody\n:::\n\n:::note[Own title]\nmore\n:::",
    "::: tip READ THIS {open}\nBODY\n:::\n\n:::note[OWN TITLE]\nMORE\n:::",
  ],
  ["alert keywords", "> [!note]\n> Take care", "> [!note]\n> TAKE CARE"],
  [
    "MkDocs keywords",
    '!!! tip "A hint"\n\n    Body text\n\n        code\n\n=== "Tab one"\n    Inside',
    '!!! tip "A HINT"\n\n    BODY TEXT\n\n        code\n\n=== "TAB ONE"\n    INSIDE',
  ],
  [
    "templates, emoji and includes",
    "Hi {{ user.a_b * c }} :tada:\n\n[[toc]]\n<<< @/a b",
    "HI {{ user.a_b * c }} :tada:\n\n[[toc]]\n<<< @/a b",
  ],
  [
    "inline HTML",
    'Press <kbd>Esc</kbd> <abbr title="at once">now</abbr>',
    'PRESS <kbd>Esc</kbd> <abbr title="AT ONCE">NOW</abbr>',
  ],
  [
    "what is marked not to translate",
    '<div translate="no">\n\nkeep\n\n</div>\n\nchange',
    '<div translate="no">\n\nkeep\n\n</div>\n\nCHANGE',
  ],
  ["CRLF and hard breaks", "> one  \r\n> two\r\n> three\r\n", "> ONE  \r\n> TWO\r\n> THREE\r\n"],
  ["old Mac line ends", "---\rtitle: Hours\rx: y\r---\rone\rtwo", "---\rtitle: HOURS\rx: y\r---\rONE\rTWO"],
  [
    "a diagram's ids",
    "> ```mermaid\n> graph TD\n> a[Start here] --> b\n> ```",
    "> ```mermaid\n> graph TD\n> a[START HERE] --> b\n> ```",
  ],
])("keeps %s", async (_, source, expected) => {
  expect(await shout("a.md", source)).toBe(expected);
});

test("a paragraph is one segment, whatever its lines and spans, and knows its line and heading", async () => {
  const { segments } = await extract("a.md", "# Hours\n\nWe **open** at\n[nine](n.md) with `x`.\n");
  expect(segments[1]).toMatchObject({
    text: "We <g1>open</g1> at <g2>nine</g2> with <x3/>.",
    place: "line 3",
    context: { heading: "Hours" },
  });
});

test("bold beside CJK punctuation is still bold", async () => {
  const { text } = await answering("a.md", "Press **Save** now", "今すぐ<g1>「保存」</g1>を押す");
  expect(markdownToHtml(text)).toBe("<p>今すぐ<strong>「保存」</strong>を押す</p>");
});

test.each(["1. Mai", "# Eins", "- so", "> ja", "a * b * c", "[x]: y", "<b>", "~~~ x"])(
  "the answer %s stays a paragraph",
  async (answer) => {
    const { text } = await answering("a.md", "Some words", answer);
    expect(markdownToHtml(text)).toBe(`<p>${answer.replaceAll("<", "&lt;").replaceAll(">", "&gt;")}</p>`);
  },
);

describe("front matter", () => {
  const source = "---\ntitle: Hours\nlayout: home page\nhero:\n  text: Come in\n---\n";

  test("only the title, the description and named keys are translated", async () => {
    expect(await textsOf("a.md", source)).toEqual(["Hours"]);
    expect(await textsOf("a.md", source, { front_matter_keys: ["hero.*"] })).toEqual(["Hours", "Come in"]);
    expect(await shout("a.md", '+++\ntitle = "Hours"\nslug = "hours"\n+++\nText')).toBe(
      '+++\ntitle = "HOURS"\nslug = "hours"\n+++\nTEXT',
    );
  });

  test("stays valid where the translation has a colon", async () => {
    const { text } = await answering("a.md", source, "Horaires : {a} #1");
    expect(parseYaml(text.split("---")[1]).title).toBe("Horaires : {a} #1");
  });

  test("a fault in it is named by line", async () => {
    await expect(extract("a.md", "---\na: b\ntitle: c: d\n---\n")).rejects.toThrow(/line 3, column 8/);
  });
});

describe("anchors", () => {
  test("a heading keeps its old anchors, unless it names its own", async () => {
    const { text } = await translate("a.md", "# Use a.b\n## Go\n## Go\n## Own {#own}\n", rot13);
    expect(text).toBe(
      '# Hfr n.o<a id="use-ab"></a><a id="use-a-b"></a>\n## Tb<a id="go"></a>\n## Tb<a id="go-1"></a>\n## Bja {#own}\n',
    );
  });

  test.each([
    ["attribute", "## Tb {#go}"],
    ["none", "## Tb"],
  ])("can be written as %s", async (style, expected) => {
    expect((await translate("a.md", "## Go", rot13, { heading_anchors: style })).text).toBe(expected);
  });

  test("every link in the example docs resolves after translation, across files too", async () => {
    const folder = new URL("../../examples/docs/", import.meta.url);
    const [targets, links] = [[], []];
    for (const name of readdirSync(folder, { recursive: true }).filter((name) => name.endsWith(".md"))) {
      const html = markdownToHtml((await translate(name, readFileSync(new URL(name, folder)), rot13)).text);
      const slugger = new GithubSlugger();
      for (const [, heading] of html.matchAll(/<h\d>(.*)<\/h\d>/g))
        targets.push(`${name}#${slugger.slug(heading.replace(/<.*?>/g, ""))}`);
      for (const [, id] of html.matchAll(/ id="(.*?)"/g)) targets.push(`${name}#${id}`);
      for (const [, file, id] of html.matchAll(/ href="([^"#:]*)#(.*?)"/g))
        links.push(`${file ? posix.join(posix.dirname(name), file) : name}#${id}`);
    }
    expect(links.length).toBeGreaterThan(3);
    expect(links.filter((link) => !targets.includes(link))).toEqual([]);
  });
});

describe("MDX", () => {
  test("imports, expressions and props that programs read stay", async () => {
    const source =
      'import a from "a b"\n\n## Hi {#hi}\n\n<!-- note -->\n\n<Tab value="first tab" label="First tab">\n  Cost $x_{1+}$ is {sum} <B>now</B>\n</Tab>\n';
    expect(await shout("a.mdx", source)).toBe(
      'import a from "a b"\n\n## HI {#hi}\n\n<!-- note -->\n\n<Tab value="first tab" label="FIRST TAB">\n  COST $x_{1+}$ IS {sum} <B>NOW</B>\n</Tab>\n',
    );
  });

  test("an answer that loses a closing tag does not reach the file", async () => {
    const { text } = await answering("a.mdx", "Open <B>now</B> please", "Ouvrez <g1>vite");
    expect(text.includes("<B>")).toBe(text.includes("</B>"));
  });

  test.each([
    ["Fine\n\n<Note>\ntext\n", /line 3, column 1: <Note> is never closed/],
    ["Fine\n\n<A b={c d} />", /line 3, column \d/],
  ])("a syntax error names its place", async (source, message) => {
    await expect(extract("a.mdx", source)).rejects.toMatchObject({
      code: "syntax-error",
      message: expect.stringMatching(message),
    });
  });
});
