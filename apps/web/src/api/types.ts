// The page's one tie to the service's code, and of types alone.
export type { Options } from "@isoglot/api/routes/catalogue";
export type { ScheduleView } from "@isoglot/api/routes/schedules";
export type { SegmentPage } from "@isoglot/api/routes/segments";
export type { HistoryEntry } from "@isoglot/pipeline/history/entry";
export type { TextResult } from "@isoglot/pipeline/library";
export type { JobBrief, JobView, OutputView } from "@isoglot/queue/jobs/view";
export type { Run } from "@isoglot/queue/schedule-runs";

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
