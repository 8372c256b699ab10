import { once } from "@isoglot/model";
import type { TokenCount } from "./engine.js";
import { findProvider } from "./table.js";

export interface Priced {
  provider: string;
  model?: string;
  baseUrl?: string;
}

/** Only the data that the package carries is used: it is never asked to fetch newer prices. */
const loadPrices = once(() => import("@pydantic/genai-prices"));

/** Whose price list holds: the provider's, or that of the vendor whose URL was given. */
function priceListOf({ provider, model = "", baseUrl }: Priced) {
  const row = findProvider(provider);
  if (!row?.priceList) return undefined;
  const isOwnModel = row.name !== "openai" || row.modelPattern?.test(model);
  if (!baseUrl || baseUrl === row.baseUrl || isOwnModel) return { providerId: row.priceList };
  return baseUrl.startsWith("https:") ? { providerApiUrl: baseUrl } : undefined;
}

/** What tokens cost in US dollars at list prices, where those are known. `requests` is how many they took. */
export async function priceUsage(
  engine: Priced,
  { inputTokens, outputTokens, requests = 1 }: TokenCount & { requests?: number },
): Promise<number | undefined> {
  const list = priceListOf(engine);
  if (!list || !engine.model) return undefined;
  // Some models charge more for a very long prompt, so a sum is priced as that many average requests.
  const parts = Math.max(requests, 1);
  const tokens = {
    input_tokens: Math.round(inputTokens / parts),
    output_tokens: Math.round(outputTokens / parts),
  };
  try {
    const price = (await loadPrices()).calcPrice(tokens, engine.model, list);
    return price ? price.total_price * parts : undefined;
  } catch {
    // A server's odd count of tokens must not cost its answer.
    return undefined;
  }
}
