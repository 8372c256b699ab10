import { once } from "@isoglot/model";
import type OpenAI from "openai";
import { base64, chatEngine } from "../chat-engine.js";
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
import { vendorAt } from "../vendors.js";
import { createClient, listModels, readCompletion } from "./client.js";

export { listModels };

/** What a compatible server may lack, and how it says so. */
const FEATURES = {
  effort: /reasoning.?effort/i,
  thinkingSwitch: /thinking|reasoning is mandatory|chat_template_kwargs/i,
  /** Only hosts that take every parameter. */
  strictRouting: /No endpoints found/i,
  completionLimit: /max_completion_tokens/i,
  limit: /max_tokens|maximum context/i,
  schema: /response.?format|json.?schema|structured output|No endpoints found/i,
  jsonMode: /response.?format|json.?object|json mode|No endpoints found/i,
};

type Feature = keyof typeof FEATURES;

export interface Preset {
  defaultModel?: string;
  standIns?: RegExp;
  lacks?: Feature[];
  limits?: Limits;
  /** The models that are told to think little. By default, those that are known to take `reasoning_effort`. */
  thinkers?: RegExp;
  /** What switches a model's thinking off, or down. */
  thinkingSwitch?(model: string): object | undefined;
  /** A request's output limit counts toward the tokens a minute, used or not. */
  ratesLimit?: boolean;
}

const THINKERS = /^(gpt-[5-9]|o\d)|gpt-oss/i;
const ROUTED_THINKERS = /\/(gpt-[5-9]|o\d|gpt-oss|gemini-(2\.5|[3-9]))/;
const disabled = () => ({ thinking: { type: "disabled" } });

const PRESETS: Record<string, Preset> = {
  openai: { defaultModel: "gpt-5.6-terra", standIns: /^gpt-[\d.]+(-terra|-mini)?$/, ratesLimit: true },
  openrouter: {
    defaultModel: "openai/gpt-5.6-terra",
    standIns: /^openai\/gpt-[\d.]+(-terra|-mini)?$/,
    lacks: ["effort", "completionLimit"],
    thinkers: ROUTED_THINKERS,
    thinkingSwitch(model) {
      if (ROUTED_THINKERS.test(model)) return { reasoning: { effort: "low" } };
      return /\/(deepseek-(v4|flash|pro)|kimi-k(2\.\d|[3-9])|glm-|qwen3\.\d)/.test(model)
        ? { reasoning: { enabled: false } }
        : undefined;
    },
  },
  deepseek: {
    defaultModel: "deepseek-flash",
    standIns: /^deepseek-.*flash$/,
    lacks: ["effort", "completionLimit", "schema"],
    thinkingSwitch: disabled,
  },
  // kimi-k3 costs about four times as much, so it never stands in unasked.
  kimi: {
    defaultModel: "kimi-k2.6",
    standIns: /^kimi-k2\.\d+$/,
    lacks: ["effort"],
    thinkingSwitch: disabled,
  },
  lmstudio: { lacks: ["completionLimit"], limits: LOCAL_LLM },
};

/** Any other server: `max_tokens` is the older name, and the one that all of them know. */
const COMPATIBLE: Preset = {
  lacks: ["completionLimit"],
  // vLLM, SGLang and llama.cpp pass this to the model's template.
  thinkingSwitch: (model) =>
    /qwen-?3|glm-?[4-9]/i.test(model) ? { chat_template_kwargs: { enable_thinking: false } } : undefined,
};

/** A vendor's URL with no provider named is still that vendor. */
function presetFor({ provider, baseUrl }: Connection): Preset {
  if (provider !== "openai") return PRESETS[provider] ?? COMPATIBLE;
  return PRESETS[vendorAt(baseUrl) ?? ""] ?? COMPATIBLE;
}

const roomFor = ({ thinkers = THINKERS }: Preset, model: string) =>
  thinkers.test(model) ? REASONING_ROOM : 0;

function bodyOf(
  preset: Preset,
  model: string,
  { system, user, images = [], schema, maxOutputTokens }: ChatRequest,
  has: (feature: Feature) => boolean,
): OpenAI.ChatCompletionCreateParamsNonStreaming {
  const pictures = images.map((image) => ({
    type: "image_url" as const,
    image_url: { url: `data:image/png;base64,${base64(image)}` },
  }));
  const isRouted = preset === PRESETS.openrouter;
  const isEnforced = has("schema") && (!isRouted || has("strictRouting"));
  const body: OpenAI.ChatCompletionCreateParamsNonStreaming = {
    model,
    messages: [
      { role: "system", content: isEnforced ? system : withSchemaInWords(system, schema) },
      { role: "user", content: pictures.length > 0 ? [...pictures, { type: "text", text: user }] : user },
    ],
    ...(has("thinkingSwitch") && preset.thinkingSwitch?.(model)),
    ...(isRouted && has("strictRouting") && { provider: { require_parameters: true } }),
  };
  if (has("schema")) {
    body.response_format = { type: "json_schema", json_schema: { name: "reply", strict: true, schema } };
  } else if (has("jsonMode")) body.response_format = { type: "json_object" };
  const limit = maxOutputTokens + roomFor(preset, model);
  if (has("completionLimit")) body.max_completion_tokens = limit;
  else if (has("limit")) body.max_tokens = limit;
  if (has("effort") && (preset.thinkers ?? THINKERS).test(model)) body.reasoning_effort = "low";
  return body;
}

export function openChat(
  connection: Connection,
  preset: Preset,
  connect: () => Promise<OpenAI>,
): Promise<ChatEngine> {
  const { defaultModel, standIns, lacks, limits = HOSTED_LLM, ratesLimit } = preset;
  const client = once(connect);
  const send = steppingDown(connection, FEATURES, lacks);
  return chatEngine(connection, {
    defaultModel,
    standIns,
    limits,
    client,
    listModels,
    ratedOutput: ratesLimit
      ? (limit) => limit + roomFor(preset, connection.model ?? defaultModel ?? "")
      : undefined,
    complete: (model, request) =>
      send(async (has) => {
        const body = bodyOf(preset, model, request, has);
        return readCompletion(
          await (await client()).chat.completions.create(body, { signal: request.signal }),
        );
      }),
  });
}

export function open(connection: Connection): Promise<ChatEngine> {
  return openChat(connection, presetFor(connection), () => createClient(connection));
}
