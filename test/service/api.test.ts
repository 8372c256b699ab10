import { createHmac } from "node:crypto";
import { once } from "node:events";
import { existsSync, mkdirSync, readdirSync, readFileSync, utimesSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import * as deepl from "deepl-node";
import JSZip from "jszip";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { ROOT, readTree, runCli, scratchFolder } from "../support/cli.js";
import { startLlmServer } from "../support/llm-server.mjs";
import { createCluster, latch, until } from "../support/service.mjs";

const REPORT = join(ROOT, "examples/report.docx");
const HOOK_SECRET = "a secret for the tests";

const hooks = [];
const hookServer = createServer(async (request, response) => {
  hooks.push({ headers: request.headers, body: Buffer.concat(await request.toArray()).toString() });
  response.writeHead(hooks.length === 1 ? 500 : 204).end();
});
/** A segment that holds one of these words is answered only when its promise has resolved, or not at all. */
const held = new Map();
const refused = new Set();
let [cluster, llm, api, hookHost] = [];

function hold(word) {
  const { released, release } = latch();
  held.set(word, released);
  return release;
}

beforeAll(async () => {
  await once(hookServer.listen(0, "127.0.0.1"), "listening");
  hookHost = `127.0.0.1:${hookServer.address().port}`;
  llm = await startLlmServer({
    async answer(text) {
      for (const [word, released] of held) if (text.includes(word)) await released;
      if ([...refused].some((word) => text.includes(word))) return "";
      return text.replace(/(<\/?[gx]\d+\/?>|\\.)|[a-z]/g, (letter, kept) => kept ?? letter.toUpperCase());
    },
  });
  cluster = createCluster({
    ISOGLOT_SERVICE_WEBHOOK_HOSTS: hookHost,
    ISOGLOT_SERVICE_WEBHOOK_SECRET: HOOK_SECRET,
  });
  api = await cluster.serve(
    [...llm.flags, "--root", cluster.home, "--retries", "0", "--batch-size", "1", "--offer-model", "pseudo"],
    {
      env: { ISOGLOT_SERVICE_MAX_REQUESTS_PER_MINUTE: "100000" },
    },
  );
});

afterAll(async () => {
  await cluster?.close();
  await llm?.close();
  hookServer.close();
});

const documentXml = async (bytes) => (await JSZip.loadAsync(bytes)).file("word/document.xml").async("string");

describe("jobs", () => {
  test("an uploaded document comes back as the same kind of file, as an attachment", async () => {
    const job = await api.translate({ "report.docx": readFileSync(REPORT) });
    expect(job).toMatchObject({ status: "done", progress: 1, counts: { translated: 1 } });
    expect(job.usage.inputTokens).toBeGreaterThan(0);
    const { headers, bytes } = await api.get(`/v1/jobs/${job.id}/result`);
    expect(headers.get("content-type")).toContain("wordprocessingml.document");
    expect(headers.get("content-disposition")).toBe('attachment; filename="report_translated.docx"');
    const words = (await documentXml(bytes)).match(/(?<=<w:t[^>]*>)[^<]+/g).join(" ");
    expect(words).toMatch(/[A-Z]{4,} [A-Z]{2,} [A-Z]{2,}/);
    expect((await api.get(`/v1/jobs/${job.id}/source`)).bytes).toEqual(readFileSync(REPORT));
  });

  test("many files into many languages make a zip, which names what failed", async () => {
    const files = { "docs/a.md": "# First\n", "docs/b.txt": "Second\n", "broken.docx": "not a document" };
    const job = await api.translate(files, { to: "de,French" });
    expect(job).toMatchObject({ status: "partial", counts: { translated: 4, failed: 2 } });
    const zip = await JSZip.loadAsync((await api.get(`/v1/jobs/${job.id}/result`)).bytes);
    expect(Object.keys(zip.files).sort()).toEqual([
      "de/docs/a.md",
      "de/docs/b.txt",
      "fr/docs/a.md",
      "fr/docs/b.txt",
      "isoglot-report.json",
    ]);
    expect(await zip.file("fr/docs/b.txt").async("string")).toBe("SECOND\n");
    expect(await zip.file("isoglot-report.json").async("string")).toContain("wrong-format");
    expect((await api.get(`/v1/jobs/${job.id}/result?file=1&to=de`)).body).toBe("SECOND\n");
    expect((await api.get(`/v1/jobs/${job.id}/result?file=2&to=de`)).status).toBe(409);
  });

  test("a file's name stays text in headers and zips, and neither it nor the content reaches the log", async () => {
    const job = await api.translate({
      "../../etc/報告 ;$x.txt": "Confidential figures",
      "C:\\up\\..\\b.txt": "Two",
      "UP/b.txt": "Three",
    });
    const { headers } = await api.get(`/v1/jobs/${job.id}/result?file=0`);
    expect(headers.get("content-disposition")).toContain(`filename*=UTF-8''${encodeURIComponent("報告 ;")}`);
    const { bytes } = await api.get(`/v1/jobs/${job.id}/result`);
    const names = Object.values((await JSZip.loadAsync(bytes)).files).map((file) => file.unsafeOriginalName);
    expect(names).toEqual(["etc/報告 ;$x.txt", "up/b.txt", "UP/b (2).txt"]);
    expect(api.output()).toContain(job.id);
    expect(api.output()).not.toMatch(/Confidential|報告/i);
  });

  test("an idempotency key gives the same job for the same request, and refuses another", async () => {
    const send = (text) => api.upload({ "a.txt": text }, { to: "de" }, { "idempotency-key": "order-17" });
    const [first, second] = await Promise.all([send("Once only"), send("Once only")]);
    expect([first.status, second.status]).toEqual([202, 202]);
    expect(second.body.id).toBe(first.body.id);
    expect((await send("Once more")).body.error.code).toBe("conflict");
  });

  test("a glossary and settings travel with the upload", async () => {
    const glossary = ["terms.csv", "term,de\nsprocket,KETTENRAD\n"];
    await api.translate({ "a.txt": "Oil the sprocket" }, { to: "de", glossary, context: "bicycles" });
    const { system, user } = llm.requests.find(({ user }) => user?.includes("Oil the sprocket"));
    expect(system + user).toContain("KETTENRAD");
    expect(system + user).toContain("bicycles");
  });

  test("events tell the progress, and segments fill in while the job runs", async () => {
    const release = hold("tortoise");
    const { id } = (await api.upload({ "race.txt": "The hare\n\nThe tortoise\n" })).body;
    const events = fetch(`${api.url}/v1/jobs/${id}/events`).then((response) => response.text());
    const page = await until(async () => {
      const { body } = await api.get(`/v1/jobs/${id}/segments`);
      return body.segments[0]?.translation && body;
    });
    expect(page.complete).toBe(false);
    expect(page.segments.map(({ translation }) => translation)).toEqual(["THE HARE", undefined]);
    await until(async () => (await api.get(`/v1/jobs/${id}`)).body.stage === "translate");
    expect((await api.get(`/v1/jobs/${id}/result`)).status).toBe(409);

    await api.call("PATCH", `/v1/jobs/${id}/segments`, {
      edits: [{ id: page.segments[0].id, text: "Der Hase" }],
    });
    release();
    const told = (await events).match(/(?<=^data: ).*/gm).map((line) => JSON.parse(line));
    expect(told.some(({ status, progress }) => status === "running" && progress > 0 && progress < 1)).toBe(
      true,
    );
    expect(told.at(-1).status).toBe("done");
    expect((await api.get(`/v1/jobs/${id}/result`)).body).toBe("Der Hase\n\nTHE TORTOISE\n");
  });

  test("an edit is rendered with no provider call, and is used by later jobs", async () => {
    const file = { "a.md": "Press **Start** now.\n\nThen wait.\n" };
    const { id } = await api.translate(file, { to: "de", from: "en" });
    const [segment] = (await api.get(`/v1/jobs/${id}/segments`)).body.segments;
    const edit = (text) =>
      api.call("PATCH", `/v1/jobs/${id}/segments`, { edits: [{ id: segment.id, text }] });
    const asked = llm.requests.length;
    expect((await edit("Jetzt <g1>Start drücken.")).body.error.code).toBe("invalid-translation");
    for (const text of ["Bald <g1>Start</g1> drücken.", "Jetzt <g1>Start</g1> drücken."])
      expect((await edit(text)).status).toBe(200);
    const edited = "Jetzt **Start** drücken.\n\nTHEN WAIT.\n";
    expect((await api.get(`/v1/jobs/${id}/result`)).body).toBe(edited);
    const later = await api.translate(file, { to: "de", from: "en" });
    expect((await api.get(`/v1/jobs/${later.id}/result`)).body).toBe(edited);
    expect(llm.requests.length).toBe(asked);
  });

  test("a partial job becomes whole by a retry, or by an edit", async () => {
    refused.add("stubborn");
    const [first, second] = await Promise.all(
      ["mule", "goat"].map((animal) => api.translate({ "a.txt": `Fine\n\nA stubborn ${animal}\n` })),
    );
    expect([first.status, second.status]).toEqual(["partial", "partial"]);
    expect(first.outputs[0].report.warnings.map(({ code }) => code)).toContain("segment-failed");
    refused.clear();
    expect((await api.post(`/v1/jobs/${first.id}/retry`)).body.attempt).toBe(2);
    expect((await api.ended(first.id)).status).toBe("done");
    expect((await api.post(`/v1/jobs/${first.id}/retry`)).status).toBe(409);

    const { segments } = (await api.get(`/v1/jobs/${second.id}/segments`)).body;
    await api.call("PATCH", `/v1/jobs/${second.id}/segments`, {
      edits: [{ id: segments[1].id, text: "Eine Ziege" }],
    });
    expect((await api.get(`/v1/jobs/${second.id}/result`)).body).toBe("FINE\n\nEine Ziege\n");
    await until(async () => (await api.get(`/v1/jobs/${second.id}`)).body.status === "done");
  });

  test("a job can be cancelled, tried again and deleted with its files", async () => {
    const release = hold("glacier");
    const { id } = (await api.upload({ "a.txt": "A glacier" })).body;
    await until(() => llm.sent().includes("A glacier"));
    expect((await api.post(`/v1/jobs/${id}/cancel`)).body.status).toBe("cancelled");
    release();
    await api.post(`/v1/jobs/${id}/retry`);
    expect((await api.ended(id)).status).toBe("done");
    const stored = join(cluster.home, "data/isoglot/jobs", id);
    expect(readdirSync(stored)).toEqual(["0"]);
    expect((await api.call("DELETE", `/v1/jobs/${id}`)).status).toBe(204);
    expect((await api.get(`/v1/jobs/${id}`)).status).toBe(404);
    expect(existsSync(stored)).toBe(false);
  });

  test("a cancelled overwrite still tells how to undo what it replaced", async () => {
    const release = hold("lingering");
    const path = join(cluster.home, "place");
    mkdirSync(path);
    writeFileSync(join(path, "a.txt"), "A quick one");
    writeFileSync(join(path, "b.txt"), "A lingering one");
    const { id } = (await api.post("/v1/batches", { path, to: "de", overwrite: true })).body;
    await until(() => readTree(path)["a.txt"] === "A QUICK ONE");
    const { backupRun } = (await api.post(`/v1/jobs/${id}/cancel`)).body;
    release();
    await runCli(["backups", "restore", backupRun], { env: cluster.env });
    expect(readTree(path)["a.txt"]).toBe("A quick one");
  });

  test("it takes what ordinary clients send, or says what they forgot", async () => {
    const job = await api.translate({ 'say "hi".txt': "Hello" }, { to: "de", glossary: ["", ""] });
    expect([job.status, job.files[0].name]).toEqual(["done", 'say "hi".txt']);
    const json = { "content-type": "application/json" };
    expect((await api.call("DELETE", `/v1/jobs/${job.id}`, undefined, json)).status).toBe(204);

    const asForm = { "content-type": "application/x-www-form-urlencoded" };
    const mistyped = await api.call("POST", "/v1/translate", { text: "Hello", to: "de" }, asForm);
    expect(mistyped.body.error.message).toContain("Content-Type: application/json");
    const named = await api.upload({ "a.txt": "Hello" }, { to: "de", glossary: "terms.csv" });
    expect([named.status, named.body.error.message]).toEqual([403, expect.stringContaining("@terms.csv")]);
  });

  test("the list comes in pages, newest first", async () => {
    const ids = [];
    for (const text of ["One", "Two", "Three"]) ids.unshift((await api.translate({ "a.txt": text })).id);
    const first = (await api.get("/v1/jobs?limit=2")).body;
    const second = (await api.get(`/v1/jobs?limit=1&before=${first.next}`)).body;
    expect([...first.jobs, ...second.jobs].map(({ id }) => id)).toEqual(ids);
  });

  test("a webhook is signed, and sent again until it is accepted", async () => {
    const job = await api.translate(
      { "a.txt": "Tell me" },
      { to: "de", webhook: `http://${hookHost}/ended` },
    );
    const { headers, body } = await until(() => hooks[1]);
    expect(JSON.parse(body)).toMatchObject({ type: "job.finished", data: { id: job.id, status: "done" } });
    const signed = `${headers["webhook-id"]}.${headers["webhook-timestamp"]}.${body}`;
    expect(headers["webhook-signature"]).toBe(
      `v1,${createHmac("sha256", HOOK_SECRET).update(signed).digest("base64")}`,
    );
  });

  test.each([
    [{}, 400, "usage"],
    [{ to: "klingonese" }, 400, "unknown-language"],
    [{ to: "de", layout: "sideways" }, 400, "invalid-setting"],
    [{ to: "de", stile: "formal" }, 400, "invalid-setting"],
    [{ to: "de", settings: "[" }, 400, "usage"],
  ])("an upload with %j is refused, and leaves no file", async (fields, status, code) => {
    const stored = () => readdirSync(join(cluster.home, "data/isoglot/jobs"));
    const before = stored();
    const reply = await api.upload({ "a.txt": "Hello" }, fields);
    expect([reply.status, reply.body.error.code]).toEqual([status, code]);
    expect(stored()).toEqual(before);
  });
});

describe("text, and what the service says of itself", () => {
  test("text is translated at once, by the model that the request chose, and enters the history", async () => {
    const { body } = await api.post("/v1/translate", { text: ["Good morning", ""], to: "de,fr" });
    expect(body.translations.map(({ to, text }) => [to, text])).toEqual([
      ["de", "GOOD MORNING"],
      ["fr", "GOOD MORNING"],
      ["de", ""],
      ["fr", ""],
    ]);
    const pseudo = await api.post("/v1/translate", { text: "Good night", to: "de", model: "pseudo" });
    expect(pseudo.body.translations[0].provider).toBe("pseudo");
    expect((await api.get("/v1/history")).body.history).toContainEqual(
      expect.objectContaining({ type: "text", source: "Good night" }),
    );
    expect((await api.post("/v1/translate", { text: "a".repeat(100_001), to: "de" })).status).toBe(413);
  });

  test("it detects a language, and lists formats and languages", async () => {
    const text = "Les enfants jouent dans le jardin pendant que leurs parents préparent le dîner.";
    expect((await api.post("/v1/detect", { text })).body).toMatchObject({ language: "fr", script: "Latn" });
    expect((await api.get("/v1/formats")).body.formats.flatMap(({ extensions }) => extensions)).toContain(
      ".docx",
    );
    expect((await api.get("/v1/languages")).body.languages).toContainEqual(
      expect.objectContaining({ tag: "ar", direction: "rtl" }),
    );
  });

  test("it has probes, metrics and an OpenAPI document with its page", async () => {
    await api.translate({ "a.txt": "Count me" });
    for (const path of ["/health", "/ready"]) expect((await api.get(path)).body).toEqual({ status: "ok" });
    await until(async () =>
      /^isoglot_jobs_total\{status="done"\} [1-9]/m.test((await api.get("/metrics")).body),
    );
    const { paths } = (await api.get("/openapi.json")).body;
    expect(
      paths["/v1/jobs"].post.requestBody.content["multipart/form-data"].schema.properties,
    ).toHaveProperty("layout");
    expect((await api.get("/docs/")).body).toContain("swagger-ui");
  });
});

describe("other services' clients", () => {
  const client = () =>
    new deepl.DeepLClient("any-key", { serverUrl: api.url, maxRetries: 0, minTimeout: 120_000 });

  test("the official DeepL client translates text, markup and a document", async () => {
    const [first, second] = await client().translateText(
      ["The weather is lovely today, is it not?", "Bye"],
      null,
      "pt-BR",
      { formality: "more" },
    );
    expect([first.text, first.detectedSourceLang, second.text]).toEqual([
      "THE WEATHER IS LOVELY TODAY, IS IT NOT?",
      "en",
      "BYE",
    ]);
    for (const tagHandling of ["html", "xml"]) {
      expect((await client().translateText("Some <b>bold</b> words", "en", "de", { tagHandling })).text).toBe(
        "SOME <b>BOLD</b> WORDS",
      );
    }
    expect((await client().getTargetLanguages()).map(({ code }) => code)).toContain("en-US");
    expect((await client().getUsage()).character.count).toBeGreaterThan(40);

    const output = join(scratchFolder(), "out.docx");
    expect((await client().translateDocument(REPORT, output, "en", "de")).done()).toBe(true);
    expect(await documentXml(readFileSync(output))).toMatch(/[A-Z]{4,} [A-Z]{2,} [A-Z]{2,}/);
  });

  test("a DeepL client is told of a loss, and of a wrong document key", async () => {
    refused.add("obstinate");
    await expect(client().translateText("An obstinate one", "en", "de")).rejects.toThrow(/not translated/);
    const { documentId } = await client().uploadDocument(Buffer.from("Hello"), "en", "de", {
      filename: "a.txt",
    });
    expect((await api.post(`/v2/document/${documentId}/result`, { document_key: "wrong" })).status).toBe(404);
  });

  test("the simple API translates text and data, and tells its history and settings", async () => {
    const text = await api.post("/translate", { text: "Simple words", lang: "de" });
    expect(text.body.contents).toMatchObject([
      { mime: "text/plain", format: "raw", original: "Simple words", translated: "SIMPLE WORDS" },
    ]);
    expect((await api.get("/histories")).body).toContainEqual(
      expect.objectContaining({ type: "text", src: "Simple words", dest: "SIMPLE WORDS" }),
    );
    const data = await api.post("/translate", { data_base64: readFileSync(REPORT, "base64"), lang: "de" });
    expect(await documentXml(Buffer.from(data.body.contents[0].translated, "base64"))).toMatch(
      /[A-Z]{4,} [A-Z]{2,}/,
    );
    expect((await api.get("/settings")).body.formal_keys).toContain("formal");
    expect((await api.post("/translate", { lang: "de" })).body).toEqual({
      error: "Send one of text, data and data_base64.",
    });
  });
});

describe("the command line", () => {
  test("--remote translates words and a folder, and `jobs` finds them", async () => {
    const cwd = scratchFolder({ "docs/a.md": "# Remote\n", "docs/logo.bin": "\0\0" });
    const run = (...args) => runCli([...args, "--remote", api.url], { cwd });
    expect((await run("--to", "de", "far", "away")).stdout).toBe("FAR AWAY\n");
    expect((await run("docs", "--to", "de")).code).toBe(0);
    expect(readTree(join(cwd, "docs_translated"))).toEqual({
      "a.md": expect.stringMatching(/^# .*REMOTE/),
      "logo.bin": "\0\0",
    });

    const [{ id }] = JSON.parse((await run("jobs", "list", "--json")).stdout).jobs;
    expect((await run("jobs", "download", id)).stdout).toBe("a_translated.md\n");
    expect(await run("docs", "--to", "de", "--provider", "pseudo")).toMatchObject({
      code: 2,
      stderr: expect.stringContaining("--provider"),
    });
  });

  test("--remote copies a build tool's file across, and again once it has changed", async () => {
    const [before, after] = ["Some words", "Other words"].map((description) =>
      JSON.stringify({ description }),
    );
    const cwd = scratchFolder({ "docs/package.json": before });
    const mirror = async () => {
      await runCli(["docs", "--to", "de", "--remote", api.url], { cwd });
      return readTree(join(cwd, "docs_translated"));
    };
    expect(await mirror()).toEqual({ "package.json": before });
    utimesSync(join(cwd, "docs_translated/package.json"), 0, 0);
    writeFileSync(join(cwd, "docs/package.json"), after);
    expect(await mirror()).toEqual({ "package.json": after });
  });

  test("a second service stops cleanly as soon as it starts, and leaves the first one's Redis running", async () => {
    const redisId = () => readFileSync(join(cluster.home, "data/isoglot/redis/pid"), "utf8");
    const before = redisId();
    const second = await cluster.serve(llm.flags);
    expect(await second.kill("SIGTERM")).toBe(0);
    expect(second.output()).not.toContain("ERR_IPC");
    expect(redisId()).toBe(before);
  });

  test("SIGTERM lets a job finish, stops the service's own Redis, and a restart finds the job", async () => {
    const release = hold("farewell");
    const { id } = (await api.upload({ "a.txt": "A farewell" })).body;
    await until(() => llm.sent().includes("A farewell"));
    const stopped = api.kill("SIGTERM");
    await until(() => api.output().includes("Stopping"));
    release();
    expect(await stopped).toBe(0);
    expect(existsSync(join(cluster.home, "data/isoglot/redis/pid"))).toBe(false);

    api = await cluster.serve([...llm.flags, "--no-worker"]);
    expect((await api.get(`/v1/jobs/${id}/result`)).body).toBe("A FAREWELL");
  });
});
