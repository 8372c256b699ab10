import { IsoglotError, type Settings } from "@isoglot/model";
import { type Choice, chooseEngine } from "@isoglot/providers/choose";
import { customEngine, isProvider } from "@isoglot/providers/custom";
import type { TranslationEngine } from "@isoglot/providers/engine";
import type { TranslatorOptions } from "./contract.js";
import { Budget } from "./scheduling/budget.js";
import { type Channel, openChannel } from "./scheduling/retry.js";

export type EngineOptions = Pick<TranslatorOptions, "settings" | "provider" | "dryRun" | "rateLimiter">;

/** An engine, and the limits within which one run may use it. */
export interface Run extends Choice {
  engine: TranslationEngine;
  settings: Settings;
  channel: Channel;
  budget?: Budget;
}

async function choose({ provider, settings, dryRun }: EngineOptions): Promise<Choice> {
  if (!provider) return chooseEngine(settings, { keyless: dryRun });
  if (isProvider(provider)) return { engine: customEngine(provider) };
  if (typeof provider.provider !== "string") {
    throw new IsoglotError("no-provider", "A provider object needs translate(text, targetLang).");
  }
  const named = {
    provider: provider.provider,
    model: provider.model,
    base_url: provider.baseUrl,
    key: provider.apiKey,
  };
  // What a program chose is not the user's last choice.
  return { engine: (await chooseEngine(named, { keyless: dryRun })).engine };
}

export async function openRun(options: EngineOptions): Promise<Run> {
  const { settings, rateLimiter } = options;
  const choice = await choose(options);
  const budget = settings.token_budget ? new Budget(settings.token_budget) : undefined;
  return { ...choice, settings, channel: openChannel(choice.engine, settings, rateLimiter), budget };
}
