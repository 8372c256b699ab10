import type { Remedy } from "./remedy.js";

/** Stable codes, each with a row in docs/errors.md. The value says whether it makes a result partial. */
export const WARNING_CODES = {
  // Text that should have been translated and was not.
  "segment-failed": true,
  "page-failed": true,
  "part-failed": true,
  "budget-reached": true,
  "mostly-untranslated": true,
  // The file.
  "no-text": false,
  "nothing-changed": false,
  "text-skipped": false,
  "text-kept": false,
  "lines-apart": false,
  "format-mismatch": false,
  "file-repaired": false,
  "encoding-guessed": false,
  "encoding-changed": false,
  "signature-broken": false,
  "encryption-removed": false,
  converted: false,
  "ocr-fallback": false,
  // Writing the translation back.
  "formatting-lost": false,
  "translation-adjusted": false,
  "text-shrunk": false,
  "text-overflow": false,
  "glyph-missing": false,
  "hyphenation-missing": false,
  "low-confidence": false,
  "speech-fast": false,
  "speech-late": false,
  // Soft checks.
  unchanged: false,
  "odd-length": false,
  "wrong-language": false,
  "numbers-changed": false,
  "glossary-miss": false,
  // The run.
  "option-ignored": false,
  "source-changed": false,
  "same-language": false,
  "store-unavailable": false,
} as const satisfies Record<string, boolean>;

export type WarningCode = keyof typeof WARNING_CODES;

export interface Warning {
  code: WarningCode;
  message: string;
  /** Given where the message names a flag or a command, or where a setting would help. */
  remedy?: Remedy;
  /** Where a person would look: "slide 4", "Sheet1!B7", "line 12". */
  place?: string;
  /** The id of the segment concerned. */
  segment?: string;
  /** The start of that segment as the reader sees it, by which to find it. */
  quote?: string;
  /** Of text that was fitted: the share of its size that it is set at. */
  scale?: number;
}

export function isLoss(warning: Warning): boolean {
  return WARNING_CODES[warning.code];
}

/** Whether a soft check doubts that a segment was translated at all. */
export function isUntranslated({ code }: Warning): boolean {
  return code === "unchanged" || code === "wrong-language";
}
