import type { JobBrief, OutputView, Run } from "../api/types";
import { counted, formatNumber } from "../wording";

type Status = JobBrief["status"] | OutputView["status"] | Run["status"];

const STATUSES: Record<Status, [name: string, tone: string]> = {
  queued: ["Queued", "neutral"],
  running: ["Running", "active"],
  done: ["Done", "good"],
  translated: ["Done", "good"],
  partial: ["Partial", "warning"],
  failed: ["Failed", "error"],
  cancelled: ["Cancelled", "neutral"],
  unchanged: ["Up to date", "neutral"],
  copied: ["Copied", "neutral"],
  skipped: ["Skipped", "neutral"],
};

export const STAGE_NAMES = {
  download: "Fetching a model or font",
  extract: "Reading",
  translate: "Translating",
  render: "Writing the result",
};

export const isUnfinished = ({ status }: { status: Status }) => status === "queued" || status === "running";

export const hasResult = ({ status }: { status: Status }) =>
  ["done", "translated", "partial"].includes(status);

export function StatusBadge({ status }: { status: Status }) {
  const [name, tone] = STATUSES[status];
  return <span className={`badge ${tone}`}>{name}</span>;
}

export function titleOf({ folder, files }: JobBrief): string {
  if (folder) return folder.path;
  const name = files[0]?.name ?? "";
  if (files.length === 1) return name;
  const [top] = name.split("/");
  const isOneFolder = files.every((file) => file.name.startsWith(`${top}/`));
  return isOneFolder
    ? `${top} (${counted(files.length, "file")})`
    : `${name} and ${formatNumber(files.length - 1)} more`;
}

/** "3 translated, 1 failed". */
export function describeCounts(counts: JobBrief["counts"] = {}): string {
  return Object.entries(counts)
    .map(([status, count]) => `${formatNumber(count)} ${status === "unchanged" ? "up to date" : status}`)
    .join(", ");
}

const WAITS: Record<NonNullable<JobBrief["waiting"]>["reason"], string> = {
  "provider-down": "The translation provider is not answering.",
  "provider-credit": "The account with the translation provider has run out of credit.",
  "provider-auth": "The translation provider does not accept the service’s key.",
  "disk-full": "The service’s disk is full.",
};

export function describeWaiting({ reason }: NonNullable<JobBrief["waiting"]>): string {
  const cure =
    reason === "provider-down" ? "once it is back" : "once whoever runs the service has seen to that";
  return `${WAITS[reason]} The job goes on by itself ${cure}.`;
}
