import { groupBy, type Usage } from "@isoglot/model";
import { formatOfMime } from "@isoglot/pipeline";
import type { HistoryEntry } from "@isoglot/project/history";

const MOST_KEYWORDS = 50;

export interface Count {
  name: string;
  count: number;
}

export interface Volume extends Usage {
  runs: number;
  files: number;
  segments: number;
}

export interface LabelCounts {
  categories: Count[];
  keywords: { keyword: string; count: number }[];
}

/** Each list of counts has the commonest first. */
export interface Statistics extends LabelCounts {
  version: 1;
  totals: Volume & { partial: number; unlabelled: number };
  pairs: Count[];
  types: Count[];
  models: Count[];
  /** The days that have runs, in this machine's time zone, oldest first. */
  days: ({ date: string } & Volume)[];
}

/** Names that differ in case alone are one. */
function countNames(names: readonly string[]): Count[] {
  const counts = new Map<string, Count>();
  for (const name of names) {
    const known = counts.get(name.toLowerCase()) ?? { name, count: 0 };
    counts.set(name.toLowerCase(), { name: known.name, count: known.count + 1 });
  }
  return [...counts.values()].sort((a, b) => b.count - a.count || (a.name < b.name ? -1 : 1));
}

export function countLabels(entries: readonly HistoryEntry[]): LabelCounts {
  return {
    categories: countNames(entries.flatMap(({ category }) => category ?? [])),
    keywords: countNames(entries.flatMap(({ keywords = [] }) => keywords))
      .slice(0, MOST_KEYWORDS)
      .map(({ name, count }) => ({ keyword: name, count })),
  };
}

function volumeOf(entries: readonly HistoryEntry[]): Volume {
  const sum = (part: (entry: HistoryEntry) => number) => entries.reduce((all, entry) => all + part(entry), 0);
  return {
    runs: entries.length,
    files: sum(({ files }) => files),
    segments: sum(({ segments }) => segments),
    requests: sum(({ usage }) => usage.requests),
    inputTokens: sum(({ usage }) => usage.inputTokens),
    outputTokens: sum(({ usage }) => usage.outputTokens),
  };
}

/** "2026-03-01 14:05", in this machine's time zone. */
export function localTime(time: string): string {
  const date = new Date(time);
  const shifted = new Date(date.getTime() - date.getTimezoneOffset() * 60_000);
  return shifted.toISOString().slice(0, 16).replace("T", " ");
}

export const pairOf = ({ from = "auto", to }: HistoryEntry) => `${from} → ${to}`;

export function statisticsOf(entries: readonly HistoryEntry[]): Statistics {
  const byDate = groupBy(entries, ({ time }) => localTime(time).slice(0, 10));
  return {
    version: 1,
    totals: {
      ...volumeOf(entries),
      partial: entries.filter(({ status }) => status === "partial").length,
      unlabelled: entries.filter(({ category }) => category === undefined).length,
    },
    pairs: countNames(entries.map(pairOf)),
    types: countNames(entries.map(({ mime }) => formatOfMime(mime)?.name ?? mime)),
    models: countNames(entries.map(({ provider, model }) => (model ? `${provider}:${model}` : provider))),
    days: [...byDate.keys()].sort().map((date) => ({ date, ...volumeOf(byDate.get(date) ?? []) })),
    ...countLabels(entries),
  };
}

/** The lists of counts, each under its title. */
export function rankingsOf(statistics: Statistics): [title: string, counts: Count[]][] {
  const { pairs, types, models, categories, keywords } = statistics;
  return [
    ["Language pairs", pairs],
    ["Types", types],
    ["Models", models],
    ["Categories", categories],
    ["Keywords", keywords.map(({ keyword, count }) => ({ name: keyword, count }))],
  ];
}
