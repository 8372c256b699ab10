import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { mergeSettings } from "@isoglot/model";
import { sharedMemoryOf, tendMemory } from "@isoglot/queue";
import { FlowProducer } from "bullmq";
import { Redis } from "ioredis";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { runCli, UPPER } from "../support/cli.js";
import { clientOf, createCluster, until } from "../support/service.mjs";

const [OLD, LEAVING, ADMIN] = [
  "the-key-that-is-rotated",
  "the-key-that-is-withdrawn",
  "the-key-of-the-administrator",
];
let [cluster, redis, api, worker] = [];
const flags = () => ["--provider", UPPER, "--from", "en", "--root", cluster.home];
const serve = (keys, env) =>
  cluster.serve([...flags(), "--no-worker"], {
    env: { ISOGLOT_API_KEYS: keys, ISOGLOT_ADMIN_KEYS: ADMIN, ...env },
  });
const cli = async (...args) => JSON.parse((await runCli([...args, "--json"], { env: cluster.env })).stdout);

beforeAll(async () => {
  cluster = createCluster({ ISOGLOT_SERVICE_LOCK_SECONDS: "4" });
  await cluster.redis();
  redis = new Redis(cluster.env.REDIS_URL);
  // The worker is given no keys, as on a machine of its own.
  [api, worker] = await Promise.all([serve(`${OLD},${LEAVING}`), cluster.worker(flags())]);
});
afterAll(async () => {
  redis?.disconnect();
  await cluster?.close();
});

describe("the memory in Redis", () => {
  const entry = (index) => ({
    key: `key${index}`,
    source: `Text ${index}`,
    text: "x".repeat(500),
    to: "de",
    engine: "test",
  });
  const keysOf = (entries) => entries.map(({ key }) => key);

  test("keeps within its limit, by dropping what was unused for longest, and lets answers expire", async () => {
    // A database of its own, out of the worker's reach.
    const own = new Redis(`${cluster.env.REDIS_URL}/1`);
    const under = (service) => ({
      redis: own,
      settings: mergeSettings({
        service: { redis_url: cluster.env.REDIS_URL, memory_max_mb: 0.005, ...service },
      }),
    });
    const memory = sharedMemoryOf(under());
    await memory.putApproved("", [{ ...entry(0), engine: undefined }]);
    for (const index of [1, 2, 3, 4, 5, 6, 7, 8]) {
      await memory.put([entry(index)]);
      await memory.near.add([[2 ** 51 + index, `key${index}`]]);
      await sleep(3);
      await memory.get(["key1"]);
    }
    expect(keysOf(await memory.list()).sort()).toEqual(["key0", "key1", "key6", "key7", "key8"]);
    expect(await memory.near.find([2 ** 51 + 2, 2 ** 51 + 8])).toEqual([[2 ** 51 + 8, "key8"]]);

    // As an earlier release stored it: with no time and no size.
    await own.hset("isoglot:memory:v1", "key9", JSON.stringify(entry(9)));
    await tendMemory(under({ memory_max_mb: 1 }));
    expect(await memory.get(["key9"])).toEqual([entry(9)]);
    await until(async () => {
      await tendMemory(under({ memory_ttl_days: 0.00001 }));
      return (await memory.list()).length === 1;
    });
    expect([(await own.keys("*")).sort(), await own.get("isoglot:memory:bytes")]).toEqual([
      ["isoglot:approved:v1:local", "isoglot:memory:bytes"],
      "0",
    ]);
    own.disconnect();
  });

  test("loses a deleted job's text when that is asked for, and the `memory` commands manage it", async () => {
    const client = clientOf(api.url, OLD);
    const [secret, usual] = await Promise.all(
      ["A secret plan for the year\n\nA secret sum", "A usual note"].map((text) =>
        client.translate({ "a.txt": text }),
      ),
    );
    const { segments } = (await client.get(`/v1/jobs/${secret.id}/segments`)).body;
    await client.call("PATCH", `/v1/jobs/${secret.id}/segments`, {
      edits: [{ id: segments[1].id, text: "Eine secret Summe" }],
    });
    await client.get(`/v1/jobs/${secret.id}/result`);
    expect((await cli("memory", "stats")).shared.entries).toBe(4);

    await client.call("DELETE", `/v1/jobs/${usual.id}`);
    await client.call("DELETE", `/v1/jobs/${secret.id}?forget=true`);
    const { stdout } = await runCli(["memory", "export"], { env: cluster.env });
    expect([stdout.includes("A USUAL NOTE"), /secret/i.test(stdout)]).toEqual([true, false]);
    const logs = join(cluster.home, "redis/appendonlydir");
    const isLogged = () => {
      try {
        return readdirSync(logs).some((name) => /secret/i.test(readFileSync(join(logs, name), "latin1")));
      } catch {
        return true;
      }
    };
    await until(() => !isLogged(), { every: 300 });
    expect(await cli("memory", "clear", "--approved")).toEqual({ removed: 1 });
    expect(await redis.exists("isoglot:memory:v1", "isoglot:near")).toBe(0);
  });
});

