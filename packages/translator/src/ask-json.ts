import { addUsage, IsoglotError, noUsage, type Usage } from "@isoglot/model";
import { HOW_TO_GET_AN_LLM } from "@isoglot/providers";
import { findJson } from "./answers/clean.js";
import { type EngineOptions, openRun, type Run } from "./run.js";
import { totalOf } from "./scheduling/question.js";
import { sendOrFail, tellUsage, usageOf } from "./scheduling/retry.js";
import { estimateTokens } from "./tokens.js";

export interface JsonQuestion<Value> {
  system: string;
  user: string;
  /** PNG files. */
  images?: Uint8Array[];
  /** A JSON Schema in the strict dialect: every property required, and no others allowed. */
  schema: Record<string, unknown>;
  /** Throws where the JSON is not what was asked for, as a zod schema's `parse` does. Not every server enforces `schema`. */
  parse(json: unknown): Value;
  maxOutputTokens?: number;
  mostTries?: number;
  /** Gets what is spent, also where no answer is of use. */
  usage?: Usage;
  signal?: AbortSignal;
}

export interface JsonAnswer<Value> {
  value: Value;
  usage: Usage;
  provider: string;
  model: string;
}

const MOST_TRIES = 3;
/** Added for a model that used up its room before it began to answer. */
const THINKING_TOKENS = 8000;

/** Throws for an engine that only translates. */
export function requireLlm(engine: Run["engine"]): Extract<Run["engine"], { kind: "chat" }> {
  if (engine.kind === "chat") return engine;
  throw new IsoglotError(
    "no-provider",
    `This needs an LLM, and ${engine.provider} is none. To get one, ${HOW_TO_GET_AN_LLM}.`,
  );
}

export async function askRun<Value>(run: Run, question: JsonQuestion<Value>): Promise<JsonAnswer<Value>> {
  const { channel, budget } = run;
  const engine = requireLlm(run.engine);
  const { system, user, images, schema, signal } = question;
  const usage = noUsage();
  let { maxOutputTokens = 2000 } = question;
  let problem = "";
  for (let tries = 0; tries < (question.mostTries ?? MOST_TRIES); tries++) {
    const estimate = {
      inputTokens: estimateTokens(system + user),
      outputTokens: Math.ceil(maxOutputTokens / 4),
    };
    const charge = budget?.require(totalOf(estimate));
    const {
      text,
      ending,
      tokens = estimate,
    } = await sendOrFail(
      channel,
      {
        tokens: estimate.inputTokens + (engine.ratedOutput?.(maxOutputTokens) ?? estimate.outputTokens),
        signal,
      },
      (signal) => engine.complete({ system, user, images, schema, maxOutputTokens, signal }),
    );
    charge?.(totalOf(tokens));
    const spent = await usageOf(channel, tokens);
    addUsage(usage, spent);
    if (question.usage) addUsage(question.usage, spent);
    tellUsage(channel, spent);
    if (ending === "refused")
      throw new IsoglotError("provider-failed", `${engine.provider} refused to answer.`);
    if (ending === "truncated") maxOutputTokens += Math.max(maxOutputTokens, text ? 0 : THINKING_TOKENS);
    problem = ending === "truncated" ? "was cut off" : "is not the JSON that was asked for";
    const json = ending === "complete" ? findJson(text) : undefined;
    try {
      if (json !== undefined)
        return { value: question.parse(json), usage, provider: engine.provider, model: engine.model };
    } catch {
      // It is asked again.
    }
  }
  throw new IsoglotError("provider-failed", `The answer of ${engine.provider} ${problem}.`);
}

/** Asks the chosen LLM for JSON, under the same retries, concurrency and rates as a translation. */
export async function askForJson<Value>(
  options: EngineOptions,
  question: JsonQuestion<Value>,
): Promise<JsonAnswer<Value>> {
  return askRun(await openRun(options), question);
}

/** The list that a reply holds under `name`. Throws where there is none. */
export function listIn(json: unknown, name: string): unknown[] {
  const list = (json as Record<string, unknown> | null)?.[name];
  if (!Array.isArray(list)) throw new TypeError(`"${name}" is not a list.`);
  return list;
}
