import { type Advice, adviceOf, type Remedy } from "./remedy.js";

/** Stable codes: programs branch on them, so one is never renamed. Each has a row in docs/errors.md. */
export const ERROR_CODES = [
  "usage",
  "invalid-setting",
  "unknown-language",
  "file-not-found",
  "file-unreadable",
  "write-failed",
  "disk-full",
  "file-changed",
  "empty-file",
  "unsupported-format",
  "wrong-format",
  "corrupt-file",
  "syntax-error",
  "unknown-encoding",
  "password-required",
  "limit-exceeded",
  "invalid-output",
  "invalid-translation",
  "invalid-glossary",
  "invalid-store",
  "newer-store",
  "no-provider",
  "unsupported-language",
  "provider-auth",
  "provider-credit",
  "provider-failed",
  "budget-reached",
  "tool-missing",
  "tool-failed",
  "pack-missing",
  "download-failed",
  "not-found",
  "unauthorized",
  "forbidden",
  "rate-limited",
  "conflict",
  "unavailable",
  "timeout",
  "cancelled",
  "internal",
] as const;

export type ErrorCode = (typeof ERROR_CODES)[number];

/** A failure that the user can act on. The message names the cause and, where there is one, the cure. */
export class IsoglotError extends Error {
  override readonly name = "IsoglotError";
  readonly code: ErrorCode;
  declare readonly remedy?: Remedy;

  constructor(code: ErrorCode, advice: string | Advice, options?: ErrorOptions) {
    const { message, remedy }: Advice = typeof advice === "string" ? { message: advice } : advice;
    super(message, options);
    this.code = code;
    if (remedy) this.remedy = remedy;
  }
}

/** An error as plain data, to be stored or sent. `new IsoglotError(data.code, data)` makes it again. */
export interface ErrorData extends Advice {
  code: ErrorCode;
}

export function errorData(error: ErrorData): ErrorData {
  return { code: error.code, ...adviceOf(error) };
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** Gives any thrown value a code: its own, `cancelled` for an abort, else `fallback`. */
export function toIsoglotError(error: unknown, fallback: ErrorCode = "internal"): IsoglotError {
  if (error instanceof IsoglotError) return error;
  if (error instanceof Error && error.name === "AbortError") {
    return new IsoglotError("cancelled", "Cancelled.", { cause: error });
  }
  return new IsoglotError(fallback, messageOf(error), { cause: error });
}
