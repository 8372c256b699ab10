import type { Range, SpliceLayout } from "./splice.js";
import type { TypedLine } from "./typed-lines.js";

/** A line of a drawing's text, which never wraps. Lengths are in the units of its own element. */
export interface DrawnLine {
  line?: TypedLine;
  size: number;
  family: string;
  bold: boolean;
  /** The width that it may take before it meets something, */
  room: number;
  /** and what that is. */
  limit: string;
  /** Where its size can be set, and the markup for that, with `{size}` in it. */
  resize: Range & { template: string };
}

export interface DrawingLayout extends SpliceLayout {
  /** By segment id. */
  labels: Record<string, DrawnLine[]>;
}
