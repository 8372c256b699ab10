// ISOGLOT_TEST_OUTAGE_SECONDS=180 makes the long version of the outage, with 400 files and the usual retries.
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import JSZip from "jszip";
import { afterAll, afterEach, beforeAll, describe, expect, test } from "vitest";
import { buildPdf, text } from "../pdf/build.js";
import { qpdf } from "../pdf/readers.js";
import { readTree } from "../support/cli.js";
import { startLlmServer } from "../support/llm-server.mjs";
import { clientOf, createCluster, latch, until } from "../support/service.mjs";

const OUTAGE_SECONDS = Number(process.env.ISOGLOT_TEST_OUTAGE_SECONDS ?? 0);
const KEYS = ["first-key-of-the-tests", "second-key-of-the-tests", "third-key-of-the-tests"];
const DOWN = { status: 503, body: { error: { message: "Service unavailable" } } };

/** Each test may take requests over, or leave the segments that hold a word unanswered. */
let respond = (_request) => undefined;
let isDown = false;
const refused = new Set();
let [cluster, llm, first, second, third] = [];

beforeAll(async () => {
  llm = await startLlmServer({
    answer: (words) =>
      [...refused].some((word) => words.includes(word))
        ? ""
        : words.replace(/(<[^>]*>)|[a-z]/g, (letter, tag) => tag ?? letter.toUpperCase()),
    respond: (request) => respond(request),
    // An outage strikes the reading of a text too.
    study: () => (isDown ? DOWN : undefined),
  });
  cluster = createCluster({
    ISOGLOT_SETTLE_SECONDS: "0",
    ISOGLOT_API_KEYS: KEYS.join(","),
    ISOGLOT_SERVICE_MAX_REQUESTS_PER_MINUTE: "100000",
    ...(OUTAGE_SECONDS === 0 && { ISOGLOT_RETRIES: "0" }),
  });
  const flags = ["--from", "en", "--batch-size", "1", "--worker-concurrency", "2", "--offer-model", "pseudo"];
  const { url } = await cluster.serve([...llm.flags, ...flags, "--root", cluster.home]);
  [first, second, third] = KEYS.map((key) => clientOf(url, key));
});
afterEach(() => {
  respond = () => undefined;
  refused.clear();
});
afterAll(async () => {
  await cluster?.close();
  await llm?.close();
});

const letters = (count, kind) =>
  Object.fromEntries(
    Array.from({ length: count }, (_, index) => [`${index}.txt`, `A ${kind} letter ${index}`]),
  );
const holds = ({ segments = [] }, word) => segments.some((segment) => segment.text.includes(word));
const jobOf = async (id, client = first) => (await client.get(`/v1/jobs/${id}`)).body;
const resultOf = async (id, query = "") => (await first.get(`/v1/jobs/${id}/result${query}`)).body;
const waitOf = (id) => until(async () => (await jobOf(id)).waiting, { every: 200 });

function folderOf(name, files) {
  const path = join(cluster.home, name);
  mkdirSync(path);
  for (const [file, content] of Object.entries(files)) writeFileSync(join(path, file), content);
  return path;
}

async function retry(id, body) {
  const reply = await first.post(`/v1/jobs/${id}/retry`, body);
  expect(reply.body).toMatchObject({ id });
  return first.ended(id);
}

