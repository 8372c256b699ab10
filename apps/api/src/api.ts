import type { Owner } from "@isoglot/queue/redis/keys";
import type { Service } from "@isoglot/queue/service";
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
    owner: Owner;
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
