import { spawn } from "node:child_process";
import { once } from "node:events";
import {
  appendFileSync,
  lstatSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { join } from "node:path";
import { translateDirectory, translateFile } from "@isoglot/library";
import { BackupStore, listBackups, pruneBackups, restoreBackups } from "@isoglot/project/backups";
import { beforeEach, expect, test, vi } from "vitest";
import { readTree, runCli, scratchFolder, UPPER } from "../support/cli.js";
import { recording } from "../support/providers.js";

const tagging = { translate: async (text, to) => `[${to}] ${text}` };
const options = { to: "de", from: "en", provider: tagging, settings: { memory: false } };
const codesOf = ({ files }) => files.flatMap(({ report }) => report?.warnings.map(({ code }) => code) ?? []);

async function backedUp() {
  const store = new BackupStore();
  return Promise.all(store.list().map(async (backup) => `${await store.read(backup)}`)).finally(() =>
    store.close(),
  );
}

beforeEach(() => {
  vi.stubEnv("XDG_DATA_HOME", scratchFolder());
  vi.useRealTimers();
});

test("a named file's output is backed up where a person edited it or it is in another language, and only then", async () => {
  const root = scratchFolder({ "a.txt": "One.\n" });
  const run = (more) => translateFile(join(root, "a.txt"), { ...options, ...more });
  await run();
  writeFileSync(join(root, "a.txt"), "Two.\n");
  expect([codesOf(await run()), await backedUp()]).toEqual([[], []]);
  expect(codesOf(await run({ to: "fr" }))).toEqual(["source-changed"]);
  appendFileSync(join(root, "a_translated.txt"), "À la main.\n");
  expect((await run({ to: "fr" })).backupRun).toBeDefined();
  expect(await backedUp()).toEqual(["[fr] Two.\nÀ la main.\n", "[de] Two.\n"]);
});

test("another folder's output is backed up before its place is taken", async () => {
  const root = scratchFolder({ "a/x.txt": "One.\n", "b/x.txt": "Two.\n" });
  for (const name of ["a", "b"])
    await translateDirectory(join(root, name), { ...options, out: join(root, "out") });
  expect(await backedUp()).toEqual(["[de] One.\n"]);
});

test("a partial result replaces a partial one, and never a complete one", async () => {
  const root = scratchFolder({ "a.txt": "One.\n\nTwo.\n" });
  const run = async (provider) =>
    (await translateFile(join(root, "a.txt"), { ...options, provider })).files[0];
  await run(recording(/Two/));
  await run(recording(/One/));
  expect(readTree(root)["a_translated.txt"]).toBe("One.\n\nTWO.\n");
  await run(tagging);
  expect(await run(recording(/One/))).toMatchObject({
    status: "partial",
    reason: expect.stringContaining("left as it is"),
  });
  expect(readTree(root)["a_translated.txt"]).toBe("[de] One.\n\n[de] Two.\n");
});

test("a fuzzy PO entry is backed up, and the run says so", async () => {
  const po = 'msgid ""\nmsgstr "Language: de\\n"\n\n#, fuzzy\nmsgid "Cancel the order"\nmsgstr "Von Hand"\n';
  const result = await translateFile(join(scratchFolder({ "de/app.po": po }), "de/app.po"), options);
  expect([codesOf(result), await backedUp()]).toEqual([["source-changed"], [po]]);
});

test("no link makes an output of a source, or one output of two", async () => {
  const root = scratchFolder({ "src/a.txt": "One.\n", "out/de/.keep": "" });
  symlinkSync("src", join(root, "link"));
  symlinkSync("de", join(root, "out/fr"));
  const run = (more) => translateDirectory(join(root, "src"), { ...options, ...more });
  await expect(run({ out: join(root, "link") })).rejects.toThrow("would replace");
  await expect(run({ to: ["de", "fr"], out: join(root, "out") })).rejects.toThrow("in both de and fr");
  expect(readTree(join(root, "src"))).toEqual({ "a.txt": "One.\n" });
});

test("a linked locale file is written through its link", async () => {
  const root = scratchFolder({
    "app/en.json": '{"a": "Save it", "b": "Close it"}',
    "shared/de.json": '{"a": "Sichern"}',
  });
  symlinkSync("../shared/de.json", join(root, "app/de.json"));
  await translateFile(join(root, "app/en.json"), options);
  expect(lstatSync(join(root, "app/de.json")).isSymbolicLink()).toBe(true);
  expect(JSON.parse(readFileSync(join(root, "shared/de.json")))).toEqual({
    a: "Sichern",
    b: "[de] Close it",
  });
});

test.runIf(process.platform === "linux")("a file that another program is writing is waited for", async () => {
  const path = join(scratchFolder(), "a.txt");
  const script = 'exec 3>"$0"; printf "One.\\n\\n" >&3; echo begun; sleep 2; printf "Two.\\n" >&3';
  const writer = spawn("sh", ["-c", script, path]);
  await once(writer.stdout, "data");
  await translateFile(path, { ...options, overwrite: true });
  expect([readFileSync(path, "utf8"), await backedUp()]).toEqual([
    "[de] One.\n\n[de] Two.\n",
    ["One.\n\nTwo.\n"],
  ]);
});

test("a path is restored to its latest original, and the list shows the versions between", async () => {
  const cwd = scratchFolder({ "a.txt": "Older.\n" });
  const path = join(cwd, "a.txt");
  const overwrite = (to) => translateFile(path, { ...options, to, overwrite: true });
  await overwrite("it");
  writeFileSync(path, "Newer.\n");
  await overwrite("de");
  await overwrite("fr");
  expect(listBackups(path).map(({ language }) => language)).toEqual(["de", null, null]);
  expect((await runCli(["backups", "list"], { cwd })).stdout).toMatch(/translation \(de\).*\n.*original/);
  await restoreBackups(path);
  expect(readFileSync(path, "utf8")).toBe("Newer.\n");
});

test("each backup expires by the setting of the run that made it", async () => {
  const root = scratchFolder({ "kept.txt": "One.\n", "brief.txt": "Two.\n" });
  for (const [name, days] of [
    ["kept.txt", 0],
    ["brief.txt", 2],
  ])
    await translateFile(join(root, name), {
      ...options,
      overwrite: true,
      settings: { memory: false, backup_ttl_days: days },
    });
  expect(await pruneBackups()).toEqual([]);
  vi.setSystemTime(Date.now() + 400 * 86_400_000);
  await pruneBackups();
  expect(await backedUp()).toEqual(["One.\n"]);
});

test("a source language's folder among the others is translated, and --check fails until it is", async () => {
  const root = scratchFolder({ "locales/en/app.json": '{"a": "Save it"}' });
  const run = (more) =>
    translateDirectory(join(root, "locales/en"), {
      ...options,
      from: undefined,
      out: join(root, "locales/{locale}"),
      ...more,
    });
  expect((await run({ check: true })).files).toMatchObject([{ status: "missing" }]);
  await run();
  expect((await run({ check: true })).status).toBe("complete");
});

test("a name that looks like an output's is translated or listed", async () => {
  const root = scratchFolder({
    "in/a.txt": "One.",
    "in/a_translated_by_hand.txt": "Two.",
    "in/a_translated.txt": "Eins.",
  });
  const { files } = await translateDirectory(join(root, "in"), { ...options, out: join(root, "out") });
  expect(files.map(({ status }) => status)).toEqual(["translated", "skipped", "translated"]);
});

test.runIf(process.platform === "linux")(
  "names in Latin-1 are mirrored, overwritten and restored",
  async () => {
    const cwd = scratchFolder();
    const at = (path) => Buffer.concat([Buffer.from(`${cwd}/`), Buffer.from(path, "latin1")]);
    mkdirSync(at("in/menü"), { recursive: true });
    writeFileSync(at("in/menü/café.txt"), "One.");
    const run = async (...args) => (await runCli([...args, "--to", "de", "--provider", UPPER], { cwd })).code;
    expect(await run("in", "--out", "out")).toBe(0);
    expect(`${readFileSync(at("out/menü/café.txt"))}`).toBe("ONE.");
    // This is how such a name reaches a program.
    expect(await run("in/men\ufffd/caf\ufffd.txt", "--overwrite")).toBe(0);
    expect(`${readFileSync(at("in/menü/café.txt"))}`).toBe("ONE.");
    await restoreBackups(join(cwd, "in"));
    expect([`${readFileSync(at("in/menü/café.txt"))}`, readdirSync(at("in/menü")).length]).toEqual([
      "One.",
      1,
    ]);
  },
);
