// How many tokens a reply may take. Some providers charge the limit to the rate or hold credit for it, so it starts small.
import { describeLanguage } from "@isoglot/model";
import type { ChatEngine } from "@isoglot/providers";
import { estimateTokens } from "../tokens.js";

const LEAST_TOKENS = 200;
const MOST_TOKENS = 56_000;
/** A translation's tokens for each of its source's. Tokenizers cut the rarer scripts finely. */
const USUAL_GROWTH = 2;
const RARE_SCRIPT_GROWTH = 4;
const USUAL_SCRIPTS = /^(Latn|Cyrl|Hans|Hant|Jpan|Kore)$/;
/** What is added, in turn, for a model that spends its room on thinking. */
const THINKING_TOKENS = [6000, 24_000];

/** What a model that cannot be kept from thinking has needed. Later requests start with it. */
const learnt = new WeakMap<ChatEngine, number>();

export interface Room {
  /** For the answer as it is expected. */
  usual: number;
  limit: number;
}

export function roomFor(engine: ChatEngine, to: string, sourceTokens: number, more = 0): Room {
  const growth = USUAL_SCRIPTS.test(describeLanguage(to).script) ? USUAL_GROWTH : RARE_SCRIPT_GROWTH;
  const usual = LEAST_TOKENS + sourceTokens * growth;
  return { usual, limit: Math.min(usual + Math.max(more, learnt.get(engine) ?? 0), MOST_TOKENS) };
}

/** The tokens to add after a reply ran out of room, or nothing where more would not help. */
export function moreRoomAfter(engine: ChatEngine, { usual, limit }: Room, reply: string): number | undefined {
  if (limit >= MOST_TOKENS) return undefined;
  const added = limit - usual;
  const wasThinking = estimateTokens(reply) < usual / 4 || /^\s*<(think|reasoning)/.test(reply);
  // A model that runs on without end gets only the one step.
  if (!wasThinking) return added < usual ? 2 * usual : undefined;
  const more = THINKING_TOKENS.find((tokens) => tokens > added);
  if (more) learnt.set(engine, Math.max(more, learnt.get(engine) ?? 0));
  return more;
}
