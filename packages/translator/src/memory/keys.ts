import type { Segment } from "@isoglot/model";
import { sha256 } from "@isoglot/platform/hash";
import type { TermRule } from "../glossary/rules.js";

// These keys are a stored format: a change to what goes into one makes every user pay again.
const digest = (parts: unknown[]) => sha256(JSON.stringify(parts)).slice(0, 32);

export interface KeyScope {
  engine?: string;
  owner: string;
  from?: string;
  to: string;
  instructions: readonly string[];
  domain?: string;
}

export function scopeKey({ engine, owner, from, to, instructions, domain }: KeyScope): string {
  return digest([engine, owner, from, to, instructions, domain]);
}

/** A key's path, a heading and the neighbours are left out, so that moving a text costs nothing. */
export function segmentKey(scope: string, segment: Segment, terms: readonly TermRule[]): string {
  const { text, context, maxLength, fromOcr, wantsReading } = segment;
  const rules = terms.map(({ source, target, avoid, note, severity }) => [
    source,
    target,
    avoid,
    note,
    severity,
  ]);
  return digest([
    scope,
    text,
    context?.meaning,
    context?.comment,
    maxLength,
    !!fromOcr,
    !!wantsReading,
    rules,
  ]);
}

export const reviewedKey = (key: string) => digest([key, "reviewed"]);

/** What a person approved holds for any engine and style, and for `de` as for `de-DE`. */
export function approvedKeys(to: string): (text: string, meaning: string | undefined) => string {
  const language = new Intl.Locale(to).minimize().baseName;
  return (text, meaning) => digest(["approved", language, text.trim(), meaning]);
}
