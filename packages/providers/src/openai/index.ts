import type OpenAI from "openai";
import { base64, chatEngine, lazily } from "../chat-engine.js";
import {
  type ChatEngine,
  type ChatRequest,
  type Connection,
  HOSTED_LLM,
  type Limits,
  LOCAL_LLM,
  REASONING_ROOM,
} from "../engine.js";
import { steppingDown, withSchemaInWords } from "../step-down.js";
import { OPENAI_URL } from "../table.js";
import { createClient, listModels, readCompletion } from "./client.js";

export { listModels };

/** What a compatible server may lack, and how it says so. */
const FEATURES = {
  effort: /reasoning.?effort/i,
  completionLimit: /max_completion_tokens/i,
  limit: /max_tokens|maximum context/i,
  schema: /response.?format|json.?schema|structured output/i,
  jsonMode: /response.?format|json.?object|json mode/i,
};

type Feature = keyof typeof FEATURES;

interface Preset {
  defaultModel?: string;
  standIns?: RegExp;
  lacks?: Feature[];
  limits?: Limits;
  extra?: object;
}

const PRESETS: Record<string, Preset> = {
  openai: { defaultModel: "gpt-5.6-terra", standIns: /^gpt-[\d.]+(-terra|-mini)?$/ },
  openrouter: {
    defaultModel: "openai/gpt-5.6-terra",
    standIns: /^openai\/gpt-[\d.]+(-terra|-mini)?$/,
    lacks: ["effort", "completionLimit"],
    extra: { provider: { require_parameters: true } },
  },
  deepseek: {
    defaultModel: "deepseek-flash",
    standIns: /^deepseek-.*flash$/,
    lacks: ["effort", "completionLimit", "schema"],
  },
  kimi: { defaultModel: "kimi-k2.5", standIns: /^kimi-k[\d.]+$/, lacks: ["effort"] },
  lmstudio: { lacks: ["effort", "completionLimit"], limits: LOCAL_LLM },
};

/** Any other server: `max_tokens` is the older name, and the one that all of them know. */
const COMPATIBLE: Preset = { lacks: ["effort", "completionLimit"] };

function presetFor({ provider, baseUrl }: Connection): Preset {
  return (provider === "openai" && baseUrl !== OPENAI_URL ? undefined : PRESETS[provider]) ?? COMPATIBLE;
}

function bodyOf(
  model: string,
  { system, user, images = [], schema, maxOutputTokens }: ChatRequest,
  has: (feature: Feature) => boolean,
): OpenAI.ChatCompletionCreateParamsNonStreaming {
  const pictures = images.map((image) => ({
    type: "image_url" as const,
    image_url: { url: `data:image/png;base64,${base64(image)}` },
  }));
  const body: OpenAI.ChatCompletionCreateParamsNonStreaming = {
    model,
    messages: [
      { role: "system", content: has("schema") ? system : withSchemaInWords(system, schema) },
      { role: "user", content: pictures.length > 0 ? [...pictures, { type: "text", text: user }] : user },
    ],
  };
  if (has("schema")) {
    body.response_format = { type: "json_schema", json_schema: { name: "reply", strict: true, schema } };
  } else if (has("jsonMode")) body.response_format = { type: "json_object" };
  if (has("completionLimit")) body.max_completion_tokens = maxOutputTokens + REASONING_ROOM;
  else if (has("limit")) body.max_tokens = maxOutputTokens + REASONING_ROOM;
  if (has("effort") && /^(gpt-[5-9]|o\d)/.test(model)) body.reasoning_effort = "low";
  return body;
}

export function open(connection: Connection): Promise<ChatEngine> {
  const { lacks, limits = HOSTED_LLM, extra, ...models } = presetFor(connection);
  const client = lazily(() => createClient(connection));
  const send = steppingDown(connection.key, FEATURES, lacks);
  return chatEngine(connection, {
    ...models,
    limits,
    listModels,
    complete: (model, request) =>
      send(async (has) => {
        const body = { ...bodyOf(model, request, has), ...extra };
        return readCompletion(
          await (await client()).chat.completions.create(body, { signal: request.signal }),
        );
      }),
  });
}
