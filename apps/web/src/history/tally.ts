import type { HistoryEntry } from "../api/types";

export type Measure = "runs" | "segments" | "tokens";

export const MEASURES: Record<Measure, (entry: HistoryEntry) => number> = {
  runs: () => 1,
  segments: ({ segments }) => segments,
  tokens: ({ usage }) => usage.inputTokens + usage.outputTokens,
};

export const totalOf = (entries: readonly HistoryEntry[], measure: Measure) =>
  entries.reduce((sum, entry) => sum + MEASURES[measure](entry), 0);

/** Each name with how often it is given, commonest first. Names that differ in case alone are one. */
export function tally(names: readonly string[]): [name: string, count: number][] {
  const groups = [...Map.groupBy(names, (name) => name.toLowerCase())];
  return groups
    .map(([name, all]): [string, number] => [all[0] ?? name, all.length])
    .sort((a, b) => b[1] - a[1]);
}

/** The last `count` days by the user's own clock, oldest first, with those on which nothing ran. */
export function byDay(entries: readonly HistoryEntry[], count: number, today = new Date()) {
  const groups = Map.groupBy(entries, ({ time }) => new Date(time).toDateString());
  return Array.from({ length: count }, (_, index) => {
    const day = new Date(today.getFullYear(), today.getMonth(), today.getDate() - (count - 1 - index));
    return { day, entries: groups.get(day.toDateString()) ?? [] };
  });
}
