import { copyFileSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { mergeSettings } from "@isoglot/model";
import { withSession } from "@isoglot/pipeline";
import {
  addStubs,
  checkAgainstGlossary,
  coverageOf,
  writeReviewTable,
  writeStarter,
} from "@isoglot/tools/glossary";
import { SEVERITIES } from "@isoglot/tools/quality";
import { readGlossary } from "@isoglot/translator/glossary";
import JSZip from "jszip";
import { expect, test } from "vitest";
import { ROOT, readTree, runCli, scratchFolder } from "../support/cli.js";

const GLOSSARY = `terms:
  - { term: sign in, de: anmelden, do_not_use: { en: [log in], de: [einloggen] }, severity: auto-fix }
  - { term: GitHub, keep: true, do_not_use: [Github], severity: auto-fix }
  - { term: allowlist, do_not_use: [whitelist], severity: block }
  - { term: user account, do_not_use: [account], severity: warn }
  - { term: server, ja: サーバー, do_not_use: { ja: [サーバ] }, severity: auto-fix }
  - { term: '"Pro" plan', do_not_use: [premium], severity: auto-fix }
  - { term: guests, do_not_use: [visitors], severity: auto-fix }
`;

const GUIDE = `---
title: Log in
---
# Log in first

See [how](#log-in-first), \`log in\`, https://example.com/whitelist or <a title="x" href="whitelist">this</a>. To log
in, use Github, not GitHub's whitelist.txt. Your user account is an account.

\`\`\`sh
log in --whitelist
\`\`\`

> LOG IN to see the **whitelists**, or log *in* twice. A catalog includes it.
`;

function search(files, request = {}) {
  const folder = scratchFolder({ "glossary.yaml": GLOSSARY, ...files });
  const defaults = { glossary: join(folder, "glossary.yaml"), inputs: [folder], severities: SEVERITIES };
  const run = (more) =>
    withSession({ settings: mergeSettings() }, (session) =>
      checkAgainstGlossary(session, { ...defaults, ...request, ...more }),
    );
  return { folder, run };
}

test("variants are found by line and column, but not in code, addresses or front matter", async () => {
  const { findings } = await search({ "guide.md": GUIDE }, { language: "en" }).run();
  expect(
    findings.map(({ line, column, found, severity }) => `${line}:${column} ${found} ${severity}`),
  ).toEqual([
    "4:3 Log in auto-fix",
    "6:113 log in auto-fix",
    "7:9 Github auto-fix",
    "7:69 account warn",
    "13:3 LOG IN auto-fix",
    "13:23 whitelists block",
    "13:40 log in auto-fix",
  ]);
});

test("fix changes those words alone, keeps their case and a heading's anchor, and lists what it left", async () => {
  const { folder, run } = search({ "guide.md": GUIDE.replaceAll("\n", "\r\n") }, { language: "en" });
  const { findings } = await run({ fix: true, severities: ["auto-fix"] });
  const expected = GUIDE.replace("# Log in first", '# Sign in first<a id="log-in-first"></a>')
    .replace("To log\nin, use Github", "To sign in, use GitHub")
    .replace("LOG IN", "SIGN IN");
  expect(readTree(folder)["guide.md"]).toBe(expected.replaceAll("\n", "\r\n"));
  expect(findings).toMatchObject([{ line: 13, found: "log in" }]);
});

test("each locale file is held to its own language, by key, and a term that would break it is left", async () => {
  const po =
    'msgid ""\nmsgstr "Language: de\\n"\n\nmsgid "Github einloggen"\nmsgstr "Bei Github einloggen"\n';
  const { folder, run } = search({
    "en.json":
      '{"Github": {"a": "Go premium, {account}", "b": "{n, plural, one {# day} other {# days}} to\\nlog in"}}',
    "ja.yml": "a: サーバとサーバーに log in # サーバ\n",
    "de.po": po,
    "broken.json": "{",
  });
  const { fixed, findings } = await run({ fix: true });
  expect(readTree(folder)).toMatchObject({
    "en.json":
      '{"Github": {"a": "Go premium, {account}", "b": "{n, plural, one {# day} other {# days}} to\\nsign in"}}',
    "ja.yml": "a: サーバーとサーバーに log in # サーバ\n",
    "de.po": po.replace("Bei Github einloggen", "Bei GitHub anmelden"),
  });
  expect(fixed.filter(({ place }) => place === "Github.b")).toHaveLength(1);
  expect(findings).toMatchObject([{ rule: "unreadable" }, { place: "Github.a", found: "premium" }]);
});

test("a Word document is fixed too", async () => {
  const { folder, run } = search({}, { language: "en" });
  copyFileSync(join(ROOT, "examples/report.docx"), join(folder, "report.docx"));
  expect((await run({ fix: true })).fixed[0]).toMatchObject({
    place: "body, paragraph 7",
    replacement: "guests",
  });
  const zip = await JSZip.loadAsync(readFileSync(join(folder, "report.docx")));
  expect(await zip.file("word/document.xml").async("string")).toContain(">more guests<");
  expect((await run()).findings).toEqual([]);
});

test("on the command line, severities decide the exit code, SARIF has the places, and a dry run writes nothing", async () => {
  const cwd = scratchFolder({
    "glossary.yaml": GLOSSARY,
    "my docs/a.md": "Add it to the whitelist on Github.\n",
  });
  const run = (...args) => runCli(["glossary", ...args, "my docs", "--to", "en"], { cwd });
  const sarif = await run("check", "--format", "sarif");
  expect(sarif.code).toBe(1);
  expect(JSON.parse(sarif.stdout).runs[0].results[0]).toEqual({
    ruleId: "forbidden-term",
    level: "error",
    message: { text: 'Use "allowlist", not "whitelist".' },
    locations: [
      {
        physicalLocation: {
          artifactLocation: { uri: "my%20docs/a.md" },
          region: { startLine: 1, startColumn: 15 },
        },
      },
    ],
  });
  expect(await run("check", "--severity", "warn,auto-fix")).toMatchObject({
    code: 0,
    stdout: 'my docs/a.md:1:28: auto-fix: Use "GitHub", not "Github". [forbidden-term]\n',
  });
  expect((await run("fix", "--dry-run")).stdout).toBe("my docs/a.md:1:28: Github → GitHub\n");
  expect(readTree(cwd)["my docs/a.md"]).toContain("Github");
});

test("init, sync and review work on one file", async () => {
  const cwd = scratchFolder();
  const run = (...args) => runCli(["glossary", ...args], { cwd });
  await run("init");
  expect(await run("sync", "--to", "de")).toMatchObject({
    stdout: expect.stringMatching(/^de +0 of 2 +0% +sign in, allowlist$/m),
    stderr: "Added 2 stubs to glossary.yaml.\n",
  });
  expect((await run("review", "--to", "de")).stdout).toContain(
    "| sign in | **missing** | log in, log on | warn |",
  );
  expect((await run("init")).stderr).toContain("already exists");
});

test.each(["yaml", "json", "csv"])("a new glossary in %s can be read", async (ending) => {
  const path = join(scratchFolder(), `terms.${ending}`);
  await writeStarter(path, ["de"]);
  expect((await readGlossary(path))[1]).toMatchObject({
    term: "sign in",
    doNotUse: { "*": ["log in", "log on"] },
  });
});

test.each([
  [
    "a.csv",
    "# Ours\r\nterm;de\r\ncart;Wagen\r\nshop\r\n",
    "# Ours\r\nterm;de;fr\r\ncart;Wagen;\r\nshop;;\r\n",
  ],
  [
    "a.yaml",
    "- term: cart # ours\n- term: Acme\n  keep: true\n",
    '- term: cart # ours\n  fr: ""\n- term: Acme\n  keep: true\n',
  ],
  [
    "a.yaml",
    "cart:\n  translations:\n    de: Wagen\nshop: { de: Laden }\n",
    'cart:\n  translations:\n    de: Wagen\n    fr: ""\nshop: { de: Laden, fr: "" }\n',
  ],
  ["a.json", '[\n\t{\n\t\t"term": "cart"\n\t}\n]', '[\n\t{\n\t\t"term": "cart",\n\t\t"fr": ""\n\t}\n]'],
])("stubs go into %s once, and all else stays: %j", async (name, before, after) => {
  const path = join(scratchFolder({ [name]: before }), name);
  const terms = await readGlossary(path);
  const add = () => addStubs(path, terms, [coverageOf(terms, "fr")], false);
  await add();
  expect([await add(), readFileSync(path, "utf8")]).toEqual([0, after]);
});

test("a term stays text in the review table", () => {
  const term = { term: "a|b <i>", translations: { de: "*x*\ny" }, doNotUse: {}, severity: "error" };
  expect(writeReviewTable([term], ["de"])).toContain(String.raw`| a\|b \<i\> | \*x\* y |  | block |  |`);
});
