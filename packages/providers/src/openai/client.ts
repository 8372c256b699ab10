import { httpFetch } from "@isoglot/platform/http";
import type OpenAI from "openai";
import type { ChatReply, Connection } from "../engine.js";
import { OPENAI_URL } from "../engine.js";
import { calling, ProviderFailure } from "../failure.js";

export type Endpoint = Pick<Connection, "baseUrl" | "key">;

/** Retries and time-outs are the caller's. */
export function clientOptions({ baseUrl, key }: Endpoint) {
  // The SDK would put a request's path after the query, such as Azure's `?api-version=`.
  const [baseURL, query] = baseUrl?.split(/\?(.*)/) ?? [];
  return {
    baseURL,
    defaultQuery: Object.fromEntries(new URLSearchParams(query)),
    // The SDK insists on a key, and would otherwise send OpenAI's to any server.
    apiKey: key ?? "none",
    ...(baseUrl === OPENAI_URL ? {} : { organization: null, project: null }),
    fetch: httpFetch,
    maxRetries: 0,
    timeout: 2 ** 31 - 1,
    logLevel: "off" as const,
  };
}

export async function createClient(endpoint: Endpoint): Promise<OpenAI> {
  const { default: Client } = await import("openai");
  const options = clientOptions(endpoint);
  const isAzure = "api-version" in options.defaultQuery;
  return new Client({ ...options, defaultHeaders: isAzure ? { "api-key": options.apiKey } : undefined });
}

export function listModels(connection: Connection, signal?: AbortSignal): Promise<string[]> {
  return calling(connection, async () => {
    const page = await (await createClient(connection)).models.list({ signal });
    return page.data.map(({ id }) => id);
  });
}

type Failed = { error?: { code?: unknown; message?: string } };

/** With some Qwen models, LM Studio takes the answer to a schema for reasoning. */
function answerIn(
  message: OpenAI.ChatCompletionMessage & { reasoning_content?: unknown },
  isWhole: boolean,
): string {
  const { content, reasoning_content: reasoning } = message;
  const isMisplaced =
    isWhole && !content?.trim() && typeof reasoning === "string" && /^\s*\{/.test(reasoning);
  return isMisplaced ? reasoning : (content ?? "");
}

export function readCompletion(completion: OpenAI.ChatCompletion & Failed): ChatReply {
  const choice: (OpenAI.ChatCompletion.Choice & Failed) | undefined = completion.choices?.[0];
  // OpenRouter reports a failure upstream inside a 200.
  const error = completion.error ?? choice?.error;
  if (error) throw Object.assign(new Error(error.message), { status: Number(error.code) || 502, error });
  if (!choice?.message) throw new ProviderFailure("transient", "The reply is no chat completion.");
  const { usage } = completion;
  const isRefused = choice.message.refusal || choice.finish_reason === "content_filter";
  return {
    text: answerIn(choice.message, choice.finish_reason !== "length"),
    ending: isRefused ? "refused" : choice.finish_reason === "length" ? "truncated" : "complete",
    tokens: usage ? { inputTokens: usage.prompt_tokens, outputTokens: usage.completion_tokens } : undefined,
  };
}
