/** An `info` term is only suggested. The others are checked, and an `error` is put to the LLM as a must. */
export type Severity = "error" | "warning" | "info";

export interface Term {
  /** The canonical term. Absent where the glossary has only a column for each language. */
  term?: string;
  /** By language, or by "*" where the glossary does not say which. */
  translations: Record<string, string>;
  /** What must not be used, keyed like `translations`. */
  doNotUse: Record<string, string[]>;
  /** It stays as it is in every language. */
  keep: boolean;
  severity: Severity;
  /** Its severity is `auto-fix`: a warning whose forbidden variants may be replaced unasked. */
  autoFix?: boolean;
  note?: string;
  /** Its status says that it is only proposed, or was rejected, so it does not apply. */
  inactive?: boolean;
  /** It is inactive, and its translations must not be used. */
  forbidden?: boolean;
  /** It applies only where no other row gives the term. */
  admitted?: boolean;
}

export const ANY_LANGUAGE = "*";
