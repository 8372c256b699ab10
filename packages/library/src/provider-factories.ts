import type { BuiltInProvider } from "@isoglot/model";

/** What is left out comes from the provider's environment variables and its defaults. */
export type ProviderOptions = Omit<BuiltInProvider, "provider">;

const factory =
  (provider: string) =>
  (options: ProviderOptions = {}): BuiltInProvider => ({ ...options, provider });

/** OpenAI, or with `baseUrl` any server that speaks its protocol. */
export const openai = factory("openai");
export const anthropic = factory("anthropic");
export const gemini = factory("gemini");
export const azure = factory("azure");
export const vertex = factory("vertex");
export const deepL = factory("deepl");
export const ollama = factory("ollama");
export const openRouter = factory("openrouter");
export const deepSeek = factory("deepseek");
export const kimi = factory("kimi");
export const lmStudio = factory("lmstudio");
export const qwenMt = factory("qwen-mt");
export const local = factory("local");
export const apertium = factory("apertium");
export const pseudo = factory("pseudo");
