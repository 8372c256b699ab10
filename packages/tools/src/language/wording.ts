// What the prompts of the language tools have in common.
import { describeLanguage, IsoglotError, parseLanguageCode, type Settings } from "@isoglot/model";
import { sourceLanguageOf } from "@isoglot/pipeline";
import { z } from "zod";

export function checkLength(text: string, most: number): void {
  if (!text.trim()) throw new IsoglotError("usage", "The text is empty.");
  if (text.length <= most) return;
  throw new IsoglotError(
    "limit-exceeded",
    `The text has ${text.length} characters, and this takes at most ${most}.`,
  );
}

/** What the settings say of a text, for an LLM. */
export function backgroundOf(settings: Settings, to?: string) {
  const from = sourceLanguageOf(settings);
  const named = (tag: string | undefined) => tag && `${describeLanguage(tag).name} (${tag})`;
  return { source_language: named(from), target_language: named(to), subject: settings.context };
}

export const LANGUAGE_AND_LABELS =
  'Give the BCP 47 tag of the source language in "language", and each of the given "labels" in the source language.';

/** The fields in which an LLM names the source language, and puts a tool's labels into it. */
export function labelledShape<Key extends string>(english: Record<Key, string>) {
  const labels = Object.fromEntries(Object.keys(english).map((key) => [key, z.string()]));
  return { language: z.string(), labels: z.object(labels) };
}

export interface Labelled<Key extends string> {
  from?: string;
  /** Headings for showing the result, in the source language. */
  labels: Record<Key, string>;
}

export function readLabelled<Key extends string>(
  english: Record<Key, string>,
  answer: { language: string; labels: Record<string, string> },
  settings: Settings,
): Labelled<Key> {
  const labels = { ...english };
  for (const key in labels) labels[key] = answer.labels[key]?.trim() || english[key];
  return { from: sourceLanguageOf(settings) ?? parseLanguageCode(answer.language), labels };
}

export const Example = z.object({ translation: z.string(), source: z.string() });
