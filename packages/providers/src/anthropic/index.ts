import type Anthropic from "@anthropic-ai/sdk";
import { once } from "@isoglot/model";
import { httpFetch } from "@isoglot/platform/http";
import { base64, chatEngine } from "../chat-engine.js";
import {
  type ChatEngine,
  type ChatReply,
  type ChatRequest,
  type Connection,
  HOSTED_LLM,
  REASONING_ROOM,
} from "../engine.js";
import { calling } from "../failure.js";
import { steppingDown, withSchemaInWords } from "../step-down.js";

/** What an older model lacks, and how it says so. */
const FEATURES = { effort: /effort/i, schema: /output.?(config|format)|structured output/i };

const ENDINGS: Partial<Record<Anthropic.StopReason, ChatReply["ending"]>> = {
  max_tokens: "truncated",
  model_context_window_exceeded: "truncated",
  refusal: "refused",
};

async function createClient({ baseUrl, key }: Connection): Promise<Anthropic> {
  const { default: Client } = await import("@anthropic-ai/sdk");
  // Without a time-out of its own, the SDK refuses a large `max_tokens` unless the reply is streamed.
  const policy = { maxRetries: 0, timeout: 2 ** 31 - 1, logLevel: "off" } as const;
  return new Client({
    baseURL: baseUrl,
    apiKey: key ?? "none",
    authToken: null,
    fetch: httpFetch,
    ...policy,
  });
}

export function listModels(connection: Connection, signal?: AbortSignal): Promise<string[]> {
  return calling(connection, async () => {
    const ids: string[] = [];
    for await (const { id } of (await createClient(connection)).models.list({}, { signal })) ids.push(id);
    return ids;
  });
}

/** Anthropic caches only what is marked, and nothing shorter than about this many characters. */
const LEAST_CACHED = 2000;

function withCachedStart(system: string, length: number): string | Anthropic.TextBlockParam[] {
  if (length < LEAST_CACHED) return system;
  const start: Anthropic.TextBlockParam = {
    type: "text",
    text: system.slice(0, length),
    cache_control: { type: "ephemeral" },
  };
  return length < system.length ? [start, { type: "text", text: system.slice(length) }] : [start];
}

function bodyOf(
  model: string,
  { system, standing = 0, user, images = [], schema, maxOutputTokens }: ChatRequest,
  has: (feature: keyof typeof FEATURES) => boolean,
): Anthropic.MessageCreateParamsNonStreaming {
  const pictures = images.map(
    (image): Anthropic.ImageBlockParam => ({
      type: "image",
      source: { type: "base64", media_type: "image/png", data: base64(image) },
    }),
  );
  const output: Anthropic.OutputConfig = {};
  if (has("effort")) output.effort = "low";
  if (has("schema")) output.format = { type: "json_schema", schema };
  return {
    model,
    max_tokens: maxOutputTokens + REASONING_ROOM,
    system: withCachedStart(has("schema") ? system : withSchemaInWords(system, schema), standing),
    messages: [{ role: "user", content: [...pictures, { type: "text", text: user }] }],
    output_config: output.effort || output.format ? output : undefined,
  };
}

export function open(connection: Connection): Promise<ChatEngine> {
  const client = once(() => createClient(connection));
  const send = steppingDown(connection, FEATURES);
  return chatEngine(connection, {
    defaultModel: "claude-sonnet-5-5",
    standIns: /^claude-sonnet-/,
    limits: HOSTED_LLM,
    client,
    listModels,
    complete: (model, request) =>
      send(async (has) => {
        const body = bodyOf(model, request, has);
        const { content, stop_reason, usage } = await (await client()).messages.create(body, {
          signal: request.signal,
        });
        return {
          text: content.map((block) => (block.type === "text" ? block.text : "")).join(""),
          ending: (stop_reason && ENDINGS[stop_reason]) || "complete",
          tokens: {
            inputTokens:
              usage.input_tokens +
              (usage.cache_creation_input_tokens ?? 0) +
              (usage.cache_read_input_tokens ?? 0),
            outputTokens: usage.output_tokens,
          },
        };
      }),
  });
}
