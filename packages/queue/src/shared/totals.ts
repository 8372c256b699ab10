import type { Report } from "@isoglot/pipeline";
import type { RedisCommand } from "../jobs/records.js";
import { KEYS } from "../redis/keys.js";

/** Counters for all processes together, so that any API process can report them. Fields are `metric:label`. */
export function addToTotals(amounts: Record<string, number>): RedisCommand[] {
  return Object.entries(amounts).flatMap(([field, amount]) =>
    amount > 0 ? [["HINCRBY", KEYS.totals, field, Math.round(amount)]] : [],
  );
}

export function countReport(report: Report | undefined): RedisCommand[] {
  if (!report) return [];
  const { segments } = report;
  return addToTotals({
    "segments:translated": segments.translated,
    "segments:remembered": segments.remembered,
    "segments:failed": segments.failed,
  });
}
