// ISOGLOT_TEST_JOBS=500 makes the long version of the test that kills everything.
import { execFileSync } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { translateBytes } from "@isoglot/library/internal";
import { sharedRateLimiter } from "@isoglot/queue";
import { Redis } from "ioredis";
import S3rver from "s3rver";
import { expect, onTestFinished, test } from "vitest";
import { buildDocument, paragraph, run } from "../office/documents.js";
import { ROOT, UPPER } from "../support/cli.js";
import { startLlmServer } from "../support/llm-server.mjs";
import { createCluster, freePort, latch, until } from "../support/service.mjs";

const JOBS = Number(process.env.ISOGLOT_TEST_JOBS ?? 40);

function startCluster(env = {}) {
  const cluster = createCluster({
    ISOGLOT_SERVICE_LOCK_SECONDS: "4",
    ISOGLOT_SERVICE_MAX_REQUESTS_PER_MINUTE: "1000000",
    ...env,
  });
  onTestFinished(() => cluster.close());
  return cluster;
}

async function startLlm(options) {
  const llm = await startLlmServer(options);
  onTestFinished(() => llm.close());
  return llm;
}

const SAMPLES = [
  ["txt", (lines) => lines.join("\n\n")],
  ["md", (lines) => lines.map((line) => `- ${line}\n`).join("")],
  ["json", (lines) => JSON.stringify({ ...lines })],
  ["html", (lines) => lines.map((line) => `<p>${line}</p>`).join("")],
  ["docx", (lines) => buildDocument(lines.map((line) => paragraph(run(line))).join(""))],
];

async function sampleOf(index) {
  const [extension, build] = SAMPLES[index % SAMPLES.length];
  const lines = ["first", "second", "third"].map((word) => `This is the ${word} line of file ${index}.`);
  return { name: `${index}.${extension}`, bytes: Buffer.from(await build(lines)) };
}

test("no accepted job is lost while workers, the API and Redis are killed", {
  timeout: 180_000 + JOBS * 2000,
}, async () => {
  const llm = await startLlm({ latency: () => 150 });
  const cluster = startCluster();
  const port = await freePort();
  const [BATCH, AT_ONCE] = [2, 4];
  const flags = [...llm.flags, "--from", "en", "--batch-size", `${BATCH}`, "--concurrency", `${AT_ONCE}`];
  const starters = {
    redis: () => cluster.redis(),
    api: () => cluster.serve([...flags, "--no-worker"], { port }),
    worker: () => cluster.worker(flags),
    otherWorker: () => cluster.worker(flags),
  };
  const running = { redis: await starters.redis() };
  await Promise.all(
    ["api", "worker", "otherWorker"].map(async (name) => (running[name] = await starters[name]())),
  );
  const { upload, get } = running.api;

  const rounds = Math.ceil(JOBS / 170);
  const victims = Array.from({ length: rounds }, () => ["worker", "redis", "api", "otherWorker"]).flat();
  const accepted = [];
  const submitUpTo = async (count) => {
    while (accepted.length < count) {
      const sample = await sampleOf(accepted.length);
      const send = () =>
        upload({ [sample.name]: sample.bytes }, { to: "de" }, { "idempotency-key": sample.name });
      const { body } = await until(() =>
        send().then(
          (reply) => reply.status === 202 && reply,
          () => false,
        ),
      );
      accepted.push({ ...sample, id: body.id });
    }
  };
  for (const [index, victim] of victims.entries()) {
    // Each is killed while uploads are arriving and requests to the provider are under way.
    const submitting = submitUpTo(Math.round((JOBS * (index + 1)) / victims.length));
    const asked = llm.requests.length;
    await until(() => llm.requests.length > asked + 2, { every: 5 });
    await running[victim].kill();
    running[victim] = await starters[victim]();
    await submitting;
  }

  const twin = await startLlm();
  for (const { id, name, bytes } of accepted) {
    const status = await until(async () => {
      const { body } = await get(`/v1/jobs/${id}`);
      if (body.error?.code === "not-found") return "lost";
      return !["queued", "running", undefined].includes(body.status) && body.status;
    });
    expect(status, name).toBe("done");
    const [expected] = await translateBytes(bytes, {
      name,
      from: "en",
      to: "de",
      settings: { ...twin.settings, memory: false },
    });
    expect((await get(`/v1/jobs/${id}/result`)).bytes.equals(expected.bytes), name).toBe(true);
  }
  expect((await get("/v1/jobs?limit=200")).body.jobs).toHaveLength(Math.min(JOBS, 200));
  const distinct = (sent) => new Set(sent).size;
  const paidTwice = llm.sent().length - distinct(llm.sent()) - (twin.sent().length - distinct(twin.sent()));
  // In a round, each worker can lose what it has in flight twice: by its own death, and by Redis's.
  expect(paidTwice).toBeLessThanOrEqual(rounds * 4 * AT_ONCE * BATCH);
});

