import { IsoglotError, type Settings } from "@isoglot/model";
import type { TranslationEngine } from "@isoglot/providers";
import { type Choice, chooseEngine, customEngine, isProvider } from "@isoglot/providers";
import type { TranslatorOptions } from "./contract.js";
import { Budget } from "./scheduling/budget.js";
import { type Channel, type ChannelOptions, openChannel } from "./scheduling/retry.js";

export type EngineOptions = Pick<TranslatorOptions, "settings" | "provider" | "dryRun"> & ChannelOptions;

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

export const budgetOf = ({ token_budget }: Settings) => (token_budget ? new Budget(token_budget) : undefined);

export async function openRun(options: EngineOptions, budget = budgetOf(options.settings)): Promise<Run> {
  const { settings } = options;
  const choice = await choose(options);
  return { ...choice, settings, channel: openChannel(choice.engine, settings, options), budget };
}
