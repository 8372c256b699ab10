import { cpSync, existsSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { join, relative } from "node:path";
import { translateDirectory, translateFile } from "@isoglot/library";
import { expect, test } from "vitest";
import { readTree, scratchFolder } from "../support/cli.js";
import { recording } from "../support/providers.js";

const DOCS = { "docs/a.txt": "First page.\n", "docs/guide/b.txt": "Second page.\n" };

async function run(root, options = {}, provider = recording()) {
  const { input = "docs", out, settings, ...rest } = options;
  const placed = out?.startsWith("{") ? out : out && join(root, out);
  const all = {
    to: "ja",
    from: "en",
    provider,
    out: placed,
    settings: { memory: false, ...settings },
    ...rest,
  };
  const result = await translateDirectory(join(root, input), all);
  const statuses = Object.fromEntries(
    result.files.map((file) => [`${relative(root, file.input)} ${file.to ?? ""}`.trim(), file.status]),
  );
  return { ...result, statuses, sent: provider.sent };
}

test("a folder is mirrored, with what cannot be translated copied across", async () => {
  const root = scratchFolder({
    ...DOCS,
    "docs/data.bin": "\0\x01",
    "docs/Makefile": "all: build\n",
    "docs/bad.docx": "not a zip",
    "docs/.env": "KEY=1",
  });
  const { status, statuses, files } = await run(root);
  expect(readTree(join(root, "docs_translated"))).toEqual({
    "a.txt": "FIRST PAGE.\n",
    "guide/b.txt": "SECOND PAGE.\n",
    "data.bin": "\0\x01",
    Makefile: "all: build\n",
    "bad.docx": "not a zip",
  });
  expect(existsSync(join(root, "docs_translated/.env"))).toBe(false);
  expect(status).toBe("partial");
  expect(statuses).toMatchObject({
    "docs/data.bin ja": "copied",
    "docs/Makefile ja": "copied",
    "docs/bad.docx ja": "failed",
  });
  expect(files.find(({ error }) => error).error.code).toBe("wrong-format");
  expect((await run(root)).statuses).toMatchObject({
    "docs/a.txt ja": "unchanged",
    "docs/bad.docx ja": "failed",
  });
});

test("a second run costs only what changed, what is missing and what is new", async () => {
  const root = scratchFolder(DOCS);
  await run(root);
  expect((await run(root)).sent).toEqual([]);
  writeFileSync(join(root, "docs/a.txt"), "Edited page.\n");
  expect((await run(root)).sent).toEqual(["ja: Edited page."]);
  rmSync(join(root, "docs_translated/guide/b.txt"));
  expect((await run(root)).sent).toEqual(["ja: Second page."]);
  expect((await run(root, { to: "ja,fr" })).sent.sort()).toEqual(["fr: Edited page.", "fr: Second page."]);
  expect(readTree(join(root, "docs_translated/ja"))).toEqual({
    "a.txt": "EDITED PAGE.\n",
    "guide/b.txt": "SECOND PAGE.\n",
  });
});

test("a change of settings that shape the output makes it stale, and others do not", async () => {
  const root = scratchFolder(DOCS);
  await run(root);
  expect((await run(root, { settings: { threads: 2 } })).sent).toEqual([]);
  expect((await run(root, { settings: { comments: true } })).sent).toHaveLength(2);
});

test("a partial file is never recorded as done", async () => {
  const root = scratchFolder(DOCS);
  expect((await run(root, {}, recording(/Second/))).statuses["docs/guide/b.txt ja"]).toBe("partial");
  expect((await run(root)).sent).toEqual(["ja: Second page."]);
});

test("a source that breaks does not replace its earlier translation", async () => {
  const root = scratchFolder({ "docs/a.xml": "<p>Good morning to you</p>" });
  await run(root);
  writeFileSync(join(root, "docs/a.xml"), "<p>Good morning");
  expect((await run(root)).statuses).toEqual({ "docs/a.xml ja": "failed" });
  expect(readTree(join(root, "docs_translated"))).toEqual({ "a.xml": "<p>GOOD MORNING TO YOU</p>" });
});

test("a person's correction stays while its source does, and is backed up when that changes", async () => {
  const root = scratchFolder(DOCS);
  await run(root);
  writeFileSync(join(root, "docs_translated/a.txt"), "Corrected.\n");
  await run(root);
  expect(readFileSync(join(root, "docs_translated/a.txt"), "utf8")).toBe("Corrected.\n");
  writeFileSync(join(root, "docs/a.txt"), "Edited page.\n");
  const { files, backupRun } = await run(root);
  expect(files[0].report.warnings).toEqual([
    expect.objectContaining({ code: "source-changed", message: expect.stringContaining(backupRun) }),
  ]);
});

test.each([
  [
    "i18n/{locale}/{dir}/{name}.{ext}",
    ["i18n/fr/a.txt", "i18n/fr/guide/b.txt", "i18n/ja/a.txt", "i18n/ja/guide/b.txt"],
  ],
  ["docs/{locale}", ["docs/fr/a.txt", "docs/fr/guide/b.txt", "docs/ja/a.txt", "docs/ja/guide/b.txt"]],
  [
    "{dir}/{name}.{locale}{ext}",
    ["docs/a.fr.txt", "docs/a.ja.txt", "docs/guide/b.fr.txt", "docs/guide/b.ja.txt"],
  ],
  [
    "docs/out",
    ["docs/out/fr/a.txt", "docs/out/fr/guide/b.txt", "docs/out/ja/a.txt", "docs/out/ja/guide/b.txt"],
  ],
  ["flat/{name}.{ext}", ["flat/a.fr.txt", "flat/a.ja.txt", "flat/b.fr.txt", "flat/b.ja.txt"]],
])("the pattern %s places outputs, which are never taken for inputs", async (out, expected) => {
  const root = scratchFolder(DOCS);
  await run(root, { out, to: "ja,fr" });
  expect((await run(root, { out, to: "ja,fr" })).sent).toEqual([]);
  expect(Object.keys(readTree(root)).filter((path) => !(path in DOCS))).toEqual(expected);
});

test("translations that people made at the pattern's places are not inputs either", async () => {
  const root = scratchFolder({
    ...DOCS,
    "docs/de/a.txt": "Erste Seite.\n",
    "docs/it/only.txt": "An English page about IT.\n",
  });
  const { statuses } = await run(root, { out: "docs/{locale}" });
  expect(Object.keys(statuses)).toEqual([
    "docs/a.txt ja",
    "docs/de/a.txt",
    "docs/guide/b.txt ja",
    "docs/it/only.txt ja",
  ]);
  expect(statuses["docs/de/a.txt"]).toBe("skipped");
});

test("outputs that would collide, or replace an input, are refused before any work", async () => {
  const root = scratchFolder({ "docs/a.txt": "One.\n", "docs/deep/a.txt": "Two.\n" });
  await expect(run(root, { out: "flat/{name}.{ext}" })).rejects.toThrow("would both be written");
  await expect(run(root, { out: "docs" })).rejects.toThrow("Use --overwrite");
  await expect(run(root, { out: "x/{lcoale}" })).rejects.toThrow('Did you mean "locale"?');
  expect(Object.keys(readTree(root))).toHaveLength(2);
});

test("ignore files follow gitignore's rules, and extensions filter", async () => {
  const root = scratchFolder({
    ...DOCS,
    ".isoglotignore": "drafts/\n",
    "docs/.isoglotignore": "*.private.txt\n",
    "docs/guide/.isoglotignore": "!open.private.txt\n",
    "docs/guide/open.private.txt": "Open.\n",
    "docs/shut.private.txt": "Shut.\n",
    "docs/drafts/c.txt": "Draft.\n",
    "docs/d.text": "Other.\n",
    more: "/a.txt\n",
  });
  const { statuses } = await run(root, {
    settings: { ignore_file: join(root, "more"), extensions: ["TXT"] },
  });
  expect(Object.keys(statuses)).toEqual(["docs/guide/b.txt ja", "docs/guide/open.private.txt ja"]);
});

test("links that loop or leave the tree are listed and not followed", async () => {
  const root = scratchFolder({ ...DOCS, "secret.txt": "Secret.\n" });
  symlinkSync("..", join(root, "docs/guide/up"));
  symlinkSync("../secret.txt", join(root, "docs/out.txt"));
  symlinkSync("self.txt", join(root, "docs/self.txt"));
  symlinkSync("a.txt", join(root, "docs/alias.txt"));
  const { statuses, sent } = await run(root);
  expect(statuses).toMatchObject({
    "docs/guide/up": "skipped",
    "docs/out.txt": "skipped",
    "docs/self.txt": "skipped",
    "docs/alias.txt ja": "translated",
  });
  expect(sent.join()).not.toContain("Secret");
});

test("a glob writes beside its sources, and its outputs do not match it next time", async () => {
  const root = scratchFolder({ ...DOCS, "docs/c.text": "Other.\n" });
  await run(root, { input: "docs/**/*.txt" });
  await run(root, { input: "docs/**/*.txt" });
  expect(Object.keys(readTree(root)).filter((path) => path.includes("translated"))).toEqual([
    "docs/a_translated.txt",
    "docs/guide/b_translated.txt",
  ]);
});

test("check needs no provider, and works on a copy of the committed files", async () => {
  const root = scratchFolder(DOCS);
  const check = (folder) => translateDirectory(join(folder, "docs"), { to: "ja", from: "en", check: true });
  expect((await check(root)).files.map(({ status }) => status)).toEqual(["missing", "missing"]);
  await run(root);
  const clone = scratchFolder();
  cpSync(root, clone, { recursive: true });
  expect((await check(clone)).status).toBe("complete");
  writeFileSync(join(clone, "docs/a.txt"), "Edited.\n");
  expect((await check(clone)).files.map(({ status }) => status)).toEqual(["stale", "unchanged"]);
});

test("an output path that leads through a file fails with the cause", async () => {
  const root = scratchFolder({ ...DOCS, taken: "" });
  const { files } = await run(root, { out: "taken/site" });
  expect(files[0].error).toMatchObject({
    code: "write-failed",
    message: expect.stringContaining("not a folder"),
  });
});

test("a dry run writes and calls nothing", async () => {
  const root = scratchFolder({ ...DOCS, "docs/data.bin": "\0" });
  const { sent, usage } = await run(root, { dryRun: true });
  expect(sent).toEqual([]);
  expect(usage.requests).toBeGreaterThan(0);
  expect(existsSync(join(root, "docs_translated"))).toBe(false);
});

test("one file gets a sibling for each language, and a failure is a coded error", async () => {
  const root = scratchFolder({ "a.txt": "Hello there.\n", "empty.txt": "" });
  const options = { provider: recording(), from: "en" };
  await translateFile(join(root, "a.txt"), { ...options, to: "de" });
  await translateFile(join(root, "a.txt"), {
    ...options,
    to: ["fr", "Japanese"],
    settings: { suffix: "-t" },
  });
  expect(Object.keys(readTree(root))).toEqual([
    "a-t.fr.txt",
    "a-t.ja.txt",
    "a.txt",
    "a_translated.txt",
    "empty.txt",
  ]);
  await expect(translateFile(join(root, "empty.txt"), { ...options, to: "de" })).rejects.toMatchObject({
    code: "empty-file",
  });
  await expect(
    translateFile(join(root, "a.txt"), { ...options, to: "de", signal: AbortSignal.abort() }),
  ).rejects.toMatchObject({ code: "cancelled" });
});
