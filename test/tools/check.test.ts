import { copyFileSync } from "node:fs";
import { join } from "node:path";
import { translateFile } from "@isoglot/library";
import { mergeSettings } from "@isoglot/model";
import { withSession } from "@isoglot/pipeline";
import { checkTranslation } from "@isoglot/tools/quality";
import { expect, test } from "vitest";
import { ROOT, runCli, scratchFolder, UPPER } from "../support/cli.js";
import { useLlm } from "./llm.js";

const BACK = {
  "Die Katze schläft auf dem Sofa.": "The cat is sleeping on the sofa.",
  "Der Hund frisst den Knochen.": "A dog eats a bone.",
};
const llm = useLlm({ answer: (text) => BACK[text] ?? text });

/** Checks the second file against the first. */
function check(files, request = { to: "de" }, settings = {}) {
  const folder = scratchFolder(files);
  const [source, translation = source] = Object.keys(files).map((name) => join(folder, name));
  return withSession({ settings: mergeSettings({ from: "en" }, settings) }, (session) =>
    checkTranslation(session, { source, translation, ...request }),
  );
}

const briefly = ({ findings }) => findings.map(({ rule, place, line }) => `${rule} ${place ?? line}`);

const ENGLISH = `# Setting up

Read [the next part](#first-steps) and [the site](https://example.com/a) before you run \`npm ci\`.

## First steps

The price is 1,250.50 euros for 30 days, {name}.

Keep your password in a safe place and never share it. We cannot restore it for you.

Thank you for reading all of this.
`;
const GERMAN = `# Einrichtung

Lies vor \`npm ci\` [den nächsten Teil](#erste-schritte) und [die Website](https://example.com/a).

## Erste Schritte

{name}, der Preis beträgt 1.250,50 Euro für 30 Tage.

Bewahre dein Passwort sicher auf und gib es nie weiter. Wir können es nicht wiederherstellen.

Danke, dass du das alles gelesen hast.
`;

test("a sound translation has no findings, and its language is found", async () => {
  expect(await check({ "a.md": ENGLISH, "b.md": GERMAN }, {})).toMatchObject({
    to: "de",
    segments: 6,
    findings: [],
  });
});

test.each([
  ["Danke, dass du das alles gelesen hast.", "Thank you for reading all of this.", "untranslated 11"],
  ["Wir können es nicht wiederherstellen.", "We cannot restore it for you.", "mixed-language 9"],
  [
    "Wir können es nicht wiederherstellen.",
    "Nous ne pouvons malheureusement pas le récupérer pour vous par la suite.",
    "mixed-language 9",
  ],
  ["alles gelesen", "全部 gelesen", "mixed-language 11"],
  ["gelesen hast", "gelesen hast und so und so und so", "repeated-phrase 11"],
  ["30 Tage", "20 Tage", "numbers-changed 7"],
  ["{name}", "{Name}", "placeholder 7"],
  ["`npm ci`", "`npm Zi`", "placeholder 3"],
  ["example.com/a", "example.com/b", "placeholder 3"],
  ["## Erste", "### Erste", "heading 5"],
  ["# Einrichtung", "Einrichtung", "heading 1"],
  ["#erste-schritte", "#first-steps", "anchor 3"],
  ["{name}, der Preis beträgt 1.250,50 Euro für 30 Tage.\n\n", "", "missing 7"],
  ["# Einrichtung\n", "# Einrichtung\n\nHier ist deine Übersetzung:\n", "extra 3"],
])("%j made %j is found, and nothing else", async (right, wrong, finding) => {
  expect(briefly(await check({ "a.md": ENGLISH, "b.md": GERMAN.replace(right, wrong) }))).toEqual([finding]);
});

test("a copy of the source does not pass for a translation into its own language", async () => {
  const { findings } = await check({ "a.md": ENGLISH, "b.md": ENGLISH }, {});
  expect(findings.filter(({ rule }) => rule === "untranslated").length).toBeGreaterThan(3);
});

