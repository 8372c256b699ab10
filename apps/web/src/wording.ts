import { describeCost, describeLanguage, type Usage } from "@isoglot/model";

const numbers = new Intl.NumberFormat("en");
const compact = new Intl.NumberFormat("en", { notation: "compact", maximumFractionDigits: 1 });
const relative = new Intl.RelativeTimeFormat("en", { numeric: "auto" });
const moments = new Intl.DateTimeFormat(undefined, { dateStyle: "medium", timeStyle: "short" });

export const formatNumber = (value: number) => numbers.format(value);
export const formatCompact = (value: number) => compact.format(value);
export const formatMoment = (time: string) => moments.format(new Date(time));
export const counted = (count: number, noun: string) =>
  `${formatNumber(count)} ${noun}${count === 1 ? "" : "s"}`;
export const capitalised = (text: string) => text.charAt(0).toUpperCase() + text.slice(1);

export function formatSize(bytes: number): string {
  if (bytes < 1024) return `${bytes} B`;
  return bytes < 2 ** 20 ? `${Math.round(bytes / 1024)} KB` : `${(bytes / 2 ** 20).toFixed(1)} MB`;
}

export function formatRelative(time: string): string {
  const minutes = (Date.parse(time) - Date.now()) / 60_000;
  if (Math.abs(minutes) < 1) return minutes > 0.1 ? "in under a minute" : "just now";
  if (Math.abs(minutes) < 60) return relative.format(Math.round(minutes), "minute");
  if (Math.abs(minutes) < 24 * 60) return relative.format(Math.round(minutes / 60), "hour");
  return relative.format(Math.round(minutes / (24 * 60)), "day");
}

export const languageName = (tag: string) => describeLanguage(tag).name;

export function languageNames(tags: readonly string[]): string {
  const named = tags.slice(0, 3).map(languageName).join(", ");
  return tags.length > 3 ? `${named} and ${tags.length - 3} more` : named;
}

/** The attributes for an element that holds text in this language. */
export function inLanguage(tag: string | undefined): { lang?: string; dir: "ltr" | "rtl" | "auto" } {
  return tag ? { lang: tag, dir: describeLanguage(tag).direction } : { dir: "auto" };
}

export function languagePair({ from, to }: { from?: string; to: string }): string {
  return from ? `${languageName(from)} → ${languageName(to)}` : `Into ${languageName(to)}`;
}

/** "1,204 tokens, $0.0031", or nothing where no model was paid. */
export function describeUsage({ inputTokens, outputTokens, cost }: Usage): string | undefined {
  if (inputTokens + outputTokens === 0) return undefined;
  const tokens = counted(inputTokens + outputTokens, "token");
  return cost === undefined ? tokens : `${tokens}, ${describeCost(cost)}`;
}
