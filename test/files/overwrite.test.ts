import {
  chmodSync,
  lstatSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { join } from "node:path";
import { translateDirectory, translateFile } from "@isoglot/library";
import { listBackups, pruneBackups, restoreBackups } from "@isoglot/project/backups";
import { beforeEach, expect, test, vi } from "vitest";
import { readTree, runCli, scratchFolder } from "../support/cli.js";
import { recording, rot13 } from "../support/providers.js";

const OLD = { "a.txt": "First page.\n", "deep/b.txt": "Second page.\n" };
const NEW = { "a.txt": "Svefg cntr.\n", "deep/b.txt": "Frpbaq cntr.\n" };
const options = { to: "de", from: "en", overwrite: true, provider: rot13, settings: { memory: false } };

beforeEach(() => {
  vi.stubEnv("XDG_DATA_HOME", scratchFolder());
  vi.useRealTimers();
});

test("files are replaced with their modes kept, and a second run leaves the translation alone", async () => {
  const root = scratchFolder(OLD);
  chmodSync(join(root, "a.txt"), 0o751);
  await translateDirectory(root, options);
  expect(readTree(root)).toEqual(NEW);
  expect(statSync(join(root, "a.txt")).mode & 0o777).toBe(0o751);
  await pruneBackups(0);
  const again = await translateDirectory(root, options);
  expect(again.files.map(({ status }) => status)).toEqual(["unchanged", "unchanged"]);
  expect(readTree(root)).toEqual(NEW);
});

test("a translation that was edited afterwards is not translated again", async () => {
  const root = scratchFolder({ "a.txt": "The shop is closed today.\n" });
  await translateDirectory(root, options);
  writeFileSync(join(root, "a.txt"), "Das Geschäft ist heute leider geschlossen und öffnet morgen wieder.\n");
  expect((await translateDirectory(root, options)).files[0].status).toBe("skipped");
});

test("a partial translation leaves the original in place", async () => {
  const root = scratchFolder({ "a.txt": "First line.\n\nSecond line.\n" });
  const result = await translateDirectory(root, { ...options, provider: recording(/Second/) });
  expect(result.status).toBe("partial");
  expect(readTree(root)).toEqual({ "a.txt": "First line.\n\nSecond line.\n" });
});

test("a file edited during the run is not overwritten", async () => {
  const root = scratchFolder({ "a.txt": "First page.\n" });
  const translate = async (text) => {
    writeFileSync(join(root, "a.txt"), "Just typed.\n");
    return text.toUpperCase();
  };
  await expect(
    translateFile(join(root, "a.txt"), { ...options, provider: { translate } }),
  ).rejects.toMatchObject({ code: "file-changed" });
  expect(readdirSync(root)).toEqual(["a.txt"]);
  expect(readTree(root)).toEqual({ "a.txt": "Just typed.\n" });
});

test("a link stays a link", async () => {
  const root = scratchFolder(OLD);
  symlinkSync("a.txt", join(root, "link.txt"));
  await translateFile(join(root, "link.txt"), options);
  expect(lstatSync(join(root, "link.txt")).isSymbolicLink()).toBe(true);
  expect(readFileSync(join(root, "a.txt"), "utf8")).toBe(NEW["a.txt"]);
});

test("it excludes an output path and several targets", async () => {
  const root = scratchFolder(OLD);
  await expect(translateDirectory(root, { ...options, out: "x" })).rejects.toMatchObject({ code: "usage" });
  await expect(translateDirectory(root, { ...options, to: "de,fr" })).rejects.toMatchObject({
    code: "usage",
  });
});

test("a file, a folder or a run is restored, and a restore is undone", async () => {
  const root = scratchFolder(OLD);
  const { backupRun } = await translateDirectory(root, options);
  await restoreBackups(join(root, "a.txt"));
  expect((await restoreBackups(join(root, "a.txt"))).restored).toEqual([]);
  expect(readTree(root)).toEqual({ ...NEW, "a.txt": OLD["a.txt"] });
  const { undoRun } = await restoreBackups(root);
  expect(readTree(root)).toEqual(OLD);
  await restoreBackups(undoRun);
  expect(readTree(root)["deep/b.txt"]).toBe(NEW["deep/b.txt"]);
  rmSync(join(root, "deep"), { recursive: true });
  await restoreBackups(backupRun);
  expect(readTree(root)).toEqual(OLD);
});

test("a damaged backup is refused rather than restored", async () => {
  const root = scratchFolder({ "a.txt": OLD["a.txt"] });
  await translateDirectory(root, options);
  const [{ run, sha256 }] = listBackups();
  writeFileSync(join(process.env.XDG_DATA_HOME, "isoglot/backups", run, sha256), "rot");
  expect((await restoreBackups(run)).failed[0].message).toContain("damaged");
  expect(readTree(root)).toEqual({ "a.txt": NEW["a.txt"] });
});

test("prune refuses an age that is not in days, rather than reading it as one", async () => {
  await translateDirectory(scratchFolder(OLD), options);
  expect((await runCli(["backups", "prune", "--older-than", "0.0000001y"])).code).toBe(2);
  expect(listBackups()).toHaveLength(2);
});

test("backups expire after backup_ttl_days", async () => {
  const later = async (days, text) => {
    vi.setSystemTime(Date.now() + days * 86_400_000);
    return (await translateDirectory(scratchFolder({ "a.txt": text }), options)).backupRun;
  };
  const runs = [await later(0, "One.\n"), await later(29, "Two.\n"), await later(2, "Three.\n")];
  expect(listBackups().map(({ run }) => run)).toEqual([runs[2], runs[1]]);
});
