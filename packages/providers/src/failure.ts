import { messageOf } from "@isoglot/model";
import type { Connection } from "./engine.js";

export type FailureKind =
  | "auth"
  | "credit"
  | "no-model"
  | "rate-limit"
  /** The server or the network: the same request may work later. */
  | "transient"
  /** Something in the texts, or their size: a smaller batch may work. */
  | "content"
  /** The request itself, which will never work. */
  | "request";

/** Why one request failed, in the same terms for every provider. */
export class ProviderFailure extends Error {
  override readonly name = "ProviderFailure";
  readonly kind: FailureKind;
  /** How long the server asked to be left alone. */
  readonly waitMs?: number;

  constructor(kind: FailureKind, message: string, waitMs?: number) {
    super(message);
    this.kind = kind;
    this.waitMs = waitMs;
  }
}

/** What the errors of the SDKs have in common. */
interface SdkError {
  status?: unknown;
  httpStatusCode?: unknown;
  code?: unknown;
  headers?: unknown;
  /** The reply's body, or its `error`. */
  error?: unknown;
  cause?: unknown;
}

const NO_CREDIT =
  /insufficient_quota|exceeded_current_quota|Arrearage|FreeTierOnly|billing_error|credit balance|insufficient (balance|credit)|(spend(ing)?|usage) limit|"quotaId":"[^"]*PerDay/i;
/** OpenRouter holds credit for each open request, and frees it when that returns. */
const CREDIT_HELD = /in.flight.budget/i;
/** DashScope words its throttle by the minute as OpenAI does spent credit. Its own spent credit is no 429. */
const DASHSCOPE = /qwen-mt|dashscope|aliyun|alibabacloud|Allocated quota exceeded|Throttling\./i;
/** DeepL's status for a spent quota. */
const QUOTA_SPENT = 456;
const BAD_KEY = /API_KEY_INVALID|API key (not valid|expired)|default credentials|invalid_grant|reauth/i;
const NO_MODEL = /model_not_found|(not a valid|invalid|unknown) model|model (does )?not exist/i;
const ABOUT_CONTENT = /context|too (long|large|many)|length|filter|safety|policy|inappropriate|risk|flagged/i;
const NETWORK =
  /connection|fetch failed|terminated|socket|timed? ?out|\bE(CONN|PIPE|NOTFOUND|AI_AGAIN)|JSON/i;

function kindOf(status: number | undefined, detail: string, server: string): FailureKind {
  if (status === undefined && server && BAD_KEY.test(detail)) return "auth";
  if (status === undefined) return NETWORK.test(detail) ? "transient" : "content";
  if (status === 402 && CREDIT_HELD.test(detail)) return "rate-limit";
  if (status === 429 && DASHSCOPE.test(server + detail) && !/free allocated/i.test(detail))
    return "rate-limit";
  // OpenRouter has the model, but no host that takes all of the request's parameters.
  if (status === 404 && /No endpoints found(?! for| matching your data)/i.test(detail)) return "request";
  if (status === 402 || status === QUOTA_SPENT || NO_CREDIT.test(detail)) return "credit";
  // OpenRouter answers 403 for a text that its moderation flagged.
  if (status === 403 && /flagged/.test(detail)) return "content";
  if (status === 401 || status === 403 || BAD_KEY.test(detail)) return "auth";
  if (status === 404 || NO_MODEL.test(detail)) return "no-model";
  if (status === 429) return "rate-limit";
  if (status === 408 || status === 409 || status >= 500) return "transient";
  return status === 413 || ABOUT_CONTENT.test(detail) ? "content" : "request";
}

function waitOf(headers: unknown, detail: string): number | undefined {
  const header = (name: string) => (headers instanceof Headers && headers.get(name)) || "";
  const waits = [
    Number.parseFloat(header("retry-after-ms")),
    Number.parseFloat(header("retry-after")) * 1000,
    Date.parse(header("retry-after")) - Date.now(),
    Number(/"retryDelay":"([\d.]+)s"/.exec(detail)?.[1]) * 1000,
  ];
  return waits.find((wait) => wait >= 0);
}

/** Two of the SDKs put the whole body in the message. */
function providersWords(message: string): string {
  const quoted = /"(?:message|error)":\s*("(?:[^"\\\p{Cc}]|\\["\\/bfnrt]|\\u[\da-f]{4})*")/iu.exec(
    message,
  )?.[1];
  return quoted ? JSON.parse(quoted) : message;
}

function rootCause(error: unknown): unknown {
  return error instanceof Error && error.cause instanceof Error ? rootCause(error.cause) : error;
}

/** Sorts whatever an SDK or a provider module threw. Servers echo keys, so the key is struck from the message. */
export function toFailure(
  error: unknown,
  { key, provider, baseUrl }: Partial<Connection> = {},
): ProviderFailure {
  if (error instanceof ProviderFailure) return error;
  const { httpStatusCode, status = httpStatusCode, code, headers, error: body } = (error ?? {}) as SdkError;
  const cause = rootCause(error);
  const said = providersWords(messageOf(error));
  const whole = cause === error ? said : `${said} (${messageOf(cause)})`;
  const message = (key ? whole.replaceAll(key, "[key]") : whole).replace(/\s+/g, " ").slice(0, 500);
  const detail = `${messageOf(error)} ${String(code ?? "")} ${JSON.stringify(body) ?? ""}`;
  const kind = kindOf(typeof status === "number" ? status : undefined, detail, [provider, baseUrl].join(""));
  return new ProviderFailure(kind, message, waitOf(headers, detail));
}

/** Makes one call, and throws only a `ProviderFailure`. */
export async function calling<Result>(
  connection: Partial<Connection>,
  call: () => Promise<Result>,
): Promise<Result> {
  try {
    return await call();
  } catch (error) {
    throw toFailure(error, connection);
  }
}