test("a full queue and a dead Redis get 503, and a schedule outlives both without overlapping itself", async () => {
  const cluster = startCluster({ ISOGLOT_SERVICE_MAX_UNFINISHED_JOBS: "2" });
  mkdirSync(join(cluster.home, "docs"));
  writeFileSync(join(cluster.home, "docs/a.txt"), "Scheduled words");
  const { released, release } = latch();
  const llm = await startLlm({ respond: () => released });
  const flags = [...llm.flags, "--root", cluster.home];
  const redis = await cluster.redis();
  const api = await cluster.serve([...flags, "--no-worker"]);
  const { id } = (await api.post("/v1/schedules", { cron: "* * * * * *", path: "docs", to: "de" })).body;
  const queued = [await api.upload({ "a.txt": "One" }), await api.upload({ "a.txt": "Two" })];
  expect(await api.upload({ "a.txt": "Three" })).toMatchObject({
    status: 503,
    body: { error: { message: expect.stringContaining("full") } },
  });
  for (const { body } of queued) await api.call("DELETE", `/v1/jobs/${body.id}`);

  await redis.kill();
  const refusal = await api.upload({ "a.txt": "Four" });
  expect([refusal.status, refusal.body.error.code, refusal.headers.get("retry-after")]).toEqual([
    503,
    "unavailable",
    "5",
  ]);
  expect([(await api.get("/health")).status, (await api.get("/ready")).status]).toEqual([200, 503]);

  await cluster.redis();
  await cluster.worker(flags);
  const statuses = async () =>
    (await api.get(`/v1/schedules/${id}/runs`)).body.runs?.map(({ status }) => status) ?? [];
  await until(
    async () =>
      (await statuses()).filter((status) => status === "skipped").length >= 2 && llm.sent().length > 0,
  );
  expect((await statuses()).filter((status) => status !== "skipped")).toEqual(["running"]);
  expect((await api.post(`/v1/schedules/${id}/run`)).status).toBe(409);
  release();
  await until(async () => (await statuses()).includes("done"));
});

test("a worker that cannot finish in time hands its job back; each queue has its own workers; results expire", async () => {
  const cluster = startCluster({ ISOGLOT_SERVICE_DRAIN_SECONDS: "0.2", ISOGLOT_SERVICE_LOCK_SECONDS: "600" });
  const llm = await startLlm({ respond: () => ({ hang: true }) });
  await cluster.redis();
  const [api, worker] = await Promise.all([
    cluster.serve(["--provider", UPPER, "--no-worker"]),
    cluster.worker([...llm.flags, "--queues", "documents"]),
  ]);
  const sound = (await api.upload({ "mislabelled.txt": readFileSync(join(ROOT, "examples/voice-note.mp3")) }))
    .body;
  const { id } = (await api.upload({ "a.txt": "Passed on" })).body;
  await until(() => llm.sent().length > 0);
  expect(await worker.kill("SIGTERM")).toBe(0);

  const env = { ISOGLOT_SERVICE_RESULT_TTL_HOURS: "0.001", ISOGLOT_SERVICE_LOCK_SECONDS: "4" };
  await cluster.worker(["--provider", UPPER, "--queues", "documents"], { env });
  expect((await api.ended(id)).status).toBe("done");
  expect((await api.get(`/v1/jobs/${sound.id}`)).body.status).toBe("queued");
  await until(async () => (await api.get(`/v1/jobs/${id}`)).status === 404);
  await until(() => !existsSync(join(cluster.home, "data/isoglot/jobs", id)));
});

function descendantsOf(pid) {
  const rows = execFileSync("ps", ["-A", "-o", "pid=,ppid=,stat=,comm="], { encoding: "utf8" })
    .trim()
    .split("\n");
  const all = rows.map((row) => row.trim().split(/\s+/)).filter(([, , state]) => !state.startsWith("Z"));
  const below = (parent) => all.filter((row) => row[1] === parent).flatMap((row) => [row, ...below(row[0])]);
  return { below: below(`${pid}`), alive: new Set(all.map(([id]) => id)) };
}

test("cancelling stops a job's child processes, and a file that exhausts memory fails alone", async () => {
  const cluster = startCluster({ ISOGLOT_SERVICE_STAGE_MEMORY_MB: "64", ISOGLOT_SERVICE_LOCK_SECONDS: "30" });
  // A converter that never ends stands in for a long conversion.
  const programs = join(cluster.home, "programs");
  mkdirSync(programs);
  writeFileSync(join(programs, "ffprobe"), "#!/bin/sh\nsleep 600\n", { mode: 0o755 });
  const api = await cluster.serve(["--provider", UPPER], {
    env: { PATH: `${programs}:${process.env.PATH}` },
  });
  const { id } = (await api.upload({ "a.mp3": readFileSync(join(ROOT, "examples/voice-note.mp3")) })).body;
  const [sleeper] = await until(() => descendantsOf(api.pid).below.find((row) => row[3] === "sleep"), {
    every: 200,
  });
  await api.post(`/v1/jobs/${id}/cancel`);
  await until(() => !descendantsOf(api.pid).alive.has(sleeper), { every: 200 });

  const job = await api.translate({ "huge.html": "<p>a <b>b</b></p>".repeat(600_000), "small.txt": "Fine" });
  expect(job.outputs.map(({ status, error }) => [status, error?.code])).toEqual([
    ["failed", "limit-exceeded"],
    ["translated", undefined],
  ]);
});

