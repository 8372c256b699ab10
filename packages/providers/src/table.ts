import type { Adapter } from "./engine.js";

/** Adding a provider is one row here and one adapter. */
export interface ProviderRow {
  name: string;
  title: string;
  load(): Promise<Adapter>;
  /** The variables that may hold its key. A provider that has them cannot work without a key. */
  keyVariables?: readonly string[];
  urlVariable?: string;
  baseUrl?: string;
  /** What its keys and its models' ids look like, to tell the provider from `--key` or `--model` alone. */
  keyPattern?: RegExp;
  modelPattern?: RegExp;
  /** It may be chosen when the user names none. The first such row that is set up wins. */
  automatic?: boolean;
  /** It translates on this machine with no server, and less well than an LLM. */
  offline?: boolean;
  /** Whether it can work now, for a provider that needs something other than a key. */
  isSetUp?(): Promise<boolean>;
}

export const OPENAI_URL = "https://api.openai.com/v1";

const compatible = () => import("./openai/index.js");
const apertium = () => import("./apertium/index.js");

export const PROVIDERS: readonly ProviderRow[] = [
  {
    name: "openai",
    title: "OpenAI",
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
    load: () => import("./gemini/index.js"),
    keyVariables: ["GEMINI_API_KEY", "GOOGLE_API_KEY"],
    urlVariable: "GOOGLE_GEMINI_BASE_URL",
    baseUrl: "https://generativelanguage.googleapis.com",
    keyPattern: /^AIza/,
    modelPattern: /^gemini-/,
    automatic: true,
  },
  {
    name: "anthropic",
    title: "Anthropic",
    load: () => import("./anthropic/index.js"),
    keyVariables: ["ANTHROPIC_API_KEY"],
    urlVariable: "ANTHROPIC_BASE_URL",
    baseUrl: "https://api.anthropic.com",
    keyPattern: /^sk-ant-/,
    modelPattern: /^claude-/,
    automatic: true,
  },
  {
    name: "openrouter",
    title: "OpenRouter",
    load: compatible,
    keyVariables: ["OPENROUTER_API_KEY"],
    baseUrl: "https://openrouter.ai/api/v1",
    keyPattern: /^sk-or-/,
  },
  {
    name: "deepseek",
    title: "DeepSeek",
    load: compatible,
    keyVariables: ["DEEPSEEK_API_KEY"],
    baseUrl: "https://api.deepseek.com",
    modelPattern: /^deepseek-[^:]*$/,
  },
  {
    name: "kimi",
    title: "Kimi",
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
    isSetUp: async () => (await import("@isoglot/platform/packs/onnx-packs")).isLocalSetUp(),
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
