// Each test replays what one vendor's server answers, or holds a request to what that vendor takes.
import { mergeSettings, noUsage } from "@isoglot/model";
import { chooseEngine, connectionTo, findProvider } from "@isoglot/providers";
import { openModels, priceUsage, troubleOf } from "@isoglot/translator";
import { afterEach, beforeEach, describe, expect, test, vi } from "vitest";
import { runCli, scratchFolder } from "../support/cli.js";
import { pretendTranslation } from "../support/llm-server.mjs";
import { refusal, sentences, serve, translateWith } from "./setup.js";

const german = (text) => pretendTranslation(text, "de");
const completion = (message, finish_reason = "stop") => ({
  status: 200,
  body: { choices: [{ message, finish_reason }] },
});

beforeEach(() => vi.stubEnv("XDG_DATA_HOME", scratchFolder()));
afterEach(() => vi.unstubAllEnvs());

describe("Ollama", () => {
  const serveModels = (models) =>
    serve({ respond: ({ path }) => path === "/api/tags" && { status: 200, body: { models } } });
  const elsewhere = [
    { name: "renamed:latest", remote_host: "https://ollama.example", remote_model: "big" },
    { name: "big:120b-cloud" },
    { name: "arctic:latest", details: { family: "bert" } },
    { name: "vectors:4b", capabilities: ["embedding"] },
  ];

  test("passes over cloud and embedding models", async () => {
    const server = await serveModels([...elsewhere, { name: "small:8b" }]);
    await translateWith({ provider: "ollama", base_url: server.origin }, sentences(1));
    expect(server.requests.at(-1).body).toMatchObject({ model: "small:8b", think: false });
  });

  test("sends nothing where it has only those", async () => {
    const server = await serveModels(elsewhere);
    const failing = translateWith({ provider: "ollama", base_url: server.origin }, sentences(1));
    await expect(failing).rejects.toMatchObject({ code: "no-provider" });
    expect(server.sent()).toEqual([]);
  });

  test("gives gpt-oss a level of thinking", async () => {
    const server = await serve();
    await translateWith({ model: "ollama:gpt-oss:20b", base_url: server.origin }, sentences(1));
    expect(server.requests[0].body.think).toBe("low");
  });
});

describe("keys", () => {
  test.each([
    ["AQ.Ab8RN6abc", "gemini"],
    ["AIzaSyabc", "gemini"],
    ["sk-ant-api03-abc", "anthropic"],
    ["sk-proj-abc", "openai"],
    ["279a2e9d-83b3-c416-7e2d-f721593e42a0:fx", "deepl"],
  ])("%s alone goes to %s", async (key, provider) => {
    expect((await chooseEngine({ key })).engine.provider).toBe(provider);
  });

  test.each([
    { key: `sk-${"0a".repeat(16)}` },
    { key: "gsk_abc" },
    { key: "0a".repeat(16) },
    { key: "sk-ant-abc", provider: "openai" },
    { key: "sk-proj-abc", provider: "deepseek" },
  ])("%j is sent nowhere", async (settings) => {
    await expect(chooseEngine(settings)).rejects.toMatchObject({
      code: "no-provider",
      message: expect.stringContaining("not sent"),
    });
  });

  test("OpenAI's key does not follow a URL to another vendor, whose own key does", () => {
    vi.stubEnv("OPENAI_API_KEY", "sk-proj-abc");
    const keyAt = (base_url) => connectionTo(findProvider("openai"), { base_url }).key;
    expect(keyAt("https://api.deepseek.com")).toBeUndefined();
    vi.stubEnv("DEEPSEEK_API_KEY", "their-key");
    expect([keyAt("https://api.deepseek.com"), keyAt("https://gateway.example/v1")]).toEqual([
      "their-key",
      "sk-proj-abc",
    ]);
  });
});

