import { IsoglotError, messageOf } from "@isoglot/model";
import { sha256 } from "@isoglot/platform/hash";
import { loadTransport } from "@isoglot/platform/http";
import type { Adapter, ChatEngine, ChatReply, ChatRequest, Connection, Limits } from "./engine.js";
import { ProviderFailure } from "./failure.js";

export interface ChatModel {
  limits: Limits;
  /** Where the user names no model. Without one, the server's first is taken. */
  defaultModel?: string;
  /** The models that may stand in once the default is withdrawn. */
  standIns?: RegExp;
  listModels: Adapter["listModels"];
  /** The models that may be taken unasked, where the list alone does not tell them. */
  listChoices?: Adapter["listModels"];
  ratedOutput?: ChatEngine["ratedOutput"];
  /** Gives the SDK's client, which is made once. */
  client?(): Promise<unknown>;
  complete(model: string, request: ChatRequest): Promise<ChatReply>;
}

const LIST_TIMEOUT_MS = 15_000;
const NO_CHAT = /embed|whisper|tts|rerank|minilm|\bbge-/i;
/** Ollama lists these beside its own, and passes their requests on to its hosted service. */
const IN_THE_CLOUD = /[:-]cloud$/i;

/** What tells one engine's answers, and its quota, from another's. */
export function namesOf({ provider, baseUrl, key }: Connection, model: string) {
  const identity = `${provider}:${model}@${baseUrl}`;
  return {
    provider,
    model,
    baseUrl,
    identity,
    account: `${provider}:${sha256(`${identity} ${key}`).slice(0, 16)}`,
  };
}

async function firstModel(
  connection: Connection,
  { listModels, listChoices = listModels }: ChatModel,
): Promise<string> {
  const cure = `Name a model with --model ${connection.provider}:ID.`;
  const models = await listChoices(connection, AbortSignal.timeout(LIST_TIMEOUT_MS)).catch(
    (error: unknown) => {
      const code =
        error instanceof ProviderFailure && error.kind === "auth" ? "provider-auth" : "no-provider";
      throw new IsoglotError(
        code,
        `Cannot list the models at ${connection.baseUrl}: ${messageOf(error)} ${cure}`,
      );
    },
  );
  const model = models.find((id) => !NO_CHAT.test(id) && !IN_THE_CLOUD.test(id));
  if (!model)
    throw new IsoglotError("no-provider", `${connection.baseUrl} has no chat model of its own. ${cure}`);
  return model;
}

async function newestStandIn(connection: Connection, { listModels, standIns }: ChatModel) {
  const models = await listModels(connection, AbortSignal.timeout(LIST_TIMEOUT_MS)).catch(() => []);
  const fitting = models.filter((id) => standIns?.test(id));
  return fitting.sort((a, b) => b.localeCompare(a, "en", { numeric: true }))[0];
}

/** Settles which model is meant. Only a default is ever replaced: a model that the user named is an error. */
export async function chatEngine(connection: Connection, chat: ChatModel): Promise<ChatEngine> {
  const first = connection.model ?? chat.defaultModel ?? (await firstModel(connection, chat));
  let standIn: Promise<string | undefined> | undefined;
  const engine: ChatEngine = {
    kind: "chat",
    ...namesOf(connection, first),
    limits: chat.limits,
    ratedOutput: chat.ratedOutput,
    getReady: () => Promise.allSettled([chat.client?.(), loadTransport()]),
    async complete(request) {
      const { model } = engine;
      try {
        return await chat.complete(model, request);
      } catch (error) {
        const isGone = error instanceof ProviderFailure && error.kind === "no-model";
        if (!isGone || connection.model || model !== first) throw error;
        standIn ??= newestStandIn(connection, chat);
        engine.model = (await standIn) ?? first;
        if (engine.model === first) throw error;
        return chat.complete(engine.model, request);
      }
    },
  };
  return engine;
}

export const base64 = (bytes: Uint8Array) => Buffer.from(bytes).toString("base64");
