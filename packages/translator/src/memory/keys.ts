import type { Segment } from "@isoglot/model";
import { sha256 } from "@isoglot/platform/hash";
import type { TermRule } from "../glossary/rules.js";

// These keys are a stored format: a change to what goes into one makes every user pay again.
const digest = (parts: unknown[]) => sha256(JSON.stringify(parts)).slice(0, 32);

export interface KeyScope {
  engine?: string;
  owner: string;
  to: string;
  instructions: readonly string[];
  domain?: string;
}

/** The source language is left out, since one run detects it and the next does not. An entry names its own. */
export function scopeKey({ engine, owner, to, instructions, domain }: KeyScope): string {
  return digest([engine, owner, to, instructions, domain]);
}

/** A key's path, a heading, the neighbours and the brief are left out, so that moving a text costs nothing. */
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

/** For a text whose usual key is taken by the same letters in another language. */
export const keyInLanguage = (key: string, from: string | undefined) => digest([key, "from", from]);

/** For a text of which the engine is shown less than usual. */
export const keyWithKept = (key: string, kept: readonly string[]) => digest([key, "kept", kept]);

/** For a short label, whose key or column says what it means. */
export const keyInSense = (key: string, sense: string) => digest([key, "sense", sense]);

/** `name` is a folder's, or a digest of a document's text. */
export const briefKey = (scope: string, name: string) => digest([scope, "brief", name]);

export const reviewedKey = (key: string) => digest([key, "reviewed"]);

export const shortenedKey = (key: string, draft: string, budget: number) =>
  digest([key, "shortened", draft, budget]);

/** What a person approved holds for any engine and style, and for `de` as for `de-DE`. */
export function approvedKeys(to: string): (text: string, meaning: string | undefined) => string {
  const language = new Intl.Locale(to).minimize().baseName;
  return (text, meaning) => digest(["approved", language, text.trim().normalize("NFC"), meaning]);
}
