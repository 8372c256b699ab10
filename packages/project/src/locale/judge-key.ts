import { sha256 } from "@isoglot/platform/hash";
import type { KeyRecord } from "./lock-file.js";

export const digestOfValue = (value: string) => sha256(value).slice(0, 10);

/** What is known of a key that the source and the target both have. Values are digests. */
export interface KeyFacts {
  source: string;
  target: string;
  record?: KeyRecord;
  /** The source has words to translate here, and no key filter holds them back. */
  hasWords: boolean;
  /** The target is the same as the source. */
  isSame: boolean;
  /** It is the same, and is unlikely to be so because a person found that right. */
  looksUntranslated: boolean;
  /** A bilingual target shows that it translates another source. */
  showsOtherSource: boolean;
}

export const isAsWritten = (record: KeyRecord | undefined, target: string) =>
  record?.target === target && record.state !== "edited" && record.state !== "review";

/** The record of a translation that stays, or nothing where it is to be written anew. */
export function judgeKey(facts: KeyFacts): KeyRecord | undefined {
  const { source, target, record, hasWords } = facts;
  if (facts.isSame && !hasWords) return { source, target, state: "copied" };
  if (!record) {
    if (facts.looksUntranslated) return undefined;
    return facts.showsOtherSource
      ? { source: "0", target, state: "review" }
      : { source, target, state: "edited" };
  }
  if (isAsWritten(record, target)) {
    const isDone = record.state === "translated" || (record.state === "copied" && !hasWords);
    return isDone && record.source === source ? record : undefined;
  }
  // A person who edits a translation after being told has reviewed it.
  const isReviewed = record.state === "review" && record.target !== target;
  if (record.source === source || isReviewed) return { source, target, state: "edited" };
  return { source: record.source, target, state: "review" };
}

/** Takes a translation as right for today's source, unless it is Isoglot's own and so has its record. */
export function adoptKey({ source, target, record, hasWords, isSame }: KeyFacts): KeyRecord {
  if (record && isAsWritten(record, target)) return record;
  return { source, target, state: isSame && !hasWords ? "copied" : "edited" };
}

/** As `judgeKey`, where a reviewer's translations are at hand: only what a person wrote in the file stays. */
export function judgeBesideReviewed(facts: KeyFacts): KeyRecord | undefined {
  const record = judgeKey(facts);
  return record?.state === "translated" ? undefined : record;
}
