import { execFileSync } from "node:child_process";
import { cpSync } from "node:fs";
import { join } from "node:path";
import { translateDirectory } from "@isoglot/library";
import { parseFragment } from "parse5";
import { expect, test } from "vitest";
import { readTree, scratchFolder } from "../support/cli.js";
import { rot13 } from "../support/providers.js";
import { translate } from "../support/translate.js";
import { HUGO_SITE, mkdocsSite } from "./sites.js";

const WORDED_ATTRIBUTES = ["alt", "title"];

/** A built page: its elements with their addresses, its code, its ids and its words. */
function readPage(html: string) {
  const page = { structure: [], code: [], ids: [], words: [] };
  function visit({ nodeName, value, attrs = [], childNodes = [] }, inCode: boolean) {
    if (nodeName === "#text") page[inCode ? "code" : "words"].push(value);
    for (const { name, value } of attrs) {
      if (name === "id") page.ids.push(value);
      // The title of a footnote's way back is the generator's own.
      if (WORDED_ATTRIBUTES.includes(name) && !value.startsWith("Jump back")) page.words.push(value);
    }
    const kept = attrs.filter(({ name }) => name !== "id" && !WORDED_ATTRIBUTES.includes(name));
    const isOldAnchor = nodeName === "a" && kept.length === 0;
    if (nodeName !== "#text" && !isOldAnchor) page.structure.push([nodeName, kept]);
    for (const child of childNodes) visit(child, inCode || nodeName === "code");
  }
  visit(parseFragment(html), false);
  return { ...page, words: page.words.join(" ").match(/[A-Za-z]{2,}/g) };
}

const HUGO = ["hugo", "--quiet", "--destination", "built"];
const MKDOCS = ["mkdocs", "build", "--quiet", "--strict", "--site-dir", "built"];

function build(folder: string, [command, ...args]: string[]) {
  execFileSync(command, args, { cwd: folder });
  const pages = Object.entries(readTree(join(folder, "built"))).filter(([name]) => name.endsWith(".html"));
  return Object.fromEntries(pages.map(([name, html]) => [name, readPage(html)]));
}

test.each([
  ["Hugo", HUGO_SITE, "content", HUGO, " {#compost-1}"],
  ["MkDocs", mkdocsSite([]), "docs", MKDOCS, '<a id="compost_1"></a>'],
  ["MkDocs with attribute lists", mkdocsSite(["attr_list"]), "docs", MKDOCS, " {#compost_1}"],
])("a %s site is built alike after translation", async (_, files, pages, command, anchor) => {
  const [source, translated, out] = [scratchFolder(files), scratchFolder(files), scratchFolder()];
  await translateDirectory(join(source, pages), {
    from: "en",
    to: "nl",
    out,
    provider: rot13,
    memory: false,
  });
  cpSync(out, join(translated, pages), { recursive: true });
  expect(readTree(out)["beds.md"]).toContain(anchor);

  const [before, after] = [build(source, command), build(translated, command)];
  expect(Object.keys(after)).toEqual(["beds/index.html", "index.html"]);
  for (const [name, page] of Object.entries(before)) {
    expect(after[name].structure).toEqual(page.structure);
    expect(after[name].code).toEqual(page.code);
    expect(after[name].ids).toEqual(expect.arrayContaining(page.ids));
    expect(after[name].words.join(" ")).toBe(await rot13.translate(page.words.join(" ")));
  }
});

test("the name of an upload leads to no project on this machine's disk", async () => {
  const folder = scratchFolder(HUGO_SITE);
  expect((await translate(join(folder, "content/a.md"), "## Go", rot13)).text).toBe('## Tb<a id="go"></a>');
});
