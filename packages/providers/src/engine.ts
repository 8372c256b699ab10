import type { PackOptions } from "@isoglot/platform/packs";

/** How much an engine takes at once, where the settings do not say. */
export interface Limits {
  batchSize: number;
  batchTokens: number;
  concurrency: number;
  timeoutSeconds: number;
}

interface EngineBase {
  provider: string;
  model?: string;
  baseUrl?: string;
  /** Changes whenever the answers would, and holds no secret. An engine without one is never remembered. */
  identity?: string;
  /** Engines that draw on one quota have equal accounts, and so share a scheduler. Never stored or shown. */
  account: string | object;
  limits: Limits;
}

export interface TokenCount {
  inputTokens: number;
  outputTokens: number;
}

export interface TextRequest {
  texts: string[];
  from?: string;
  to: string;
  /** For an engine that `takes` them. */
  terms: { source: string; target: string }[];
  domain?: string;
  formality?: "formal" | "casual";
  signal: AbortSignal;
}

export interface TextReply {
  /** One for each text, in order. Anything else counts as a missing answer. */
  answers: unknown[];
  tokens?: TokenCount;
}

/** Texts with inline tags in, the same out. */
export interface TextEngine extends EngineBase {
  kind: "text";
  /** The same text always gets the same answer, so asking again is pointless. */
  deterministic?: boolean;
  /** Its answers are no translations: they are neither checked for sense nor looked up in the memory. */
  mock?: boolean;
  /** It takes one text a call, whatever the settings say. */
  oneByOne?: boolean;
  /** It is paid by the token. */
  metered?: boolean;
  takes?: readonly ("glossary" | "context" | "formality")[];
  /** The languages that it translates into `to`. Only an engine that must be told the source has this. */
  sourcesFor?(to: string): Promise<string[]>;
  /** How to add a language pair that is missing. */
  pairHint?: string;
  /** Fetches what a pair needs. It comes before the pair's first request, and has no time limit. */
  prepare?(pair: Pick<TextRequest, "from" | "to">, options: PackOptions): Promise<void>;
  translate(request: TextRequest): Promise<TextReply>;
}

export interface ChatRequest {
  system: string;
  /** How many characters at the start of `system` are the same in many requests. */
  standing?: number;
  user: string;
  /** PNG files, shown before the text. */
  images?: Uint8Array[];
  /** A JSON Schema in the strict dialect: every property required, and no others allowed. */
  schema: Record<string, unknown>;
  /** For the answer alone. An adapter adds room for the model's reasoning. */
  maxOutputTokens: number;
  signal: AbortSignal;
}

export interface ChatReply {
  text: string;
  ending: "complete" | "truncated" | "refused";
  tokens?: TokenCount;
}

/** An LLM. One call is one request: retries are the caller's. */
export interface ChatEngine extends EngineBase {
  kind: "chat";
  model: string;
  /** The output tokens that a request with this limit counts toward the rate, where it is not those that it uses. */
  ratedOutput?(maxOutputTokens: number): number;
  /** Loads its client ahead of the first request, and sends nothing. It never fails. */
  getReady?(): Promise<unknown>;
  complete(request: ChatRequest): Promise<ChatReply>;
}

export type TranslationEngine = TextEngine | ChatEngine;

/** Where a provider is, and which of its models is wanted. */
export interface Connection {
  provider: string;
  model?: string;
  baseUrl?: string;
  key?: string;
}

/** What a provider's folder exports. */
export interface Adapter {
  open(connection: Connection): TranslationEngine | Promise<TranslationEngine>;
  listModels(connection: Connection, signal?: AbortSignal): Promise<string[]>;
}

export const HOSTED_LLM: Limits = { batchSize: 100, batchTokens: 700, concurrency: 128, timeoutSeconds: 120 };
export const LOCAL_LLM: Limits = { batchSize: 20, batchTokens: 700, concurrency: 2, timeoutSeconds: 600 };

/** Reasoning counts toward the output limit. This is for a model that is told to do little of it. */
export const REASONING_ROOM = 1000;

export const OPENAI_URL = "https://api.openai.com/v1";
