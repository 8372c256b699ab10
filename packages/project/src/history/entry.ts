import { randomBytes } from "node:crypto";
import { addUsage, noUsage, type Usage } from "@isoglot/model";
import type { Report } from "@isoglot/pipeline";
import type { FileResult } from "../files/results.js";

/** So much of a text is kept. */
const EXCERPT_LENGTH = 2000;

/** One run into one language. */
export interface HistoryEntry {
  version: 1;
  /** Ids sort by time. */
  id: string;
  time: string;
  type: "text" | "file" | "folder";
  status: Report["status"];
  /** The commonest type, where there were several files. */
  mime: string;
  from?: string;
  to: string;
  provider: string;
  model?: string;
  style?: string;
  files: number;
  segments: number;
  usage: Usage;
  /** The start of a text, or the path or name of a file. */
  source: string;
  result: string;
  /** Given by an LLM, and only when a report asks for them. */
  category?: string;
  keywords?: string[];
}

/** The history of one user. */
export interface HistoryStore {
  /** Adds an entry, or replaces the one with its id, and drops the oldest past the limit. */
  put(entry: HistoryEntry): Promise<void>;
  /** Newest first. */
  list(): Promise<HistoryEntry[]>;
  clear(): Promise<void>;
}

export interface FinishedRun extends Pick<HistoryEntry, "type" | "source" | "result" | "style"> {
  reports: readonly Report[];
}

function commonestMime(reports: readonly Report[]): string {
  const counts = new Map<string, number>();
  for (const { mime } of reports) counts.set(mime, (counts.get(mime) ?? 0) + 1);
  return [...counts].reduce((best, next) => (next[1] > best[1] ? next : best))[0];
}

function entriesOf({ reports, ...run }: FinishedRun): HistoryEntry[] {
  const firstOfLanguage = new Map(reports.toReversed().map((report) => [report.to, report]));
  return [...firstOfLanguage.values()].map(({ from, to, provider, model }) => {
    const own = reports.filter((report) => report.to === to);
    const sum = (part: (report: Report) => number) => own.reduce((total, report) => total + part(report), 0);
    const usage = noUsage();
    for (const report of own) addUsage(usage, report.usage);
    const time = new Date().toISOString();
    return {
      version: 1,
      id: `${time.replace(/\D/g, "")}-${randomBytes(4).toString("hex")}`,
      time,
      type: run.type,
      status: own.some(({ status }) => status === "partial") ? "partial" : "complete",
      mime: commonestMime(own),
      from,
      to,
      provider,
      model,
      style: run.style,
      files: run.type === "text" ? 0 : own.length,
      segments: sum(({ segments }) => segments.total),
      usage,
      source: run.source.slice(0, EXCERPT_LENGTH).trim(),
      result: run.result.slice(0, EXCERPT_LENGTH).trim(),
    };
  });
}

/** A run over files as the history shows it: by the one file that was translated, or else by what was named. */
export function describeRun(
  inputs: readonly string[],
  files: readonly Pick<FileResult, "input" | "output" | "report">[],
): FinishedRun {
  const translated = files.filter(({ report }) => report);
  const reports = translated.flatMap(({ report }) => report ?? []);
  const [only, ...more] = new Set(translated.map(({ input }) => input));
  if (only && more.length === 0) {
    const result = translated.flatMap(({ output }) => output ?? []).join(", ");
    return { type: "file", source: only, result, reports };
  }
  return { type: "folder", source: inputs.join(", "), result: "", reports };
}

/** Records a run, with an entry for each of its languages. */
export async function recordRun(history: HistoryStore, run: FinishedRun): Promise<void> {
  for (const entry of entriesOf(run)) await history.put(entry);
}
