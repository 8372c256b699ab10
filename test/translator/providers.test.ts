import { join } from "node:path";
import { anthropic } from "@isoglot/library";
import { mergeSettings, noUsage } from "@isoglot/model";
import { listProviderModels } from "@isoglot/providers/models";
import { askForJson, openModels } from "@isoglot/translator";
import { afterEach, beforeEach, describe, expect, test, vi } from "vitest";
import { readTree, runCli, scratchFolder } from "../support/cli.js";
import { pretendTranslation } from "../support/llm-server.mjs";
import { open, refusal, sentences, serve, translateWith } from "./setup.js";

const KEY = "sk-test-0123456789";
const german = (text) => pretendTranslation(text, "de");

beforeEach(() => {
  vi.stubEnv("XDG_DATA_HOME", scratchFolder());
  vi.stubEnv("XDG_CACHE_HOME", scratchFolder());
});
afterEach(() => vi.unstubAllEnvs());

const geminiError = (code, message, details) => ({
  status: code,
  body: { error: { code, message, details } },
});

const PROTOCOLS = [
  {
    provider: "openai",
    base: "/v1",
    schemaOf: (body) => body.response_format.json_schema.schema,
    badKey: refusal(401, `Incorrect API key provided: ${KEY}`),
    noCredit: refusal(429, "You exceeded your quota", { code: "insufficient_quota" }),
    slowDown: refusal(429, "Slow down", {}, { "retry-after-ms": "700" }),
    refused: { choices: [{ message: { content: null, refusal: "No." }, finish_reason: "stop" }] },
  },
  {
    provider: "anthropic",
    base: "",
    schemaOf: (body) => body.output_config.format.schema,
    badKey: refusal(401, `Incorrect API key provided: ${KEY}`, { type: "authentication_error" }),
    noCredit: refusal(400, "You exceeded your quota", { type: "billing_error" }),
    slowDown: refusal(429, "Slow down", {}, { "retry-after": "0.7" }),
    refused: { content: [], stop_reason: "refusal", usage: { input_tokens: 1, output_tokens: 0 } },
  },
  {
    provider: "gemini",
    base: "",
    schemaOf: (body) => body.generationConfig.responseJsonSchema,
    badKey: geminiError(400, `Incorrect API key provided: ${KEY}`, [{ reason: "API_KEY_INVALID" }]),
    noCredit: geminiError(429, "You exceeded your quota", [
      { violations: [{ quotaId: "RequestsPerDayPerProject" }] },
    ]),
    slowDown: geminiError(429, "You exceeded your quota", [
      { violations: [{ quotaId: "RequestsPerMinute" }] },
      { retryDelay: "0.7s" },
    ]),
    refused: { promptFeedback: { blockReason: "SAFETY" } },
  },
];