describe("the queue waits", () => {
  test("queued files outlast an outage, say why they wait, and come out whole", {
    timeout: 300_000 + OUTAGE_SECONDS * 3000,
  }, async () => {
    const count = OUTAGE_SECONDS > 0 ? 200 : 12;
    const path = folderOf("outage", letters(count, "filed"));
    // It begins in the middle of the work.
    let answered = 0;
    respond = () => {
      isDown = ++answered > 3;
      return isDown ? DOWN : undefined;
    };
    const upload = (await first.upload(letters(count, "posted"))).body;
    const batch = (await first.post("/v1/batches", { path, to: "de" })).body;
    const outage = sleep(OUTAGE_SECONDS * 1000);
    for (const { id } of [upload, batch]) {
      expect(await waitOf(id)).toMatchObject({
        reason: "provider-down",
        message: expect.stringContaining("Service unavailable"),
      });
    }
    expect((await first.get("/metrics")).body).toContain('isoglot_queue_waiting{reason="provider-down"} 1');
    expect((await first.translate({ "a.txt": "Another engine" }, { to: "de", model: "pseudo" })).status).toBe(
      "done",
    );
    await outage;
    isDown = false;
    respond = () => undefined;

    for (const { id } of [upload, batch]) {
      const job = await first.ended(id, { every: 300 });
      expect(job).toMatchObject({ status: "done", attempt: 1, counts: { translated: count } });
      expect(job.waiting).toBeUndefined();
    }
    const upper = (kind) =>
      Object.values(letters(count, kind))
        .map((words) => words.toUpperCase())
        .sort();
    expect(Object.values(readTree(`${path}_translated`)).sort()).toEqual(upper("filed"));
    const zip = await JSZip.loadAsync((await first.get(`/v1/jobs/${upload.id}/result`)).bytes);
    expect((await Promise.all(Object.values(zip.files).map((file) => file.async("string")))).sort()).toEqual(
      upper("posted"),
    );
  });

  test("with no credit or a bad key it pauses until that is mended, and a call that must answer is told", async () => {
    respond = () => ({ status: 402, body: { error: { message: "Insufficient credit" } } });
    const { id } = (await first.upload({ "a.txt": "On credit" })).body;
    expect((await waitOf(id)).reason).toBe("provider-credit");
    const simple = await first.post("/translate", {
      data_base64: btoa("At once"),
      data_name: "a.txt",
      lang: "de",
    });
    expect([simple.status, simple.body.error]).toEqual([502, expect.stringContaining("credit")]);
    respond = () => ({ status: 401, body: { error: { message: "Wrong key" } } });
    await until(async () => (await waitOf(id)).reason === "provider-auth");
    respond = () => undefined;
    expect((await first.ended(id)).status).toBe("done");
  });

  test.skipIf(OUTAGE_SECONDS > 0)(
    "a text that the provider always fails is a partial result, and no outage",
    async () => {
      respond = (request) => (holds(request, "poison") ? DOWN : undefined);
      const job = await first.translate({ "a.txt": "Some water\n\nSome poison" });
      expect([job.status, await resultOf(job.id)]).toEqual(["partial", "SOME WATER\n\nSome poison"]);
    },
  );
});

describe("the queue shares", () => {
  test("keys take turns, and a small job passes bulk ones that hold every place", async () => {
    const { released, release } = latch();
    respond = (request) => (holds(request, "bulk") ? released : undefined);
    const asked = llm.sent().length;
    const early = (await first.upload(letters(30, "bulk early"))).body;
    const late = (await second.upload(letters(10, "bulk late"))).body;
    for (const client of [first, second])
      expect((await client.translate({ "a.txt": "A note" })).status).toBe("done");
    release();
    await Promise.all([first.ended(early.id), second.ended(late.id)]);
    const order = [...new Set(llm.sent().slice(asked))].filter((words) => words.includes("bulk"));
    const earlyBefore = order
      .slice(
        0,
        order.findLastIndex((words) => words.includes("late")),
      )
      .filter((words) => words.includes("early"));
    expect(earlyBefore.length).toBeGreaterThanOrEqual(8);
    expect(earlyBefore.length).toBeLessThanOrEqual(16);
  });

  test("usage is booked as requests return, for a cancelled job too, and outlives the job and the history", async () => {
    respond = (request) => (holds(request, "endless") ? { hang: true } : undefined);
    const [asked, studied] = [llm.requests.length, llm.studies.length];
    const { id } = (await third.upload({ "a.txt": "Paid for\n\nAn endless wait" })).body;
    await until(async () => (await third.get(`/v1/jobs/${id}/segments`)).body.segments[0]?.translation, {
      seconds: 60,
    });
    const { usage } = (await third.post(`/v1/jobs/${id}/cancel`)).body;
    const answers = [...llm.studies.slice(studied), ...llm.requests.slice(asked)].flatMap(
      ({ content }) => content ?? [],
    );
    const outputTokens = answers.reduce((sum, content) => sum + Math.ceil(content.length / 4), 0);
    expect(usage).toMatchObject({ requests: answers.length, outputTokens });

    for (const path of [`jobs/${id}`, "history"]) await third.call("DELETE", `/v1/${path}`);
    const totals = async (query) => (await third.get(`/v1/usage?${query}`)).body;
    const east = await totals("timeZone=Pacific/Kiritimati");
    expect(east).toMatchObject({ total: usage, days: [usage], models: [{ model: "openai:test-model" }] });
    // These two zones are 25 hours apart, and so never on one day.
    expect((await totals(`timeZone=Pacific/Pago_Pago&from=${east.days[0].day}`)).days).toEqual([]);
  });
});

