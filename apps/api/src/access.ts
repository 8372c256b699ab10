import { isIP } from "node:net";
import rateLimit from "@fastify/rate-limit";
import { IsoglotError, type Settings } from "@isoglot/model";
import { sha256 } from "@isoglot/platform/hash";
import type { FastifyRequest } from "fastify";
import type { Api } from "./api.js";
import { readKeys } from "./keys.js";

type ServiceSettings = Settings["service"];

const SHORTEST_KEY = 16;

function isLoopback(host: string): boolean {
  const bare = host.replace(/^\[|\]$/g, "");
  return bare === "localhost" || bare === "::1" || (isIP(bare) === 4 && bare.startsWith("127."));
}

/** Throws for settings that would open the service to others with no key. */
export function checkExposure(settings: ServiceSettings): void {
  const [{ host }, keys] = [settings, readKeys(settings)];
  if (keys.some(({ secret }) => secret.length < SHORTEST_KEY)) {
    throw new IsoglotError("invalid-setting", `An API key needs at least ${SHORTEST_KEY} characters.`);
  }
  if (keys.length > 0 || isLoopback(host)) return;
  throw new IsoglotError(
    "invalid-setting",
    `Listening on ${host} would let others use the service. Set ISOGLOT_API_KEYS to one or more keys first.`,
  );
}

const parse = (url: string) => (URL.canParse(url) ? new URL(url) : undefined);

/** Keeps out web pages: those of another site, and those whose name was made to point at this machine. */
function checkHostAndOrigin(
  { headers }: FastifyRequest,
  { allowed_hosts = [], api_keys = [], admin_keys = [] }: ServiceSettings,
): void {
  const isListed = (name: string) => allowed_hosts.some((allowed) => allowed.toLowerCase() === name);
  const host = parse(`http://${headers.host ?? ""}`);
  // With keys, a page gains nothing by another name; the operator need list names only to narrow them.
  const anyName = api_keys.length + admin_keys.length > 0 && allowed_hosts.length === 0;
  if (!host || !(anyName || isLoopback(host.hostname) || isListed(host.hostname))) {
    throw new IsoglotError(
      "forbidden",
      "The service does not answer to this host name. See service.allowed_hosts.",
    );
  }
  // A page's image or script is fetched with no Origin. A link that a person follows is let through.
  const isEmbedded = headers["sec-fetch-site"] === "cross-site" && headers["sec-fetch-dest"] !== "document";
  if (headers.origin === undefined && !isEmbedded) return;
  const origin = parse(headers.origin ?? "");
  if (origin && (origin.host === host.host || isListed(origin.hostname))) return;
  throw new IsoglotError("forbidden", "Pages of other sites may not call the service.");
}

function keyOf({ headers }: FastifyRequest): string {
  const given = /^(?:Bearer|DeepL-Auth-Key) +(.+)$/i.exec(headers.authorization ?? "")?.[1];
  return given ?? String(headers["x-api-key"] ?? "");
}

/** Checks where a request comes from, counts it against its rate, and finds its owner. */
export async function guardAccess(api: Api, settings: ServiceSettings): Promise<void> {
  // Digests are compared, so the time that a comparison takes says nothing of a key.
  const keys = new Map(readKeys(settings).map((key) => [sha256(key.secret), key]));
  const keyOfRequest = (request: FastifyRequest) => keys.get(sha256(keyOf(request)));
  api.decorateRequest("owner").decorateRequest("isAdmin", false).decorateRequest("seesAll", false);
  api.addHook("onRequest", async (request) => {
    checkHostAndOrigin(request, settings);
    const key = keyOfRequest(request);
    request.owner = key?.owner;
    request.isAdmin = key?.isAdmin ?? false;
  });
  await api.register(rateLimit, {
    max: settings.max_requests_per_minute,
    timeWindow: 60_000,
    keyGenerator: ({ owner, ip }) => owner ?? ip,
    allowList: ({ routeOptions }) => routeOptions.url === "/health" || routeOptions.url === "/ready",
    errorResponseBuilder: (_, { max, after }) =>
      new IsoglotError("rate-limited", `The limit is ${max} requests a minute. Try again in ${after}.`),
  });
  // After the rate limit, so that guessing keys counts against it; before any of the body is read.
  api.addHook("preParsing", async (request) => {
    const { config, url } = request.routeOptions;
    if (keys.size === 0 || keyOfRequest(request) || config.open || request.is404 || url?.startsWith("/docs"))
      return;
    throw new IsoglotError("unauthorized", "Send a valid API key, as `Authorization: Bearer KEY`.");
  });
}

export { idOfKey, readKeys } from "./keys.js";
