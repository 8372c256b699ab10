import { readdirSync } from "node:fs";
import { translateText } from "@isoglot/library";
import { expect, test, vi } from "vitest";
import { scratchFolder } from "../support/cli.js";
import { pretendTranslation } from "../support/llm-server.mjs";
import { open, refusal, sentences, serve, translateWith } from "./setup.js";

const german = (text) => pretendTranslation(text, "de");

test("duplicates and segments with nothing to translate are not sent, and edge spaces come back", async () => {
  const server = await serve();
  const run = await open(server.settings);
  const { texts, counts } = await run([
    " Open\n",
    " Open\n",
    "12.5%",
    "{count}",
    "https://example.com/a",
    { text: " Open\n", context: { meaning: "adjective" } },
  ]);
  expect(texts).toEqual([" Bcra\n", " Bcra\n", "12.5%", "{count}", "https://example.com/a", " Bcra\n"]);
  expect(counts).toEqual({ total: 6, translated: 3, remembered: 0, skipped: 3, failed: 0 });
  await run([" Open\n"]);
  expect(server.sent()).toEqual(["Open", "Open"]);
});

test("batches keep document order and both limits, and a long segment goes alone", async () => {
  const server = await serve();
  const texts = [...sentences(5), "Long words. ".repeat(40).trim(), ...sentences(1, 200)];
  await translateWith({ ...server.settings, batch_size: 3, max_tokens_per_batch: 50, concurrency: 1 }, texts);
  expect(server.requests.map(({ segments }) => segments.length)).toEqual([3, 2, 1, 1]);
  expect(server.sent()).toEqual(texts);
});

test("each segment is given its context, and OCR slips and readings come back", async () => {
  const answer = (text) =>
    text === "He11o" ? { text: "Hallo", corrected: "Hello", reading: "heh-loh" } : german(text);
  const server = await serve({ answer });
  const { translations } = await translateWith({ ...server.settings, batch_size: 3 }, [
    { text: "Open", context: { key: "shop.status", comment: "On a door" }, maxLength: 8 },
    { text: "Hi {userName}", context: { heading: "Greetings", role: "title" } },
    { text: "He11o", fromOcr: true, wantsReading: true, context: { heading: "Greetings" } },
    "It is over.",
  ]);
  const noteOf = (text) =>
    server.requests.flatMap(({ segments }) => segments).find((segment) => segment.text === text).note;
  expect(noteOf("Open")).toBe("key shop.status; comment: On a door; at most 8 characters");
  expect(noteOf("Hi <x1/>")).toBe("title; under: Greetings; x1={userName}");
  expect(noteOf("He11o")).toMatch(/^OCR; reading/);
  expect(noteOf("It is over.")).toBe("after: He11o");
  expect(translations.s2).toEqual({
    text: "Hallo",
    origin: "provider",
    corrected: "Hello",
    reading: "heh-loh",
  });
});

test("translators of one engine share batches, but different owners never do", async () => {
  const server = await serve();
  const [a, b, other] = await Promise.all([
    open(server.settings),
    open(server.settings),
    open(server.settings, { owner: "other" }),
  ]);
  const outcomes = await Promise.all([a(["One", "Both"]), b(["Both", "Two"]), other(["Both"])]);
  expect(server.requests.map(({ segments }) => segments.map(({ text }) => text).join()).sort()).toEqual([
    "Both",
    "One,Both,Two",
  ]);
  const paid = server.requests.reduce((sum, { content }) => sum + Math.ceil(content.length / 4), 0);
  expect(outcomes.reduce((sum, { usage }) => sum + usage.outputTokens, 0)).toBe(paid);
});

test("translators of one engine share its concurrency", async () => {
  const server = await serve({ latency: () => 30 });
  const settings = { ...server.settings, batch_size: 1, concurrency: 3 };
  await Promise.all(["de", "fr", "it"].map((to) => translateWith(settings, sentences(5), { to })));
  expect([server.requests.length, server.load.peak <= 3]).toEqual([15, true]);
});

