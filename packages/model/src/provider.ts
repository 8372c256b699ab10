/** A user's own engine: the default export of a provider module, or an object given to the library. */
export interface CustomProvider {
  /** Names the engine in reports and in the memory's key. */
  name?: string;
  /** Called once per segment. The text holds inline tags, which must come back. */
  translate(text: string, targetLang: string, sourceLang?: string): Promise<string>;
  /** Used instead where it exists: one answer for each text, in order. */
  translateBatch?(texts: string[], targetLang: string, sourceLang?: string): Promise<string[]>;
}

/** One of Isoglot's own providers, as a provider factory describes it. */
export interface BuiltInProvider {
  provider: string;
  model?: string;
  baseUrl?: string;
  apiKey?: string;
}

export interface Usage {
  requests: number;
  inputTokens: number;
  outputTokens: number;
}
