import type { Segment, Usage } from "@isoglot/model";
import type { ProviderFailure, TokenCount } from "@isoglot/providers";
import type { Protected } from "@isoglot/text";
import type { TermRule } from "../glossary/rules.js";
import type { Channel } from "./retry.js";

/** A text much like a segment, or like one of its sentences, and how it was translated. */
export interface NearMatch {
  source: string;
  text: string;
  isApproved: boolean;
}

/** One segment, as it is put to an engine once. */
export interface Question {
  segment: Segment;
  source: Protected;
  /** The segment before it in its document. */
  previous?: Segment;
  terms: readonly TermRule[];
  /** The brief's terms in it. Unlike `terms`, they are no part of its key. */
  briefTerms?: readonly TermRule[];
  earlier?: readonly NearMatch[];
  /** Tokens for the reply beyond the usual, once it has run out of room. */
  moreRoom?: number;
  /** What was wrong last time, or the draft to be judged. */
  remark?: string;
  /** The most segments that may share its request. */
  mostInBatch: number;
  /** Gets its share of what the request cost. */
  usage: Usage;
  /** That of the run which asks. It is told the same share. */
  channel: Channel;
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
  cause?: ProviderFailure;
  /** The reply ran out of room, and this much more is worth trying. */
  moreRoom?: number;
}

export type Reply = (Answer | Fault) & { batchSize: number };

export const badAnswer = (reason: string): Fault => ({ fault: "bad-answer", reason });

/** A batch in the form that its engine takes. */
export interface PreparedBatch {
  estimate: TokenCount;
  /** What the provider counts toward its tokens a minute, where that is not the estimate. */
  ratedTokens?: number;
  /** One result for each question. `tokens` is absent where the engine costs none. */
  send(signal: AbortSignal): Promise<{ results: (Answer | Fault)[]; tokens?: TokenCount }>;
}

export const totalOf = ({ inputTokens, outputTokens }: TokenCount) => inputTokens + outputTokens;
