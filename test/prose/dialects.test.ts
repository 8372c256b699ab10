import { describe, expect, test } from "vitest";
import { rot13 } from "../support/providers.js";
import { extract, translate } from "../support/translate.js";
import { answering, shout } from "./rewrite.js";

/** In these sources, what is between « and » is words, and all else has to keep its bytes. */
const marked = (text, write) => text.replace(/«([^»]*)»/g, (_, words) => write(words));

test.each([
  [
    "a.md",
    "links to template code",
    '«See» [«the shed»]({{< relref "a b.md" >}}) «or» ![«a map»]({{ "/m.png" | relative_url }}).\n\n[k]: {% link a.md %}',
  ],
  [
    "a.md",
    "bare brackets",
    "«As» [«cf.» @lee.2020, *«note»*; -@kim] «and» [«this»]{.smallcaps} «say»^[«an aside»], [«see»][pkg.mod] \\[«sic»\\]",
  ],
  ["a.md", "a bar in a template in a cell", "| «One» | «Two» |\n|-|-|\n| {{ a | upcase }} «it» | «too» |"],
  [
    "a.md",
    "code between tags",
    "{% highlight ruby %}\ndef go\n\n  *stay* here\n{% endhighlight %}\n«After» {{< highlight go >}}x := y{{< /highlight >}}",
  ],
  ["a.md", "an example of a tag", "```\n{% highlight c %}\n```\n\n«Words»\n\n```\n{% endhighlight %}\n```"],
  [
    "a.md",
    "a shortcode's texts",
    '{{< figure\n  src="a b.png"\n  caption="«A red gate»"\n>}}\n\n{{% details "«More»" %}}\n«Use» {% include tip.html kind="note" title=\'«Look»\' %}\n{{% /details %}}\n{% if title == "Some name" %}',
  ],
  [
    "a.md",
    "nested shortcodes",
    '{{< cards >}}\n    {{< card link="/a" title="«The shed»" >}}\n{{< /cards >}}',
  ],
  [
    "a.md",
    "the words of wiki links and roles",
    "«See» [[Garden shed|«the shed»]], [[Gate]] «and» {doc}`«the plan» <plan>`\n\n{!parts/intro text.md!}",
  ],
  ["a.md", "a diagram between tags", "{{< mermaid >}}\ngraph TD\na[«Start»] --> b\n{{< /mermaid >}}"],
  [
    "a.md",
    "LaTeX",
    "«If» \\(a_i * b_j * c\\) «then» \\textbf{«so»}, \\citep[p. 4]{lee} \\(«not maths»\\)\n\\[\nx = y\n\\]\n\n\\begin{figure}\n\\centering here\n\\caption{«A gate»}\n\\end{figure}\n\\newpage",
  ],
  [
    "a.md",
    "PyMdown",
    '«Hit» ++alt+f4++.\n\n/// details | «Why»\n    open: true\n\n«Since.»\n///\n\n«Text»\n{: .lead title="«A lead»" }',
  ],
  [
    "a.md",
    "MyST",
    "(my-label)=\n% a comment\n\n````{admonition} «Look out»\n:class: tip\n\n«Body» {ref}`a b`\n```{code-block} c\n:caption: «The loop»\nfor ever\n```\n````\n\n:::{figure} a.png\n:alt: «A gate»\n\n«Caption»\n:::\n\n:::{math}\nx is y\n:::\n\n```{toctree}\n«First steps» <start>\nother\n```",
  ],
  [
    "a.md",
    "Docusaurus",
    "import Tabs from '@theme/Tabs';\n\n<Tabs values={[\n{label: '«Apple»', value: 'apple'}]}>\n\n«Eat»\n\n</Tabs>",
  ],
  [
    "a.mdx",
    "JSX in a fence",
    '## «Go» \\{#go-on}\n\n```mdx-code-block\nimport A from "a b";\n\n<A value="x" label="«Big one»">\n```\n\n«Text»\n\n```mdx-code-block\n</A>\n```',
  ],
  [
    "a.mdx",
    "MDX 1",
    '«If a» <5 «or» {«some thing»} «see» <https://a.org/b>.<br>\n\n    code here\n\n<A b={{ c: "d" }} title="«Hi»">{e.f}</A>',
  ],
  [
    "a.qmd",
    "Quarto",
    '---\nsubtitle: «Notes»\nformat: html\n---\n\n```{python}\n#| label: fig-a\n#| fig-cap: "«A plot»"\nplot("my data")\n```\n\n::: {.callout-tip title="«A tip»"}\n«See» @fig-a «for» `{python} n`.\n:::',
  ],
  [
    "a.Rmd",
    "R Markdown",
    '```{r cars, echo=FALSE, fig.cap="«Speed of cars»"}\nplot(cars)\n```\n\n«Figure» \\@ref(fig:cars) «has» `r n`.',
  ],
  [
    "a.md",
    "a definition list",
    "«Gate»\n:   «Where one»\n    «boards».\n\n    «A second paragraph».\n: «A door»",
  ],
  [
    "a.md",
    "lettered and numbered items",
    "a. «One»\nb. «Two»\n\n«Then»:\n(i) «Three»\n(ii) «Four»\n\n#. «Five»\n#. «Six»",
  ],
  ["a.md", "lines that only begin like items", "«Ask Mr»\n«B. Smith or»\n«c) anyone».\n\n«A. Jones came»."],
  [
    "a.md",
    "a line block and an abbreviation",
    "| «One line»\n| «And the next»\n\n*[GP]: «General practitioner»",
  ],
  ["a.qmd", "the caption of a table", "| «Gate» |\n|-|\n| «North» |\n\nTable: «All the gates»"],
  [
    "a.md",
    "the titles of code and pictures",
    '```py title="«A first script»"\nx = "Some words here."\n```\n\n```js title="src/app.js"\n```\n\n«See» ![«it»](a.png){ width="3" title="«The quay»" } «now» ^note-12',
  ],
  ["a.md", "an include's sentence", '{% include note.html content="«Bring a warm coat.»" %}'],
])("%s: %s", async (name, _, source) => {
  expect(await shout(name, marked(source, String))).toBe(marked(source, (words) => words.toUpperCase()));
});

