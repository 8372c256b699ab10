// The one retry policy. Every request to a provider goes through `sendWithRetries`.
import { setTimeout as sleep } from "node:timers/promises";
import { type ErrorCode, IsoglotError, type Settings, type Usage } from "@isoglot/model";
import type { Limits, Priced, TokenCount } from "@isoglot/providers";
import { type FailureKind, ProviderFailure, priceUsage, toFailure } from "@isoglot/providers";
import type { RateLimiter, TranslatorOptions } from "../contract.js";
import { Gate } from "./gate.js";
import { createRateWindow } from "./rate-window.js";
import { mayPass } from "./trouble.js";

const FIRST_WAIT_MS = 500;
const LONGEST_BACKOFF_MS = 30_000;
/** A server that asks for more than this is not waited for. */
const LONGEST_WAIT_MS = 10 * 60_000;

/** A throttle shorter than this is not worth a word. */
const QUIET_THROTTLE_MS = 3000;

export type ChannelOptions = Pick<TranslatorOptions, "rateLimiter" | "onUsage" | "onNotice" | "stopOnOutage">;

/** Where requests go, and how hard they may be pressed. */
export interface Channel extends ChannelOptions {
  provider: string;
  engine: Priced;
  account: string | object;
  gate: Gate;
  concurrency: number;
  timeoutSeconds: number;
  retries: number;
  throttleWaitSeconds: number;
  requestsPerMinute?: number;
  tokensPerMinute?: number;
  rateLimiter: RateLimiter;
}

/** Keeps one value for each account, for as long as the account can be named. */
export function perAccount<Value>(make: () => Value): (account: string | object) => Value {
  const [named, anonymous] = [new Map<string, Value>(), new WeakMap<object, Value>()];
  return (account) => {
    const value = (typeof account === "string" ? named.get(account) : anonymous.get(account)) ?? make();
    if (typeof account === "string") named.set(account, value);
    else anonymous.set(account, value);
    return value;
  };
}

const gateOf = perAccount(() => new Gate());
const ownRates = createRateWindow();

export function openChannel(
  engine: Priced & {
    account: string | object;
    limits: Pick<Limits, "concurrency" | "timeoutSeconds">;
  },
  settings: Settings,
  { rateLimiter = ownRates, onUsage, onNotice, stopOnOutage }: ChannelOptions = {},
): Channel {
  return {
    provider: engine.provider,
    engine,
    account: engine.account,
    gate: gateOf(engine.account),
    concurrency: settings.concurrency ?? engine.limits.concurrency,
    timeoutSeconds: settings.request_timeout ?? engine.limits.timeoutSeconds,
    retries: settings.retries,
    throttleWaitSeconds: settings.throttle_wait,
    requestsPerMinute: settings.requests_per_minute,
    tokensPerMinute: settings.tokens_per_minute,
    rateLimiter,
    onUsage,
    onNotice,
    stopOnOutage,
  };
}

/** The usage of one request, with its cost where the model's price is known. */
export async function usageOf({ engine }: Channel, tokens?: TokenCount): Promise<Usage> {
  const usage = { requests: 1, inputTokens: 0, outputTokens: 0, ...tokens };
  const cost = tokens && (await priceUsage(engine, tokens));
  return cost === undefined ? usage : { ...usage, cost };
}

export function tellUsage({ engine: { provider, model }, onUsage }: Channel, usage: Usage): void {
  onUsage?.(usage, { provider, model });
}

/** Ends when the signal does, even where the work pays it no heed. */
export function untilAborted<Result>(
  work: Promise<Result>,
  signal: AbortSignal | undefined,
): Promise<Result> {
  if (!signal) return work;
  return new Promise((resolve, reject) => {
    const abort = () => reject(signal.reason);
    if (signal.aborted) abort();
    signal.addEventListener("abort", abort, { once: true });
    work.then(resolve, reject).finally(() => signal.removeEventListener("abort", abort));
  });
}

async function keepToRates(channel: Channel, tokens: number, signal: AbortSignal): Promise<void> {
  const { requestsPerMinute, tokensPerMinute, rateLimiter, provider } = channel;
  if (!requestsPerMinute && !tokensPerMinute) return;
  const account = typeof channel.account === "string" ? channel.account : provider;
  for (;;) {
    const wait = await rateLimiter.reserve({ account, tokens, requestsPerMinute, tokensPerMinute });
    if (wait <= 0) return;
    await sleep(wait, undefined, { signal });
  }
}

