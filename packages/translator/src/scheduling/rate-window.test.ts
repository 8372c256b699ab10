import { expect, test } from "vitest";
import { createRateWindow } from "./rate-window.js";

test("requests and tokens are each held to their rate over any minute", async () => {
  let now = 0;
  const { reserve } = createRateWindow(() => now);
  const ask = (tokens: number, account = "a") =>
    reserve({ account, tokens, requestsPerMinute: 2, tokensPerMinute: 100 });
  expect(await ask(60)).toBe(0);
  now = 10_000;
  expect([await ask(60), await ask(30), await ask(1), await ask(500, "b")]).toEqual([50_000, 0, 50_000, 0]);
  now = 60_000;
  expect(await ask(60)).toBe(0);
});