describe.each(PROTOCOLS)("$provider through its SDK", (protocol) => {
  const { provider, base, schemaOf } = protocol;
  const settingsFor = (server) => ({ provider, base_url: server.origin + base, model: "m1", key: KEY });

  test("translates a batch with structured output, and counts its tokens", async () => {
    const server = await serve();
    const { texts, usage } = await translateWith(settingsFor(server), sentences(3));
    expect(texts).toEqual(sentences(3).map(german));
    const [request] = server.requests;
    expect(Object.values(request.headers).join()).toContain(KEY);
    expect(schemaOf(request.body).required).toEqual(["t"]);
    expect(JSON.stringify(request.body)).not.toContain("temperature");
    expect(usage).toEqual({
      requests: 1,
      inputTokens: Math.ceil((request.system + request.user).length / 4),
      outputTokens: Math.ceil(request.content.length / 4),
    });
  });

  test("an answer cut off at the token limit is never kept", async () => {
    const server = await serve({ respond: () => ({ content: '{"t":["1|Cnepry 100 yrsg', cut: true }) });
    const { texts, warnings } = await translateWith(settingsFor(server), sentences(1));
    expect(texts).toEqual([undefined]);
    expect(warnings).toMatchObject([
      { code: "segment-failed", place: "line 1", message: expect.stringContaining("cut off") },
    ]);
  });

  test("a refused segment costs only itself", async () => {
    const respond = ({ user }) => user.includes("102") && { status: 200, body: protocol.refused };
    const { counts, warnings } = await translateWith(settingsFor(await serve({ respond })), sentences(4));
    expect(counts).toMatchObject({ translated: 3, failed: 1 });
    expect(warnings).toMatchObject([{ place: "line 3", message: expect.stringContaining("refused") }]);
  });

  test.each([
    ["badKey", "provider-auth", "Incorrect API key provided: [key]"],
    ["noCredit", "provider-credit", "You exceeded your quota"],
  ])("%s stops at once with the provider's words", async (name, code, words) => {
    const server = await serve({ respond: () => protocol[name] });
    const failing = translateWith(settingsFor(server), sentences(2));
    await expect(failing).rejects.toMatchObject({ code, message: expect.stringContaining(words) });
    expect(server.requests).toHaveLength(1);
  });

  test("waits as long as the server says", async () => {
    const server = await serve({ respond: () => server.requests.length === 1 && protocol.slowDown });
    expect((await translateWith(settingsFor(server), sentences(1))).counts.translated).toBe(1);
    expect(server.requests[1].at - server.requests[0].at).toBeGreaterThanOrEqual(690);
  });

  test("the SDK does not retry by itself", async () => {
    const server = await serve({ respond: () => refusal(503, "Overloaded") });
    const failing = translateWith({ ...settingsFor(server), retries: 0 }, sentences(1));
    await expect(failing).rejects.toMatchObject({
      code: "provider-failed",
      message: expect.stringContaining("Overloaded"),
    });
    expect(server.requests).toHaveLength(1);
  });

  test("a vision model is shown the crops, and a miscount is asked again", async () => {
    const server = await serve({
      respond: () => ({ lines: server.requests.length === 1 ? ["EXIT"] : ["EXIT", ""] }),
    });
    const crops = [Buffer.from("first png"), Buffer.from("second png")];
    const services = openModels({ settings: mergeSettings(settingsFor(server)) }).services({
      usage: noUsage(),
      warnings: [],
    });
    expect(await services.readCrops(crops, "en")).toEqual(["EXIT", ""]);
    for (const crop of crops) expect(String(server.requests[1].raw)).toContain(crop.toString("base64"));
  });

  test("its model list is kept for a day", async () => {
    const server = await serve({ models: ["b", "a"] });
    const list = async (options) =>
      (await listProviderModels(settingsFor(server), { only: provider, ...options }))[0].models;
    expect([await list(), await list()]).toEqual([
      ["a", "b"],
      ["a", "b"],
    ]);
    expect(server.requests).toHaveLength(1);
    const later = vi.spyOn(Date, "now").mockReturnValue(Date.now() + 25 * 3600 * 1000);
    await list().finally(() => later.mockRestore());
    await list({ refresh: true });
    expect(server.requests).toHaveLength(3);
  });
});

test("a default model that is gone gives way to the newest of its kind, and a named one does not", async () => {
  const models = ["claude-opus-9", "claude-sonnet-9", "claude-sonnet-10"];
  const server = await serve({
    models,
    respond: ({ body }) => body && !models.includes(body.model) && refusal(404, "No such model"),
  });
  const run = await open({}, { provider: anthropic({ baseUrl: server.origin, apiKey: KEY }) });
  expect((await run(sentences(1))).counts.translated).toBe(1);
  expect(run.engine.model).toBe("claude-sonnet-10");
  const named = translateWith({ model: "anthropic:claude-typo", base_url: server.origin }, sentences(1));
  await expect(named).rejects.toMatchObject({ code: "no-provider" });
});