describe("a retry", () => {
  test("keeps the earlier result while it runs, when it is cancelled, and when it does worse", async () => {
    refused.add("mule");
    const { id } = await first.translate(
      { "a.txt": "A horse\n\nA mule\n\nA pony" },
      { to: "de", memory: "false" },
    );
    const earlier = "A HORSE\n\nA mule\n\nA PONY";
    // The next try may join these requests before the cancelled one lets go of them, so they have to end.
    const held = latch();
    const asked = latch();
    respond = () => {
      asked.release();
      return held.released.then(() => ({ lines: [] }));
    };
    await first.post(`/v1/jobs/${id}/retry`);
    await asked.released;
    expect((await jobOf(id)).outputs).toMatchObject([{ earlier: true }]);
    expect(await resultOf(id)).toBe(earlier);
    await first.post(`/v1/jobs/${id}/cancel`);
    expect(await resultOf(id)).toBe(earlier);

    respond = () => undefined;
    refused.add("pony");
    held.release();
    expect((await retry(id)).outputs).toMatchObject([
      { status: "partial", retryError: { code: "provider-failed" } },
    ]);
    expect(await resultOf(id)).toBe(earlier);
    expect((await first.get(`/v1/jobs/${id}/segments`)).body.segments[2].translation).toBe("A PONY");

    refused.clear();
    const job = await retry(id);
    expect([job.status, job.outputs[0].retryError, await resultOf(id)]).toEqual([
      "done",
      undefined,
      earlier.toUpperCase(),
    ]);
    // Its translations and one rendering are all that is left, also of the try that was cancelled as it ended.
    await until(() => readdirSync(join(cluster.home, "data/isoglot/jobs", id, "0/de")).length === 2);
  });

  test("mends chosen files with a password, another file or another glossary, in the same job", async () => {
    const locked = qpdf(
      await buildPdf([text(40, 400, "Hello there")]),
      "--encrypt",
      "sesame",
      "owner",
      "256",
      "--",
    );
    const { id, counts } = await first.translate({
      "locked.pdf": locked,
      "broken.docx": "no",
      "fine.txt": "A sprocket",
    });
    expect(counts).toEqual({ failed: 2, translated: 1 });
    expect((await retry(id, { files: [0], settings: { password: "sesame" } })).counts).toEqual({
      failed: 1,
      translated: 2,
    });

    const form = new FormData();
    form.append("files", "1");
    form.append("file", new Blob(["Mended words"]), "mended.txt");
    const mended = await retry(id, form);
    expect([mended.status, mended.files[1].name, await resultOf(id, "?file=1")]).toEqual([
      "done",
      "mended.txt",
      "MENDED WORDS",
    ]);
    expect(JSON.stringify(mended)).not.toContain("sesame");

    const asked = llm.requests.length;
    const glossary = { name: "terms.csv", base64: btoa("term,de\nsprocket,SPROCKET\n") };
    const { files } = await retry(id, { files: [2], glossary, settings: { context: "bicycles" } });
    expect(files[2]).toMatchObject({ glossary: "terms.csv", settings: { context: "bicycles" } });
    expect(llm.requests.slice(asked).map(({ system, user }) => system + user)).toEqual([
      expect.stringContaining("SPROCKET"),
    ]);
    expect((await first.post(`/v1/jobs/${id}/retry`, { settings: { base_url: llm.url } })).status).toBe(403);
  });

  test("with another file carries a person's edits to their texts, and a corrupt one replaces nothing", async () => {
    const { id } = await first.translate(
      { "a.txt": "Old start\n\nThe ending" },
      { to: "de", memory: "false" },
    );
    const { segments } = (await first.get(`/v1/jobs/${id}/segments`)).body;
    await first.call("PATCH", `/v1/jobs/${id}/segments`, {
      edits: [{ id: segments[1].id, text: "Das Ende" }],
    });
    const replace = (name, content) => {
      const form = new FormData();
      form.append("file", new Blob([content]), name);
      return retry(id, form);
    };
    expect((await replace("b.docx", "no")).outputs).toMatchObject([
      { input: "a.txt", retryError: { code: "wrong-format" } },
    ]);
    expect(await resultOf(id)).toBe("OLD START\n\nDas Ende");
    await replace("c.txt", "New start\n\nA middle\n\nThe ending");
    expect(await resultOf(id)).toBe("NEW START\n\nA MIDDLE\n\nDas Ende");
    expect((await first.get(`/v1/jobs/${id}/source`)).body).toContain("A middle");
  });

  test("of an in-place job has one undo for all its tries", async () => {
    const files = { ...letters(3, "plain"), "late.txt": "A stubborn one" };
    const path = folderOf("place", files);
    refused.add("stubborn");
    const { id, backupRun } = await first.ended(
      (await first.post("/v1/batches", { path, to: "de", overwrite: true })).body.id,
    );
    refused.clear();
    expect(await retry(id)).toMatchObject({ status: "done", backupRun });
    expect(readFileSync(join(path, "late.txt"), "utf8")).toBe("A STUBBORN ONE");

    expect((await second.post(`/v1/jobs/${id}/restore`)).status).toBe(404);
    const { body } = await first.post(`/v1/jobs/${id}/restore`);
    expect([body.restored.length, body.failed, readTree(path)]).toEqual([4, [], files]);
    expect((await jobOf(id)).restored).toBeDefined();
  });
});

