import type { RateLimiter, RateRequest } from "../contract.js";

const MINUTE_MS = 60_000;

/** Counts the last minute's requests of this process. */
export function createRateWindow(now = () => performance.now()): RateLimiter {
  const logs = new Map<string, { at: number; tokens: number }[]>();
  return {
    async reserve({
      account,
      tokens,
      requestsPerMinute = Infinity,
      tokensPerMinute = Infinity,
    }: RateRequest) {
      const at = now();
      const log = (logs.get(account) ?? []).filter((entry) => at - entry.at < MINUTE_MS);
      logs.set(account, log);
      const spent = log.reduce((sum, entry) => sum + entry.tokens, 0);
      const [oldest] = log;
      if (oldest && (log.length >= requestsPerMinute || spent + tokens > tokensPerMinute)) {
        return oldest.at + MINUTE_MS - at;
      }
      log.push({ at, tokens });
      return 0;
    },
  };
}