async function withTimeout<Result>(
  seconds: number,
  signal: AbortSignal,
  send: (signal: AbortSignal) => Promise<Result>,
): Promise<Result> {
  const attempt = new AbortController();
  const cancel = () => attempt.abort(signal.reason);
  const expire = () => attempt.abort(new ProviderFailure("transient", `No answer came within ${seconds} s.`));
  const timer = setTimeout(expire, seconds * 1000);
  signal.addEventListener("abort", cancel, { once: true });
  try {
    signal.throwIfAborted();
    return await untilAborted(send(attempt.signal), attempt.signal);
  } finally {
    clearTimeout(timer);
    signal.removeEventListener("abort", cancel);
  }
}

const STOPS: Partial<Record<FailureKind, [ErrorCode, string]>> = {
  auth: ["provider-auth", "refused the API key"],
  credit: ["provider-credit", "has no credit or quota left"],
  "no-model": ["no-provider", "does not know the model or the URL"],
};

/** Whether a throttle is still within the time for which one is waited out. It tells the user of a long one. */
function isWaitedOut(
  { gate, throttleWaitSeconds, retries, provider, onNotice }: Channel,
  waitMs: number,
): boolean {
  const lastingMs = gate.throttledForMs() + waitMs;
  if (retries === 0 || lastingMs >= throttleWaitSeconds * 1000) return false;
  if (lastingMs > QUIET_THROTTLE_MS && onNotice && gate.isNewsTo(onNotice))
    onNotice(
      `${provider} is throttling requests. Waiting for up to ${throttleWaitSeconds} s (--throttle-wait).`,
    );
  return true;
}

/**
 * Throws an `IsoglotError` for what ends a whole run, and a `ProviderFailure` where only this request is lost.
 * `tokens` is an estimate for the prompt and the answer together.
 */
export async function sendWithRetries<Result>(
  channel: Channel,
  { tokens, signal }: { tokens: number; signal: AbortSignal },
  send: (signal: AbortSignal) => Promise<Result>,
): Promise<Result> {
  const { gate, concurrency } = channel;
  let failures = 0;
  let throttles = 0;
  let successesSeen = gate.successes;
  for (;;) {
    await gate.enter(concurrency, signal);
    let startedAt = 0;
    let backoff: number;
    try {
      await keepToRates(channel, tokens, signal);
      startedAt = performance.now();
      const result = await withTimeout(channel.timeoutSeconds, signal, send);
      gate.succeeded(concurrency);
      return result;
    } catch (error) {
      signal.throwIfAborted();
      if (error instanceof IsoglotError) throw error;
      const failure = toFailure(error);
      const { kind, message, waitMs = 0 } = failure;
      const stop = STOPS[kind];
      if (stop) throw new IsoglotError(stop[0], `${channel.provider} ${stop[1]}: ${message}`);
      // While other requests get through, a 429 only means that this one has to wait its turn.
      if (kind === "rate-limit" && gate.successes > successesSeen && channel.retries > 0) throttles = 0;
      successesSeen = gate.successes;
      if (kind === "rate-limit") gate.rateLimited(startedAt, waitMs > LONGEST_WAIT_MS ? 0 : waitMs);
      if (!mayPass(failure)) throw failure;
      const isPatient = kind === "rate-limit" && isWaitedOut(channel, waitMs);
      const tries = kind === "rate-limit" ? throttles++ : failures++;
      if (waitMs > LONGEST_WAIT_MS || (tries >= channel.retries && !isPatient)) {
        if (!channel.stopOnOutage) throw failure;
        throw new IsoglotError("unavailable", `${channel.provider} is unavailable: ${message}`, {
          cause: failure,
        });
      }
      const step = Math.min(FIRST_WAIT_MS * 2 ** tries, LONGEST_BACKOFF_MS);
      backoff = Math.max(waitMs, step / 2) + (Math.random() * step) / 2;
    } finally {
      gate.leave();
    }
    await sleep(backoff, undefined, { signal });
  }
}

/** For a caller that cannot go on without the answer. */
export async function sendOrFail<Result>(
  channel: Channel,
  { tokens = 0, signal = new AbortController().signal }: { tokens?: number; signal?: AbortSignal },
  send: (signal: AbortSignal) => Promise<Result>,
): Promise<Result> {
  try {
    return await sendWithRetries(channel, { tokens, signal }, send);
  } catch (error) {
    if (!(error instanceof ProviderFailure)) throw error;
    throw new IsoglotError("provider-failed", `${channel.provider} failed: ${error.message}`, {
      cause: error,
    });
  }
}