describe("throttles", () => {
  test.each([
    ["qwen-mt", refusal(429, "You exceeded your current quota", { code: "insufficient_quota" })],
    [
      "openai",
      refusal(429, "Allocated quota exceeded, please increase your quota limit.", {
        code: "insufficient_quota",
      }),
    ],
    [
      "openrouter",
      refusal(402, "Wait", { metadata: { reason: "in_flight_budget_exhausted" } }, { "retry-after": "0.05" }),
    ],
  ])("that of %s is not taken for spent credit", async (provider, reply) => {
    const answer = provider === "qwen-mt" && { content: "Paket 100 ist fort." };
    const server = await serve({ respond: () => (server.requests.length === 1 ? reply : answer) });
    const { counts } = await translateWith({ provider, base_url: server.url, model: "m" }, sentences(1));
    expect(counts.translated).toBe(1);
  });

  test("one that outlasts the retries is waited out, and the user is told once", async () => {
    const server = await serve({
      respond: () => server.requests.length <= 2 && refusal(429, "Busy", {}, { "retry-after": "1.6" }),
    });
    const onNotice = vi.fn();
    const { counts } = await translateWith(
      { ...server.settings, retries: 1 },
      sentences(1),
      {},
      { onNotice },
    );
    expect(counts.translated).toBe(1);
    expect(onNotice.mock.calls).toEqual([[expect.stringContaining("throttling")]]);
  });

  test.each([
    [refusal(429, "Busy"), "throttle", "unavailable"],
    [refusal(503, "Down"), "outage", "unavailable"],
    [refusal(402, "Pay"), "credit", "provider-credit"],
    [refusal(401, "Who?"), "key", "provider-auth"],
  ])("a failure tells its kind (%#)", async (reply, kind, code) => {
    const server = await serve({ respond: () => reply });
    const failure = (options) =>
      translateWith({ ...server.settings, retries: 0 }, sentences(1), {}, options).catch((error) => error);
    const stopped = await failure({ stopOnOutage: true });
    expect([stopped.code, troubleOf(stopped).kind, troubleOf(await failure()).kind]).toEqual([
      code,
      kind,
      kind,
    ]);
  });
});

describe("thinking and room", () => {
  test.each([
    ["deepseek", undefined, { thinking: { type: "disabled" } }],
    ["kimi", undefined, { model: "kimi-k2.6", thinking: { type: "disabled" } }],
    ["openrouter", undefined, { reasoning: { effort: "low" } }],
    ["openai", "Qwen/Qwen3-8B", { chat_template_kwargs: { enable_thinking: false } }],
    ["lmstudio", "openai/gpt-oss-20b", { reasoning_effort: "low" }],
  ])("%s is told to think little (%s)", async (provider, model, body) => {
    const server = await serve();
    await translateWith({ provider, model, base_url: server.url }, sentences(1));
    expect(server.requests[0].body).toMatchObject(body);
  });

  test("Kimi's dearer line does not stand in for a retired default", async () => {
    const models = ["kimi-k3", "kimi-k2.7"];
    const server = await serve({
      models,
      respond: ({ body }) => body && !models.includes(body.model) && refusal(404, "Gone"),
    });
    await translateWith({ provider: "kimi", base_url: server.url }, sentences(1));
    expect(server.requests.at(-1).body.model).toBe("kimi-k2.7");
  });

  test("the limit is near what is needed, and a rate counts all of it where the vendor does", async () => {
    const server = await serve();
    const asked = [];
    const rateLimiter = { reserve: async ({ tokens }) => asked.push(tokens) * 0 };
    const settings = { model: "azure:gpt-5", base_url: server.origin, key: "k", tokens_per_minute: 99_000 };
    const { usage } = await translateWith(settings, sentences(95), {}, { rateLimiter });
    const limit = server.requests[0].body.max_completion_tokens;
    expect(limit).toBeLessThan(4 * usage.outputTokens);
    expect(asked).toEqual([limit + usage.inputTokens]);
  });

  test("a reply that thought its room away gets more before its batch is split, and later ones start with it", async () => {
    const server = await serve({
      respond: ({ body }) => body.max_tokens < 5000 && { content: "", cut: true },
    });
    const settings = { ...server.settings, batch_size: 8, concurrency: 1, brief: false };
    expect((await translateWith(settings, sentences(16))).texts).toEqual(sentences(16).map(german));
    expect(server.requests.map(({ segments }) => segments.length)).toEqual([8, 8, 8]);
  });

  test("LM Studio's answer is found in its reasoning", async () => {
    const server = await serve({
      respond: (_, t) => completion({ content: "", reasoning_content: JSON.stringify({ t }) }),
    });
    const { texts } = await translateWith({ model: "lmstudio:qwen", base_url: server.url }, sentences(2));
    expect([texts, server.requests.length]).toEqual([sentences(2).map(german), 1]);
  });
});