test("Ollama gets a context that holds the whole prompt, and its first model where none is named", async () => {
  const server = await serve({ models: ["nomic-embed-text", "llama9:8b"] });
  const long = "A long instruction goes on and on. ".repeat(900).trim();
  const settings = { model: "ollama", base_url: server.origin, instructions: long };
  expect((await translateWith(settings, sentences(1))).texts).toEqual(sentences(1).map(german));
  const { path, body } = server.requests.at(-1);
  expect([path, body.model, body.format.required]).toEqual(["/api/chat", "llama9:8b", ["t"]]);
  expect(body.options.num_ctx).toBeGreaterThan(long.length / 2);
});

test("a server that refuses a schema, and then JSON mode, is stepped down for good", async () => {
  const server = await serve({
    respond: ({ body }, lines) =>
      body.response_format
        ? refusal(400, `response_format ${body.response_format.type} is unavailable`)
        : {
            content: `<think>{"t":[]}</think>Here you go:\n\`\`\`json\n${JSON.stringify({ t: lines })}\n\`\`\``,
          },
  });
  const run = await open(server.settings);
  expect((await run(sentences(2))).texts).toEqual(sentences(2).map(german));
  await run(sentences(1, 200));
  expect(server.requests.map(({ body }) => body.response_format?.type)).toEqual([
    "json_schema",
    "json_object",
    undefined,
    undefined,
  ]);
});

test("DeepSeek is asked in JSON mode, with the word in the prompt", async () => {
  const server = await serve();
  await translateWith({ provider: "deepseek", base_url: server.url }, sentences(1));
  expect(server.requests).toMatchObject([
    { body: { response_format: { type: "json_object" } }, system: expect.stringContaining("json") },
  ]);
});

test("OpenRouter's error inside a 200 is an error", async () => {
  const server = await serve({
    respond: () => ({ status: 200, body: { error: { code: 402, message: "Add credits" } } }),
  });
  await expect(
    translateWith({ provider: "openrouter", base_url: server.url }, sentences(1)),
  ).rejects.toMatchObject({ code: "provider-credit" });
  expect(server.requests[0].body.provider).toEqual({ require_parameters: true });
});

test.each(["lmstudio", "kimi"])("%s is never sent OpenAI's key", async (provider) => {
  vi.stubEnv("OPENAI_API_KEY", KEY);
  const server = await serve();
  expect((await translateWith({ provider, base_url: server.url }, sentences(1))).counts.translated).toBe(1);
  expect(JSON.stringify(server.requests.map(({ headers }) => headers))).not.toContain(KEY);
});

test("Qwen-MT gets one bare message, with languages and terms as options", async () => {
  const server = await serve({ respond: () => ({ content: "包裹在这里。" }) });
  const glossary = join(scratchFolder({ "g.csv": "term,zh\nparcel,包裹\ndepot,仓库\n" }), "g.csv");
  const settings = {
    provider: "qwen-mt",
    base_url: server.url,
    glossary,
    context: "post",
    style: "formal",
    batch_size: 9,
  };
  const { texts, warnings } = await translateWith(settings, ["The parcel is here.", "A parcel is here."], {
    to: "zh",
  });
  expect(texts).toEqual(["包裹在这里。", "包裹在这里。"]);
  expect(server.requests.map(({ body }) => body)).toContainEqual({
    model: "qwen-mt-flash",
    messages: [{ role: "user", content: "The parcel is here." }],
    translation_options: {
      source_lang: "English",
      target_lang: "Chinese",
      domains: "post",
      terms: [{ source: "parcel", target: "包裹" }],
    },
  });
  expect(warnings).toEqual([{ code: "option-ignored", message: expect.stringContaining("--style") }]);
});

