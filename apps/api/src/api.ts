import type { Service } from "@isoglot/queue";
import type { Owner } from "@isoglot/queue/redis";
import type {
  FastifyBaseLogger,
  FastifyInstance,
  FastifyReply,
  RawReplyDefaultExpression,
  RawRequestDefaultExpression,
  RawServerDefault,
} from "fastify";
import type { ZodTypeProvider } from "fastify-type-provider-zod";

declare module "fastify" {
  interface FastifyRequest {
    /** Whose work the request is about: its key's, or for an administrator that of whoever it stands in for. */
    owner: Owner;
    isAdmin: boolean;
    /** An administrator who has named no owner, and whose lists hold everyone's. */
    seesAll: boolean;
  }
  interface FastifyContextConfig {
    /** The route needs no API key. */
    open?: boolean;
  }
}

export type Api = FastifyInstance<
  RawServerDefault,
  RawRequestDefaultExpression,
  RawReplyDefaultExpression,
  FastifyBaseLogger,
  ZodTypeProvider
>;

/** Adds a group of routes. */
export type Routes = (api: Api, service: Service) => void;

/** Aborts when nobody is waiting for the reply any more. */
export function signalOf(reply: FastifyReply): AbortSignal {
  const controller = new AbortController();
  if (reply.raw.destroyed) controller.abort();
  reply.raw.once("close", () => controller.abort());
  return controller.signal;
}