test("no translation ends a shortcode's string or tag", async () => {
  const { text } = await answering("a.md", '{{< figure alt="A gate" >}}', 'Das "Tor" >}} \\');
  expect(text).toBe('{{< figure alt="Das “Tor” > } } " >}}');
});

test("brackets that a translation brings are still escaped where they would make a link", async () => {
  expect((await answering("a.md", "Words [here]", "[Worte](hier)")).text).toBe("\\[Worte\\](hier)");
});

test("a sentence in a value that may be a program's is counted", async () => {
  const { warnings } = await extract(
    "a.md",
    '---\nmotto: We dig all day\n---\n\n{{< box lead="Come and see us" >}}',
  );
  expect(warnings).toMatchObject([
    { code: "text-kept", place: "line 2", message: expect.stringMatching(/^2 values/) },
  ]);
});

test("ruby in Markdown is part of its sentence", async () => {
  const { text } = await answering("a.md", "<ruby>山<rt>やま</rt></ruby>へ", { 山へ: "To the 山" });
  expect(text).toBe("To the 山");
});

describe("anchors", () => {
  test.each([
    ["a.qmd", "## 2. Use a.b", "## 2. Hfr n.o {#use-a.b}"],
    ["a.qmd", "## Go {.unnumbered}", "## Tb {.unnumbered #go}"],
    ["a.md", "## Go\n{{< note >}}", "## Tb {#go}\n{{< note >}}"],
    ["a.md", "## Go\n`{{< note >}}`", '## Tb<a id="go"></a>\n`{{< note >}}`'],
  ])("in %s, %j becomes %j", async (name, source, expected) => {
    expect((await translate(name, source, rot13)).text).toBe(expected);
  });
});

test.each([
  ["a grid", "+------+-------+\n| Gate | State |\n+======+=======+\n| East | Open  |\n+------+-------+"],
  ["a simple table", "Gate    State\n-----   -----\nEast    Open"],
  [
    "a table of several lines",
    "-------------\nGate    State\n-----   -----\nEast    Open\n        now\n\nWest    Shut\n-------------",
  ],
])("%s, whose columns longer words would shift, is kept and reported", async (_, table) => {
  const { segments, warnings } = await extract(
    "a.md",
    `Before\n\n${table}\n\nAfter\n\n\`\`\`\n${table}\n\`\`\``,
  );
  expect(segments.map(({ text }) => text)).toEqual(["Before", "After"]);
  expect(warnings).toMatchObject([{ code: "text-skipped", place: "line 3" }]);
});