test("the first key found chooses the provider, until one has been named and has answered", async () => {
  const server = await serve();
  const chosen = async () => (await open({})).engine.provider;
  for (const [provider, key, url] of [
    ["anthropic", "ANTHROPIC_API_KEY", "ANTHROPIC_BASE_URL"],
    ["gemini", "GOOGLE_API_KEY", "GOOGLE_GEMINI_BASE_URL"],
    ["openai", "OPENAI_API_KEY", "OPENAI_BASE_URL"],
  ]) {
    vi.stubEnv(key, KEY);
    vi.stubEnv(url, server.origin);
    expect(await chosen()).toBe(provider);
  }
  await translateWith({ provider: "pseudo" }, sentences(1));
  expect(await chosen()).toBe("openai");
  await translateWith({ model: "anthropic:m2", memory: true }, sentences(1));
  expect((await open({})).engine).toMatchObject({ provider: "anthropic", model: "m2" });
  expect(JSON.stringify(readTree(process.env.XDG_DATA_HOME))).not.toContain(KEY);
});

test("with no key Apertium translates and says so, and names the cure for a pair that it lacks", async () => {
  const run = await open({});
  expect(run.engine.notice).toMatch(/Apertium.*OPENAI_API_KEY/);
  const { texts } = await run(["The <g1>red</g1> car of {name}."], { to: "es" });
  expect(texts).toEqual(["El coche <g1>rojo</g1> de {name}."]);
  expect((await run(["Hello world."], { from: undefined, to: "es" })).codes).toEqual([]);
  expect((await run(["Happy birthday"], { from: undefined, to: "es" })).codes).toEqual([]);
  expect((await run(["Guten Morgen"], { from: undefined, to: "es" })).codes).toContain("low-confidence");
  await expect(run(["The car."], { to: "ja" })).rejects.toMatchObject({
    code: "unsupported-language",
    message: expect.stringMatching(/English into Japanese.*OPENAI_API_KEY/),
  });
});

test("JSON of a schema is asked for again until it fits, and only of an LLM", async () => {
  const server = await serve({ respond: () => ({ json: server.requests.length === 1 ? {} : { score: 4 } }) });
  const question = {
    system: "Judge.",
    user: "x",
    schema: { type: "object" },
    parse: ({ score }) => score.toFixed(),
  };
  expect(await askForJson({ settings: mergeSettings(server.settings) }, question)).toMatchObject({
    value: "4",
    usage: { requests: 2 },
  });
  await expect(
    askForJson({ settings: mergeSettings({ provider: "pseudo" }) }, question),
  ).rejects.toMatchObject({ code: "no-provider" });
});

test("transcription and speech go to their own servers, with their own keys", async () => {
  vi.stubEnv("OPENAI_API_KEY", KEY);
  const server = await serve({
    respond: ({ path }) => ({
      status: 200,
      body: path.endsWith("/speech")
        ? Buffer.from("RIFF")
        : { language: "german", segments: [{ id: 0, start: 0, end: 1.5, text: "Hallo" }] },
    }),
  });
  const audio = { transcription_url: server.url, speech_url: server.url, speech_key: "own-key" };
  const services = openModels({ settings: mergeSettings({ audio }) }).services({
    usage: noUsage(),
    warnings: [],
  });
  const heard = await services.transcribe(
    { bytes: Buffer.from("sound"), name: "a.wav" },
    { prompt: "Isoglot" },
  );
  expect(heard).toEqual({ language: "de", spans: [{ start: 0, end: 1.5, text: "Hallo" }] });
  expect(String(Buffer.from(await services.speak("Hallo", { language: "de" })))).toBe("RIFF");
  expect(String(server.requests[0].raw)).toMatch(/verbose_json/);
  expect(server.requests.map(({ headers }) => headers.authorization)).toEqual([
    "Bearer none",
    "Bearer own-key",
  ]);
});

test("isoglot models lists a provider's models as --model takes them", async () => {
  const server = await serve({ models: ["llama9:8b"] });
  const { code, stdout } = await runCli(["models", "ollama", "--base-url", server.origin]);
  expect([code, stdout]).toEqual([0, "ollama (Ollama)\n  ollama:llama9:8b\n"]);
});
