import type { Segment, Usage } from "@isoglot/model";
import type { TokenCount } from "@isoglot/providers/engine";
import type { TermRule } from "../glossary/rules.js";
import type { Protected } from "../protect.js";

/** One segment, as it is put to an engine once. */
export interface Question {
  segment: Segment;
  source: Protected;
  /** The segment before it in its document. */
  previous?: Segment;
  terms: readonly TermRule[];
  /** What was wrong last time, or the draft to be judged. */
  remark?: string;
  /** The most segments that may share its request. */
  mostInBatch: number;
  /** Gets its share of what the request cost. */
  usage: Usage;
  /** False once every run that asked has been cancelled. */
  isWanted(): boolean;
}

export interface Answer {
  text: string;
  corrected?: string;
  reading?: string;
}

export interface Fault {
  /** After `bad-answer`, asking again may help. */
  fault: "bad-answer" | "request-failed" | "budget";
  reason: string;
}

export type Reply = (Answer | Fault) & { batchSize: number };

export const badAnswer = (reason: string): Fault => ({ fault: "bad-answer", reason });

/** A batch in the form that its engine takes. */
export interface PreparedBatch {
  estimate: TokenCount;
  /** One result for each question. `tokens` is absent where the engine costs none. */
  send(signal: AbortSignal): Promise<{ results: (Answer | Fault)[]; tokens?: TokenCount }>;
}

export const totalOf = ({ inputTokens, outputTokens }: TokenCount) => inputTokens + outputTokens;

export const noUsage = (): Usage => ({ requests: 0, inputTokens: 0, outputTokens: 0 });

export function addUsage(sum: Usage, more: Usage): void {
  sum.requests += more.requests;
  sum.inputTokens += more.inputTokens;
  sum.outputTokens += more.outputTokens;
}
