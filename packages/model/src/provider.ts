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
  /** An estimate in US dollars, from list prices. Absent where no model's price is known. */
  cost?: number;
}

export const noUsage = (): Usage => ({ requests: 0, inputTokens: 0, outputTokens: 0 });

export function addUsage(total: Usage, more: Usage): void {
  total.requests += more.requests;
  total.inputTokens += more.inputTokens;
  total.outputTokens += more.outputTokens;
  if (more.cost !== undefined) total.cost = (total.cost ?? 0) + more.cost;
}

/** A cost as people read it: `$0.42`, and `$0.0031` where cents would show nothing. */
export function describeCost(dollars: number): string {
  if (dollars > 0 && dollars < 0.0001) return "under $0.0001";
  return `$${dollars.toFixed(dollars > 0 && dollars < 0.1 ? 4 : 2)}`;
}
