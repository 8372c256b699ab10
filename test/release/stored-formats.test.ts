// The fixtures are what a release stored. They never change: a new version of a format gets a new one beside them.
import { cpSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { translateDirectory } from "@isoglot/library";
import { dataFolder } from "@isoglot/platform/folders";
import { BackupStore } from "@isoglot/project/backups";
import { Redis } from "ioredis";
import { expect, onTestFinished, test } from "vitest";
import { ROOT, scratchFolder, UPPER } from "../support/cli.js";
import { createCluster } from "../support/service.mjs";

const fixture = (name) => join(ROOT, "test/fixtures/stored", name);

test("backups, version 1", async () => {
  cpSync(fixture("backups-v1"), join(dataFolder(), "backups"), { recursive: true });
  const store = new BackupStore();
  onTestFinished(() => store.close());
  const [backup] = store.list();
  expect(backup).toMatchObject({
    kind: "overwrite",
    path: expect.stringMatching(/docs\/notes\.txt$/),
    mode: 0o644,
    expires: null,
    language: null,
  });
  expect(`${await store.read(backup)}`).toBe("The original words\n");
  expect(store.pastOf(backup.path, Buffer.from("THE ORIGINAL WORDS\n")).language).toBe("de");
});

test("a folder's list of outputs, version 1", async () => {
  const folder = scratchFolder({
    "docs/notes.txt": "The original words\n",
    "docs_translated/notes.txt": "THE ORIGINAL WORDS\n",
    "docs_translated/.isoglot-outputs.json": readFileSync(fixture("outputs-v1.json")),
  });
  const { files } = await translateDirectory(join(folder, "docs"), { to: "de", provider: UPPER });
  expect(files.map(({ status }) => status)).toEqual(["unchanged"]);
});

test("a service's jobs, edits, schedules, history and memory, version 1", async () => {
  const { hashes, sortedSets, files } = JSON.parse(readFileSync(fixture("service-v1.json"), "utf8"));
  const cluster = createCluster({ ISOGLOT_SERVICE_LOCK_SECONDS: "4" });
  onTestFinished(() => cluster.close());
  await cluster.redis();
  const redis = new Redis(cluster.env.REDIS_URL);
  for (const [key, fields] of Object.entries(hashes)) await redis.hset(key, fields);
  for (const [key, members] of Object.entries(sortedSets)) {
    for (const [member, score] of Object.entries(members)) await redis.zadd(key, score, member);
  }
  redis.disconnect();
  for (const [name, content] of Object.entries(files)) {
    const path = join(cluster.home, "data/isoglot/jobs", name);
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, content);
  }

  const api = await cluster.serve(["--provider", UPPER]);
  const [waiting, done] = (await api.get("/v1/jobs")).body.jobs;
  expect((await api.get("/v1/history")).body.history.at(-1)).toMatchObject({ source: "notes.md", to: "de" });
  expect((await api.get("/v1/schedules")).body.schedules).toMatchObject([
    { name: "Yearly", timeZone: "Europe/Berlin" },
  ]);
  const resultOf = async ({ id }) => (await api.get(`/v1/jobs/${id}/result`)).body;
  expect(await resultOf(done)).toBe("Jetzt **Start** drücken.\n\nTHEN WAIT.\n");

  const [, segment] = (await api.get(`/v1/jobs/${done.id}/segments`)).body.segments;
  await api.call("PATCH", `/v1/jobs/${done.id}/segments`, {
    edits: [{ id: segment.id, text: "Dann warten." }],
  });
  expect(await resultOf(done)).toBe("Jetzt **Start** drücken.\n\nDann warten.\n");
  const again = await api.translate({ "other.md": "Press **Start** now.\n" }, { to: "de", from: "en" });
  expect(await resultOf(again)).toBe("Jetzt **Start** drücken.\n");

  // The fixture holds no queue, so this also shows that a job which has lost its tasks gets them back.
  await api.ended(waiting.id);
  expect(await resultOf(waiting)).toBe("STILL WAITING");
});
