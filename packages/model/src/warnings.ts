/** Stable codes, each with a row in docs/errors.md. The value says whether it makes a result partial. */
export const WARNING_CODES = {
  // Text that should have been translated and was not.
  "segment-failed": true,
  "page-failed": true,
  "part-failed": true,
  "budget-reached": true,
  // The file.
  "no-text": false,
  "nothing-changed": false,
  "text-skipped": false,
  "text-kept": false,
  "format-mismatch": false,
  "file-repaired": false,
  "encoding-guessed": false,
  "encoding-changed": false,
  "signature-broken": false,
  "encryption-removed": false,
  converted: false,
  // Writing the translation back.
  "formatting-lost": false,
  "translation-adjusted": false,
  "text-shrunk": false,
  "text-overflow": false,
  "glyph-missing": false,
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
  /** Where a person would look: "slide 4", "Sheet1!B7", "line 12". */
  place?: string;
  /** The id of the segment concerned. */
  segment?: string;
}

export function isLoss(warning: Warning): boolean {
  return WARNING_CODES[warning.code];
}
