import { httpFetch } from "@isoglot/platform/http";
import { base64, chatEngine } from "../chat-engine.js";
import { type ChatEngine, type ChatReply, type Connection, LOCAL_LLM, REASONING_ROOM } from "../engine.js";
import { calling } from "../failure.js";
import { steppingDown } from "../step-down.js";

/** Ollama loads a model afresh whenever the context size changes, so it only ever doubles. */
const LEAST_CONTEXT = 8192;
const IMAGE_TOKENS = 1000;

interface Chunk {
  message?: { content?: string };
  done?: boolean;
  done_reason?: string;
  prompt_eval_count?: number;
  eval_count?: number;
  error?: string;
}

async function call({ baseUrl = "", key }: Connection, path: string, init: RequestInit): Promise<string> {
  const headers = { "content-type": "application/json", ...(key ? { authorization: `Bearer ${key}` } : {}) };
  const response = await httpFetch(`${baseUrl.replace(/\/(v1|api)$/, "")}/api/${path}`, { ...init, headers });
  const text = await response.text();
  if (response.ok) return text;
  throw Object.assign(new Error(text), { status: response.status, headers: response.headers });
}

interface Listed {
  name: string;
  remote_host?: string;
  remote_model?: string;
  capabilities?: string[];
  details?: { family?: string };
}

function list(connection: Connection, signal?: AbortSignal): Promise<Listed[]> {
  return calling(connection, async () => JSON.parse(await call(connection, "tags", { signal })).models ?? []);
}

export async function listModels(connection: Connection, signal?: AbortSignal): Promise<string[]> {
  return (await list(connection, signal)).map(({ name }) => name);
}

/** Someone who chose Ollama expects the text to stay there. BERT models only make embeddings. */
async function listChoices(connection: Connection, signal?: AbortSignal): Promise<string[]> {
  const isLocal = ({ remote_host, remote_model }: Listed) => !remote_host && !remote_model;
  const canChat = ({ capabilities, details }: Listed) =>
    capabilities?.includes("completion") ?? !/bert/i.test(details?.family ?? "");
  return (await list(connection, signal))
    .filter((model) => isLocal(model) && canChat(model))
    .map(({ name }) => name);
}

function readChunks(lines: string): ChatReply {
  const chunks = lines
    .split("\n")
    .filter((line) => line.trim())
    .map((line): Chunk => JSON.parse(line));
  const last = chunks.at(-1) ?? {};
  if (last.error) throw Object.assign(new Error(last.error), { status: 500 });
  return {
    text: chunks.map(({ message }) => message?.content ?? "").join(""),
    ending: last.done && last.done_reason !== "length" ? "complete" : "truncated",
    tokens: { inputTokens: last.prompt_eval_count ?? 0, outputTokens: last.eval_count ?? 0 },
  };
}

/** The native API, since only it takes `num_ctx`; without that, a long prompt is cut off unseen. */
export function open(connection: Connection): Promise<ChatEngine> {
  const send = steppingDown(connection, { think: /think/i });
  let context = LEAST_CONTEXT;
  return chatEngine(connection, {
    limits: LOCAL_LLM,
    listModels,
    listChoices,
    complete: (model, { system, user, images = [], schema, maxOutputTokens, signal }) =>
      send(async (has) => {
        // gpt-oss takes only a level, and thinks on when it is told `false`.
        const mustThink = /gpt-oss/i.test(model);
        const limit = maxOutputTokens + (mustThink ? REASONING_ROOM : 0);
        const needed = Buffer.byteLength(system + user) / 2 + images.length * IMAGE_TOKENS + limit;
        while (context < needed) context *= 2;
        const body = JSON.stringify({
          model,
          messages: [
            { role: "system", content: system },
            { role: "user", content: user, images: images.map(base64) },
          ],
          format: schema,
          think: has("think") ? mustThink && "low" : undefined,
          // Node gives up on a reply whose headers take five minutes, as a slow machine's whole answer can.
          stream: true,
          options: { num_ctx: context, num_predict: limit, temperature: 0.2 },
        });
        return readChunks(await call(connection, "chat", { method: "POST", body, signal }));
      }),
  });
}
