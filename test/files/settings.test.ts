import { existsSync, mkdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { loadConfig } from "@isoglot/library";
import { expect, test, vi } from "vitest";
import { readTree, runCli, scratchFolder, startCli, UPPER } from "../support/cli.js";

test("flags outrank the environment, a named file, the local twin, the project and the user, in that order", async () => {
  const cwd = scratchFolder({
    "user/isoglot/settings.toml":
      'suffix = "user"\nthreads = 1\nmax_file_mb = 1\nhistory_limit = 1\nbackup_ttl_days = 1\nfrom = "en"',
    "isoglot.toml":
      'threads = 2\nmax_file_mb = 2\nhistory_limit = 2\nbackup_ttl_days = 2\nfrom = "de"\nglossary = "terms.csv"',
    "isoglot.local.toml": 'max_file_mb = 3\nhistory_limit = 3\nbackup_ttl_days = 3\nfrom = "fr"',
    "deep/named.json": '{ "history_limit": 4, "backup_ttl_days": 4, "from": "it" }',
  });
  vi.stubEnv("XDG_CONFIG_HOME", join(cwd, "user"));
  const env = { ISOGLOT_BACKUP_TTL_DAYS: "5", ISOGLOT_FROM: "es" };
  const { settings, origins } = await loadConfig({
    cwd: join(cwd, "deep"),
    file: "named.json",
    env,
    overrides: { from: "ja" },
  });
  expect(settings).toMatchObject({
    suffix: "user",
    threads: 2,
    max_file_mb: 3,
    history_limit: 4,
    backup_ttl_days: 5,
    from: "ja",
  });
  expect(settings.glossary).toBe(join(cwd, "terms.csv"));
  expect(origins).toMatchObject({
    threads: join(cwd, "isoglot.toml"),
    backup_ttl_days: "ISOGLOT_BACKUP_TTL_DAYS",
    from: "flags",
  });
});

test("a key given for one provider is not sent to another that a flag chooses", async () => {
  const cwd = scratchFolder({
    "isoglot.toml": 'provider = "deepseek"\nkey = "for-deepseek"\nmodel = "chat"',
  });
  const { settings } = await loadConfig({ cwd, overrides: { provider: "openai" } });
  expect(settings).toMatchObject({ provider: "openai", key: undefined, model: undefined });
});

test.each([
  ["sufix = 'x'", 'unknown setting "sufix". Did you mean "suffix"?'],
  ["[ocr]\ntext_colour = 'red'", 'Did you mean "ocr.text_color"?'],
  ["threads = 0", "threads must be at least 1, not 0"],
  ["to = ['de']\nthreads = ", "line 2"],
  ["[[sources]]\nout = 'x'", "source 1: it needs a path"],
  ["version = 2", "reads version 1"],
])("the mistake in %j is named", async (text, message) => {
  await expect(loadConfig({ cwd: scratchFolder({ "isoglot.toml": text }) })).rejects.toThrow(message);
});

test("a TypeScript project file can import defineConfig wherever Isoglot is installed", async () => {
  const config = `import { defineConfig } from "isoglot";\nconst to: string[] = ["de"];\nexport default defineConfig({ to, key: "sk-secret" });`;
  const { stdout } = await runCli(["config"], { cwd: scratchFolder({ "isoglot.config.ts": config }) });
  expect(stdout).toMatch(/^to +\["de"\] +isoglot\.config\.ts$/m);
  expect(stdout).not.toContain("sk-secret");
});

test("init finds the sources, sync translates them, and check sees a change", async () => {
  const cwd = scratchFolder({
    "docs/a.txt": "First page.\n",
    "locales/en.json": '{ "hello": "Good morning" }\n',
    ".env": `ISOGLOT_PROVIDER=${UPPER}\n`,
  });
  const codeOf = async (...args) => (await runCli(args, { cwd })).code;
  expect(await codeOf("init", "--to", "de,fr")).toBe(0);
  expect(await codeOf("sync", "--check")).toBe(1);
  expect(await codeOf("sync")).toBe(0);
  expect(readTree(cwd)).toMatchObject({
    "docs/fr/a.txt": "FIRST PAGE.\n",
    "locales/de.json": '{ "hello": "GOOD MORNING" }\n',
  });
  expect(await codeOf("sync", "--check")).toBe(0);
  writeFileSync(join(cwd, "locales/en.json"), '{ "hello": "Good evening" }\n');
  expect(await codeOf("sync", "--check")).toBe(1);
});

test("watch translates new and changed files until it is stopped", async () => {
  const cwd = scratchFolder({ "docs/a.txt": "First page.\n" });
  const { child, finished } = startCli(
    ["docs", "--to", "de", "--from", "en", "--provider", UPPER, "--out", "docs/{locale}", "--watch"],
    { cwd },
  );
  const sees = (files) => expect.poll(() => readTree(cwd), { timeout: 60_000 }).toMatchObject(files);
  try {
    await sees({ "docs/de/a.txt": "FIRST PAGE.\n" });
    writeFileSync(join(cwd, "docs/a.txt"), "Edited page.\n");
    writeFileSync(join(cwd, "docs/b.txt"), "New page.\n");
    await sees({ "docs/de/a.txt": "EDITED PAGE.\n", "docs/de/b.txt": "NEW PAGE.\n" });
  } finally {
    child.kill("SIGINT");
  }
  expect((await finished).code).toBe(0);
});

test("watch goes on when a build removes the folder and makes it again", async () => {
  const cwd = scratchFolder({ "docs/a.txt": "First page.\n" });
  const { child, finished } = startCli(
    ["docs", "--to", "de", "--from", "en", "--provider", UPPER, "--watch"],
    { cwd },
  );
  let told = "";
  child.stderr.on("data", (chunk) => {
    told += chunk;
  });
  const eventually = (ask) => expect.poll(ask, { timeout: 60_000 });
  try {
    await eventually(() => told).toContain("Watching");
    rmSync(join(cwd, "docs"), { recursive: true });
    await eventually(() => told).toContain("no such file or folder");
    mkdirSync(join(cwd, "docs"));
    for (const name of ["b.txt", "c.txt"]) {
      writeFileSync(join(cwd, "docs", name), "New page.\n");
      await eventually(() => existsSync(join(cwd, "docs_translated", name))).toBe(true);
    }
  } finally {
    child.kill("SIGINT");
  }
  expect((await finished).code).toBe(0);
});