test("a task that an earlier release queued goes on, and its history counts toward the totals", async () => {
  const [id, owner] = ["0000000000010000000000000000000a", "00000000000000aa"];
  const spec = {
    version: 1,
    id,
    owner,
    to: ["de"],
    settings: {},
    created: "2026-01-02T03:04:05.000Z",
    files: [{ name: "a.txt", size: 5, workload: "documents" }],
  };
  mkdirSync(join(cluster.home, "data/isoglot/jobs", id, "0"), { recursive: true });
  writeFileSync(join(cluster.home, "data/isoglot/jobs", id, "0/source"), "Older");
  await redis.hset(`isoglot:job:${id}`, {
    spec: JSON.stringify(spec),
    status: '"queued"',
    attempt: 1,
    total: 1,
  });
  const usage = { requests: 2, inputTokens: 30, outputTokens: 10 };
  await redis.hset(
    `isoglot:history:${owner}`,
    "1",
    JSON.stringify({ version: 1, id: "1", time: spec.created, provider: "openai", model: "old", usage }),
  );
  const task = (kind, queueName, more) => ({
    name: kind,
    queueName,
    data: { kind, id, attempt: 1, ...more },
  });
  await new FlowProducer({ connection: redis, prefix: "isoglot:queue" }).add({
    ...task("finish", "control"),
    children: [task("file", "documents", { file: 0 })],
  });

  await api.kill();
  api = await serve(`${OLD},${LEAVING},the-key-of-an-earlier-time@${owner}`);
  const client = clientOf(api.url, "the-key-of-an-earlier-time");
  await client.ended(id);
  expect((await client.get(`/v1/jobs/${id}/result`)).body).toBe("OLDER");
  expect((await client.get("/v1/usage?to=2026-01-02")).body.days).toEqual([{ day: "2026-01-02", ...usage }]);

  // Such a job has no list of the entries that it used.
  await redis.del(`isoglot:job:${id}:memory`);
  const isRemembered = async () => (await redis.hvals("isoglot:memory:v1")).join().includes("OLDER");
  expect(await isRemembered()).toBe(true);
  await client.call("DELETE", `/v1/jobs/${id}?forget=true`);
  expect(await isRemembered()).toBe(false);
});

test("a rotated key keeps its work, a withdrawn one's schedule stops, and an administrator sees both", async () => {
  const [old, leaving] = [OLD, LEAVING].map((key) => clientOf(api.url, key));
  for (const name of ["kept", "left"]) mkdirSync(join(cluster.home, name));
  const order = [{ "a.txt": "Words to keep" }];
  const job = await old.translate(...order);
  const schedule = async (client, path) =>
    (await client.post("/v1/schedules", { cron: "*/2 * * * * *", path, to: "de" })).body.id;
  const [kept, left] = [await schedule(old, "kept"), await schedule(leaving, "left")];
  const { owner } = (await old.get("/v1/key")).body;
  expect((await leaving.get(`/v1/jobs?owner=${owner}`)).status).toBe(403);

  const { key, entry } = await cli("keys", "new", "--replaces", owner);
  await api.kill();
  api = await serve(entry);
  const [renewed, admin] = [key, ADMIN].map((each) => clientOf(api.url, each));
  expect((await clientOf(api.url, OLD).get("/v1/jobs")).status).toBe(401);
  expect((await renewed.get(`/v1/jobs/${job.id}/result`)).body).toBe("WORDS TO KEEP");
  expect((await renewed.translate(...order)).outputs[0].report.segments.remembered).toBe(1);

  const lastRun = async (id) => (await admin.get(`/v1/schedules/${id}`)).body.lastRun;
  await until(async () => /withdrawn/.test((await lastRun(left))?.error?.message), { every: 300 });
  for (const name of ["kept", "left"]) writeFileSync(join(cluster.home, name, "a.txt"), "News");
  await until(() => readdirSync(cluster.home).includes("kept_translated"), { every: 300 });
  expect(readdirSync(cluster.home)).not.toContain("left_translated");

  expect((await admin.get("/v1/schedules")).body.schedules.map(({ id }) => id)).toEqual([kept, left]);
  expect((await admin.get("/v1/jobs?limit=200")).body.jobs).toContainEqual(
    expect.objectContaining({ id: job.id, owner }),
  );
  expect((await renewed.call("DELETE", `/v1/schedules/${left}`)).status).toBe(404);
  for (const id of [kept, left]) expect((await admin.call("DELETE", `/v1/schedules/${id}`)).status).toBe(204);
});

test("a full disk is named, jobs wait for room, and finished results can be downloaded", async () => {
  const client = clientOf(api.url, ADMIN);
  const finished = await client.translate({ "a.txt": "In good time" });
  const noRoom = { ISOGLOT_SERVICE_MIN_FREE_MB: "1000000000" };
  await worker.kill("SIGTERM");
  const [crampedApi, cramped] = await Promise.all([
    serve("", noRoom),
    cluster.worker(flags(), { env: noRoom }),
  ]);
  const latecomer = clientOf(crampedApi.url, ADMIN);
  expect(await latecomer.upload({ "a.txt": "Too late" })).toMatchObject({
    status: 507,
    body: { error: { code: "disk-full" } },
  });
  expect((await latecomer.get(`/v1/jobs/${finished.id}/result`)).body).toBe("IN GOOD TIME");

  const { id } = (await client.upload({ "a.txt": "Taken in" })).body;
  const waiting = await until(async () => (await client.get(`/v1/jobs/${id}`)).body.waiting, { every: 200 });
  expect(waiting).toMatchObject({ reason: "disk-full", message: expect.stringContaining("disk is full") });
  await cramped.kill("SIGTERM");
  await cluster.worker(flags());
  expect((await client.ended(id, { every: 200 })).status).toBe("done");
});
