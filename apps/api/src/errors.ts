import { type ErrorCode, errorData, IsoglotError } from "@isoglot/model";
import { isDiskFull } from "@isoglot/queue";
import { isRedisOutage } from "@isoglot/queue/redis";
import type { FastifyError, FastifyReply, FastifyRequest } from "fastify";

/** A code that is not listed is the client's file or text at fault: 422. */
const STATUSES: Partial<Record<ErrorCode, number>> = {
  usage: 400,
  "invalid-setting": 400,
  "unknown-language": 400,
  "unsupported-language": 400,
  unauthorized: 401,
  forbidden: 403,
  "not-found": 404,
  "file-not-found": 404,
  conflict: 409,
  cancelled: 409,
  "limit-exceeded": 413,
  "unsupported-format": 415,
  "rate-limited": 429,
  internal: 500,
  "invalid-store": 500,
  "newer-store": 500,
  "file-unreadable": 500,
  "tool-failed": 500,
  "tool-missing": 501,
  "provider-auth": 502,
  "provider-credit": 502,
  "provider-failed": 502,
  "download-failed": 502,
  "no-provider": 503,
  "pack-missing": 503,
  "write-failed": 503,
  "disk-full": 507,
  unavailable: 503,
  timeout: 504,
};

/** What Fastify refused a request for. A body that fits no schema is most often JSON sent under another type. */
function refusalOf(thrown: FastifyError, { headers }: FastifyRequest): string {
  if (thrown.statusCode === 415)
    return "The body's content type is not known. Send application/json, or files as multipart/form-data.";
  const message = thrown.message.replace(
    /\b(body|querystring|headers)\/(\S*) /g,
    (_, part, field) => `${field || part}: `,
  );
  const isMistyped = thrown.validationContext === "body" && !/json/i.test(headers["content-type"] ?? "");
  return isMistyped ? `${message}. JSON needs the header \`Content-Type: application/json\`.` : message;
}

function codedError(thrown: FastifyError, request: FastifyRequest): IsoglotError {
  if (thrown instanceof IsoglotError && thrown.code === "disk-full") return thrown;
  if (isDiskFull(thrown))
    return new IsoglotError("disk-full", "The service's disk is full. Delete jobs, or make room on it.");
  if (thrown instanceof IsoglotError) return thrown;
  if (isRedisOutage(thrown))
    return new IsoglotError("unavailable", "The queue cannot be reached. Try again shortly.");
  if (thrown.name === "AbortError") return new IsoglotError("cancelled", "The request was given up.");
  const status = thrown.statusCode ?? 500;
  if (status >= 500)
    return new IsoglotError("internal", "Something went wrong in the service. Its log says what.");
  return new IsoglotError(
    status === 413 ? "limit-exceeded" : status === 404 ? "not-found" : "usage",
    refusalOf(thrown, request),
  );
}

/** How one family of routes words an error, and which status it gives it where that differs. */
export interface ErrorStyle {
  body(error: IsoglotError): unknown;
  statuses?: Partial<Record<ErrorCode, number>>;
  /** For a file or text at fault. */
  otherwise?: number;
}

export const OWN_ERRORS: ErrorStyle = { body: (error) => ({ error: errorData(error) }) };

export function errorHandler({ body, statuses, otherwise = 422 }: ErrorStyle) {
  return (thrown: FastifyError, request: FastifyRequest, reply: FastifyReply): void => {
    const error = codedError(thrown, request);
    const status = statuses?.[error.code] ?? STATUSES[error.code] ?? otherwise;
    // A message may quote the request, so only the places in the code are logged.
    const stack =
      error.code === "internal"
        ? thrown.stack?.split("\n").filter((line) => /^\s+at /.test(line))
        : undefined;
    if (status >= 500) request.log.error({ code: error.code, type: thrown.name, stack }, "A request failed");
    // A client that is still uploading reads the answer only once it has finished.
    if (!request.raw.complete) request.raw.unpipe().resume();
    if (status === 503) reply.header("retry-after", 5);
    if (status === 401) reply.header("www-authenticate", "Bearer");
    reply
      .removeHeader("content-disposition")
      .type("application/json")
      .status(status)
      .send(JSON.stringify(body(error)));
  };
}