test("OpenRouter serves a model that lacks structured output", async () => {
  const server = await serve({
    respond: ({ body }) =>
      body.provider && refusal(404, "No endpoints found that can handle the requested parameters."),
  });
  const { counts } = await translateWith(
    { model: "openrouter:some/model", base_url: server.url },
    sentences(1),
  );
  expect([counts.translated, server.requests.at(-1).system]).toEqual([
    1,
    expect.stringContaining("json only"),
  ]);
});

test("Qwen-MT is told of tags and of the region", async () => {
  const server = await serve({ respond: () => ({ content: "O <g1>ônibus</g1>" }) });
  await translateWith({ provider: "qwen-mt", base_url: server.url }, ["The <g1>bus</g1>"], { to: "pt-BR" });
  expect(server.requests[0].body.translation_options.domains).toMatch(/<g1>.*\n.*Brazil/);
});

test("Anthropic is asked to cache a long unchanging start", async () => {
  const server = await serve();
  const instructions = "Write short sentences. ".repeat(100);
  await translateWith({ model: "anthropic:m", base_url: server.origin, instructions }, [
    "A <g1>red</g1> car",
  ]);
  const [start, rest] = server.requests[0].body.system;
  expect([start.cache_control.type, start.text.endsWith(instructions), rest.text]).toEqual([
    "ephemeral",
    true,
    expect.stringContaining("Keep every tag"),
  ]);
});

test.each([
  ["azure", "", "mine", "/openai/v1/chat/completions"],
  ["azure", "/openai/v1/", "mine", "/openai/v1/chat/completions"],
  [
    "azure",
    "/?api-version=2025-01-01",
    "mine",
    "/openai/deployments/mine/chat/completions?api-version=2025-01-01",
  ],
  [
    "azure",
    "/openai/deployments/mine/chat/completions?api-version=2025-01-01",
    undefined,
    "/openai/deployments/mine/chat/completions?api-version=2025-01-01",
  ],
  [
    "openai",
    "/openai/deployments/mine?api-version=2025-01-01",
    "mine",
    "/openai/deployments/mine/chat/completions?api-version=2025-01-01",
  ],
])("%s at an Azure URL ending in %j", async (provider, ending, model, url) => {
  vi.stubEnv("OPENAI_API_KEY", "sk-proj-other");
  const server = await serve();
  const { texts } = await translateWith(
    { provider, model, base_url: server.origin + ending, key: "azure-key" },
    sentences(1),
  );
  expect(texts).toEqual(sentences(1).map(german));
  expect(server.requests).toMatchObject([{ url, headers: { "api-key": "azure-key" } }]);
  expect(JSON.stringify(server.requests[0].headers)).not.toContain("sk-proj");
});

test("Vertex AI is asked in the user's project and region, and standard output holds only the result", async () => {
  const server = await serve();
  const env = {
    VERTEX_API_KEY: "vertex-key",
    GOOGLE_CLOUD_PROJECT: "acme",
    GOOGLE_CLOUD_LOCATION: "europe-west4",
  };
  const flags = ["--from", "en", "--to", "de", "--model", "vertex:gemini-9", "--base-url", server.origin];
  expect((await runCli(["Good morning", ...flags], { env })).stdout).toBe(`${german("Good morning")}\n`);
  expect(server.requests[0].path).toMatch(
    /projects\/acme\/locations\/europe-west4\/publishers\/google\/models\/gemini-9:/,
  );
  expect(server.requests[0].headers["x-goog-api-key"]).toBe("vertex-key");
});

