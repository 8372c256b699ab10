import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { createServer } from "node:http";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, beforeAll, expect, test, vi } from "vitest";
import { sha256 } from "../hash.js";
import { ensurePack, isPackInstalled } from "./ensure-pack.js";

const cache = mkdtempSync(join(tmpdir(), "isoglot-packs-"));
const requests = [];
const hub = createServer((request, response) => {
  requests.push(request.url);
  if (request.url.includes("moved"))
    response.writeHead(302, { location: "/file", "x-linked-etag": `"${sha256("other")}"` });
  response.end("weights");
});

beforeAll(async () => {
  await new Promise((listening) => hub.listen(0, "127.0.0.1", listening));
  vi.stubEnv("HF_ENDPOINT", `http://127.0.0.1:${hub.address().port}`);
  vi.stubEnv("XDG_CACHE_HOME", cache);
});

afterAll(() => {
  hub.close();
  rmSync(cache, { recursive: true });
});

const packOf = (name, source) => ({
  name,
  version: "1",
  description: "a model",
  sources: [{ kind: "hub", repo: "a/b", file: name, ...source }],
});

test("a pack asked for twice at once is fetched once, with progress", async () => {
  const pack = packOf("once", { sha256: sha256("weights") });
  const onProgress = vi.fn();
  const [first, second] = await Promise.all([
    ensurePack(pack, { onProgress }),
    ensurePack(pack, { onProgress }),
  ]);
  expect(second).toBe(first);
  expect(readFileSync(join(first, "once"), "utf8")).toBe("weights");
  expect(requests.filter((url) => url.endsWith("once"))).toHaveLength(1);
  expect(onProgress).toHaveBeenLastCalledWith({ stage: "download", detail: "once", done: 1, total: 1 });
});

test("a file that differs from its pinned or its stated digest is not installed", async () => {
  for (const pack of [packOf("pinned", { sha256: sha256("other") }), packOf("moved", {})]) {
    await expect(ensurePack(pack)).rejects.toThrow("does not match its checksum");
    expect(isPackInstalled(pack)).toBe(false);
  }
});

test("a tarball that differs from its pinned integrity is not installed", async () => {
  const pack = {
    ...packOf("tarball"),
    sources: [{ kind: "npm", name: "fastest-levenshtein", version: "1.0.16", integrity: "sha512-other" }],
  };
  await expect(ensurePack(pack)).rejects.toThrow("does not match its pinned checksum");
  expect(isPackInstalled(pack)).toBe(false);
});

test("offline, a missing pack names the command that fetches it", async () => {
  await expect(ensurePack(packOf("absent"), { offline: true })).rejects.toThrow("`isoglot setup absent`");
});
