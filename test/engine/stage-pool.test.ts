import { execFileSync } from "node:child_process";
import { mergeSettings } from "@isoglot/model";
import { StagePool } from "@isoglot/pipeline/stage-pool";
import { afterEach, expect, test } from "vitest";

const MIME = "text/plain";
let [pool] = [];
afterEach(() => pool.close());

function processes() {
  const lines = execFileSync("ps", ["-A", "-o", "pid=,ppid=,args="], { encoding: "utf8" }).split("\n");
  const own = lines.map((line) => line.trim().split(/\s+/));
  return own
    .filter(([, parent, ...args]) => Number(parent) === process.pid && /stage-process/.test(args.join()))
    .map(([pid]) => Number(pid));
}

function startedFor(files) {
  const before = processes();
  pool = new StagePool({ size: 3 });
  pool.expect(files);
  return processes().filter((pid) => !before.includes(pid));
}

const extract = (text) =>
  pool.run(
    { stage: "extract", mime: MIME, settings: mergeSettings(), bytes: Buffer.from(text), targets: [] },
    {},
  );

test("a light file that hangs does not hold up the others", async () => {
  const [only, ...more] = startedFor(Array(2).fill({ mime: MIME, size: 10 }));
  expect(more).toEqual([]);
  process.kill(only, "SIGSTOP");
  const stuck = extract("A horse");
  try {
    expect((await extract("A mule")).segments).toMatchObject([{ text: "A mule" }]);
  } finally {
    process.kill(only, "SIGCONT");
  }
  expect((await stuck).segments).toMatchObject([{ text: "A horse" }]);
});

test("the caller is told once that a process has work, and no sooner", async () => {
  let calls = 0;
  pool = new StagePool({ size: 1 });
  pool.expect([{ mime: MIME, size: 10 }], () => calls++);
  expect(calls).toBe(0);
  await Promise.all([extract("A horse"), extract("A mule")]);
  expect(calls).toBe(1);
});