test("a cancelled job does not fail another's segments, and its own are no longer sent", async () => {
  const controller = new AbortController();
  const server = await serve({ respond: () => controller.abort(), latency: () => 50 });
  const settings = { ...server.settings, batch_size: 2, concurrency: 1, brief: false };
  const [a, b] = await Promise.all([open(settings), open(settings)]);
  const cancelled = a(["Both", ...sentences(9)], { signal: controller.signal });
  const kept = b(["Both", "Mine"]);
  await expect(cancelled).rejects.toMatchObject({ name: "AbortError" });
  expect((await kept).texts).toEqual(["Obgu", "Zvar"]);
  expect(server.sent()).toEqual(["Both", sentences(1)[0], "Mine"]);
});

test("concurrency goes up while all is well", async () => {
  // The first round is answered; the second is held until it has outgrown the first.
  let resolve = () => {};
  const outgrown = new Promise((done) => {
    resolve = done;
  });
  const server = await serve({
    async respond() {
      if (server.load.now > 80) resolve();
      if (server.requests.length > 64) await outgrown;
    },
  });
  expect((await translateWith({ ...server.settings, batch_size: 1 }, sentences(200))).counts.translated).toBe(
    200,
  );
  expect(server.load.peak).toBeLessThanOrEqual(128);
});

test("concurrency comes down to what a server accepts, so that the 429s end", async () => {
  let busy = 0;
  const server = await serve({
    async respond() {
      if (busy >= 6) return refusal(429, "Too many");
      busy++;
      await new Promise((resume) => setTimeout(resume, 25));
      busy--;
    },
  });
  const { counts } = await translateWith({ ...server.settings, batch_size: 1 }, sentences(150));
  expect(counts.translated).toBe(150);
  expect(server.requests.length).toBeLessThan(150 + 150);
});

test("a rate limiter is asked before each request, and obeyed", async () => {
  const server = await serve();
  const asked = [];
  const rateLimiter = {
    reserve: async (request) => (asked.push([request, server.requests.length]) < 3 ? 10 : 0),
  };
  await translateWith(
    { ...server.settings, key: "secret-key", requests_per_minute: 7 },
    sentences(2),
    {},
    { rateLimiter },
  );
  expect(asked.map(([, sent]) => sent)).toEqual([0, 0, 0]);
  expect(asked[0][0]).toMatchObject({ requestsPerMinute: 7, account: expect.not.stringContaining("secret") });
});

test("a token budget stops a run, and the same command goes on from there", async () => {
  const server = await serve();
  const settings = { ...server.settings, memory: true, batch_size: 10, token_budget: 900, brief: false };
  const first = await translateWith(settings, sentences(60));
  expect(first.usage.inputTokens + first.usage.outputTokens).toBeLessThanOrEqual(900);
  expect(first.codes).toEqual(["budget-reached"]);
  const second = await translateWith(settings, sentences(60));
  expect(second.counts).toMatchObject({ remembered: first.counts.translated, failed: 0 });
  expect(server.sent().sort()).toEqual(sentences(60));
});

test("a dry run foretells the requests and tokens, and calls and writes nothing", async () => {
  const home = scratchFolder();
  vi.stubEnv("XDG_DATA_HOME", home);
  const server = await serve();
  const settings = { ...server.settings, memory: true, batch_size: 10 };
  const dry = await translateWith(settings, sentences(25), {}, { dryRun: true });
  expect([server.requests, server.studies, readdirSync(home)]).toEqual([[], [], []]);
  const real = await translateWith(settings, sentences(25));
  expect(dry.usage.requests).toBe(real.usage.requests);
  // What the study will find can only be supposed.
  for (const side of ["inputTokens", "outputTokens"])
    expect(Math.abs(dry.usage[side] / real.usage[side] - 1)).toBeLessThan(0.3);
  expect((await translateWith(settings, sentences(30), {}, { dryRun: true })).counts).toMatchObject({
    remembered: 25,
    translated: 5,
  });
  vi.unstubAllEnvs();
});

test("a document too long to be under way at once loses no segment, and warns of the whole once", async () => {
  const lines = Array.from({ length: 50_010 }, (_, index) => `Line ${index % 7}`);
  const { text, warnings, segments } = await translateText(lines.join("\n\n"), {
    from: "en",
    to: "de",
    provider: { translate: async (line) => line.toUpperCase() },
    settings: { style: "formal", memory: false },
  });
  expect(text === lines.join("\n\n").toUpperCase()).toBe(true);
  expect([segments.total, warnings.map(({ code }) => code)]).toEqual([50_010, ["option-ignored"]]);
});
