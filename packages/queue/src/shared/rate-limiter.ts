import { randomUUID } from "node:crypto";
import type { RateLimiter } from "@isoglot/translator";
import type { Redis } from "ioredis";
import { KEYS } from "../redis/keys.js";

/**
 * The last minute's requests are a sorted set of "tokens:id" by time. The time is Redis's own,
 * so that machines whose clocks differ still agree.
 */
const RESERVE = `
local tokens, mostRequests, mostTokens = tonumber(ARGV[1]), tonumber(ARGV[2]), tonumber(ARGV[3])
local time = redis.call("TIME")
local now = time[1] * 1000 + math.floor(time[2] / 1000)
redis.call("ZREMRANGEBYSCORE", KEYS[1], "-inf", now - 60000)
local count, spent = redis.call("ZCARD", KEYS[1]), 0
if mostTokens > 0 then
  for _, entry in ipairs(redis.call("ZRANGE", KEYS[1], 0, -1)) do spent = spent + tonumber(entry:match("^%d+")) end
end
if count > 0 and ((mostRequests > 0 and count >= mostRequests) or (mostTokens > 0 and spent + tokens > mostTokens)) then
  return redis.call("ZRANGE", KEYS[1], 0, 0, "WITHSCORES")[2] + 60000 - now
end
redis.call("ZADD", KEYS[1], now, tokens .. ":" .. ARGV[4])
redis.call("PEXPIRE", KEYS[1], 60000)
return 0`;

/** One count of a provider's requests and tokens for every process that uses this Redis. */
export function sharedRateLimiter(redis: Redis): RateLimiter {
  return {
    async reserve({ account, tokens, requestsPerMinute = 0, tokensPerMinute = 0 }) {
      const args = [Math.ceil(tokens), requestsPerMinute, tokensPerMinute, randomUUID()];
      return Number(await redis.eval(RESERVE, 1, KEYS.rate(account), ...args));
    },
  };
}
