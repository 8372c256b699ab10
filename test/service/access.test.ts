import { once } from "node:events";
import {
  mkdirSync,
  readdirSync,
  readFileSync,
  realpathSync,
  symlinkSync,
  utimesSync,
  writeFileSync,
} from "node:fs";
import { request } from "node:http";
import { join } from "node:path";
import { SETTINGS_BY_KEY } from "@isoglot/model";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { readTree, runCli, UPPER } from "../support/cli.js";
import { clientOf, createCluster, until } from "../support/service.mjs";

const KEYS = ["first-key-of-the-tests", "second-key-of-the-tests", "third-key-of-the-tests"];
let [cluster, api, first, second, root, outside] = [];

function write(folder, files) {
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(join(folder, name, ".."), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
}

beforeAll(async () => {
  cluster = createCluster({
    ISOGLOT_API_KEYS: KEYS.join(","),
    ISOGLOT_SERVICE_MAX_UPLOAD_MB: "1",
    ISOGLOT_SERVICE_MAX_REQUESTS_PER_MINUTE: "1500",
  });
  [root, outside] = ["root", "outside"].map((name) => join(realpathSync(cluster.home), name));
  write(root, { "docs/a.txt": "Inside" });
  write(outside, { "secret.txt": "Outside" });
  await cluster.redis();
  api = await cluster.serve(["--provider", UPPER, "--root", root, "--allowed-host", "translate.example"]);
  [first, second] = KEYS.map((key) => clientOf(api.url, key));
});
afterAll(() => cluster?.close());

const batch = async (body) =>
  first.ended((await first.post("/v1/batches", { to: "de", ...body })).body.id, { every: 200 });

describe("who may call", () => {
  test("it refuses to listen beyond this machine without keys", async () => {
    const { code, stderr } = await runCli(["serve", "--host", "0.0.0.0", "--port", "0"]);
    expect([code, stderr]).toEqual([2, expect.stringContaining("ISOGLOT_API_KEYS")]);
  });

  test("every route but the probes and the documentation needs a key", async () => {
    const { paths } = (await api.get("/openapi.json")).body;
    const wrong = clientOf(api.url, "not-one-of-the-keys");
    for (const [path, methods] of Object.entries(paths)) {
      for (const method of Object.keys(methods)) {
        const { status } = await wrong.call(method.toUpperCase(), path.replace("{id}", "0"));
        expect(status, path).toBe(/^\/(health|ready)/.test(path) ? 200 : /^\/v[23]/.test(path) ? 403 : 401);
      }
    }
  });

  test("another host name, or another site's page, is refused", async () => {
    const statusWith = async (headers) => {
      const [response] = await once(request(`${api.url}/health`, { headers }).end(), "response");
      return response.resume().statusCode;
    };
    expect(await statusWith({ host: "rebound.example" })).toBe(403);
    expect(await statusWith({ host: "127.0.0.1.rebound.example" })).toBe(403);
    expect(await statusWith({ origin: "http://other.example" })).toBe(403);
    expect(await statusWith({ origin: "null" })).toBe(403);
    const crossSite = { "sec-fetch-site": "cross-site" };
    expect(await statusWith({ ...crossSite, "sec-fetch-dest": "image" })).toBe(403);
    expect(await statusWith({ ...crossSite, "sec-fetch-dest": "document" })).toBe(200);
    expect(await statusWith({ origin: api.url })).toBe(200);
    expect(await statusWith({ host: "translate.example", origin: "https://translate.example" })).toBe(200);
  });

  test("a key sees only its own jobs, history, schedules and approved edits", async () => {
    const order = [{ "a.txt": "Private words" }, { to: "de", from: "en" }];
    const { id } = await first.translate(...order);
    const [segment] = (await first.get(`/v1/jobs/${id}/segments`)).body.segments;
    await first.call("PATCH", `/v1/jobs/${id}/segments`, {
      edits: [{ id: segment.id, text: "Private Worte" }],
    });
    const schedule = (await first.post("/v1/schedules", { cron: "0 0 1 1 *", path: "docs", to: "de" })).body;
    await until(async () => (await first.get("/v1/history")).body.history.length === 1);

    for (const path of ["", "/result", "/source", "/segments", "/events"]) {
      expect((await second.get(`/v1/jobs/${id}${path}`)).status).toBe(404);
    }
    for (const path of [`jobs/${id}`, `schedules/${schedule.id}`])
      expect((await second.call("DELETE", `/v1/${path}`)).status).toBe(404);
    for (const name of ["jobs", "history", "schedules"])
      expect((await second.get(`/v1/${name}`)).body[name]).toEqual([]);
    const resultFor = async (client) =>
      (await client.get(`/v1/jobs/${(await client.translate(...order)).id}/result`)).body;
    expect([await resultFor(first), await resultFor(second)]).toEqual(["Private Worte", "PRIVATE WORDS"]);
  });
});

describe("what a request may name", () => {
  test.each([
    { provider: UPPER },
    { base_url: "http://127.0.0.1:9/v1" },
    { model: "local:/some/folder" },
    { settings: JSON.stringify({ audio: { whisper_model: "/some/file" } }) },
    { "ocr.font_path": "/some/file" },
    { glossary: "/some/file.csv" },
    { webhook: "http://hooks.example/ended" },
  ])("%j is refused", async (fields) => {
    const { status, body } = await first.upload({ "a.txt": "Hello" }, { to: "de", ...fields });
    expect([status, body.error.code]).toEqual([403, "forbidden"]);
  });

  test("no setting that a request may give is a path", () => {
    expect([...SETTINGS_BY_KEY].filter(([, { remote, path }]) => remote && path)).toEqual([]);
  });

  test("nothing outside the roots is read or written, by a path or through a link", async () => {
    symlinkSync(outside, join(root, "door"));
    for (const body of [
      { path: outside },
      { path: "../outside" },
      { path: "door" },
      { path: "docs", out: outside },
      { path: "docs", out: "door/{locale}" },
      { path: "docs", out: "{dir}/../../outside/{name}.{ext}" },
      { path: root },
    ]) {
      expect((await first.post("/v1/batches", { to: "de", ...body })).status, JSON.stringify(body)).toBe(403);
    }
    expect((await first.post("/translate", { data: join(outside, "secret.txt") })).status).toBe(403);

    write(root, { "linked/sub/a.txt": "Inside", "linked_translated/keep": "" });
    symlinkSync(join(outside, "secret.txt"), join(root, "linked/b.txt"));
    symlinkSync(outside, join(root, "linked_translated/sub"));
    const { outputs } = await batch({ path: "linked" });
    expect(outputs.map(({ status, error }) => [status, error?.code])).toEqual([
      ["skipped", undefined],
      ["failed", "forbidden"],
    ]);
    expect(readTree(outside)).toEqual({ "secret.txt": "Outside" });
  });
});

describe("folders on the server", () => {
  test("a batch mirrors a folder, and a second one finds nothing to do", async () => {
    write(
      join(root, "many"),
      Object.fromEntries(Array.from({ length: 45 }, (_, index) => [`${index}.txt`, `Note ${index}`])),
    );
    expect(await batch({ path: "many", out: "i18n/{locale}", to: ["de", "fr"] })).toMatchObject({
      status: "done",
      counts: { translated: 90 },
    });
    expect(readFileSync(join(root, "i18n/fr/44.txt"), "utf8")).toBe("NOTE 44");
    expect(await batch({ path: "many", out: "i18n/{locale}", to: ["de", "fr"] })).toMatchObject({
      counts: { unchanged: 90 },
      outputs: [],
    });
  });

  test("overwrite keeps backups that one command restores", async () => {
    const files = Object.fromEntries(
      Array.from({ length: 25 }, (_, index) => [`${index}.txt`, `Old ${index}`]),
    );
    write(join(root, "place"), files);
    const { backupRun } = await batch({ path: "place", overwrite: true });
    expect(readTree(join(root, "place"))["24.txt"]).toBe("OLD 24");
    await runCli(["backups", "restore", backupRun], { env: cluster.env });
    expect(readTree(join(root, "place"))).toEqual(files);
  });

  test("a batch spares a file that another machine's worker is writing, and clears an old one", async () => {
    // No process has so high an id.
    const [fresh, old] = ["a", "b"].map((letter) => `.isoglot-99999999-${letter}.tmp`);
    write(join(root, "shared"), { "a.txt": "Text", [fresh]: "", [old]: "" });
    utimesSync(join(root, "shared", old), 0, 0);
    await batch({ path: "shared", overwrite: true });
    expect(readdirSync(join(root, "shared")).sort()).toEqual([fresh, "a.txt"]);
  });

  test("the simple API gives an entry for each file of a folder, each time", async () => {
    for (const format of ["path", "base64"]) {
      const { contents } = (
        await first.post("/translate", { data: "docs", lang: "de", response_format: format })
      ).body;
      const translated = format === "path" ? join(root, "docs_translated/a.txt") : btoa("INSIDE");
      expect(contents).toMatchObject([{ mime: "text/plain", format, translated }]);
    }
  });

  test("a schedule fires, picks up only the new file, and can be paused, run and deleted", async () => {
    write(root, { "inbox/old.txt": "Old news" });
    const cli = (...args) =>
      runCli(["schedules", ...args, "--remote", api.url], { env: { ISOGLOT_REMOTE_KEY: KEYS[0] } });
    const id = (
      await cli("create", "inbox", "--to", "de", "--cron", "* * * * * *", "--time-zone", "Asia/Tokyo")
    ).stdout.trim();
    const runs = async () => (await first.get(`/v1/schedules/${id}/runs`)).body.runs;
    const working = async () => (await runs()).filter(({ counts }) => counts?.translated);
    await until(async () => (await working()).length === 1, { every: 300 });
    write(root, { "inbox/new.txt": "New news" });
    const [run] = await until(async () => (await working()).length === 2 && working(), { every: 300 });
    expect(run.counts).toEqual({ translated: 1, unchanged: 1 });
    expect((await first.get(`/v1/jobs/${run.job}`)).body.outputs).toMatchObject([
      { input: join(root, "inbox/new.txt") },
    ]);

    expect((await first.post(`/v1/schedules/${id}/pause`)).body).toMatchObject({
      paused: true,
      timeZone: "Asia/Tokyo",
    });
    const job = await until(async () => (await first.post(`/v1/schedules/${id}/run`)).body.id, {
      every: 300,
    });
    expect((await first.ended(job)).counts).toEqual({ unchanged: 2 });
    expect((await cli("delete", id)).code).toBe(0);
    expect((await first.get(`/v1/schedules/${id}`)).status).toBe(404);
  });

  test.each([{ cron: "9" }, { cron: "61 * * * *" }, { cron: "0 0 * * *", timeZone: "Mars/Olympus" }])(
    "a schedule at %j is refused",
    async (timing) => {
      expect((await first.post("/v1/schedules", { path: "docs", to: "de", ...timing })).body.error.code).toBe(
        "usage",
      );
    },
  );
});

describe("limits", () => {
  test.each([1.2, 8])("an upload of %s MB past the limit gets 413", async (megabytes) => {
    const { status, body } = await first.upload({
      "big.txt": Buffer.alloc(Math.round(megabytes * 2 ** 20), "a"),
    });
    expect([status, body.error.message]).toEqual([413, expect.stringContaining("1 MB")]);
  });

  test("a key past its rate gets 429, and others do not", async () => {
    const third = clientOf(api.url, KEYS[2]);
    const refusal = await until(
      async () =>
        (await Promise.all(Array.from({ length: 100 }, () => third.get("/v1/jobs/0")))).find(
          ({ status }) => status === 429,
        ),
      { every: 0 },
    );
    expect(refusal.body.error.code).toBe("rate-limited");
    expect(Number(refusal.headers.get("retry-after"))).toBeGreaterThan(0);
    expect((await second.get("/v1/jobs")).status).toBe(200);
  });
});
