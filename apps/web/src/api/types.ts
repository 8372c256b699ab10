// The page's one tie to the service's code, and of types alone.
export type { Estimate, Options, ScheduleView, SegmentBox, SegmentPage } from "@isoglot/api/routes";
export type { TextResult } from "@isoglot/library/internal";
export type { HistoryEntry } from "@isoglot/project/history";
export type { UsageTotals } from "@isoglot/queue";
export type { JobBrief, JobView, OutputView } from "@isoglot/queue/jobs";
export type { Run } from "@isoglot/queue/schedules";

export interface Format {
  mime: string;
  name: string;
  extensions: string[];
}

/** An uploaded file in one language. */
export interface OutputAddress {
  job: string;
  file: number;
  to: string;
}
