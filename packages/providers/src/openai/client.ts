import type OpenAI from "openai";
import type { ChatReply, Connection } from "../engine.js";
import { calling, ProviderFailure } from "../failure.js";
import { fetchWhole } from "../plain-http.js";
import { OPENAI_URL } from "../table.js";

/** Retries and time-outs are the caller's. */
export async function createClient({ baseUrl, key }: Pick<Connection, "baseUrl" | "key">): Promise<OpenAI> {
  const { default: Client } = await import("openai");
  return new Client({
    baseURL: baseUrl,
    // The SDK insists on a key, and would otherwise send OpenAI's to any server.
    apiKey: key ?? "none",
    ...(baseUrl === OPENAI_URL ? {} : { organization: null, project: null }),
    fetch: fetchWhole,
    maxRetries: 0,
    timeout: 2 ** 31 - 1,
    logLevel: "off",
  });
}

export function listModels(connection: Connection, signal?: AbortSignal): Promise<string[]> {
  return calling(connection.key, async () => {
    const page = await (await createClient(connection)).models.list({ signal });
    return page.data.map(({ id }) => id);
  });
}

type Failed = { error?: { code?: unknown; message?: string } };

export function readCompletion(completion: OpenAI.ChatCompletion & Failed): ChatReply {
  const choice: (OpenAI.ChatCompletion.Choice & Failed) | undefined = completion.choices?.[0];
  // OpenRouter reports a failure upstream inside a 200.
  const error = completion.error ?? choice?.error;
  if (error) throw Object.assign(new Error(error.message), { status: Number(error.code) || 502, error });
  if (!choice?.message) throw new ProviderFailure("transient", "The reply is no chat completion.");
  const { usage } = completion;
  const isRefused = choice.message.refusal || choice.finish_reason === "content_filter";
  return {
    text: choice.message.content ?? "",
    ending: isRefused ? "refused" : choice.finish_reason === "length" ? "truncated" : "complete",
    tokens: usage ? { inputTokens: usage.prompt_tokens, outputTokens: usage.completion_tokens } : undefined,
  };
}
