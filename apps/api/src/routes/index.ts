export type { SegmentBox } from "./boxes.js";
export type { Options } from "./catalogue.js";
export type { Estimate } from "./rehearse.js";
export type { ScheduleView } from "./schedules.js";
export type { SegmentPage } from "./segments.js";
