/** Spans of time. */
export interface TimelineLayout {
  kind: "timeline";
}
