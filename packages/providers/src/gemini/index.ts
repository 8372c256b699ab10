import type { GenerateContentResponse, GoogleGenAI, ThinkingConfig, ThinkingLevel } from "@google/genai";
import { once } from "@isoglot/model";
import { httpFetch } from "@isoglot/platform/http";
import { base64, chatEngine } from "../chat-engine.js";
import {
  type Adapter,
  type ChatEngine,
  type ChatReply,
  type Connection,
  HOSTED_LLM,
  REASONING_ROOM,
} from "../engine.js";
import { calling } from "../failure.js";
import { steppingDown } from "../step-down.js";

async function createClient({ baseUrl, key }: Connection): Promise<GoogleGenAI> {
  const { GoogleGenAI: Client } = await import("@google/genai");
  return new Client({ apiKey: key ?? "none", vertexai: false, httpOptions: { baseUrl, fetch: httpFetch } });
}

export function listModels(connection: Connection, abortSignal?: AbortSignal): Promise<string[]> {
  return calling(connection, async () => {
    const pages = await (await createClient(connection)).models.list({ config: { abortSignal } });
    const ids: string[] = [];
    for await (const { name, supportedActions } of pages) {
      if (name && supportedActions?.includes("generateContent")) ids.push(name.replace(/^models\//, ""));
    }
    return ids;
  });
}

/** Gemini 2 takes a budget, and later models a level. */
function littleThinking(model: string): ThinkingConfig {
  return /^gemini-2/.test(model) ? { thinkingBudget: 512 } : { thinkingLevel: "LOW" as ThinkingLevel };
}

function readReply({ candidates, promptFeedback, usageMetadata: usage }: GenerateContentResponse): ChatReply {
  const { content, finishReason = "STOP" } = candidates?.[0] ?? {};
  const endings: Record<string, ChatReply["ending"]> = { STOP: "complete", MAX_TOKENS: "truncated" };
  return {
    text: (content?.parts ?? []).map(({ text = "", thought }) => (thought ? "" : text)).join(""),
    ending: promptFeedback?.blockReason ? "refused" : (endings[finishReason] ?? "refused"),
    tokens: usage && {
      inputTokens: usage.promptTokenCount ?? 0,
      outputTokens: (usage.candidatesTokenCount ?? 0) + (usage.thoughtsTokenCount ?? 0),
    },
  };
}

export function open(connection: Connection): Promise<ChatEngine> {
  return openGemini(connection, () => createClient(connection), listModels);
}

export function openGemini(
  connection: Connection,
  connect: () => Promise<GoogleGenAI>,
  listModels: Adapter["listModels"],
): Promise<ChatEngine> {
  const client = once(connect);
  const send = steppingDown(connection, { thinking: /thinking/i });
  return chatEngine(connection, {
    defaultModel: "gemini-3.8-flash",
    standIns: /^gemini-[\d.]+-flash$/,
    limits: HOSTED_LLM,
    client,
    listModels,
    complete: (model, { system, user, images = [], schema, maxOutputTokens, signal }) =>
      send(async (has) => {
        const pictures = images.map((image) => ({
          inlineData: { mimeType: "image/png", data: base64(image) },
        }));
        const response = await (await client()).models.generateContent({
          model,
          contents: [{ role: "user", parts: [...pictures, { text: user }] }],
          config: {
            systemInstruction: system,
            responseMimeType: "application/json",
            responseJsonSchema: schema,
            maxOutputTokens: maxOutputTokens + REASONING_ROOM,
            thinkingConfig: has("thinking") ? littleThinking(model) : undefined,
            abortSignal: signal,
          },
        });
        return readReply(response);
      }),
  });
}
