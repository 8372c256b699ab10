import { spawnSync } from "node:child_process";
import { chmodSync, readdirSync, readFileSync, watch } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { listBackups, restoreBackups } from "@isoglot/project/backups";
import fc from "fast-check";
import { beforeEach, expect, test, vi } from "vitest";
import { CLI, readTree, runCli, scratchFolder, startCli, UPPER } from "../support/cli.js";

/** `ISOGLOT_TEST_KILLS=100` makes the long run. */
const KILLS = Number(process.env.ISOGLOT_TEST_KILLS ?? 10);

const pages = (count, lines = 1) =>
  Object.fromEntries(
    Array.from({ length: count }, (_, index) => [
      `page-${index}.txt`,
      `This is page ${index}.\n\n`.repeat(lines),
    ]),
  );
const overwrite = (root) => [
  root,
  "--to",
  "de",
  "--from",
  "en",
  "--provider",
  UPPER,
  "--no-memory",
  "--overwrite",
];

beforeEach(() => vi.stubEnv("XDG_DATA_HOME", scratchFolder()));

/** Returns how many files are new. */
function expectOldOrBackedUp(root, old) {
  const backups = listBackups(root);
  const changed = Object.entries(readTree(root)).filter(([name, text]) => text !== old[name]);
  expect(Object.keys(readTree(root))).toEqual(Object.keys(old).sort());
  for (const [name, text] of changed) {
    expect(text).toBe(old[name].toUpperCase());
    const { run, sha256 } = backups.find(({ path }) => path.endsWith(`/${name}`));
    expect(readFileSync(join(process.env.XDG_DATA_HOME, "isoglot/backups", run, sha256), "utf8")).toBe(
      old[name],
    );
  }
  return changed.length;
}

test(`${KILLS} kills at random moments leave each file old, or new with its backup`, {
  timeout: KILLS * 20_000,
}, async () => {
  const old = pages(12, 200);
  const counts = [];
  // Moments are counted in changes to the folder, so that they fall inside the writing on any machine.
  for (const moment of fc.sample(fc.noBias(fc.integer({ min: 1, max: 40 })), { seed: 1, numRuns: KILLS })) {
    vi.stubEnv("XDG_DATA_HOME", scratchFolder());
    const root = scratchFolder(old);
    const { child, finished } = startCli([...overwrite(root), "--directory-translation-threads", "3"]);
    let changes = 0;
    const watcher = watch(root, () => ++changes === moment && child.kill("SIGKILL"));
    await finished.finally(() => watcher.close());
    counts.push(expectOldOrBackedUp(root, old));
    if (counts.length % 5 > 0) continue;
    expect((await runCli(overwrite(root))).code).toBe(0);
    expect(expectOldOrBackedUp(root, old)).toBe(12);
    expect(readdirSync(root)).toHaveLength(12);
    await restoreBackups(root);
    expect(readTree(root)).toEqual(old);
  }
  expect(counts.some((count) => count > 0 && count < 12)).toBe(true);
});

test("when no more can be written, the files that did not fit stay as they were", () => {
  const old = { ...pages(2), "large.txt": "A long page.\n\n".repeat(40_000) };
  const root = scratchFolder(old);
  // A limit on file size refuses a write half-way as a full disk does, and needs no mount.
  const script = `trap '' XFSZ; ulimit -f 400; exec "$@"`;
  const { status, stderr } = spawnSync(
    "bash",
    ["-c", script, "bash", process.execPath, CLI, ...overwrite(root)],
    { encoding: "utf8" },
  );
  expect(stderr).toMatch(/large\.txt.*\[write-failed\]/);
  expect(status).toBe(3);
  expect(expectOldOrBackedUp(root, old)).toBe(2);
  expect(readdirSync(root)).toHaveLength(3);
});

test("a read-only folder is reported, and left as it was", () => {
  const old = pages(2);
  const root = scratchFolder(old);
  chmodSync(root, 0o555);
  // Root may write anywhere until it gives up that capability.
  const asUser =
    process.getuid() === 0 ? ["setpriv", "--bounding-set=-dac_override", "--inh-caps=-dac_override"] : [];
  const [program, ...args] = [...asUser, process.execPath, CLI, ...overwrite(root)];
  const { status, stderr } = spawnSync(program, args, { encoding: "utf8" });
  chmodSync(root, 0o755);
  expect(stderr).toMatch(/Cannot write \S+\.txt: permission denied/);
  expect(status).toBe(3);
  expect(readTree(root)).toEqual(old);
});

test("Ctrl-C stops a run that is waiting on its provider, and the next run goes on", async () => {
  const hanging = `export default { translate: (text) => process.env.HANG && text.includes("page 3")
    ? new Promise((resolve) => setTimeout(resolve, 600_000)) : Promise.resolve(text.toUpperCase()) };`;
  const cwd = scratchFolder({ "provider.mjs": hanging });
  const args = [
    scratchFolder(pages(4)),
    "--to",
    "de",
    "--from",
    "en",
    "--provider",
    "./provider.mjs",
    "--no-memory",
    "--out",
    "out",
    "--json",
  ];
  const { child, finished } = startCli([...args, "--directory-translation-threads", "1"], {
    cwd,
    env: { HANG: "1" },
  });
  while (!("out/page-2.txt" in readTree(cwd))) await sleep(20);
  child.kill("SIGINT");
  expect((await finished).code).toBe(130);
  const { files } = JSON.parse((await runCli(args, { cwd })).stdout);
  expect(files.map(({ status }) => status)).toEqual(["unchanged", "unchanged", "unchanged", "translated"]);
});