describe("DeepL", () => {
  const formOf = ({ raw, body }) =>
    body ?? {
      ...Object.fromEntries(new URLSearchParams(`${raw}`)),
      text: new URLSearchParams(`${raw}`).getAll("text"),
    };
  const settingsFor = ({ origin }) => ({ provider: "deepl", base_url: origin, key: "deepl-key", retries: 0 });

  test("gets XML, a regional target and the formality", async () => {
    const translations = [
      {
        detected_source_language: "EN",
        text: "<g1>Peixe</g1> &amp; batatas &lt; <x2></x2>",
        billed_characters: 9,
      },
    ];
    const server = await serve({ respond: () => ({ status: 200, body: { translations } }) });
    const { texts, codes } = await translateWith(
      { ...settingsFor(server), style: "formal" },
      ["<g1>Fish</g1> & chips < {price}"],
      { to: "pt" },
    );
    expect([texts, codes]).toEqual([["<g1>Peixe</g1> & batatas < {price}"], []]);
    expect(formOf(server.requests[0])).toMatchObject({
      text: ["<g1>Fish</g1> &amp; chips &lt; <x2/>"],
      target_lang: expect.stringMatching(/^pt-BR$/i),
      tag_handling: "xml",
      formality: "prefer_more",
    });
    expect(server.requests[0].headers.authorization).toBe("DeepL-Auth-Key deepl-key");
  });

  test.each([
    [456, "Quota exceeded", "provider-credit"],
    [403, "Wrong key", "provider-auth"],
    [400, "Value for 'target_lang' not supported.", "unsupported-language"],
    [503, "Down", "provider-failed"],
  ])("%i is told apart, and its SDK does not retry", async (status, message, code) => {
    const server = await serve({ respond: () => ({ status, body: { message } }) });
    await expect(translateWith(settingsFor(server), sentences(1))).rejects.toMatchObject({ code });
    expect(server.requests).toHaveLength(1);
  });
});

test("once whisper-1 is gone, the later model that gives times is asked", async () => {
  const segments = [{ speaker: "A", start: 0, end: 1, text: "Hallo" }];
  const server = await serve({
    respond: ({ raw }) =>
      `${raw}`.includes("diarized_json")
        ? { status: 200, body: { segments } }
        : refusal(404, "No such model"),
  });
  const settings = mergeSettings({ audio: { transcription_url: server.url } });
  const services = openModels({ settings }).services({ usage: noUsage(), warnings: [] });
  const { spans } = await services.transcribe({ bytes: Buffer.from("sound"), name: "a.wav" }, {});
  expect(spans).toEqual([{ start: 0, end: 1, text: "Hallo" }]);
});

test("a known model's requests have a cost, in a dry run too, and the listener is told all of it", async () => {
  const server = await serve();
  const settings = { ...server.settings, model: "gpt-4o", batch_size: 10 };
  const told = [];
  const { usage } = await translateWith(
    settings,
    sentences(25),
    {},
    { onUsage: ({ cost }) => told.push(cost) },
  );
  // $2.50 and $10 for a million tokens.
  expect(usage.cost).toBeCloseTo((usage.inputTokens * 2.5 + usage.outputTokens * 10) / 1e6, 9);
  expect(told).toHaveLength(usage.requests);
  expect(told.reduce((sum, cost) => sum + cost)).toBeCloseTo(usage.cost, 9);
  expect((await translateWith(settings, sentences(25), {}, { dryRun: true })).usage.cost).toBeGreaterThan(0);
  expect((await translateWith(server.settings, sentences(1))).usage).not.toHaveProperty("cost");
  expect(await priceUsage({ provider: "ollama", model: "gpt-4o" }, usage)).toBeUndefined();
});
