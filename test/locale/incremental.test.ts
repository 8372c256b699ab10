import { cpSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { translatePaths } from "@isoglot/library/internal";
import { expect, test } from "vitest";
import { ROOT, readTree, runCli, scratchFolder, UPPER } from "../support/cli.js";
import { recording } from "../support/providers.js";

const json = (value) => `${JSON.stringify(value, null, 2)}\n`;

/** A folder of locale files, translated with no memory, as on a machine that has only the checkout. */
function project(files, input = Object.keys(files)[0]) {
  const cwd = scratchFolder(files);
  return {
    cwd,
    read: (name) => readFileSync(join(cwd, name), "utf8"),
    write: (name, content) => writeFileSync(join(cwd, name), content),
    async run({ to = "fr", fails, check, out, ...settings } = {}) {
      const provider = recording(fails);
      const options = {
        to,
        provider,
        check,
        out: out && join(cwd, out),
        settings: { memory: false, ...settings },
      };
      const { files: results, backupRun } = await translatePaths([join(cwd, input)], options);
      const warnings = results.flatMap(({ report }) => report?.warnings ?? []);
      const toReview = warnings.filter(({ code }) => code === "source-changed").map(({ place }) => place);
      return { ...results[0], sent: provider.sent.map((line) => line.slice(4)), toReview, backupRun };
    },
  };
}

test("en.json gives fr.json and de.json, and a second run pays for nothing and changes nothing", async () => {
  const { cwd, run } = project({ "en.json": json({ b: "Close", a: "Open" }) });
  expect((await run({ to: "fr,de" })).report.from).toBe("en");
  const tree = readTree(cwd);
  expect(Object.keys(tree)).toEqual(["de.json", "en.json", "fr.json", "isoglot.lock"]);
  expect(tree["isoglot.lock"]).toMatch(/"de.json".*"a".*"b".*"fr.json"/s);
  expect((await run({ to: "fr,de" })).sent).toEqual([]);
  expect(readTree(cwd)).toEqual(tree);
});

test("only new and changed keys are sent; a changed address or placeholder follows too", async () => {
  const { run, read, write } = project({
    "en.json": json({ a: "Open", b: "Close", c: "Hi {a}", url: "https://a.example" }),
  });
  await run();
  write(
    "en.json",
    json({ first: "New", a: "Open", b: "Shut", c: "Hi {b}", url: "https://b.example", group: { x: "Last" } }),
  );
  expect((await run({ check: true })).status).toBe("stale");
  expect((await run()).sent.sort()).toEqual(["Hi <x1/>", "Last", "New", "Shut"]);
  expect(read("fr.json")).toBe(
    json({ first: "NEW", a: "OPEN", b: "SHUT", c: "HI {b}", url: "https://b.example", group: { x: "LAST" } }),
  );
  expect((await run({ check: true })).status).toBe("unchanged");
});

test("a correction is kept, and a change of its source is told until the person acts", async () => {
  const { run, read, write } = project({ "en.json": json({ a: "Open" }) });
  await run();
  write("fr.json", json({ a: "Ouvrir" }));
  expect(await run()).toMatchObject({ sent: [], toReview: [] });
  write("en.json", json({ a: "Open now" }));
  for (let time = 0; time < 2; time++) expect(await run()).toMatchObject({ sent: [], toReview: ["a"] });
  expect(read("fr.json")).toBe(json({ a: "Ouvrir" }));
  expect((await run({ check: true })).status).toBe("stale");
  write("fr.json", json({ a: "Ouvrir maintenant" }));
  expect(await run()).toMatchObject({ sent: [], toReview: [] });
});

test("with no lock file, what people wrote stays, and what is empty or still the source is translated", async () => {
  const { run } = project({
    "en.json": json({ a: "Open", b: "Menu", c: "Sign in here", d: "Close" }),
    "fr.json": json({ a: "Ouvrir", b: "Menu", c: "Sign in here", d: "" }),
  });
  expect((await run()).sent.sort()).toEqual(["Close", "Sign in here"]);
});

test("keys only in the target stay, unless pruned; --no-merge starts afresh, with a backup", async () => {
  const { run, read } = project({
    "en.json": json({ a: "Open" }),
    "fr.json": json({ x: "Un", a: "Ouvrir", y: { z: "Deux" } }),
  });
  await run();
  expect(read("fr.json")).toContain("Deux");
  await run({ prune: true });
  expect(read("fr.json")).toBe(json({ a: "Ouvrir" }));
  expect((await run({ merge: false })).backupRun).toBeDefined();
  expect(read("fr.json")).toBe(json({ a: "OPEN" }));
});

test("a key that failed is tried again, and its earlier translation stays meanwhile", async () => {
  const { run, read, write } = project({ "en.json": json({ a: "Open" }) });
  await run();
  write("en.json", json({ a: "Bad one", b: "Bad" }));
  expect((await run({ fails: /Bad/ })).status).toBe("partial");
  expect(read("fr.json")).toBe(json({ a: "OPEN", b: "Bad" }));
  await run();
  expect(read("fr.json")).toBe(json({ a: "BAD ONE", b: "BAD" }));
});

test("keys that a filter held back are not lost, and are translated once it is gone", async () => {
  const { run, read, write } = project({ "en.json": json({ a: "Open", b: "Close" }) });
  await run({ keys: ["a"] });
  write("en.json", json({ a: "Opened", b: "Close" }));
  await run({ keys: ["b"] });
  expect(read("fr.json")).toBe(json({ a: "OPEN", b: "CLOSE" }));
  expect((await run()).sent).toEqual(["Opened"]);
});

test("lists shrink, and a text that became a group is replaced", async () => {
  const { run, read, write } = project({ "en.json": json({ list: ["One", "Two"], a: "Open" }) });
  await run();
  write("en.json", json({ list: ["One"], a: { b: "Open" } }));
  await run();
  expect(read("fr.json")).toBe(json({ list: ["ONE"], a: { b: "OPEN" } }));
});

test("one output used for another language is written afresh", async () => {
  const { run } = project({ "data.json": json({ a: "Open" }) });
  await run({ out: "out.json", from: "en" });
  expect((await run({ out: "out.json", from: "en", to: "de" })).sent).toEqual(["Open"]);
});

test.each([
  {
    files: ["en.yml", "ru.yml"],
    source:
      'en:\n  a: Open\n  b:\n    c: |\n      New\n      text\n  n:\n    one: "%{count} cat"\n    other: "%{count} cats"\n',
    before: "# Ours\r\nru:\r\n    a: Да # sure\r\n    n:\r\n        one: кот\r\n        other: кота",
    after:
      '# Ours\r\nru:\r\n    a: Да # sure\r\n    b:\r\n      c: |\r\n        NEW\r\n        TEXT\r\n    n:\r\n        one: кот\r\n        few: "%{count} CATS"\r\n        many: "%{count} CATS"\r\n        other: кота',
  },
  {
    files: ["en.yml", "ru.yml"],
    source: "en:\n  a: Open\n  b: Shut\n",
    before: "en:\n  a: Open\n  b: Shut\n",
    after: "ru:\n  a: OPEN\n  b: SHUT\n",
  },
  { files: ["en.yml", "ru.yml"], source: "en:\n  a: Open\n", before: "ru:\n", after: "ru:\n  a: OPEN\n" },
  { files: ["en.json", "ru.json"], source: json({ a: "Open" }), before: "{}\n", after: json({ a: "OPEN" }) },
  {
    files: ["en.jsonc", "ru.jsonc"],
    source: json({ a: "Open", b: "Shut" }),
    before: '{\n\t"a": "Да" // sure\n}',
    after: '{\n\t"a": "Да", // sure\n\t"b": "SHUT"\n}',
  },
  {
    files: ["en.toml", "ru.toml"],
    source: 'top = "First"\n\n[a]\nx = "Open"\ny = "Shut"\n\n[b]\nz = "Last"\n',
    before: '[a]\nx = "Да"\n',
    after: 'top = "FIRST"\n\n[a]\nx = "Да"\ny = "SHUT"\n\n[b]\nz = "LAST"\n',
  },
  {
    files: ["app.properties", "app_ru.properties"],
    source: "a=Open\nb=Shut\n",
    before: "# Ours\na = Да\n",
    after: "# Ours\na = Да\nb=SHUT\n",
  },
  {
    files: ["res/values/strings.xml", "res/values-ru/strings.xml"],
    source:
      '<resources>\n  <string name="n" translatable="false">Brand</string>\n  <string name="a">Open</string>\n  <string name="b">Shut</string>\n</resources>',
    before: '<resources>\n    <string name="a">Да</string>\n</resources>',
    after: '<resources>\n    <string name="a">Да</string>\n    <string name="b">SHUT</string>\n</resources>',
  },
])("new keys join $files.1 in its own layout", async ({ files: [input, output], source, before, after }) => {
  const { run, read } = project({ [input]: source, [output]: before });
  await run({ to: "ru", from: "en" });
  expect(read(output)).toBe(after);
  expect((await run({ to: "ru", from: "en", check: true })).status).toBe("unchanged");
});

test("a broken target or lock file is named, and nothing is overwritten", async () => {
  const { run, read, write } = project({ "en.json": json({ a: "Open" }), "fr.json": '{ "a": ' });
  expect((await run()).error).toMatchObject({
    code: "syntax-error",
    message: expect.stringContaining("fr.json"),
  });
  write("isoglot.lock", "{\n<<<<<<< HEAD\n");
  expect((await run()).error).toMatchObject({
    code: "invalid-store",
    message: expect.stringContaining("merge conflict"),
  });
  write("isoglot.lock", '{"version":2}');
  expect((await run()).error.code).toBe("newer-store");
  expect(read("fr.json")).toBe('{ "a": ');
});

test("adopt records translations without a provider, so that a later change is noticed", async () => {
  const { cwd, run, write } = project({
    "en.json": json({ a: "Open", b: "Shut" }),
    "fr.json": json({ a: "Ouvrir" }),
  });
  const adopt = () => runCli(["adopt", "en.json", "--to", "fr", "--provider", "./missing.mjs"], { cwd });
  expect(await adopt()).toMatchObject({
    code: 0,
    stdout: "fr.json: 1 translated, 1 missing; recorded in isoglot.lock\n",
  });
  write("en.json", json({ a: "Open now", b: "Shut" }));
  const { stderr } = await runCli(["en.json", "--to", "fr", "--provider", UPPER, "--no-memory"], { cwd });
  expect(stderr).toContain("The source has changed");
  await adopt();
  expect(await run()).toMatchObject({ sent: [], toReview: [] });
});

test("a lock file of version 1 opens", async () => {
  const { cwd, run } = project({
    "en.json": json({ same: "Open", changed: "Shut now", edited: "Save now", url: "https://a.example" }),
    "fr.json": json({ same: "OPEN", changed: "SHUT", edited: "Enregistrer", url: "https://a.example" }),
  });
  cpSync(join(ROOT, "test/fixtures/stored/isoglot-lock-v1.json"), join(cwd, "isoglot.lock"));
  expect(await run()).toMatchObject({ sent: ["Shut now"], toReview: ["edited"] });
});
