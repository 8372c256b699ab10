import type { Adapter } from "./engine.js";
import { OPENAI_URL } from "./engine.js";

/** Adding a provider is one row here and one adapter. */
export interface ProviderRow {
  name: string;
  title: string;
  load(): Promise<Adapter>;
  /** The variables that may hold its key. A provider that has them cannot work without a key. */
  keyVariables?: readonly string[];
  urlVariable?: string;
  baseUrl?: string;
  /** Whose keys it takes, where that is not its own name. */
  vendor?: string;
  /** A variable that does instead of a key. */
  signInVariable?: string;
  /** What its models' ids look like, to tell the provider from `--model` alone. */
  modelPattern?: RegExp;
  /** Its id in the table of prices. */
  priceList?: string;
  /** It may be chosen when the user names none. The first such row that is set up wins. */
  automatic?: boolean;
  /** It translates on this machine with no server, and less well than an LLM. */
  offline?: boolean;
  /** Whether it can work now, for a provider that needs something other than a key. */
  isSetUp?(): Promise<boolean>;
}

const compatible = () => import("./openai/index.js");
const apertium = () => import("./apertium/index.js");

export const PROVIDERS: readonly ProviderRow[] = [
  {
    name: "openai",
    title: "OpenAI",
    priceList: "openai",
    load: compatible,
    keyVariables: ["OPENAI_API_KEY"],
    urlVariable: "OPENAI_BASE_URL",
    baseUrl: OPENAI_URL,
    modelPattern: /^(gpt-|chatgpt-|o\d)/,
    automatic: true,
  },
  {
    name: "gemini",
    title: "Gemini",
    priceList: "google",
    load: () => import("./gemini/index.js"),
    keyVariables: ["GEMINI_API_KEY", "GOOGLE_API_KEY"],
    urlVariable: "GOOGLE_GEMINI_BASE_URL",
    baseUrl: "https://generativelanguage.googleapis.com",
    modelPattern: /^gemini-/,
    automatic: true,
  },
  {
    name: "anthropic",
    title: "Anthropic",
    priceList: "anthropic",
    load: () => import("./anthropic/index.js"),
    keyVariables: ["ANTHROPIC_API_KEY"],
    urlVariable: "ANTHROPIC_BASE_URL",
    baseUrl: "https://api.anthropic.com",
    modelPattern: /^claude-/,
    automatic: true,
  },
  {
    name: "openrouter",
    title: "OpenRouter",
    priceList: "openrouter",
    load: compatible,
    keyVariables: ["OPENROUTER_API_KEY"],
    baseUrl: "https://openrouter.ai/api/v1",
  },
  {
    name: "deepseek",
    title: "DeepSeek",
    priceList: "deepseek",
    load: compatible,
    keyVariables: ["DEEPSEEK_API_KEY"],
    baseUrl: "https://api.deepseek.com",
    modelPattern: /^deepseek-[^:]*$/,
  },
  {
    name: "kimi",
    title: "Kimi",
    priceList: "moonshotai",
    load: compatible,
    keyVariables: ["MOONSHOT_API_KEY", "KIMI_API_KEY"],
    baseUrl: "https://api.moonshot.ai/v1",
    modelPattern: /^(kimi|moonshot)-/,
  },
  {
    name: "qwen-mt",
    title: "Qwen-MT",
    load: () => import("./openai/qwen-mt.js"),
    keyVariables: ["DASHSCOPE_API_KEY"],
    baseUrl: "https://dashscope-intl.aliyuncs.com/compatible-mode/v1",
    modelPattern: /^qwen-mt-/,
  },
  {
    name: "azure",
    title: "Azure OpenAI",
    priceList: "azure",
    load: () => import("./openai/azure.js"),
    keyVariables: ["AZURE_OPENAI_API_KEY"],
    urlVariable: "AZURE_OPENAI_ENDPOINT",
  },
  {
    name: "vertex",
    title: "Vertex AI",
    priceList: "google",
    load: () => import("./gemini/vertex.js"),
    keyVariables: ["VERTEX_API_KEY"],
    signInVariable: "GOOGLE_CLOUD_PROJECT",
    urlVariable: "GOOGLE_VERTEX_BASE_URL",
    vendor: "gemini",
  },
  {
    name: "deepl",
    title: "DeepL",
    load: () => import("./deepl/index.js"),
    keyVariables: ["DEEPL_AUTH_KEY", "DEEPL_API_KEY"],
    urlVariable: "DEEPL_SERVER_URL",
  },
  {
    name: "ollama",
    title: "Ollama",
    load: () => import("./ollama/index.js"),
    urlVariable: "OLLAMA_HOST",
    baseUrl: "http://127.0.0.1:11434",
  },
  { name: "lmstudio", title: "LM Studio", load: compatible, baseUrl: "http://127.0.0.1:1234/v1" },
  {
    name: "local",
    title: "Opus-MT",
    load: () => import("./local/index.js"),
    automatic: true,
    offline: true,
    isSetUp: async () => (await import("@isoglot/platform/onnx")).isLocalSetUp(),
  },
  {
    name: "apertium",
    title: "Apertium",
    load: apertium,
    automatic: true,
    offline: true,
    isSetUp: async () => (await apertium()).isInstalled(),
  },
  { name: "pseudo", title: "Pseudo-translation", load: () => import("./pseudo.js"), offline: true },
];

export function findProvider(name: string | undefined): ProviderRow | undefined {
  return PROVIDERS.find((row) => row.name === name?.toLowerCase());
}
