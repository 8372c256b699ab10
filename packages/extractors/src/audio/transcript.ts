import type { TimeSpan } from "@isoglot/model";
import type { Passage } from "./passages.js";

/** A line as a recogniser gives it: part of a sentence, or several. Its times are rough. */
export interface Line extends TimeSpan {
  text: string;
  /** From 0 to 1, where the recogniser says. */
  confidence?: number;
}

/** What was heard in one passage. Times count from the passage's start. */
export interface Transcript {
  passage: Passage;
  language?: string;
  lines: Line[];
}
