// The tools that need an LLM, with the service's engine and under its rate limits.
import type { HistoryEntry } from "@isoglot/project/history";
import type { Service } from "@isoglot/queue";
import { checkOrder, historyOf, recordUsage, sharedRateLimiter, withOrderSession } from "@isoglot/queue";
import type { Owner } from "@isoglot/queue/redis";
import { type Proofreading, proofread } from "@isoglot/tools/language";
import { labelHistory } from "@isoglot/tools/reports";
import type { EngineOptions } from "@isoglot/translator";
import type { Call } from "./adapters/simple-files.js";

function accountsOf(service: Service, owner: Owner): Pick<EngineOptions, "rateLimiter" | "onUsage"> {
  return {
    rateLimiter: sharedRateLimiter(service.redis),
    onUsage: (usage, engine) => recordUsage(service, { owner, engine, usage }),
  };
}

export function labelOwnHistory(
  service: Service,
  owner: Owner,
  signal: AbortSignal,
): Promise<HistoryEntry[]> {
  return labelHistory(historyOf(service, owner), {
    settings: service.settings,
    ...accountsOf(service, owner),
    signal,
  });
}

export async function proofreadText(
  { service, owner, order, signal }: Call,
  text: string,
): Promise<Proofreading> {
  const checked = await checkOrder(service.settings, order);
  return withOrderSession(service, { ...checked, owner }, ({ settings }) =>
    proofread(text, { settings, ...accountsOf(service, owner), signal }),
  );
}