test("a worker drains even where SIGTERM reaches its stage processes too, as under systemd", async () => {
  const cluster = startCluster({ ISOGLOT_SERVICE_LOCK_SECONDS: "30" });
  // A converter that waits for a file to appear holds its stage open.
  const [programs, gate] = ["programs", "gate"].map((name) => join(cluster.home, name));
  mkdirSync(programs);
  const script = `#!/bin/sh\necho $PPID >${gate}.pid\nuntil [ -e ${gate} ]; do sleep 0.1; done\nexit 1\n`;
  writeFileSync(join(programs, "ffprobe"), script, { mode: 0o755 });
  await cluster.redis();
  const api = await cluster.serve(["--provider", UPPER, "--no-worker"]);
  const worker = await cluster.worker(["--provider", UPPER], {
    env: { PATH: `${programs}:${process.env.PATH}` },
  });
  const { id } = (await api.upload({ "a.mp3": readFileSync(join(ROOT, "examples/voice-note.mp3")) })).body;
  const stage = await until(() => existsSync(`${gate}.pid`) && Number(readFileSync(`${gate}.pid`, "utf8")));
  process.kill(stage, "SIGTERM");
  const stopped = worker.kill("SIGTERM");
  writeFileSync(gate, "");
  expect(await stopped).toBe(0);
  await cluster.worker(["--provider", UPPER]);
  // The stage lived to give the converter's verdict.
  expect((await api.ended(id)).error.code).not.toBe("internal");
});

test("an idle worker stops without its drain while Redis is away", async () => {
  const cluster = startCluster({ ISOGLOT_SERVICE_DRAIN_SECONDS: "3000" });
  const redis = await cluster.redis();
  const worker = await cluster.worker(["--provider", UPPER]);
  await redis.kill();
  await until(() => worker.output().includes("Redis cannot be reached"));
  expect(await worker.kill("SIGTERM")).toBe(0);
});

test("processes with no folder in common share files through S3, and memory through Redis", async () => {
  const cluster = startCluster({
    AWS_ACCESS_KEY_ID: "S3RVER",
    AWS_SECRET_ACCESS_KEY: "S3RVER",
    AWS_EC2_METADATA_DISABLED: "true",
  });
  const directory = join(cluster.home, "s3");
  const s3 = new S3rver({
    address: "127.0.0.1",
    port: 0,
    directory,
    silent: true,
    configureBuckets: [{ name: "files" }],
  });
  cluster.env.AWS_ENDPOINT_URL_S3 = `http://127.0.0.1:${(await s3.run()).port}`;
  onTestFinished(() => void s3.httpServer.close().closeAllConnections());
  const llm = await startLlm({ answer: (text) => text.toUpperCase() });
  const flags = [...llm.flags, "--storage", "s3://files/isoglot", "--from", "en"];
  const apart = (name) => ({ env: { XDG_DATA_HOME: join(cluster.home, name) } });
  await cluster.redis();
  const [api] = await Promise.all([
    cluster.serve([...flags, "--no-worker"], apart("api")),
    cluster.worker(flags, apart("worker")),
  ]);

  // Large enough to go in several parts.
  const padding = `<!-- ${"x".repeat(6 * 2 ** 20)} -->`;
  const job = await api.translate({ "a.xml": `<note>Shared words</note>${padding}` });
  expect((await api.get(`/v1/jobs/${job.id}/result`)).body === `<note>SHARED WORDS</note>${padding}`).toBe(
    true,
  );
  const asked = llm.requests.length;
  expect(
    (await api.post("/v1/translate", { text: "Shared words", to: "de" })).body.translations[0].text,
  ).toBe("SHARED WORDS");
  expect(llm.requests.length).toBe(asked);

  const objects = () =>
    readdirSync(directory, { recursive: true }).filter((name) => name.endsWith("_object"));
  expect(objects().length).toBeGreaterThan(1);
  await api.call("DELETE", `/v1/jobs/${job.id}`);
  expect(objects()).toEqual([]);
});

test("two connections draw on one count of a provider's requests and tokens", async () => {
  const cluster = startCluster();
  await cluster.redis();
  const connections = [0, 1].map(() => new Redis(cluster.env.REDIS_URL));
  await Promise.all(connections.map((redis) => once(redis, "ready")));
  const [first, second] = connections.map(sharedRateLimiter);
  const byRequests = { account: "a", tokens: 1, requestsPerMinute: 2 };
  expect([await first.reserve(byRequests), await second.reserve(byRequests)]).toEqual([0, 0]);

  expect(await first.reserve(byRequests)).toBeGreaterThan(0);
  const byTokens = (tokens) => ({ account: "b", tokens, tokensPerMinute: 100 });
  expect([await first.reserve(byTokens(60)), await second.reserve(byTokens(40))]).toEqual([0, 0]);
  expect(await second.reserve(byTokens(1))).toBeGreaterThan(0);
  for (const redis of connections) redis.disconnect();
});