test("a deleted job's text can be taken out of this machine's memory, and is gone from its file", async () => {
  const files = { "a.txt": "A hushed matter" };
  const remembered = async () => {
    const { id, outputs } = await first.translate(files);
    await first.call("DELETE", `/v1/jobs/${id}?forget=true`);
    return outputs[0].report.segments.remembered;
  };
  await first.call("DELETE", `/v1/jobs/${(await first.translate(files)).id}`);
  expect([await remembered(), await remembered()]).toEqual([1, 0]);
  const data = join(cluster.home, "data/isoglot");
  const stores = readdirSync(data).filter((name) => name.startsWith("memory.sqlite"));
  expect(stores).toContain("memory.sqlite");
  await until(() => stores.every((name) => !/hushed/i.test(readFileSync(join(data, name), "latin1"))), {
    seconds: 20,
  });
});

test("two schedules never share an output", async () => {
  const path = folderOf("scheduled", { "a.txt": "Words" });
  folderOf("empty", {});
  const create = async (order, client = first) =>
    (await client.post("/v1/schedules", { cron: "0 0 1 1 *", path, to: "es", ...order })).status;
  expect(await create({})).toBe(201);
  expect(await create({ to: "fr" }, second)).toBe(409);
  expect(await create({ path: "empty", out: "scheduled_translated" })).toBe(409);
  expect([await create({ out: "site/{locale}" }), await create({ to: "fr", out: "site/{locale}" })]).toEqual([
    201, 201,
  ]);
  expect(await create({ to: "it,fr", out: "site" })).toBe(409);

  // This one shares nothing until the first one's folder gains a folder of that name.
  const nested = (
    await first.post("/v1/schedules", {
      cron: "0 0 1 1 *",
      path: "empty",
      to: "fr",
      out: "scheduled_translated/more",
    })
  ).body;
  mkdirSync(join(path, "more"));
  for (const folder of ["scheduled/more", "empty"])
    writeFileSync(join(cluster.home, folder, "b.txt"), "Words");
  const run = await first.ended((await first.post(`/v1/schedules/${nested.id}/run`)).body.id);
  expect([run.status, run.error.code]).toEqual(["failed", "conflict"]);
});
