// The tools that need an LLM, with the service's engine and under its rate limits.
import type { HistoryEntry } from "@isoglot/pipeline/history/entry";
import { labelHistory } from "@isoglot/pipeline/history/label-history";
import { type Proofreading, proofread } from "@isoglot/pipeline/tools/proofread";
import { withOrderSession } from "@isoglot/queue/order-session";
import { checkOrder } from "@isoglot/queue/orders";
import type { Owner } from "@isoglot/queue/redis/keys";
import type { Service } from "@isoglot/queue/service";
import { historyOf } from "@isoglot/queue/shared/history";
import { sharedRateLimiter } from "@isoglot/queue/shared/rate-limiter";
import type { Call } from "./adapters/simple-files.js";

export function labelOwnHistory(
  service: Service,
  owner: Owner,
  signal: AbortSignal,
): Promise<HistoryEntry[]> {
  const rateLimiter = sharedRateLimiter(service.redis);
  return labelHistory(historyOf(service, owner), { settings: service.settings, rateLimiter, signal });
}

export async function proofreadText(
  { service, owner, order, signal }: Call,
  text: string,
): Promise<Proofreading> {
  const checked = await checkOrder(service.settings, order);
  const rateLimiter = sharedRateLimiter(service.redis);
  return withOrderSession(service, { ...checked, owner }, ({ settings }) =>
    proofread(text, { settings, rateLimiter, signal }),
  );
}
