// What each key has spent, in quarters of an hour, so that it can be summed by the days of any time zone.
import { addUsage, messageOf, noUsage, type Usage } from "@isoglot/model";
import { encodeCommands, type RedisCommand } from "../jobs/records.js";
import { KEYS, type Owner } from "../redis/keys.js";
import type { Service } from "../service.js";
import { checkTimeZone } from "../time-zone.js";
import { historyOf } from "./history.js";
import { addToTotals } from "./totals.js";

const SLOT_MS = 15 * 60_000;
const DAY_MS = 86_400_000;

export interface UsageTotals {
  total: Usage;
  /** Oldest first, and only those on which something was spent. */
  days: (Usage & { day: string })[];
  models: (Usage & { model: string })[];
}

export interface Period {
  /** Days as 2031-04-09, both included. */
  from?: string;
  to?: string;
  timeZone: string;
}

interface Spending {
  owner: Owner;
  engine: { provider: string; model?: string };
  usage: Usage;
}

/** The first commands run only while the key is there, so that a deleted job leaves nothing behind. */
const RECORD = `
if redis.call("EXISTS", KEYS[1]) == 1 then
  for _, command in ipairs(cjson.decode(ARGV[1])) do redis.call(unpack(command)) end
end
for _, command in ipairs(cjson.decode(ARGV[2])) do redis.call(unpack(command)) end`;

const ONCE = `
if redis.call("HSETNX", KEYS[1], ARGV[1], 1) == 0 then return end
for _, command in ipairs(cjson.decode(ARGV[2])) do redis.call(unpack(command)) end`;

const monthOf = (time: number) => new Date(time).toISOString().slice(0, 7);

function addAmounts(key: string, usage: Usage, fieldOf: (measure: string) => string): RedisCommand[] {
  return Object.entries(usage).flatMap(([measure, amount]) =>
    typeof amount === "number" && amount > 0 ? [["HINCRBYFLOAT", key, fieldOf(measure), amount]] : [],
  );
}

export const addToSpent = (id: string, usage: Usage) =>
  addAmounts(KEYS.job(id), usage, (measure) => `spent:${measure}`);

function addToLedger({ owner, engine, usage }: Spending, time: number): RedisCommand[] {
  const model = [engine.provider, engine.model].filter(Boolean).join(":");
  const fieldOf = (measure: string) => JSON.stringify([Math.floor(time / SLOT_MS), model, measure]);
  return [
    ["SADD", KEYS.usageMonths(owner), monthOf(time)],
    ...addAmounts(KEYS.usage(owner, monthOf(time)), usage, fieldOf),
  ];
}

/** Books one request, to its key and to its job if it has one. Nothing waits for the books, or fails with them. */
export function recordUsage({ redis, log }: Service, spending: Spending, job = ""): void {
  const { usage } = spending;
  const always = [
    ["HSETNX", KEYS.usageBegan, "time", Date.now()],
    ...addToLedger(spending, Date.now()),
    ...addToTotals({ "tokens:input": usage.inputTokens, "tokens:output": usage.outputTokens }),
  ];
  redis
    .eval(RECORD, 1, KEYS.job(job), encodeCommands(addToSpent(job, usage)), encodeCommands(always))
    .catch((error: unknown) => log.warn({ cause: messageOf(error), ...usage }, "Usage was not recorded"));
}

/** An earlier release kept usage only in the history. This books a key's entries from then, once. */
export async function bookOldHistory(service: Service, owner: Owner): Promise<void> {
  const { redis } = service;
  const mark = `booked:${owner ?? "local"}`;
  if (await redis.hexists(KEYS.usageBegan, mark)) return;
  await redis.hsetnx(KEYS.usageBegan, "time", Date.now());
  const began = Number(await redis.hget(KEYS.usageBegan, "time"));
  const commands = (await historyOf(service, owner).list()).flatMap((entry) => {
    const time = Date.parse(entry.time);
    return time < began ? addToLedger({ owner, engine: entry, usage: entry.usage }, time) : [];
  });
  await redis.eval(ONCE, 1, KEYS.usageBegan, mark, encodeCommands(commands));
}

function addTo(sums: Map<string, Usage>, name: string, usage: Usage): void {
  const sum = sums.get(name) ?? noUsage();
  addUsage(sum, usage);
  sums.set(name, sum);
}

export async function readUsage(
  { redis }: Service,
  owners: readonly Owner[],
  { from = "1970-01-02", to = "9999-12-30", timeZone }: Period,
): Promise<UsageTotals> {
  checkTimeZone(timeZone);
  // Swedish dates are ISO dates.
  const format = new Intl.DateTimeFormat("sv", { timeZone, dateStyle: "short" });
  // A local day can begin or end in the month before or after.
  const [first, last] = [monthOf(Date.parse(from) - DAY_MS), monthOf(Date.parse(to) + DAY_MS)];
  const [total, days, models] = [noUsage(), new Map<string, Usage>(), new Map<string, Usage>()];
  for (const owner of owners) {
    const months = (await redis.smembers(KEYS.usageMonths(owner))).filter(
      (month) => month >= first && month <= last,
    );
    const ledgers = await Promise.all(months.map((month) => redis.hgetall(KEYS.usage(owner, month))));
    for (const [field, amount] of ledgers.flatMap((ledger) => Object.entries(ledger))) {
      const [slot, model, measure]: [number, string, keyof Usage] = JSON.parse(field);
      const day = format.format(slot * SLOT_MS);
      if (day < from || day > to) continue;
      const usage = { ...noUsage(), [measure]: Number(amount) };
      addUsage(total, usage);
      addTo(days, day, usage);
      addTo(models, model, usage);
    }
  }
  const sorted = (sums: Map<string, Usage>) => [...sums].sort(([a], [b]) => (a < b ? -1 : 1));
  return {
    total,
    days: sorted(days).map(([day, usage]) => ({ day, ...usage })),
    models: sorted(models).map(([model, usage]) => ({ model, ...usage })),
  };
}