test("locale files are compared by key, whatever their order and plural forms", async () => {
  const en = {
    hi: "Hello {name}",
    order: "%s sent %d files",
    count: "{n, plural, one {# file} other {# files}}",
    broken: "{n, plural, one {# day} other {# days}}",
    item_one: "{{count}} item",
    item_other: "{{count}} items",
    bold: "Be <b>careful</b> here",
    renamed: "{n, plural, one {# week} other {# weeks}}",
    rails: { one: "One hour", other: "%{count} hours" },
    lost: "Never translated",
  };
  const de = {
    renamed: "{anzahl, plural, one {# Woche} other {# Wochen}}",
    rails: "%{count} Std.",
    old: "Nicht mehr da",
    bold: "Sei hier vorsichtig",
    item_other: "{{count}} Artikel",
    item_one: "Ein Artikel",
    broken: "{n, Plural, eins {# Tag} andere {# Tage}}",
    count: "{n, plural, one {Eine Datei} other {# Dateien}}",
    order: "%2$d Dateien von %1$s",
    hi: "Hallo {Name}",
  };
  const result = await check({ "en.json": JSON.stringify(en), "de.json": JSON.stringify(de) }, {});
  expect(briefly(result).sort()).toEqual([
    "extra old",
    "missing lost",
    "placeholder bold",
    "placeholder broken",
    "placeholder hi",
    "placeholder renamed",
  ]);
});

test("a PO file is checked by itself", async () => {
  const po =
    'msgid ""\nmsgstr "Language: de\\n"\n\nmsgid "Hello %s"\nmsgstr "Hallo"\n\nmsgid "Open"\nmsgstr ""\n\nmsgid "One file"\nmsgid_plural "%d files"\nmsgstr[0] "%d Datei"\nmsgstr[1] "%d Dateien"\n';
  expect(briefly(await check({ "messages.po": po }, {}))).toEqual(["placeholder Hello %s", "missing Open"]);
});

test("a Word document that Isoglot translated pairs up paragraph by paragraph", async () => {
  const source = join(scratchFolder(), "report.docx");
  copyFileSync(join(ROOT, "examples/report.docx"), source);
  const [{ output, report }] = (await translateFile(source, { from: "en", to: "de", provider: UPPER })).files;
  const result = await withSession({ settings: mergeSettings() }, (session) =>
    checkTranslation(session, { source, translation: output, to: "de" }),
  );
  expect(result.segments).toBe(report.segments.total);
  expect(result.findings.filter(({ rule }) => rule !== "mixed-language")).toEqual([]);
});

const ANIMALS = {
  "a.txt": "The cat sleeps on the sofa.\n\nThe horse runs over the field.\n",
  "b.txt": "Die Katze schläft auf dem Sofa.\n\nDer Hund frisst den Knochen.\n",
};

test("a round trip flags the sentence that says something else", async () => {
  const { findings } = await check(ANIMALS, { to: "de", leastSimilarity: 0.3 }, llm.settings);
  expect(findings).toMatchObject([
    { rule: "back-translation", line: 3, message: expect.stringContaining("A dog eats") },
  ]);
});

test("the judge's thresholds decide the exit code, and rules can be left out", async () => {
  const cwd = scratchFolder(ANIMALS);
  const run = (...flags) =>
    runCli(["check", "a.txt", "b.txt", "--from", "en", "--to", "de", ...llm.flags, ...flags], { cwd });
  const judged = await run("--judge");
  expect([judged.code, judged.stdout]).toEqual([
    1,
    "b.txt:3:1: block: Scored 2 of 5. The sense differs. [judge]\n",
  ]);
  const lenient = await run("--min-score", "2", "--json");
  expect([lenient.code, JSON.parse(lenient.stdout)]).toMatchObject([
    0,
    { status: "passed", score: 3.5, findings: [{ severity: "warn" }] },
  ]);
  expect(await run("--judge", "--strict", "--ignore", "judge")).toMatchObject({ code: 0, stdout: "" });
});
